#!/usr/bin/env bash
# lint.sh BUILD [CHECK...]: runs these checks, or all of them, and lists the ones that failed.
# shellcheck disable=SC2317 # The checks are called by name.
set -uo pipefail
cd "$(dirname "$0")/.." || exit

build=$1
checks=("${@:2}")
((${#checks[@]})) || checks=(format layers constants shell python javascript solidity go rust tidy)
venv=${XDG_CACHE_HOME:-$HOME/.cache}/origami-build/python
modules=${XDG_CACHE_HOME:-$HOME/.cache}/origami-build/node

files() {
    git ls-files --cached --others --exclude-standard -- "$@"
}

# in_each MANIFEST COMMAND...: runs the command in each folder that holds such a manifest.
in_each() {
    local manifest status=0
    for manifest in $(files "$1" "*/$1"); do
        (cd "$(dirname "$manifest")" && "${@:2}") || status=1
    done
    return "$status"
}

check_format() {
    files '*.c' '*.h' | xargs clang-format --dry-run --Werror
}

check_layers() {
    python3 tools/layers.py
}

check_constants() {
    python3 tools/constants.py
}

check_shell() {
    files '*.sh' '*.bash' .ci/run | xargs shellcheck
}

check_python() {
    if ! cmp -s tools/requirements.txt "$venv/requirements.txt"; then
        echo "Installing with pip, into $venv: $(xargs <tools/requirements.txt)"
        python3 -m venv "$venv" && "$venv/bin/pip" install -q -r tools/requirements.txt &&
            cp tools/requirements.txt "$venv" || return
    fi
    local folder status=0
    "$venv/bin/ruff" check --quiet && "$venv/bin/ruff" format --check --quiet --exclude "*.md" || status=1
    for folder in $(files '*.py' ':!tests' | xargs dirname | sort -u); do
        [[ -e $folder/__init__.py ]] || "$venv/bin/mypy" --no-error-summary "$folder" || status=1
    done
    return "$status"
}

# from_npm LINTER ARGUMENT...
from_npm() {
    if ! cmp -s tools/node/package.json "$modules/installed.json"; then
        echo "Installing the linters with npm, into $modules"
        mkdir -p "$modules" && cp tools/node/package.json "$modules" &&
            npm install --prefix "$modules" --ignore-scripts --no-audit --silent &&
            cp tools/node/package.json "$modules/installed.json" || return
    fi
    "$modules/node_modules/.bin/$1" "${@:2}"
}

check_javascript() {
    local sources
    mapfile -t sources < <(files '*.js')
    from_npm oxlint --deny-warnings "${sources[@]}"
}

check_solidity() {
    local sources
    mapfile -t sources < <(files '*.sol')
    from_npm solhint --config tools/node/solhint.json --disc --noPoster --max-warnings 0 "${sources[@]}"
}

check_go() {
    ! files '*.go' | xargs -r gofmt -l | grep . && in_each go.mod go vet ./...
}

check_rust() {
    in_each Cargo.lock cargo fmt --all --check &&
        in_each Cargo.lock cargo clippy --quiet --release --workspace --all-targets -- -D warnings
}

check_tidy() {
    cmake -S . -B "$build" -G Ninja -DORIGAMI_BENCH=ON >/dev/null &&
        sed -i 's/-mtune-ctrl=[a-z_^]*/-mtune=generic/' "$build/compile_commands.json" && # only GCC knows it
        files '*.c' | xargs -n 4 -P "$(nproc)" clang-tidy --quiet -p "$build" 2>&1 |
        sed '/ generated\.$/d'
}

failed=()
for check in "${checks[@]}"; do
    echo "Checking: $check"
    "check_$check" || failed+=("$check")
done
if ((${#failed[@]})); then
    echo "Failed: ${failed[*]}" >&2
    exit 1
fi
