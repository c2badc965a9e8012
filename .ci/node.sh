#!/usr/bin/env bash
# Lints, builds and packs the npm package, and tests the packed file outside the checkout.
# Run it from the repository's root, with Node 20 or later and Chromium installed.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TRUECURVE_CHECKOUT=$PWD

announce() {
    printf '\n-- %s (at %d s)\n' "$1" "$SECONDS"
}

# Without the target, Debian's toolchain builds the standard library from its source.
install_wasm_toolchain() {
    [[ -d $(rustc --print target-libdir --target wasm32-unknown-unknown) ]] && return
    .ci/install.sh rustc-web cargo-web rust-web-src lld-19
}

announce "Installing"
install_wasm_toolchain
npm ci --prefix js/test --ignore-scripts --no-audit --loglevel error
export PATH=$PWD/js/test/node_modules/.bin:$PATH

announce "Linting"
eslint .
tsc
cargo clippy --locked --package truecurve-node --features addon -- -D warnings

announce "Building the addon"
node js/scripts/build.mjs addon --locked
announce "Building the WebAssembly module"
node js/scripts/build.mjs wasm --locked

announce "Installing the packed file"
packed=$(npm pack --ignore-scripts --silent --pack-destination "$scratch")
tests=$scratch/test
cp -r js/test "$tests"
(
    cd "$tests"
    npm install --no-save --no-audit --loglevel error "$scratch/$packed"

    announce "Testing"
    tsc --ignoreConfig --noEmit --strict --module nodenext --types node types/usage.mts
    node --test --test-reporter spec ./*.test.*
    node bench.cjs --width 256 --seconds 0 "$TRUECURVE_CHECKOUT"/../shared/data/{artwork/tiger,documents/satori-card}.svg
)

if [[ -x .ci/canvas.sh ]]; then
    announce "The canvas"
    .ci/canvas.sh "$tests"
fi
