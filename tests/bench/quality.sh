# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# What each policy earns, as a share of the optimum. These figures are the same on every machine.

# earnings TITLE JOBS OPTION...: the columns of part_quality, for the jobs that the options read.
earnings() {
    local tenths
    printf '  %-52s' "$1"
    om-compare -t 20 --expect "$2" "${@:3}" | awk '{ ratio[$1] = sprintf("%.3f", $3) } END {
        printf " %9s %9s %9s %9s", "guarded" in ratio ? ratio["guarded"] : "-", ratio["greedy"], ratio["certified"], ratio["planned"] }'
    for tenths in 5 8 9 11 12 20; do
        printf ' %6.3f' "$(om-compare -a planned --expect $(($2 * tenths / 10)) "${@:3}" | awk '!/^#/ { print $3 }')"
    done
    echo
}

part_quality() {
    local instance count scale
    printf '%-54s %9s %9s %9s %9s' 'Shares of the optimum' guarded greedy certified planned
    printf ' %6s' N/2 0.8N 0.9N 1.1N 1.2N 2N
    echo
    while read -r count instance; do
        # shellcheck disable=SC2086 # several words
        om-gen -n "$count" $instance > stream
        earnings "$instance -n $count" "$count" stream
    done <<'END'
3000 -m 30 --capacity 100
6000 -m 30 --capacity 100
30000 -m 30 --capacity 100
6000 -m 30 --capacity 100 --speeds lognormal
1000 -m 100 --capacity 10
100 -m 100
6000 -m 30 --capacity 100 --audiences 20
20000 -m 1000 --capacity 10
END
    if [ -f "${OM_IPINYOU:-}" ]; then
        om-gen -n 0 -m 20 --capacity 1000 --speeds lognormal > machines
        earnings 'iPinYou' "$(grep -c '' "$OM_IPINYOU")" -M machines -f 3 "$OM_IPINYOU"
    else
        echo '  OM_IPINYOU does not name a log of iPinYou: skipped'
    fi
    patterned_day 1 1 > stream
    earnings 'a day with a pattern' 6000 stream
    for scale in 1 2; do
        patterned_day 2 $scale > history
        printf '  %-82s %9.3f\n' "the same, with a history of $scale times the sizes" \
            "$(om-compare -a planned --history history stream | awk '!/^#/ { print $3 }')"
    done
    # with_history TITLE OPTION...
    with_history() {
        printf '  %-82s %9.3f\n' "$1" "$(om-compare -a planned --history history -M machines "${@:2}" stream | awk '!/^#/ { print $3 }')"
    }
    patterned_day 1 1 | sed '/^#/d' | cut -f 1 > stream
    patterned_day 2 1 | sed '/^#/d' | cut -f 1 > history
    om-gen -n 0 -m 30 --capacity 100 > machines
    with_history 'the same sizes with no audiences, and a history'
    om-gen -n 1000000 | sed '/^#/d' > stream
    om-gen -n 1000000 -s 2 | sed '/^#/d' > history
    om-gen -n 0 -m 30 --capacity 10 --speeds lognormal > machines
    with_history 'a million jobs for 300 slots, with a history'
    with_history 'the same, under --cap' --cap
}

# OM_GRAPHS names edge lists whose second line is "% EDGES NODES", as those of Network Repository are.
part_graphs() {
    local graph
    echo 'Mean value over mean optimum, in 100 days drawn from a graph'
    [ -n "${OM_GRAPHS:-}" ] || echo '  OM_GRAPHS does not name any edge lists: skipped'
    for graph in ${OM_GRAPHS:-}; do
        printf '  %-24s' "${graph##*/}"
        "$root/examples/graph.sh" 100 --nodes "$(awk 'NR == 2 { print $3 + 0 }' "$graph")" --unweighted "$graph" | paste -s -
    done
}
