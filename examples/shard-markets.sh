#!/bin/sh
# shard-markets.sh [MACHINES JOBS]: om-assign on all cores, each market going to one worker.
# JOBS has the tab-separated lines SIZE JOB MARKET, and no header. The output has the lines of the
# single run; those of one market keep their order.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
need parallel
machines_and_jobs "$@"

# Every worker writes the same header. Keep one copy, and any #error line.
parallel --pipe --shard 3 --colsep '\t' --line-buffer --quote om-assign -M "$machines" < "$jobs" |
    awk '/^#error/ { failed = 1 } !/^#/ || !seen[$0]++; END { exit failed }'
