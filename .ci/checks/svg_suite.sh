#!/usr/bin/env bash
# The public SVG suite: as many passes as the release had, and no failure but those that are known.
set -euo pipefail

least_passed=1331

report=$(python3 ../shared/svg_suite.py "$1")
tail -n 1 <<<"$report"
read -r _ passed _ <<<"$(tail -n 1 <<<"$report")"
new_failures=$(sed -n 's/^fails: //p' <<<"$report" | grep -vxFf .ci/svg-suite-failures.txt || true)
if ((passed < least_passed)) || [[ -n $new_failures ]]; then
    printf 'wanted at least %d passes, and none of these to fail:\n%s\n' "$least_passed" "$new_failures" >&2
    exit 1
fi
