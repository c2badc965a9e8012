#!/usr/bin/env bash
# Runs the core's drawing and kernel tests for 64-bit ARM, and so with the NEON kernels, under qemu.
# Run it from the repository's root. Arguments go to the tests.
set -euo pipefail

target=aarch64-unknown-linux-gnu

.ci/install.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
if [[ -d $(rustc --print target-libdir --target $target) ]]; then
    cargo=(cargo)
else
    # Without the target, Debian's toolchain builds the standard library from its source.
    .ci/install.sh rustc-web cargo-web rust-web-src
    cargo=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo -Zbuild-std)
fi

# A folder of its own, as the two toolchains would rebuild each other's build scripts.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}/arm
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu'
# Emulation is many times slower, so there are fewer seeds. The tolerances are the same.
export TRUECURVE_EFFORT=${TRUECURVE_EFFORT:-0.1}

left_out=(
    # Limits, which take long to reach.
    work::
    errors::extreme_numbers_never_panic_or_hang
    fills::an_area_past_the_budget_is_sampled_and_says_so
    # Load: very many shapes, or the slowest compression.
    charts::a_very_dense_chart_is_not_sampled
    charts::hidden_markers_do_not_count_as_geometry
    layers::a_crowded_band_is_drawn_whole
    png::tests::any_pixels_survive_every_compression_and_depth
    png::tests::harder_compression_makes_a_drawing_smaller
    png_files::flat_colours_with_slanting_edges
    png_files::threads_do_not_change_a_byte
    # qemu itself aborts when a forked child starts a thread.
    threads::a_forked_child_draws_after_its_parent_has
)

"${cargo[@]}" test --locked --package truecurve --target $target --lib --test drawing --no-fail-fast -- \
    "${left_out[@]/#/--skip=}" "$@"
