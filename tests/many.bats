#!/usr/bin/env bats
# Hundreds of orders, each with its own dates. tests/unit/matching.c holds the solver to a plain one.
# shellcheck disable=SC2086 # the options are several words

load helpers

# shellcheck source=tests/bench/days.sh
. "$ROOT/tests/bench/days.sh"
# shellcheck source=tests/bench/weeks.sh
. "$ROOT/tests/bench/weeks.sh"
# shellcheck source=tests/bench/many.sh
. "$ROOT/tests/bench/many.sh"

@test "dated orders have the optimum and the decisions of the lists that awk makes for each job" {
    many_sheet 600 1500 dated > sheet
    many_log 1500 > log
    om-assign -a greedy -M sheet $many_options log > run
    as_lists < run > lists
    holds "($(om-opt lists) / $(om-opt -M sheet $many_options log) - 1) ^ 2 < 1e-20"
    holds "($(om-opt lists) / $(om-opt --assignment -M sheet $many_options log | om-score | key value) - 1) ^ 2 < 1e-20"
    om-assign -a greedy --cap -M sheet $many_options log | om-score | key value > earned
    holds "($(om-assign -a greedy --cap lists | om-score | key value) / $(cat earned) - 1) ^ 2 < 1e-20"
}

@test "the optimum of many orders heeds their hours and their edits" {
    many_sheet 600 1500 | awk '{ print $0 (NR == 1 ? ",hours,pacing" : ",Sun 23:00-24:00,free") }' > sheet
    many_log 1500 > log
    om-opt --contracts --assignment -M sheet $many_options log | rows | awk '$(NF - 1) != "-" { print substr($4, 1, 13) }' | sort -u > hours
    same 2026-03-08T23 "$(cat hours)"

    many_sheet 600 1500 > sheet
    head -n 700 log | om-assign -a greedy -M sheet $many_options --journal journal > out
    sed '2,$s/,s[^,]*$/,s0/' sheet > narrow
    om-assign -a greedy -M narrow $many_options --journal journal log > out 2> err
    om-opt --assignment journal | rows | awk '$2 > 700 && $(NF - 1) != "-" { print $3 }' | sort -u > sites
    same s0 "$(cat sites)"
    holds "$(om-opt --assignment journal | rows | awk '$2 < 700 && $(NF - 1) != "-" && $3 != "s0"' | grep -c '') > 500"
}

@test "planned fills orders that end between its plans" {
    many_sheet 1500 30000 dated > sheet
    many_log 30000 > log
    om-assign -a planned -M sheet $many_options log | om-score --delivery | rows > delivery
    holds "$(awk '{ booked += $2; short += $5 } END { print short / booked }' delivery) < 0.01"
}

@test "--progress reports on the search for an optimum, which is otherwise silent in a pipe" {
    many_sheet 600 1500 > sheet
    many_log 1500 > log
    om-opt -M sheet $many_options log > value 2> err
    empty err
    same "$(cat value)" "$(om-opt --progress -M sheet $many_options log 2> err)"
    grep -Eq '^om-opt: seeking the optimum, [0-9]+%$' err
}

# With each job worth 1, an optimum is a largest flow, and the matching finds it in another way.
@test "the room of orders that are dated to the second is a difference of two optima" {
    many_sheet 40 1500 dated | awk -F , -v OFS=, 'NR > 1 { $2 = "CPM"; $3 = 1000 } 1' > sheet
    many_log 1000 > log
    set -- --match site -f ctr --time time log
    om-forecast -M sheet --from 2026-03-02 "$@" | rows | cut -f 1,6 | sort > rooms
    for name in $(seq -f 'c%g' 40); do
        freed=$(om-opt -M <(awk -F , -v OFS=, -v name="$name" '$1 == name { $4 = 9999 } 1' sheet) "$@")
        printf '%s\t%s\n' "$name" $((freed - $(om-opt -M <(grep -v "^$name," sheet) "$@")))
    done | sort | diff - rooms
}
