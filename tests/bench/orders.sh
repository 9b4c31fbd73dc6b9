# shellcheck shell=bash disable=SC2154 # bench.sh and weeks.sh set variables
# A publisher's week.

part_orders() {
    local count=$((jobs * 7 / 100)) report
    echo "A week of $count jobs and 60 orders"
    week_sheet 60 $count > sheet
    week_log $count 1 > log
    sed 's/unlimited/1000/' sheet | cut -d , -f 1,3,4,7,8 > plain
    base 'om-assign -a greedy, with --match alone' 'om-assign -a greedy -M plain --match country,site -f ctr log'
    timed 'the same, with --time and --reserve' "om-assign -a greedy -M sheet $week_options log"
    base 'om-assign -a greedy' "om-assign -a greedy -M sheet $week_options log"
    # shellcheck disable=SC2086 # several words
    om-assign -a greedy -M sheet $week_options log > assigned
    for report in --delivery '--by machine' --why ''; do
        timed "om-score $report" "om-score $report assigned" 3
    done
    base 'om-score, once more' 'om-score assigned' 3
    # shellcheck disable=SC2086 # several words
    week_log $((10 * count)) 1 | om-assign -a greedy -M sheet $week_options > assigned
    timed 'om-score, on ten times the jobs' 'om-score assigned' 2
    rm -f log assigned
}

# OM_WEEK may name om-assign's stream of another week, with two columns of --match and a CPM reserve.
part_lists() {
    local count=$((jobs / 500))
    echo 'A week as lists with factors'
    week_sheet 32 $count > sheet
    # shellcheck disable=SC2086 # several words
    week_log $count 1 | om-assign -a greedy -M sheet $week_options > assigned
    as_lists < "${OM_WEEK:-assigned}" > stream
    optimum "$(grep -vc '^#' stream) jobs"
    versus_peers 1e11 1e-9
}

part_week() {
    local count=$((jobs / 500)) billing volume day
    echo "Shares of the optimum in a week of $count jobs and 32 orders; then planned, by its history"
    week_sheet 32 $count > sheet
    week_log $count 1 > log
    # shellcheck disable=SC2086 # several words
    share() { om-assign -M sheet $week_options $billing "$@" log | om-score | awk '/^ratio/ { printf " %8.3f", $2 }'; }
    printf '%-16s %8s %8s %8s %8s %8s\n' '' greedy none half equal twice
    for billing in '' --cap; do
        printf '  %-14s' "${billing:-free disposal}"
        share -a greedy
        share
        for volume in $((count / 2)) $count $((2 * count)); do
            week_log "$volume" 2 9 > history
            share --history history
        done
        echo
    done
    billing=
    grep -v '^2026-03-04' log > dead
    awk '{ print } /^2026-03-02/ { for (i = 0; i < 4; i++) print }' log > busy
    for day in dead busy; do
        mv $day log
        printf '  %-14s' "a $day day"
        share -a greedy
        share
        echo
    done
}

# Few jobs for each day or market. Each row has what planned earns below it.
part_thin() {
    local days markets
    # planned_row base|timed TITLE OPTION...
    planned_row() {
        "$1" "$2" "om-assign -M sheet $week_options ${*:3} log"
        # shellcheck disable=SC2086 # several words
        om-assign -M sheet $week_options "${@:3}" log | om-score | awk '/^ratio/ { printf "    earns %.3f\n", $2 }'
    }
    echo 'planned on 10,000 jobs and 40 orders'
    for days in 7 364; do
        week_sheet 40 10000 $days > sheet
        week_log 10000 1 2 $days > log
        planned_row "$([ $days = 7 ] && echo base || echo timed)" "over $days days"
    done
    echo 'planned on 100,000 jobs, with 10 orders in each market'
    for markets in 1 100; do
        week_sheet 10 $((100000 / markets)) | in_markets $markets > sheet
        week_log 100000 1 | over_markets $markets > log
        planned_row "$([ $markets = 1 ] && echo base || echo timed)" "markets: $markets" --market market
    done
}

part_service() {
    local count=$((jobs * 7 / 100)) assign="om-assign -M sheet $week_options --id id"
    echo "A week of $count jobs and 60 orders, with ids and a history"
    week_sheet 60 $count > sheet
    week_log $count 1 | with_ids > log
    week_log $((count / 10)) 2 9 | with_ids > history
    { head -n 1 log; tail -n $((count / 7)) log; } > last
    base 'om-assign -a greedy' "$assign -a greedy log"
    timed 'planned' "$assign --history history log" 3
    timed 'planned, with a new journal' "rm -f journal; $assign --history history --journal journal log" 3
    assign="$assign --journal journal 2> notes"
    timed 'a restart, with no input' "$assign /dev/null"
    timed "a restart, with the last day's log" "$assign last"
    timed 'a restart, with the whole log' "$assign log"
    timed 'a restart, with a new order' "echo \"new\$\$,CPM,5,1000,,,US,*\" >> sheet; $assign /dev/null"
    printf '  %-44s %8.3f s\n' 'the longest pause of planned' "$(pause 0 < journal)"
    rm -f log last journal
}
