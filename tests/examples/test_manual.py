"""The code of docs/api.md compiles and works, and the page names only what the header has."""

import os
import re
from pathlib import Path

from support.command import SANITIZED, SOURCE, CommandTest

BUILD = Path(os.environ["ORIGAMI_BUILD"])
PAGE = (SOURCE / "docs/api.md").read_text()


class Manual(CommandTest):
    def test_the_code_runs(self):
        blocks = re.findall(r"^```c\n(.*?)^```", PAGE, re.M | re.S)
        driver = (SOURCE / "tests/examples/manual_driver.c").read_text()
        source = self.write("manual.c", "".join(blocks) + driver)
        cache = (BUILD / "CMakeCache.txt").read_text()
        compiler = re.search(r"^CMAKE_C_COMPILER:\w+=(.*)", cache, re.M)[1]
        flags = ["-std=c17", "-Wall", "-Wextra", "-Wpedantic", "-Werror", f"-I{SOURCE}/include"]
        if SANITIZED:
            flags.append(f"-fsanitize={os.environ['ORIGAMI_SANITIZE']}")
        self.call(compiler, *flags, source, f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lorigami")
        for sample in (SOURCE / "tests/witness/samples").glob("step.*"):
            self.write(sample.name, sample.read_bytes())
        self.write("first.json", '{"step_in": 2, "msg": 3}')
        self.write("later.json", '[{"msg": 4}, {"msg": 5}]')
        self.call("./a.out")

    def test_the_names_exist(self):
        def names(text):
            return set(re.findall(r"\borigami_\w+", text, re.I))

        self.assertLessEqual(names(PAGE), names((SOURCE / "include/origami.h").read_text()))
