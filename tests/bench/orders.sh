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
