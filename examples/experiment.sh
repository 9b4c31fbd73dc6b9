#!/bin/sh
# A short experiment: how often does each algorithm reach a given ratio, if the jobs of greedy-trap
# come in random order? Writes the answer as SVG to standard output, or with "table" as numbers.
# Add --exec 'YOUR COMMAND' to om-compare, and your own algorithm gets a curve too.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
tab=$(printf '\t')
trials=200

# A block for each algorithm: its name, and then each ratio with the share of trials that reach it.
table() {
    om-gen greedy-trap --epsilon 0.1 |
        om-compare -a greedy,doubling,guarded --shuffle -t $trials --each |
        sed 1d | sort -t "$tab" -k 1,1 -k 5,5nr |
        awk -F "$tab" -v trials=$trials '
            $1 != name { printf "%s%s\n", (NR > 1 ? "\n\n" : ""), name = $1; rank = 0 }
            { print $5 "\t" ++rank / trials }'
}

if [ "${1:-}" = table ]; then
    table
    exit
fi
need gnuplot
make_work
table > "$work/table"
gnuplot <<END
set terminal svg size 700,400 font "sans-serif,13" background "white"
set datafile separator "\t"
set title "greedy-trap in $trials random orders"
set xlabel "value / optimum"
set ylabel "share of the trials that reach it"
set key bottom left noenhanced
plot for [i=0:*] "$work/table" index i with steps linewidth 2 title columnheader(1)
END
