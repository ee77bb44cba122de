"""One witness on one thread, against circom's calculator under Node and its C++ generator."""

import statistics
from dataclasses import dataclass

from .. import inputs, programs, steps
from ..shell import WORK, BenchError, time_run
from ..table import Tables, versus
from ..worker import Turn, Worker, interleave


@dataclass(frozen=True)
class Witness:
    circuit: str

    def prepare(self, quick: bool) -> None:
        programs.ours("bench/bench_witness")
        steps.of(self.circuit, inputs.WITNESSES)
        steps.cpp_generator(self.circuit)

    def _time_cpp(self, batch: steps.Steps, repeats: int) -> float:
        """It makes one witness in each process, so that is what is timed."""
        first, made = WORK / "input.json", WORK / "cpp.wtns"
        first.write_text(batch.lines.read_text().partition("\n")[0])
        command = [steps.cpp_generator(self.circuit), first, made]
        seconds = statistics.median(time_run(command) for _ in range(repeats))
        if made.read_bytes() != inputs.circom(self.circuit).traces[0].read_bytes():
            raise BenchError("the C++ generator's witness is not the calculator's")
        return seconds

    def measure(self, quick: bool) -> Tables:
        batch = steps.of(self.circuit, inputs.WITNESSES)
        repeats = 1 if quick else 8
        with (
            Worker([programs.ours("bench/bench_witness"), batch.r1cs, batch.lines]) as ours,
            Worker(batch.calculator("serve")) as calculator,
        ):
            first, second = ours.times("witness", 2)
            calculator.times("witness", 2)
            turns = {
                "ours": Turn(ours, "witness", repeats),
                "node": Turn(calculator, "witness", repeats),
            }
            seconds = interleave(turns, rounds=1 if quick else 5)
            if ours.answer["sha256"] != calculator.answer["sha256"]:
                raise BenchError("our witness is not the calculator's")
        name = f"witness-{self.circuit}"
        details = {
            "work": f"`{name}`",
            "our_first_step_seconds": first,
            "our_second_with_making_the_tape_seconds": second,
            "the_C++_generator_seconds": self._time_cpp(batch, repeats),
        }
        peer = versus(name, seconds["ours"], steps.CALCULATOR, seconds["node"])
        return {"peers": [peer], "witnesses": [details]}
