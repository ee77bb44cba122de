"""Switches off each check of the verifier in turn, and fails unless some test notices.

A check is a use of REQUIRE or READ_REQUIRE. A build with ORIGAMI_MUTANTS skips the one that
ORIGAMI_CHECK_OFF names, so one build serves for all of them.

Usage: mutants.py BUILD_FOLDER
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("commit", "final")
REJECTS = re.compile(r"ORIGAMI_FALSE|assert_rejected|assert_loses")
CHECK = re.compile(r"\s*(READ_)?REQUIRE\(")
STARTED = re.compile(r"\[ RUN +\] (\w+)")
TIME_LIMIT = 600


def checks() -> Iterator[tuple[str, int]]:
    for path in sorted((ROOT / "src").rglob("*.c")):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if CHECK.match(line):
                yield str(path.relative_to(ROOT)), number


def build_tests(build: Path) -> list[Path]:
    """Builds the tests that expect a proof to be rejected."""
    names = [
        f"{folder}_{path.stem.removeprefix('test_')}"
        for folder in FOLDERS
        for path in sorted((ROOT / "tests" / folder).glob("test_*.c"))
        if REJECTS.search(path.read_text(encoding="utf-8"))
    ]
    options = ["-G", "Ninja", "--log-level=WARNING", "-DORIGAMI_MUTANTS=ON"]
    subprocess.run(["cmake", "-S", ROOT, "-B", build, *options], check=True)
    subprocess.run(["cmake", "--build", build, "--target", *names], check=True)
    return [build / "tests" / name for name in names]


def compiled_name(source: str, build: Path) -> str:
    """What __FILE__ was for this source. A compiler cache may have made the path relative."""
    library = (build / "liborigami_core.a").read_bytes()
    for name in (str(ROOT / source), os.path.relpath(ROOT / source, build)):
        if os.fsencode(name) in library:
            return name
    sys.exit(f"the library has no check from {source} that can be switched off")


def first_failure(test: Path, check_off: str) -> str | None:
    """The case at which the test fails, if it does."""
    with tempfile.TemporaryDirectory() as folder:
        settings = {
            "ORIGAMI_CHECK_OFF": check_off,
            "CMOCKA_TEST_ABORT": "1",
            "OMP_WAIT_POLICY": "passive",
            "TMPDIR": folder,
            "XDG_CACHE_HOME": folder,
        }
        run = subprocess.run(
            [test],
            env=os.environ | settings,
            capture_output=True,
            errors="replace",
            timeout=TIME_LIMIT,
        )
    if run.returncode == 0:
        return None
    return " ".join([test.name, *STARTED.findall(run.stdout)[-1:]])


def seconds_to_pass(test: Path) -> float:
    start = time.monotonic()
    if failure := first_failure(test, ""):
        sys.exit(f"{failure} fails with every check on")
    return time.monotonic() - start


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    tests = sorted(build_tests(build), key=seconds_to_pass)
    mutants = list(checks())
    noticed = 0
    for source, line in mutants:
        check = f"{compiled_name(source, build)}:{line}"
        failure = next(filter(None, (first_failure(test, check) for test in tests)), None)
        print(f"{source}:{line}: {failure or 'NO TEST FAILS'}", flush=True)
        noticed += failure is not None
    print(f"The tests notice the loss of {noticed} of the {len(mutants)} checks.")
    return 0 if mutants and noticed == len(mutants) else 1


if __name__ == "__main__":
    sys.exit(main())
