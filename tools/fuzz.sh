#!/usr/bin/env bash
# fuzz.sh BUILD [TARGET...]: fuzzes these parsers, or all, for FUZZ_SECONDS each. The inputs worth
# keeping stay in BUILD/corpus for the next run, and those that failed go to BUILD/findings.
set -euo pipefail
cd "$(dirname "$0")/.."

build=$(realpath -m "$1")
targets=("${@:2}")
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DCMAKE_C_COMPILER=clang \
    -DORIGAMI_SANITIZE=address,undefined,fuzzer-no-link \
    -DCMAKE_C_FLAGS="-fsanitize-coverage-ignorelist=$PWD/tests/fuzz/unguided.txt"
cmake --build "$build" -j "$(nproc)" --target fuzzer
fuzzer=$build/tests/fuzz/fuzzer
((${#targets[@]})) || mapfile -t targets < <("$fuzzer")

failed=()
for target in "${targets[@]}"; do
    log=$build/$target.log
    mkdir -p "$build/corpus/$target" "$build/findings"
    if FUZZ_TARGET=$target "$fuzzer" "$build/corpus/$target" \
        -max_total_time="${FUZZ_SECONDS:-60}" -timeout=60 -dict="$PWD/tests/fuzz/words.dict" \
        -artifact_prefix="$build/findings/$target-" 2>"$log"; then
        echo "$target: $(grep DONE "$log")"
    else
        tail -n 60 "$log"
        failed+=("$target")
    fi
done
if ((${#failed[@]})); then
    echo "Failed: ${failed[*]}. The inputs are in $build/findings." >&2
    exit 1
fi
