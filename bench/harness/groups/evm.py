"""Proofs for the EVM: the time from a folded state to the proof, and the gas to verify it."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from .. import generated, inputs, nova, programs, steps
from ..shell import ROOT, THREADS, WORK, BenchError, Command, cost_of, run, say, start
from ..table import Record, Tables
from . import ivc

JUDGE = ROOT / "tests/interop/ethereum"
STEPS = 4


def _judge() -> Path:
    sources = [JUDGE / "package.json", JUDGE / "judge.js", ROOT / "examples/ethereum/chain.js"]

    def make(folder: Path) -> None:
        for source in sources:
            shutil.copy(source, folder)
        run(["npm", "install", "--ignore-scripts", "--no-audit", "--no-fund"], folder=folder)

    return inputs.made("ethereum", "".join(map(Path.read_text, sources)), make) / "judge.js"


def _gas(key: Path, proof: Path) -> int:
    origami = programs.ours("origami")
    job = {
        "source": run([origami, "solidity", key, "--quiet", "-o", "-"]),
        "contract": "OrigamiVerifier",
        "evm": "anvil",
        "calls": [{"data": run([origami, "calldata", key, proof]).strip()}],
    }
    output, _ = start(["node", _judge()]).communicate(json.dumps([job]))
    outcome = json.loads(output)[0]["outcomes"][0] if output else {}
    if outcome.get("verdict") != "1":
        raise BenchError(f"the contract does not accept the proof: {outcome}")
    return int(outcome["gas"])


def _measure(name: str, circuit: Command, traces: Command) -> Record:
    origami = programs.ours("origami")
    info = run([origami, "info", *circuit, "--recursive", "--final", "evm", "--json"])
    power = json.loads(info)["recursion"]["setup_power"]
    common: Command = [*circuit, "--srs", inputs.srs(1 << power), "--threads", THREADS, "--quiet"]
    state, proof, key = (WORK / f"evm.{kind}" for kind in ("state", "proof", "key"))
    state.unlink(missing_ok=True)
    run([origami, "fold", *common, *traces, "--recursive", "--state", state])
    cost = cost_of([origami, "finish", *common, state, "--final", "evm", "-o", proof])
    run([origami, "key", *common, "--final", "evm", "-o", key])
    return {
        "work": f"`evm-{name}`",
        "setup": f"2^{power} rows",
        "gas": _gas(key, proof),
        "from_state_to_proof_seconds": cost.seconds,
        "peak_memory_bytes": cost.peak_bytes,
        "key_bytes": key.stat().st_size,
        "verify_command_seconds": cost_of([origami, "verify", key, proof]).seconds,
        "nova_compress_seconds": None,
    }


@dataclass(frozen=True)
class Circom:
    """A chain, beside nova-snark's CompressedSNARK::prove."""

    circuit: str

    def _chain(self) -> steps.Steps:
        return steps.of(self.circuit, 1 + STEPS, is_chained=True)

    def prepare(self, quick: bool) -> None:
        if not quick:
            programs.rust_peers()
            self._chain().witnesses()
            _judge()

    def measure(self, quick: bool) -> Tables:
        if quick:
            say("These proofs have no small size, so a quick run leaves them out.")
            return {}
        chain = self._chain()
        name = self.circuit.replace("_", "-")
        row = _measure(name, [chain.r1cs, "--chain"], [chain.witnesses()])
        with nova.Nova(chain) as theirs:
            theirs.times("fold", STEPS)
            row["nova_compress_seconds"] = theirs.median("finish")
        return {"evm": [row]}


class Large:
    """halo2's Keccak, and an R1CS that just fits in 2^20 rows."""

    def prepare(self, quick: bool) -> None:
        if not quick:
            _judge()

    def measure(self, quick: bool) -> Tables:
        if quick:
            return {}
        circuits = {"halo2-keccak": ivc.Halo2("keccak").files(), "r1cs": generated.r1cs(1_048_000)}
        return {"evm": [_measure(name, [c.circuit], c.traces[:1]) for name, c in circuits.items()]}
