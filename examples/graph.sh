#!/bin/sh
# graph.sh DAYS [OPTION]... FILE: the usual experiment on a graph. Each day draws as many jobs as the
# graph has, and planned gets a history of 20 such days. Prints each algorithm's mean value over the
# mean optimum. The options are those of om-graph, such as --nodes N.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
[ $# -ge 2 ] || { echo "usage: ${0##*/} DAYS [OPTION]... FILE" >&2; exit 2; }
days=$1
shift
make_work

om-graph "$@" > "$work/kinds"
jobs=$(grep -vc '^#' "$work/kinds")
om-graph --draw $((20 * jobs)) -s 0 "$@" > "$work/history"
day=0
while [ $((day += 1)) -le "$days" ]; do
    om-graph --draw "$jobs" -s $day "$@" > "$work/day"
    om-compare -a greedy,ranking,planned -t 1 -s $day --expect "$jobs" --history "$work/history" --value "$work/day"
    printf 'optimum ' && om-opt "$work/day"
done > "$work/values"
awk '{ sum[$1] += $NF } END {
    for (i = 0; i++ < split("greedy ranking planned", names);)
        printf "%s\t%.4f\n", names[i], (sum["optimum"] > 0 ? sum[names[i]] / sum["optimum"] : 1) }' "$work/values"
