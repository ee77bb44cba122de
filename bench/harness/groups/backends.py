"""A whole `origami prove` of a circuit with full-size values, with IFMA and without."""

from .. import inputs, programs
from ..prover import time_prove
from ..shell import THREADS, say
from ..table import Tables


def prepare(quick: bool) -> None:
    programs.ours("origami")
    inputs.circom("poseidon")


def measure(quick: bool) -> Tables:
    if "avx512ifma" not in programs.cpu_info("flags").split():
        say("Skipped: this CPU has no AVX-512 IFMA")
        return {}
    steps = 2 if quick else inputs.WITNESSES

    def prove(backend: str) -> float:
        launch, settings = [programs.ours("origami")], {"ORIGAMI_BACKEND": backend}
        return time_prove(launch, inputs.circom("poseidon"), steps, THREADS, settings)

    before, fma, after = prove("ifma"), prove("fma"), prove("ifma")
    ifma = (before + after) / 2
    record = {"steps": steps, "IFMA_seconds": ifma, "FMA_seconds": fma}
    return {"backends": [record | {"speed-up_ratio": fma / ifma}]}
