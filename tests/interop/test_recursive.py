"""Recursive proofs that take too long for `make test`."""

import hashlib
import json
import os
from pathlib import Path

from cli.test_recursive import KZG, RecursiveTest
from stored.test_recursive import StoredTest
from support.command import SOURCE, counter_statement, counter_trace, examples


class Recursive(RecursiveTest):
    def test_the_virtual_machine(self):
        vm = SOURCE / "examples/vm"
        circuit, program = vm / "vm.ori", vm / "factors.asm"
        self.call(vm / "vm.py", "run", program, "82", "97", "-o", "run")
        self.make_setup(circuit)
        options = "--recursive", "--public=digest", *KZG
        self.origami("prove", circuit, "@run/steps", *options, "-o", "p")
        expected = self.plain_statement([circuit], "@run/steps")
        self.assertEqual(expected["chain"]["result"]["end"], ["7954"])
        self.origami("verify", circuit, "p", *KZG, "--expect=-", input=json.dumps(expected))

    def test_sha256_has_the_size_that_info_gives(self):
        program = Path(os.environ["ORIGAMI_BUILD"], "examples/sha256/sha256")
        circuit, contents = SOURCE / "examples/sha256/sha256.ori", bytes(range(256)) * 100
        call = program, "prove", circuit, self.write("file", contents), "--recursive"
        self.write("p", self.call(*call, errors=None).stdout)
        expected = self.call(circuit.parent / "expect.sh", hashlib.sha256(contents).hexdigest())
        self.origami("verify", circuit, "p", "--expect=-", input=expected.stdout)
        self.assertEqual(len(self.read("p")), self.costs(circuit)["proof_bytes"]["pedersen"])

    def test_states_are_merged(self):
        self.make_setup("c.ori")
        for name, steps in ("a", range(2)), ("b", range(2, 5)):
            fold = "fold", "c.ori", "-", "--state", name, "--recursive", "--checkpoint=0", *KZG
            self.origami(*fold, input=counter_trace(steps))
        self.origami("merge", "c.ori", "a", "b", *KZG, "-o", "s")
        self.origami("finish", "c.ori", "s", *KZG, "-o", "p")
        self.assertEqual(self.statement("c.ori", "p", *KZG), counter_statement(5))

    def test_the_manual_runs_as_printed(self):
        page = "docs/command.md"
        self.run_script(examples(page, "sh")[0] + examples(page, "bash")[0])
        self.assertEqual(self.statement("one.key", "one.proof")["steps"], 3)


class Stored(StoredTest):
    def test_the_stored_state_is_finished_for_the_stored_key(self):
        self.resume()
        self.origami("finish", "run.ori", "s", "-o", "p")
        self.assertEqual(self.statement("pedersen.key", "p")["chain"]["value"]["end"], ["256"])
