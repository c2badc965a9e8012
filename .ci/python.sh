#!/usr/bin/env bash
# Builds the wheel, installs it in a new environment outside the checkout, and checks it there.
# It needs Debian's libcairo2, for CairoSVG.
set -euo pipefail

repository=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/environment"
export PATH=$scratch/environment/bin:$PATH
# numpy's idle threads would only take time from the cluster's workers.
export OPENBLAS_NUM_THREADS=1 MPLCONFIGDIR=$scratch/matplotlib PIP_DISABLE_PIP_VERSION_CHECK=1

pip install --quiet --no-compile --requirement python/requirements.txt
cargo clippy --locked --no-deps --package truecurve-python --features extension -- -D warnings
# This is how pip builds from a git URL. The project's crates are those of the command's release build.
pip wheel --quiet --no-deps --no-build-isolation --wheel-dir "$scratch" .
wheel=$(echo "$scratch"/truecurve-*-cp311-abi3-*.whl)
pip install --quiet --no-index "$wheel"

mypy --cache-dir "$scratch/mypy" python/truecurve python/*.py python/tools

cp -r python/tests pyproject.toml "$scratch"
cp docs/python.md "$scratch/tests"
cd "$scratch"
native=$(python -c 'import truecurve._native as native; print(native.__file__)')
if ldd "$native" | grep -Ev 'linux-vdso|ld-linux|lib(c|m|dl|rt|pthread|gcc_s)\.so'; then
    echo "the wheel needs the system libraries above" >&2
    exit 1
fi
python -m mypy.stubtest --concise truecurve._native
pytest --quiet tests
python "$repository/python/tools/contour_picture.py" contour.png
python "$repository/python/tools/benchmark.py" --seconds 0
