#!/usr/bin/env bats
# The bound of a large log, which is found in pieces. tests/unit/bound.c takes small logs for large.
# shellcheck disable=SC2086,SC2154 # options are several words, and the files of the benchmark set them

load helpers

# shellcheck source=tests/bench/weeks.sh
. "$ROOT/tests/bench/weeks.sh"
# shellcheck source=tests/bench/many.sh
. "$ROOT/tests/bench/many.sh"

# in_pieces STREAM: prints how far the bound in pieces is from the whole one. Both must be proved.
in_pieces() {
    "$OM_UNIT/bound" "$1" 2> err || { tail -n 1 err >&2; return 1; }
    ! grep 'the bound holds, but' err >&2
}

fortnight() {
    options="-M sheet $week_options --contracts --user user --id id"
    week_sheet 12 20000 14 | with_terms $((20000 / 14)) "$1" > sheet
    rough_log 20000 1 | with_ids > log
}

@test "the bound in pieces is the whole one, with frequency caps, budgets and hours" {
    for share in 0.15 0.5; do
        fortnight $share
        om-assign -a greedy $options log > run
        in_pieces run
    done
}

@test "the bound in pieces is the whole one, with pages that span users, and a sponsorship" {
    fortnight 0.3
    awk -F , -v OFS=, 'NR == 2 { $4 = "20%"; $9 = $13 = "" } { print $0, (NR == 1) ? "category" : "k" NR % 4 }' sheet > rivals
    awk '{ print $0 "," (NR == 1 ? "page" : NR % 7 < 2 ? int(NR / 7) : "") }' log |
        om-assign -a greedy ${options/sheet/rivals} --page page > run
    in_pieces run
}

@test "the bound in pieces is the whole one, after edits of caps, lists, dates and status" {
    fortnight 0.3
    awk '{ print $0 "," (NR == 1 ? "status" : "active") }' sheet > first
    awk -F , -v OFS=, 'NR == 2 { $14 = "paused" } NR % 4 == 3 { $7 = "*" } NR % 5 == 0 { $10 = "1/day" }
        NR == 4 { $8 = "food" } NR == 6 { $6 = "2026-03-15" } 1' first > second
    head -n 9000 log | om-assign -a greedy ${options/sheet/first} --journal run > /dev/null
    om-assign -a greedy ${options/sheet/second} --journal run log > /dev/null
    grep -q '^#om.*edited=1' run
    in_pieces run
}

@test "with only capacities a large bound is exact, with hours or penalties too" {
    many_log 1500 > log
    many_sheet 600 1500 dated > plain
    awk '{ print $0 "," (NR == 1 ? "hours" : NR % 3 ? "" : "Mon-Fri 9-17") }' plain > hours
    awk '{ print $0 "," (NR == 1 ? "penalty" : NR % 3) }' plain > penalties
    for sheet in plain hours penalties; do
        om-assign -a greedy --contracts -M $sheet $many_options log > run
        same 0.000000000 "$(in_pieces run)"
    done
}

@test "equal jobs are one, and count for as many" {
    draws 400 1 | awk 'BEGIN { print "keyword,advertiser,bid,budget" }
        { printf "k%d,a%d,%.2f,%d\n", NR % 50, 20 * $1, 0.1 + $2, 300 }' > bids
    om-gen -n 10000 --sizes uniform | awk '!/^#/ { print "k" int(50 * $1 * $1) }' > queries
    om-graph --id keyword --machine advertiser -f bid --budget budget --arrivals queries bids | om-assign -a greedy > run
    in_pieces run
}

# There are jobs enough to spend all budgets, which add up to 451,500.
@test "om-score finds the bound of millions of pairs" {
    awk 'BEGIN { print "name,speed,capacity,budget,frequency"
        for (i = 1; i <= 300; i++) print "m" i "," i ",unlimited," 10 * i "," (i % 100 ? "" : "2/lifetime") }' > sheet
    awk 'BEGIN { print "size,user"; for (i = 0; i < 8000; i++) print 1 "," i % 2000 }' > log
    om-assign -a greedy -M sheet --user user -f size log > run
    bound=$(om-score run 2> err | key bound)
    empty err
    holds "$bound >= 451500 && $bound <= 451500 * 1.001"
}

@test "om-score names --delivery if the bound runs out of memory" {
    need_memory_limits
    printf 'name,speed,capacity,budget\na,1,unlimited,9\n' > sheet
    om-gen -n 1000000 | rows | om-assign -a greedy --contracts -M sheet > run
    ulimit -v 30000
    fails 1 'out of memory; .*--delivery' om-score run
    om-score --delivery run | has '^a'
}
