#!/usr/bin/env bash
# demo.sh [--recursive] [FILE]: proves and verifies "I know a file with this SHA-256", by default
# for random bytes.
set -euo pipefail

here=$(dirname "$0")
build=${ORIGAMI_BUILD:-$here/../../build}
circuit=$here/sha256.ori
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

options=()
if [[ ${1:-} == --recursive ]]; then
    options=("$1")
    shift
fi
file=${1:-$work/secret}
(($#)) || head -c $((128 * 1024)) /dev/urandom >"$file"

# timed COMMAND...: runs it, and sets `ms`.
timed() {
    local start=${EPOCHREALTIME//[!0-9]/}
    "$@"
    ms=$(((${EPOCHREALTIME//[!0-9]/} - start) / 1000))
}

# All that the verifier has is the circuit, the proof and a digest.
verify() {
    "$here/expect.sh" "$1" >"$work/expect.json"
    "$build/origami" verify "$circuit" "$work/proof" --expect "$work/expect.json"
}

digest=$(sha256sum <"$file" | cut -c 1-64)
echo "Proving: I know a file whose SHA-256 is"
echo "  $digest"
echo
echo "File      $(wc -c <"$file") bytes, which the verifier never sees"

timed "$build/examples/sha256/sha256" prove "$circuit" "$file" "${options[@]}" >"$work/proof"
echo "Proved    in $ms ms"
echo "Proof     $(wc -c <"$work/proof") bytes"

timed verify "$digest" >"$work/statement"
echo "Verified  in $ms ms, against the digest from sha256sum ($(head -n 1 "$work/statement"))"

status=0
verify "$(tr 0-9a-f 1-9a-f0 <<<"$digest")" &>"$work/refusal" || status=$?
if ((status != 1)); then
    echo "The proof was not rejected for another digest:" >&2
    cat "$work/refusal" >&2
    exit 1
fi
echo "Rejected  for another digest, as it must be"
