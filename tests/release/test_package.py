"""Outside the checkout, the main job runs from the .deb and from `make install`."""

import json
import os
import shutil
from pathlib import Path

from support.command import CommandTest, counter_statement, counter_trace

BUILD = Path(os.environ["ORIGAMI_BUILD"])


class Package(CommandTest):
    def assert_serves(self, prefix):
        command = prefix / "bin/origami"
        self.call(command, "prove", "c.ori", "-", "-o", "p", input=counter_trace(range(3)))
        shown = self.call(command, "verify", "c.ori", "p", "--json").stdout
        self.assertEqual(json.loads(shown), counter_statement(3))
        for pattern in ("man/man1/origami.1*", "*/completions/origami", "doc/origami/copyright"):
            self.assertTrue(list(prefix.glob(f"share/{pattern}")), pattern)

        shutil.copytree(Path(__file__).with_name("consumer"), self.folder / "consumer")
        self.call("cmake", "-GNinja", "-Sconsumer", "-Bbuilt", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "built")
        libraries = next(prefix.rglob("liborigami.so.1")).parent
        env = {
            **os.environ,
            "PKG_CONFIG_PATH": str(libraries / "pkgconfig"),
            "LD_LIBRARY_PATH": str(libraries),
        }
        for program, compiler, how in (
            ("cxx", "c++ -Wall -Werror -x c++", ""),
            ("alone", "cc -static", "--static"),
        ):
            flags = f"$(pkg-config {how} --cflags --libs origami)"
            self.call("sh", "-c", f"{compiler} consumer/main.c -o built/{program} {flags}", env=env)
        for program in ("with_shared", "with_static", "cxx", "alone"):
            self.assertEqual(self.call(f"built/{program}", env=env).stdout, "256\n")

    def test_the_debian_packages(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "made")
        (main,) = self.folder.glob("made/origami_*.deb")
        needs = self.call("dpkg-deb", "--field", main, "Depends").stdout
        self.assertIn("libsodium", needs)
        self.assertNotIn("mpi", needs)
        for package in self.folder.glob("made/*.deb"):
            self.call("dpkg", "-x", package, "root")
        self.assert_serves(self.folder / "root/usr")
        has_mpi = (self.folder / "root/usr/bin/origami-mpi").exists()
        self.assertEqual(has_mpi, "ORIGAMI_MPI" in os.environ)

    def test_an_installed_tree_that_was_moved(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.assert_serves((self.folder / "first").rename(self.folder / "second"))
