"""Plants faults in the library one at a time, and fails unless a test notices each.

There are three kinds, and one build with ORIGAMI_MUTANTS serves for all of them.

- A check of the verifier, which is a use of REQUIRE, READ_REQUIRE, REQUIRE_EQUAL or REQUIRE_OPENS,
  is switched off. Its name is its place, such as src/fold/ends.c:23. Any test that expects a
  rejection may notice.
- A fault that the source marks with MUTANT("name") is switched on. Each test case below a comment
  "// Catches: name, other_name" must notice, and no other is run.
- A gate, a lookup or a kind of copy is taken out of the machine's circuit, and so of the recursion
  circuit. The names come from the circuit itself. A forged trace must then get through.

Usage: mutants.py BUILD_FOLDER [WORD...]

With words, it plants only the faults that have one of them in their name. "planted" stands for all
faults of the second kind, and "constraints" for all of the third.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
MACHINE_FOLDERS = ("gadget", "recursion")
FOLDERS = ("commit", "evm", "final", *MACHINE_FOLDERS)
REJECTS = re.compile(r"ORIGAMI_FALSE|assert_rejected|assert_loses")
CHECK = re.compile(r"\s*(READ_)?REQUIRE(_EQUAL|_OPENS)?\(")
PLANTED = re.compile(r'\bMUTANT\("(\w+)"\)')
CATCHES = re.compile(r"^// Catches: ([\w,\s/]+?)\nTEST\((\w+)\)", re.MULTILINE)
STARTED = re.compile(r"\[ RUN +\] (\w+)")
LISTED = re.compile(r"^constraint (\w+)$", re.MULTILINE)
TIME_LIMIT = 600


class Case(NamedTuple):
    program: str
    name: str = "*"


FORGERIES = Case("gadget_forgeries")


def texts(folder: str, pattern: str) -> Iterator[tuple[Path, str]]:
    for path in sorted((ROOT / folder).rglob(pattern)):
        yield path, path.read_text(encoding="utf-8")


def program_of(test: Path) -> str:
    return f"{test.parent.name}_{test.stem.removeprefix('test_')}"


def checks() -> Iterator[str]:
    for path, text in texts("src", "*.c"):
        for number, line in enumerate(text.splitlines(), 1):
            if CHECK.match(line):
                yield f"{path.relative_to(ROOT)}:{number}"


def rejecting_cases(check: str) -> Iterator[Case]:
    for folder in MACHINE_FOLDERS if Path(check).parent.name in MACHINE_FOLDERS else FOLDERS:
        for path, text in texts(f"tests/{folder}", "test_*.c"):
            if REJECTS.search(text):
                yield Case(program_of(path))


def planted_faults() -> dict[str, list[Case]]:
    """Each fault, with the cases that claim to catch it."""
    faults: dict[str, list[Case]] = {
        name: [] for _, text in texts("src", "*.c") for name in PLANTED.findall(text)
    }
    for path, text in texts("tests", "test_*.c"):
        for names, case in CATCHES.findall(text):
            for name in re.findall(r"\w+", names):
                if name not in faults:
                    sys.exit(f"{path}: {case} catches {name}, which no source plants")
                faults[name].append(Case(program_of(path), case))
    return faults


def build_programs(build: Path, cases: Iterable[Case]) -> None:
    options = ["-G", "Ninja", "--log-level=WARNING", "-DORIGAMI_MUTANTS=ON"]
    targets = sorted({"origami_core", *(case.program for case in cases)})
    subprocess.run(["cmake", "-S", ROOT, "-B", build, *options], check=True)
    subprocess.run(["cmake", "--build", build, "--target", *targets], check=True)


def compiled_name(check: str, build: Path) -> str:
    """The check's place by __FILE__. A compiler cache may have made the path relative."""
    source, line = check.split(":")
    library = (build / "liborigami_core.a").read_bytes()
    for name in (str(ROOT / source), os.path.relpath(ROOT / source, build)):
        if os.fsencode(name) in library:
            return f"{name}:{line}"
    sys.exit(f"the library has no check from {source} that can be switched off")


def run_case(build: Path, case: Case, fault: dict[str, str]) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        settings = {
            "ORIGAMI_TEST_CASE": case.name,
            "CMOCKA_TEST_ABORT": "1",
            "TMPDIR": folder,
            "XDG_CACHE_HOME": folder,
        }
        return subprocess.run(
            [build / "tests" / case.program],
            env=os.environ | settings | fault,
            capture_output=True,
            errors="replace",
            timeout=TIME_LIMIT,
        )


def constraints(build: Path) -> list[str]:
    names = LISTED.findall(run_case(build, FORGERIES._replace(name="lists_*"), {}).stdout)
    return names or sys.exit(f"{FORGERIES.program} lists no constraint")


def first_failure(build: Path, case: Case, fault: dict[str, str]) -> str | None:
    """Where the program fails, if it does."""
    run = run_case(build, case, fault)
    started = STARTED.findall(run.stdout)
    if not started:
        sys.exit(f"{case.program} does not run {case.name}")
    return None if run.returncode == 0 else f"{case.program} {started[-1]}"


def seconds_to_pass(build: Path, case: Case) -> float:
    start = time.monotonic()
    if failure := first_failure(build, case, {}):
        sys.exit(f"{failure} fails with no fault planted")
    return time.monotonic() - start


def check_is_missed(build: Path, check: str, cases: list[Case]) -> bool:
    fault = {"ORIGAMI_CHECK_OFF": compiled_name(check, build)}
    failure = next(filter(None, (first_failure(build, case, fault) for case in cases)), None)
    print(f"{check}: {failure or 'NO TEST FAILS'}", flush=True)
    return failure is None


def fault_is_missed(build: Path, name: str, cases: list[Case]) -> bool:
    failures = [first_failure(build, case, {"ORIGAMI_MUTANT": name}) for case in cases]
    for case, failure in zip(cases, failures, strict=True):
        print(f"{name}: {failure or f'{case.name} DOES NOT FAIL'}", flush=True)
    if not cases:
        print(f"{name}: NO TEST CLAIMS TO CATCH IT", flush=True)
    return not cases or not all(failures)


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    build, words = Path(sys.argv[1]).resolve(), sys.argv[2:] or [""]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    switched = {
        check: list(rejecting_cases(check))
        for check in checks()
        if any(word in check for word in words)
    }
    planted = {
        name: cases
        for name, cases in planted_faults().items()
        if any(word in name or word == "planted" for word in words)
    }
    cases = {FORGERIES}.union(*switched.values(), *planted.values())
    build_programs(build, cases)
    for name in constraints(build):
        if any(word in name or word == "constraints" for word in words):
            planted[name] = [FORGERIES]
    seconds = {case: seconds_to_pass(build, case) for case in cases}
    missed = [fault_is_missed(build, name, catchers) for name, catchers in planted.items()]
    missed += [
        check_is_missed(build, check, sorted(rejecting, key=lambda case: seconds[case]))
        for check, rejecting in switched.items()
    ]
    print(f"The tests notice {missed.count(False)} of the {len(missed)} faults.")
    return 0 if missed and not any(missed) else 1


if __name__ == "__main__":
    sys.exit(main())
