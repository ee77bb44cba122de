"""A project with solc and two EVMs from npm."""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from support.command import PATIENCE, SOURCE, CommandTest

EVMS = "anvil", "ethereumjs"
MOST_GAS = 600_000
ACCEPTED = "1"


class EthereumTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        cls.project = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name in "package.json", "judge.js":
            shutil.copy(SOURCE / "tests/interop/ethereum" / name, cls.project)
        shutil.copy(SOURCE / "examples/ethereum/chain.js", cls.project)
        install = ["npm", "install", "--ignore-scripts", "--no-audit", "--silent"]
        subprocess.run(install, cwd=cls.project, check=True, timeout=PATIENCE)

    def contract_of(self, key):
        self.origami("solidity", key, "-o", "Verifier.sol")
        return self.read("Verifier.sol").decode()

    def call_of(self, key, proof):
        return bytes.fromhex(self.origami("calldata", key, proof).stdout.removeprefix("0x"))

    def judge(self, jobs, contract="OrigamiVerifier"):
        """Each job is a source, an EVM and calls. A call is its bytes, or those and a fault."""
        listed = []
        for source, evm, calls in jobs:
            pairs = [(call, None) if isinstance(call, bytes) else call for call in calls]
            calls = [{"data": "0x" + data.hex(), "fault": fault} for data, fault in pairs]
            listed.append({"source": source, "contract": contract, "evm": evm, "calls": calls})
        done = self.call("node", self.project / "judge.js", input=json.dumps(listed))
        return json.loads(done.stdout)

    def verdicts(self, jobs, **how):
        return [[one["verdict"] for one in job["outcomes"]] for job in self.judge(jobs, **how)]

    def gas_of(self, key, *proofs):
        """Both EVMs must accept the proofs."""
        source, calls = self.contract_of(key), [self.call_of(key, proof) for proof in proofs]
        results = self.judge((source, evm, calls) for evm in EVMS)
        for result in results:
            self.assertEqual(
                [one["verdict"] for one in result["outcomes"]], [ACCEPTED] * len(calls)
            )
            self.assertLessEqual(result["bytes"], 24_576)
        gas = [one["gas"] for one in results[0]["outcomes"]]
        self.assertLessEqual(max(gas), MOST_GAS)
        return gas
