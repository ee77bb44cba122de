"""Outside the checkout, the main job runs from projects that fetch its last commit by URL."""

import shutil
from pathlib import Path

from support.command import SOURCE, CommandTest

MANIFEST = """
[package]
name = "consumer"
version = "0.1.0"
edition = "2021"

[[bin]]
name = "consumer"
path = "main.rs"

[dependencies]
origami-halo2 = {{ git = "{url}", rev = "{commit}" }}
halo2-axiom = {{ version = "0.5", default-features = false }}

[profile.dev]
debug = false
"""


class Git(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(Path(__file__).with_name("consumer"), self.folder, dirs_exist_ok=True)
        self.url = SOURCE.as_uri()
        self.commit = self.call("git", "-C", SOURCE, "rev-parse", "HEAD").stdout.strip()

    def test_cmake(self):
        source = (f"-DURL={self.url}", f"-DCOMMIT={self.commit}")
        self.call("cmake", "-GNinja", "-Bbuilt", "-DCMAKE_BUILD_TYPE=Debug", *source)
        self.call("cmake", "--build", "built")
        for program in ("with_shared", "with_static"):
            self.assertEqual(self.call(f"built/{program}").stdout, "256\n")

    def test_cargo(self):
        self.write("Cargo.toml", MANIFEST.format(url=self.url, commit=self.commit))
        shutil.copy(SOURCE / "Cargo.lock", self.folder)  # The versions that we test with.
        self.assertEqual(self.call("cargo", "run").stdout, "verified\n")
