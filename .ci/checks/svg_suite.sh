#!/usr/bin/env bash
# The public SVG suite: as many passes as the release had, and few failures that resvg does not share.
set -euo pipefail

least_passed=1331
most_of_our_own=16

report=$(python3 ../shared/svg_suite.py "$1" --peer "$RESVG")
grep -v '^fails as the peer does' <<<"$report"
read -r _ passed _ _ own _ <<<"$(tail -n 1 <<<"$report")"
if ((passed < least_passed || own > most_of_our_own)); then
    echo "wanted at least $least_passed passes and at most $most_of_our_own failures of our own" >&2
    exit 1
fi
