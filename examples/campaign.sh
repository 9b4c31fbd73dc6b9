#!/bin/sh
# Replays a morning's impressions against the advertisers' orders, to choose a policy and see what
# each advertiser would have earned under it. Both tables are made up.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"

# An advertiser's speed is what a click is worth to it; an impression's size is its chance of one.
replay() {
    "$@" -M "$here/advertisers.csv" -f ctr --id impression --market segment "$here/impressions.csv"
}

echo 'The share of the best possible revenue that each policy earns:'
replay om-compare --chart

# Take the best mean, among the policies that guarantee more than greedy's half.
policy=$(replay om-compare | awk '!/^#/ && $7 + 0 > 0.5 && $3 > best { best = $3; name = $1 }
    END { print name }')
printf '\nBest with a guarantee above one half: %s\n\n' "$policy"

replay om-assign -a "$policy" | om-score --by machine | awk -F '\t' '
    NR == 1 { printf "%-18s %-8s %6s %6s %8s\n", "advertiser", "segment", "bought", "shown", "earned"; next }
    { printf "%-18s %-8s %6d %6d %8.4f\n", $1, $4, $3, $5, $6 }'
