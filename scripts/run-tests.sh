#!/bin/sh
# Runs the given Check programs and then the command tests, and ends with "N passed, N failed".
# MARKED chooses among the command tests, as pytest's -m does.
set -u

jobs=${JOBS:-2}
logs=build/test-logs
rm -rf "$logs"
mkdir -p "$logs"

# A program that dies without its own summary counts as one failure.
# shellcheck disable=SC2016
printf '%s\n' "$@" | xargs -P "$jobs" -n 1 sh -c '
    log=$0/$(echo "$1" | tr / -).unit
    "$1" >"$log" 2>&1 && exit 0
    grep -q "Checks: .*\(Failures\|Errors\): [1-9]" "$log" ||
        echo "0%: Checks: 1, Failures: 1, Errors: 0" >>"$log"
    cat "$log"' "$logs"
read -r passed failed <<COUNTS
$(cat "$logs"/*.unit | awk -F '[:,] *' '/^[0-9]+%: Checks:/ { all += $3; bad += $5 + $7 }
                                       END { print all - bad, bad + 0 }')
COUNTS
echo "Unit tests, plain and under ASan and UBSan: $passed of $((passed + failed)) pass"

pytest-3 -q -ra -n "$jobs" -p no:cacheprovider --durations 10 --junit-xml "$logs/cli.xml" \
    -m "${MARKED:-not long}" tests/cli tests/formal
status=$?
count() { sed -n "s/.*<testsuite [^>]*\b$1=\"\([0-9]*\)\".*/\1/p" "$logs/cli.xml" | grep . || echo 0; }
bad=$(($(count failures) + $(count errors)))
skipped=$(count skipped)
passed=$((passed + $(count tests) - bad - skipped))
[ "$status" = 0 ] || [ "$bad" -gt 0 ] || bad=1
failed=$((failed + bad))

if [ "$skipped" = 0 ]; then
    echo "$passed passed, $failed failed"
else
    echo "$passed passed, $failed failed, $skipped skipped"
fi
[ "$failed" = 0 ]
