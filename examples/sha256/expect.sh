#!/usr/bin/env bash
# expect.sh DIGEST: prints what a proof must show for "I know a file with this SHA-256", as JSON for
# `origami verify --expect`.
set -euo pipefail

if [[ $# != 1 || ! $1 =~ ^[0-9a-fA-F]{64}$ ]]; then
    echo "usage: expect.sh DIGEST, the 64 hex digits that sha256sum prints" >&2
    exit 2
fi

words() {
    sed -E 's/.{8}/"0x&", /g; s/, $//' <<<"$1"
}

cat <<END
{"chain": {
  "hash": {
    "start": [$(words 6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19)],
    "end": [$(words "$1")]},
  "padding": {"start": ["1", "1", "0"], "end": ["0", "0", "0"]}}}
END
