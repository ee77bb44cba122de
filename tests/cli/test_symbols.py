"""Both libraries export the functions of the header, as listed in symbols.txt, and no others."""

import os
import re
from pathlib import Path

from support.command import SOURCE, CommandTest

BUILD = Path(os.environ["ORIGAMI_BUILD"])
LISTED = Path(__file__).with_name("symbols.txt").read_text().split()


class Symbols(CommandTest):
    def test_the_header_declares_the_listed_functions(self):
        header = (SOURCE / "include/origami.h").read_text()
        declared = re.findall(r"^ORIGAMI_(?:API|CHECKED) [^(;]*?(origami_\w+)\(", header, re.M)
        self.assertEqual(sorted(declared), LISTED)

    def test_the_libraries_export_just_those(self):
        for library, table in (("liborigami.so", "--dynamic"), ("liborigami.a", "--extern-only")):
            lines = self.call(
                "nm", table, "--defined-only", "--portability", BUILD / library
            ).stdout
            exported = re.findall(r"^(?!__odr_asan)(\S+) [A-Za-z] ", lines, re.M)
            self.assertEqual(sorted(exported), LISTED, library)

    def test_the_soname(self):
        self.assertIn(
            "[liborigami.so.1]", self.call("readelf", "-d", BUILD / "liborigami.so").stdout
        )
