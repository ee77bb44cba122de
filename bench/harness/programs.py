"""Builds the programs that are timed: ours, and the peers at their best settings."""

import os
import platform
import re
import shutil
from functools import cache
from pathlib import Path

from .shell import BUILD, ROOT, SOURCES, THREADS, WORK, BenchError, run, say

RELEASE = "98c72bc"  # 1.0.0
PEERS = SOURCES / "peers"
PEER_SETTINGS = {"GOMAXPROCS": str(THREADS), "RAYON_NUM_THREADS": str(THREADS)}


def cpu_info(field: str) -> str:
    found = re.search(rf"^{field}\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else ""


def peer_name(library: str) -> str:
    """The library with the version that its manifest pins."""
    package = "ark-ec" if library == "arkworks" else library
    manifests = (PEERS / "gnark/go.mod").read_text() + (PEERS / "rust/Cargo.toml").read_text()
    found = re.search(rf"{package} \D*([\d.]+)", manifests)
    if not found:
        raise BenchError(f"no manifest pins {package}")
    return f"{library} {found[1]}"


@cache
def _configure(source: Path, build: Path) -> None:
    generator = [] if (build / "CMakeCache.txt").exists() else ["-G", "Ninja"]
    options = ["-DORIGAMI_BENCH=ON", "-DCMAKE_BUILD_TYPE=Release"]
    run(["cmake", "-S", source, "-B", build, *generator, *options])


def _build(source: Path, build: Path, name: str) -> Path:
    program = build / name
    say(f"Building {program.relative_to(ROOT)}")
    _configure(source, build)
    run(["cmake", "--build", build, "--parallel", os.cpu_count() or 1, "--target", program.name])
    return program


@cache
def ours(name: str) -> Path:
    """One of our programs, by its path under build/."""
    return _build(ROOT, BUILD, name)


@cache
def cpu_name() -> str:
    """With the back end, since virtual CPUs of different kinds may share a name."""
    words = [cpu_info("model name") or platform.machine()]
    if family := cpu_info("cpu family"):
        words.append(f"family {family}")
    if "hypervisor" in cpu_info("flags").split():
        words.append("virtual")
    backend = re.findall(r"back end: (\w+)", run([ours("origami"), "--version"]))[0]
    return f"{', '.join(words)}, with the back end {backend}"


@cache
def released(name: str) -> Path:
    """The same program of release 1.0.0, from the repository's history."""
    source, archive = WORK / RELEASE, WORK / f"{RELEASE}.tar"
    if not source.exists():
        unpacked = WORK / "unpacking"
        unpacked.mkdir(parents=True, exist_ok=True)
        run(["git", "archive", "--output", archive, RELEASE])
        run(["tar", "-xf", archive, "-C", unpacked])
        unpacked.rename(source)
    return _build(source, source / "build", name)


def _go_build(name: str) -> Path:
    say(f"Building {name}, from the Go module proxy")
    flags = cpu_info("flags").split()
    level = "v4" if "avx512vl" in flags else "v3" if "avx2" in flags else "v1"
    run(["go", "build", "-o", WORK / name, "."], {"GOAMD64": level}, PEERS / name)
    return WORK / name


@cache
def gnark() -> Path:
    return _go_build("gnark")


@cache
def groth16() -> Path:
    return _go_build("groth16")


def _cargo_build(folder: Path, program: str) -> Path:
    say(f"Building {program}, with crates from their registry")
    target = Path(os.environ.get("CARGO_TARGET_DIR", WORK / "target")).resolve()
    settings = {"CARGO_TARGET_DIR": str(target), "RUSTFLAGS": "-C target-cpu=native"}
    run(["cargo", "build", "--profile", "bench", "--quiet"], settings, folder)
    return target / "release" / program


@cache
def rust_peers() -> Path:
    """Kept by its sources' contents: Cargo goes by their dates, and linking takes minutes."""
    folder, program = PEERS / "rust", WORK / "origami-bench-peers"
    sources = sorted([*folder.glob("Cargo.*"), *folder.glob("src/*.rs")])
    recipe = cpu_info("flags") + "".join(path.read_text() for path in sources)
    stamp = program.with_suffix(".recipe")
    if not (program.exists() and stamp.exists() and stamp.read_text() == recipe):
        WORK.mkdir(parents=True, exist_ok=True)
        shutil.copy(_cargo_build(folder, program.name), program)
        stamp.write_text(recipe)
    return program


@cache
def halo2() -> Path:
    return _cargo_build(SOURCES / "halo2", "origami-halo2-bench")
