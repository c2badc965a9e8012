#!/usr/bin/env bash
# Gets truecurve in each way that a user would, outside the checkout, and draws with it. Git gives what is
# committed. All the builds share one target folder, so the dependencies are compiled once. They are unoptimised,
# as the tests' build of the command is, which they are held to.
set -euo pipefail

repository=$PWD
tiger=$(realpath ../shared/data/artwork/tiger.svg)
commit=$(git rev-parse HEAD)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$repository/target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
expected=$scratch/truecurve
[[ -x $CARGO_TARGET_DIR/debug/truecurve ]] || cargo build --quiet --locked --package truecurve-cli
cp "$CARGO_TARGET_DIR/debug/truecurve" "$expected"
cd "$scratch"

# Fails unless a tenth of the picture is inked, in more than one colour.
has_ink() {
    python3 - "$1" <<'PYTHON'
import sys
import numpy as np
from PIL import Image

pixels = np.asarray(Image.open(sys.argv[1]).convert("RGBA")).reshape(-1, 4)
if (pixels[:, 3] > 0).mean() < 0.1 or (pixels == pixels[0]).all():
    sys.exit(f"{sys.argv[1]} is blank")
PYTHON
}

draws_like_the_checkout() {
    local command=$1
    "$command" -w 512 "$tiger" got.png
    "$expected" -w 512 "$tiger" expected.png
    has_ink got.png
    cmp got.png expected.png
    "$command" text "Hello, world" --skip-system-fonts --size 48 -o got.png
    "$expected" text "Hello, world" --skip-system-fonts --size 48 -o expected.png
    has_ink got.png
    cmp got.png expected.png
}

echo "The command, installed from git"
cargo install --quiet --locked --debug --config profile.dev.package.truecurve.opt-level=0 \
    --git "file://$repository" --rev "$commit" --root installed truecurve-cli
draws_like_the_checkout installed/bin/truecurve

echo "The command, built from the packages"
published=(truecurve truecurve-text truecurve-svg truecurve-cli)
(cd "$repository" && cargo package --quiet --no-verify --locked --allow-dirty "${published[@]/#/--package=}")
mkdir packages
{
    echo '[workspace]'
    echo 'resolver = "3"'
    echo 'members = ["*/"]'
    echo '[patch.crates-io]'
} >packages/Cargo.toml
for name in "${published[@]}"; do
    version=$(cargo pkgid --manifest-path "$repository/crates/$name/Cargo.toml" | sed 's/.*[#@]//')
    # With the time stamps of the archive, cargo would take an earlier build for fresh.
    tar --touch -xzf "$CARGO_TARGET_DIR/package/$name-$version.crate" -C packages
    echo "$name.path = \"$name-$version\"" >>packages/Cargo.toml
done
cp "$repository/Cargo.lock" packages/
cargo build --quiet --manifest-path packages/Cargo.toml --package truecurve-cli
draws_like_the_checkout "$CARGO_TARGET_DIR/debug/truecurve"

echo "The README's example, in a new project"
cargo new --quiet --vcs none newcomer
cd newcomer
cp "$repository/Cargo.lock" .
cargo add --quiet truecurve --git "file://$repository" --rev "$commit"
example=$(awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' "$repository/README.md")
if [[ $example == *'fn main'* ]]; then
    echo "$example"
else
    printf 'fn main() -> Result<(), Box<dyn std::error::Error>> {\n%s\nOk(())\n}\n' "$example"
fi >src/main.rs
cargo run --quiet
has_ink ./*.png
