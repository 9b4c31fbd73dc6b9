#!/bin/bash
# Times om beside other tools, and prints ratios from this one run. Run it through `make bench`.
# Operands choose among the parts at the end. om-performance(7) explains the method.
# shellcheck disable=SC2034 # the variables are for the parts
set -euo pipefail
export LC_ALL=C

for file in tools days weeks quality shapes sparse targeting orders many contracts events pages year serve adwords site scaling; do
    # shellcheck source=/dev/null
    . "$(dirname "$0")/$file.sh"
done
root=$(cd "$(dirname "$0")/../.." && pwd)
jobs=${BENCH_JOBS:-20000000}
half=$((jobs / 2))
quarter=$((jobs / 4))
work=$(mktemp -d)
server= # an om-serve that is running
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT
cd "$work"
algorithms=$(om-gen -n 0 | om-compare -t 1 | awk '!/^#/ { print $1 }')

[ $# -gt 0 ] || set -- quality week contracts learning thin graphs dense shapes generated logs optimum targeting lists \
    orders many service serve month events pages reports forecast site bounds large_forecasts agreement year adwords pauses pipeline machines capacity compare exec slow_peers
for part; do
    "part_$part"
    echo
done
