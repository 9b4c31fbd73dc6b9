#!/bin/sh
# split-optimum.sh [MACHINES JOBS]: the optimum of a large file with no header, on all cores.
# A job that is in the optimum of the whole is in the optimum of its part, so each part need only
# pass on its own.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
need parallel
machines_and_jobs "$@"

in_parallel --pipepart --arg-file "$jobs" --block -2 --quote om-opt --assignment -M "$machines"
om-opt "$work/results"
