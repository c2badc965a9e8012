#!/usr/bin/env bash
# Tests truecurve/canvas, by itself and against Chromium, and runs its benchmark once to see that it works.
# `.ci/node.sh` calls it with a copy of js/test in which the packed package is installed.
set -euo pipefail

cd "${1:?usage: .ci/canvas.sh FOLDER}/canvas"
npm ci --ignore-scripts --no-audit --loglevel error

# Without the DOM's types, as in a program for Node.
../node_modules/.bin/tsc --ignoreConfig --noEmit --strict --module nodenext --lib es2023 --types node usage.mts
node --test --test-reporter spec ./*.test.mjs
node bench/index.mjs --smoke
