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
    !($3 in shard) { shard[$3] = work "/shard" markets++ % workers }
    { print > shard[$3] }
    END { if (!markets) printf "" > (work "/shard0") }' "$jobs"

# Every worker writes the same header. Keep one copy, and any #error line.
parallel --quote om-assign -M "$machines" ::: "$work"/shard* |
    awk '/^#error/ { failed = 1 } !/^#/ || !seen[$0]++; END { exit failed }'
