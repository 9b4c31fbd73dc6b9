#!/bin/bash
# seed.sh NAME DIRECTORY: writes the first inputs for the fuzzer NAME, one for each line of
# NAME.seeds if there is such a file. The lines are in the notation of printf's %b.
set -eu
seeds=$(dirname "$0")/$1.seeds
[ -f "$seeds" ] || exit 0
n=0
while IFS= read -r line; do
    n=$((n + 1))
    printf '%b' "$line" > "$2/seed-$n"
done < "$seeds"
