# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; bench.sh sets variables
# A large publisher's week, with thousands of orders.

many_options='--match site -f ctr --time time --reserve bid/1000'

# many_sheet ORDERS JOBS [dated]: half of them pay by the thousand and half by the click. They book
# 0.6 of so many jobs, and each takes 6 of 20 sites. A dated one starts and ends at its own second.
many_sheet() {
    draws $((2 * $1)) 11 | paste - - | awk -v orders="$1" -v jobs="$2" -v dated="${3:-}" '
        BEGIN { print "name,basis,speed,capacity,start,end,site"; monday = 1772409600; week = 604800 }
        {
            for (i = 0; i < 20; i++) site[i] = i
            for (i = 0; i < 6; i++) {
                pick = i + int($(i + 1) * (20 - i) * 0.999999)
                list = (i ? list ";s" : "s") site[pick]; site[pick] = site[i]
            }
            start = dated ? int(week * ($9 < $10 ? $9 : $10)) : 0
            end = dated ? 1 + int(week * ($9 < $10 ? $10 : $9)) : week
            capacity = 0.5 + 0.6 * jobs / orders * (0.2 + 1.6 * $8)
            printf "c%d,%s,%.2f,%d,%d,%d,%s\n", NR, NR % 2 ? "CPM" : "CPC", NR % 2 ? 2 + 6 * $7 : 0.3 + 0.7 * $7,
                (capacity < 1) ? 1 : capacity, monday + start, monday + end, list
        }'
}

many_log() {
    om-gen -n "$1" -s 12 --sizes lognormal:-5,0.7 --audiences 20 | awk -v jobs="$1" '
        BEGIN { print "time,site,ctr,bid" }
        !/^#/ { printf "%d,s%d,%s,%.3f\n", 1772409600 + 604800 * ($2 - 1) / jobs, substr($3, 2) - 1, $1, 3 * ($2 * 0.618034 % 1) }'
}

part_many() {
    local count=$((jobs / 1000)) result shape terms
    echo "The optimum of $count jobs and 1000 orders; then of other shapes"
    many_log $count > log
    many_sheet 1000 $count > sheet
    base om-opt "om-opt -M sheet $many_options log"
    versus_release "om-opt -M sheet $many_options log"
    om-assign -a greedy -M sheet $many_options log | as_lists > stream
    versus_peers 1e11 1e-9
    for shape in "250 $count" "4000 $count" "1000 $((5 * count))" "1000 $count dated" "4000 $count dated" \
        "4000 $((5 * count)) dated"; do
        set -- $shape
        many_log "$2" > log
        many_sheet $shape > sheet
        timed "$1 ${3:+dated }orders and $2 jobs" "om-opt -M sheet $many_options log" 3
    done

    echo "Decisions among 4000 dated orders"
    many_log $count > log
    many_sheet 4000 $count dated > sheet
    base "greedy, $count jobs" "om-assign -a greedy -M sheet $many_options log"
    versus_release "om-assign -a greedy -M sheet $many_options log" 1
    many_log $((50 * count)) > log
    many_sheet 4000 $((50 * count)) dated > sheet
    for terms in '' --contracts; do
        base "greedy, $((50 * count)) jobs $terms" "om-assign -a greedy $terms -M sheet $many_options log > greedy" 1
        timed planned "om-assign -a planned $terms -M sheet $many_options log > planned" 1
        result=$(awk '!/^#/ { value[FILENAME] += $NF } END { printf "%.3f", value["planned"] / value["greedy"] }' greedy planned)
        echo "  planned earns $result times as much"
    done
    rm -f log stream problem greedy planned
}
