"""The contract, on two EVMs. Most of it is tested on the small circuit of tests/evm/toy.h, whose
contract differs from any other only in its constants."""

import json
import re
import shutil

from examples.readme import EXAMPLES, MODULUS, ExampleTest
from interop.ethereum_project import ACCEPTED, EVMS, EthereumTest
from support.command import SOURCE
from support.evm_cheats import (
    DIGEST,
    END,
    PROOF,
    START,
    STEPS,
    changed,
    false_proofs,
    pack,
    with_words,
    words_of,
    write_toys,
)

STORED = SOURCE / "tests/stored/v2"

LISTER = """
contract Lister {
    fallback(bytes calldata) external returns (bytes memory) {
        OrigamiDigest.List memory list = OrigamiDigest.empty();
        uint256[][] memory steps = new uint256[][](2);
        for (uint256 i = 0; i < 2; ++i) {
            steps[i] = new uint256[](1);
            steps[i][0] = abi.decode(msg.data[32 * i:], (uint256));
            OrigamiDigest.append(list, 0, steps[i]);
        }
        require(OrigamiDigest.digest(steps) == OrigamiDigest.finish(list));
        OrigamiDigest.append(list, 1, new uint256[](0));
        return abi.encode(OrigamiDigest.finish(list));
    }
}
"""


class Example(ExampleTest):
    def test_runs_as_printed(self):
        leave_out = shutil.ignore_patterns("node_modules")
        shutil.copytree(EXAMPLES / "circom", self.folder / "examples/circom", ignore=leave_out)
        self.run_readme("ethereum")


class Contract(EthereumTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        write_toys(cls.project)
        cls.key = cls.project / "toy.key"

    def setUp(self):
        super().setUp()
        self.source = self.contract_of(self.key)
        self.honest = self.call_of(self.key, self.project / "true.proof")
        self.words = words_of(self.project / "true.proof")

    def encode(self, words, start=None, end=None, gap=0):
        start = words[START:END] if start is None else start
        end = words[END:PROOF] if end is None else end
        proof = [32 * len(words[PROOF:]), *words[PROOF:], *[0] * gap]
        at_start = 32 * (5 + len(proof))
        head = [160, words[STEPS], at_start, at_start + 32 * (1 + len(start)), words[DIGEST]]
        return self.honest[:4] + pack([*head, *proof, len(start), *start, len(end), *end])

    def false_calls(self):
        w = self.words
        return [
            *[(self.encode(words), error) for words, error in false_proofs(self.project)],
            (self.encode(w, start=w[START : END + 1], end=w[END + 1 : PROOF]), "WrongStartLength"),
            (self.encode(w, end=[*w[END:PROOF], 0]), "WrongEndLength"),
            (self.encode(w, gap=1), "ArgumentsOutOfPlace"),
        ]

    def faults(self):
        errors = {6: "AdditionFailed", 7: "MultiplicationFailed", 8: "PairingFailed"}
        return [
            ((self.honest, [address, kind]), error)
            for address, error in errors.items()
            for kind in ("reverts", "silent")
        ]

    def test_true_proofs_are_accepted(self):
        self.assertEqual(self.encode(self.words), self.honest)
        self.gas_of(self.key, self.project / "true.proof")
        self.gas_of(STORED / "evm.key", STORED / "evm.proof")

    def test_a_change_to_any_word_of_the_call(self):
        call = self.call_of(STORED / "evm.key", STORED / "evm.proof")
        ends = range(3, len(call), 32)
        calls = [call[:at] + bytes([call[at] ^ 1]) + call[at + 1 :] for at in ends]
        source = self.contract_of(STORED / "evm.key")
        on_anvil, in_js = self.verdicts((source, evm, calls) for evm in EVMS)
        self.assertNotIn(ACCEPTED, on_anvil)
        self.assertEqual(on_anvil, in_js)

    def test_each_cheat_meets_its_check(self):
        calls, errors = zip(*self.false_calls(), strict=True)
        for verdicts in self.verdicts((self.source, evm, calls) for evm in EVMS):
            self.assertEqual(verdicts, list(errors))
        calls, errors = zip(*self.faults(), strict=True)
        self.assertEqual(self.verdicts([(self.source, "ethereumjs", calls)]), [list(errors)])

    def test_the_command_rejects_the_same(self):
        for words, _ in false_proofs(self.project):
            proof = self.write("false.proof", with_words(self.project / "true.proof", words))
            self.refuses("verify", self.key, proof, status=1, says="is rejected")

    def test_no_check_can_be_removed(self):
        """Without it, one of the cheats above meets another verdict."""
        verifier = self.source[: self.source.index("library OrigamiDigest")]
        removals = [(m[0], "", m[1]) for m in re.finditer(r"if \(.*\) revert (\w+)\(\);", verifier)]
        self.assertEqual(len(removals), len(re.findall(r"^ +error ", verifier, re.M)))
        for flag, error in [
            ("multiplied", "MultiplicationFailed"),
            ("added", "AdditionFailed"),
            ("answered", "PairingFailed"),
        ]:
            both, size = re.search(rf"and\({flag}, (.*)\)", verifier).group(0, 1)
            removals += [(both, flag, error), (both, size, error)]
        cheats = self.false_calls() + self.faults()
        jobs = []
        for old, new, error in removals:
            source = self.source.replace(old, new or old.replace("if (", "if (false && "))
            jobs.append((source, "ethereumjs", [call for call, met in cheats if met == error][:2]))
        for (old, _, error), verdicts in zip(removals, self.verdicts(jobs), strict=True):
            self.assertNotEqual(set(verdicts), {error}, old)

    def test_the_last_challenge_hashes_the_opening_points(self):
        """The last ecMul has that challenge as a factor, and no other follows the last point."""
        calls = [self.honest, self.encode(changed(self.words, len(self.words) - 2, 1, 2))]
        first, second = self.judge([(self.source, "ethereumjs", calls)])[0]["outcomes"]
        self.assertNotEqual(first["factor"], second["factor"])

    def test_the_library_gives_the_digest(self):
        shown = self.statement(STORED / "evm.key", STORED / "evm.proof")
        listed = json.loads((STORED / "statement.json").read_text())["public"]
        sums = [int(step["sum"][0]) for step in listed[:2]]
        calls = [pack(sums), pack([sums[0] + MODULUS, sums[1]])]
        source = self.contract_of(STORED / "evm.key") + LISTER
        for verdicts in self.verdicts([(source, evm, calls) for evm in EVMS], contract="Lister"):
            self.assertEqual(verdicts, [shown["digest"], "PublicValueNotReduced"])

    def test_the_library_refuses_values_that_no_proof_lists(self):
        trial = (self.source + LISTER, EVMS[0], [pack([1, 2])])
        self.assertEqual(list(self.verdicts([trial], contract="Lister")), [["NothingIsListed"]])
