# shellcheck shell=bash disable=SC2154 # bench.sh and weeks.sh set variables
# A publisher's week.

part_orders() {
    local count=$((jobs * 7 / 100))
    echo "A week of $count jobs and 60 orders"
    week_sheet 60 $count > sheet
    week_log $count 1 > log
    sed 's/unlimited/1000/' sheet | cut -d , -f 1,3,4,7,8 > plain
    base 'om-assign -a greedy, with --match alone' 'om-assign -a greedy -M plain --match country,site -f ctr log'
    timed 'the same, with --time and --reserve' "om-assign -a greedy -M sheet $week_options log"
    rm -f log
}
