"""Times Origami and its peers. README.md says how, and docs/performance.md gives the method."""

import argparse
import sys
import time

from harness import page, results, summary
from harness.groups import GROUPS
from harness.shell import THREADS, BenchError, say, stolen_seconds

MOST_STOLEN = 0.05


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)}; all by default"
    )
    parser.add_argument(
        "--quick", action="store_true", help="try everything at small sizes, and keep no result"
    )
    parser.add_argument(
        "--publish", action="store_true", help="rewrite the tables and the chart in the docs"
    )
    stage = parser.add_mutually_exclusive_group()
    stage.add_argument("--prepare", action="store_true", help="only build programs and inputs")
    stage.add_argument("--reuse", action="store_true", help="only report the saved results")
    arguments = parser.parse_args()
    for name in arguments.groups:
        if name not in GROUPS:
            parser.error(f"there is no group {name}; choose from {', '.join(GROUPS)}")
    if arguments.quick and (arguments.publish or arguments.reuse):
        parser.error("--quick keeps no result to publish or reuse")
    return arguments


def prepare(name: str, quick: bool) -> bool:
    try:
        GROUPS[name].prepare(quick)
    except BenchError as error:
        say(f"{name} cannot be prepared: {error}")
        return False
    return True


def measure(name: str, quick: bool) -> bool:
    say(f"Measuring {name}")
    start, stolen = time.monotonic(), stolen_seconds()
    try:
        tables = GROUPS[name].measure(quick)
    except BenchError as error:
        say(f"{name} failed: {error}")
        return False
    for key, table in tables.items():
        print(page.markdown(summary.comparisons(tables) if key == "peers" else table), flush=True)
    seconds = time.monotonic() - start
    say(f"{name} took {seconds:.0f} s\n")
    if stolen_seconds() - stolen > max(2, MOST_STOLEN * THREADS * seconds):
        say(f"The host of this virtual machine withheld its cores, so measure {name} again.\n")
    if not quick:
        results.save(name, tables)
    return True


def main() -> int:
    arguments = parse_arguments()
    names = [] if arguments.reuse else arguments.groups or list(GROUPS)
    keeps_results = not (arguments.quick or arguments.prepare)
    if keeps_results:
        results.forget(names)

    done = [name for name in names if prepare(name, arguments.quick)]
    if not arguments.prepare:
        done = [name for name in done if measure(name, arguments.quick)]
    if keeps_results:
        tables = results.gather(GROUPS)
        results.write(tables)
        print(page.markdown(summary.comparisons(tables)))
        if arguments.publish:
            page.publish(tables)

    if done != names:
        say(f"Failed: {', '.join(name for name in names if name not in done)}")
    return int(done != names)


if __name__ == "__main__":
    sys.exit(main())
