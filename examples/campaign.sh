#!/bin/sh
# campaign.sh [DIRECTORY]: an ad allocator's day, from a sheet and a log to what each campaign earns.
# The data is made up. The files of the day are kept in the directory, if one is named.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
day=${1:-$(mktemp -d)}
[ $# -gt 0 ] || trap 'rm -rf "$day"' EXIT
mkdir -p "$day"
"$here/traffic.sh" 1 > "$day/yesterday.jsonl"
"$here/traffic.sh" 2 > "$day/today.jsonl"

# A campaign's speed is what it pays for a click; an impression's size is its chance of one.
on_today() {
    "$@" -M "$here/campaigns.csv" --columns name=Campaign,speed=CPC,capacity=Booked \
        --match country=Countries,site=Sites -f ctr --id id "$day/today.jsonl"
}

echo 'What each policy would earn today, with yesterday as the history:'
on_today om-compare --value --history "$day/yesterday.jsonl" > "$day/policies"
awk 'NR == 1 { printf "  %-12s %8s %8s %10s\n", "policy", "dollars", "of best", "guarantee"; next }
    { printf "  %-12s %8.2f %8.3f %10s\n", $1, $8, $3, $7 }' "$day/policies"
policy=$(awk '!/^#/ && $7 != "-" && $8 > most { most = $8; name = $1 } END { print name }' "$day/policies")
printf '\nThe most, among those with a guarantee: %s\n' "$policy"

# The same command would go on after a crash, and add only the new lines.
on_today om-assign -a "$policy" --history "$day/yesterday.jsonl" --journal "$day/journal" --append \
    >> "$day/joined.jsonl"
printf '\nThe log, joined with the decisions:\n'
sed -n '1,3s/^/  /p' "$day/joined.jsonl"

printf '\nDelivery, once each impression is seen to have had one answer:\n'
om-score --delivery --jobs "$day/today.jsonl" -f ctr --id id "$day/journal" > "$day/delivery"
awk -F '\t' 'NR == 1 { printf "  %-14s %7s %7s %7s %7s %7s %8s\n", "campaign", "booked", $3, $4, $5, $6, "dollars"; next }
    { printf "  %-14s %7d %7d %7d %7d %7d %8.2f\n", $1, $2, $3, $4, $5, $6, $7 }' "$day/delivery"
