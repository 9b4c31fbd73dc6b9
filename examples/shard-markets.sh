#!/bin/sh
# shard-markets.sh [MACHINES JOBS]: om-assign on all cores, each market going to one worker.
# JOBS has the tab-separated lines SIZE JOB MARKET, and no header. The output has the lines of the
# single run; those of one market keep their order.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
need parallel
machines_and_jobs "$@"

# Deal the markets to the workers. parallel's own --shard will not do, as it reorders the jobs.
awk -F '\t' -v work="$work" -v workers="$(parallel --number-of-threads)" '
    { market = $3; gsub(/^ +|[ \r]+$/, "", market) } # as om trims it
    !(market in shard) { shard[market] = work "/shard" markets++ % workers }
    { print > shard[market] }
    END { if (!markets) printf "" > (work "/shard0") }' "$jobs"

in_parallel --quote om-assign -M "$machines" ::: "$work"/shard*

# Every worker writes the same header. Keep one copy.
awk '!/^#/ || !seen[$0]++' "$work/results"
