"""Proofs, keys and states pass between this machine's command and the one for aarch64.
tools/aarch64.sh runs this."""

import json
import os
import unittest

from support.command import COUNTER, ORIGAMI, CommandTest, counter_statement, counter_trace

HERE = (ORIGAMI,)
THERE = ("qemu-aarch64", "-L", os.environ["ORIGAMI_SYSROOT"], os.environ["ORIGAMI_AARCH64"])


class BothWays(CommandTest):
    def on(self, machine, line, **how):
        cache = self.folder / ("cache-here" if machine is HERE else "cache-there")
        return self.call(
            *machine, *line.split(), env={**os.environ, "XDG_CACHE_HOME": str(cache)}, **how
        )

    def exchange(self, one, other, options, srs):
        self.on(one, f"fold c.ori - --state s {options} {srs}", input=counter_trace(range(2)))
        self.on(other, f"fold c.ori - --state s {srs}", input=counter_trace([2]))
        self.on(one, f"finish c.ori s -o p {srs}")
        self.on(one, f"key c.ori -o k {options} {srs}")
        for verifier in (f"c.ori {srs}", "k"):
            shown = self.on(other, f"verify {verifier} p --json").stdout
            self.assertEqual(json.loads(shown), counter_statement(3))
        false = counter_trace(range(2), false=1)
        self.on(one, f"prove c.ori - -o p --no-check {options} {srs}", input=false)
        self.on(other, "verify k p", status=1)
        (self.folder / "s").unlink()

    def test_both_ways(self):
        self.assertIn("portable", self.on(THERE, "--version").stdout)
        self.write("c.ori", COUNTER + "fixed small = row\nlookup range: a in small\n")
        for one, other in ((HERE, THERE), (THERE, HERE)):
            self.on(one, "setup --rows 64 -o srs")
            self.exchange(one, other, "--scheme origami --lookup halo2", "")
            self.exchange(one, other, "--scheme protostar --lookup logup", "--srs srs")
            self.exchange(one, other, "--final reveal", "")


if __name__ == "__main__":
    unittest.main()
