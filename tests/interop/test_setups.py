"""Setups as halo2 and Nova's users have them."""

import json
import os
import unittest

from support.command import COUNTER, CommandTest, counter_trace

DATA = os.environ.get("ORIGAMI_TEST_DATA")


@unittest.skipUnless(DATA, "ORIGAMI_TEST_DATA is not set")
class Setups(CommandTest):
    def facts(self, setup):
        shown = json.loads(self.origami("info", setup, "--json").stdout)
        return shown["format"], shown["rows"]

    def test_the_parameters_of_halo2_serve_all_their_rows(self):
        setup = f"{DATA}/halo2-srs/kzg_bn254_13.srs"
        self.assertEqual(self.facts(setup), ("halo2", 8192))
        for rows in (4, 8192):
            self.write("c.ori", COUNTER.replace("rows 4", f"rows {rows}"))
            trace = "a,total\n5,0\n" + "0,5\n" * (rows - 1)
            self.origami("prove", "c.ori", "-", "--srs", setup, "-o", "p", input=trace)
            shown = self.statement("c.ori", "p", "--srs", setup)
            self.assertEqual(shown["chain"]["balance"]["end"], ["5"])

    def test_a_pruned_ceremony_stands_for_the_whole(self):
        pruned, whole = (
            f"{DATA}/ptau/pruned_08.ptau",
            f"{DATA}/ptau/powersOfTau28_hez_final_08.ptau",
        )
        self.assertEqual(self.facts(pruned), ("pruned ptau", 256))
        self.origami(
            "prove", "c.ori", "-", "--srs", pruned, "-o", "p", input=counter_trace(range(3))
        )
        self.assertEqual(self.statement("c.ori", "p", "--srs", whole)["steps"], 3)
