#!/usr/bin/env bats
# planned under --contracts: even delivery within a day, orders that wait, and om-forecast's word.
load helpers

# traffic FIRST DAYS COUNT: so many evenly spaced jobs a day, from that day after 2 March 2026 on.
traffic() {
    awk -v first="$1" -v days="$2" -v count="$3" 'BEGIN {
        print "time,bid"
        for (i = first * count; i < (first + days) * count; i++)
            printf "%d,1\n", 1772409600 + i * 86400 / count
    }'
}

# orders ROW...: each is name,speed,capacity,first day,last day,pacing,daily_cap, in March.
orders() {
    echo name,speed,capacity,start,end,pacing,daily_cap,basis
    printf '%s\n' "$@" | awk -F , -v OFS=, '{
        $4 = sprintf("2026-03-%02d", $4); $5 = sprintf("2026-03-%02d", $5); print $0, "CPM" }'
}

assign() { om-assign -M sheet --contracts --time time "$@"; }
billed() { om-score --delivery run | awk -v name="$1" '$1 == name { print $4 }'; }

expected() {
    om-forecast -M sheet --contracts --time time --from 2026-03-02 history |
        awk -v name="$1" '$1 == name { print $4 }'
}

# by_quarter DAY: the least and the most that `a` got in the four quarters of that day of March.
by_quarter() {
    awk -F '\t' -v day="$1" '
        $(NF - 1) == "a" && substr($3, 9, 2) + 0 == day { got[int(substr($3, 12, 2) / 6)]++ }
        END { for (i = 0; i < 4; i++) print got[i] + 0 }' run | sort -n | sed -n '1p; $p' | xargs
}

@test "an even order is spread over each day, with no exchange and against a fixed floor" {
    traffic 0 5 1200 > log
    orders a,8,2000,2,6,even, > sheet
    for exchange in '' --reserve=bid/1000; do
        assign ${exchange:+"$exchange"} log > run
        read -r least most < <(by_quarter 4)
        holds "$least >= 92 && $most <= 108 && $(billed a) == 2000"
    done
}

@test "an order of one day is spread over it and filled, with no history" {
    traffic 0 1 1200 > log
    orders a,8,400,2,2,even, > sheet
    assign log > run
    read -r least most < <(by_quarter 2)
    holds "$least >= 80 && $most <= 115 && $(billed a) == 400"
}

@test "a daily cap is spread over the day too, unless the order is asap" {
    traffic 0 3 1200 > log
    orders a,8,unlimited,2,4,free,400 > sheet
    assign log > run
    read -r least most < <(by_quarter 3)
    holds "$least >= 80 && $most <= 115 && $(billed a) == 1200"
    orders a,8,9000,2,4,asap,400 > sheet
    assign log > run
    same '0 300' "$(by_quarter 3)"
}

@test "a free order is filled on a last day that has a third of the traffic of the day before" {
    { traffic 0 1 3000; traffic 1 1 1000 | sed 1d; } | awk -F , -v OFS=, 'NR > 1 { $2 = NR * 7 % 50 / 10 } 1' > log
    orders a,8,500,3,3,free, > sheet
    assign --reserve bid/1000 log > run
    same 500 "$(billed a)"
}

@test "with a history, a free order waits for the better jobs of the evening" {
    evenings() { traffic "$1" 1 2000 | awk -F , -v OFS=, 'NR > 1 { $2 = NR > 1500 ? 1 : 4 } 1'; }
    evenings -1 > history
    evenings 0 > log
    orders a,5,400,2,2,free, > sheet
    assign --reserve bid/1000 --history history log > run
    holds "$(billed a) == 400 && $(om-score run | key ratio) >= 0.99"
}

@test "a day's delivery follows that day's traffic, once a day has been seen" {
    traffic 0 4 2400 | awk -F , 'NR == 1 || $1 % 86400 >= 64800 || NR % 9 == 0' > log
    orders a,8,800,2,5,even, > sheet
    assign log > run
    read -r least most < <(by_quarter 4) # three quarters of the jobs come in the evening
    holds "$least >= 10 && $least <= 25 && $most >= 135 && $most <= 165"
}

@test "on rough traffic planned earns more than greedy, fills its orders, and keeps to the hours" {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet 12 40000 14 | with_terms $((40000 / 14)) 0.25 > sheet
    rough_log 40000 1 > log
    # shellcheck disable=SC2086,SC2154 # several words, which weeks.sh sets
    om-assign -M sheet $week_options --contracts --user user log > run
    read -r drift filled < <(awk -f "$ROOT/tests/bench/evenness.awk" run)
    holds "$drift <= 0.05 && $filled >= 0.99 && $(awk -f "$ROOT/tests/bench/hourly.awk" run) <= 0.15"
    holds "$(om-score run | key ratio) >= 0.97"
    holds "$(om-assign -a greedy run | om-score | key ratio) < 0.9"
}

@test "a signed order is not starved for a dearer one that can wait" {
    traffic -7 7 500 > history
    traffic 0 10 500 > log
    for goal in 3600 4000 4300; do
        orders signed,2,600,2,4,even, "offer,7,$goal,2,11,free," > sheet
        assign --history history log > run
        holds "$(billed signed) >= 590 && $(billed offer) == $goal"
    done
}

# An offer of 4,200 is due 1,260 of the first 1,500 jobs, and may fall 210 behind.
@test "an even order waits a little, and the forecast says what that leaves a signed one" {
    traffic -7 7 500 > history
    traffic 0 10 500 > log
    for case in '3500 600' '4200 450'; do
        read -r goal about <<< "$case"
        orders signed,2,600,2,4,even, "offer,7,$goal,2,11,even," > sheet
        assign --history history log > run
        holds "($(expected signed) - $about) ^ 2 <= 30 ^ 2 && $(billed offer) == $goal"
        holds "($(expected signed) - $(billed signed)) ^ 2 <= 30 ^ 2"
    done
}

@test "an even order that will lack jobs later runs ahead to its ceiling" {
    traffic -7 7 500 > history
    traffic 0 8 500 > log
    orders cheap,2,1600,2,9,even, dear,7,2000,6,9,free, > sheet
    assign --history history log > run
    holds "$(billed cheap) >= 875 && $(expected cheap) == 880 && $(billed dear) >= 1995"
}

# Over many more seeds about one order in a hundred misses narrowly; om-performance(7) has the figures.
@test "when traffic repeats, each order gets what om-forecast expected, within 5% of its goal" {
    options=(-M sheet --contracts --match site --time time -f ctr --reserve bid/1000)
    for seed in $(seq 20); do
        awk -v seed="$seed" -f "$ROOT/tests/repeats.awk"
        om-forecast "${options[@]}" --from 2026-03-02 history > forecast
        om-assign "${options[@]}" --history history log | om-score --delivery | paste - forecast |
            rows > both
        holds "$(grep -c '' both) >= 2"
        awk '($4 - $11) ^ 2 > (0.05 * $2) ^ 2' both > wrong
        empty wrong || { cat sheet; return 1; }
    done
}

@test "on a busy site, where only some jobs are quoted in a replay, a restart changes no decision" {
    printf '%s\n' name,speed,capacity,start,end,frequency a,3,20000,2026-03-02,2026-03-03,1/day \
        b,2,30000,2026-03-02,2026-03-03,2/day c,1,10%,2026-03-02,2026-03-03,3/day > sheet
    om-gen -n 200000 | rows | awk 'BEGIN { print "id,size,time,user" }
        { print NR "," $1 "," 1772409600 + int(NR * 0.8) "," int(9000 * (NR * 0.618034 % 1) ^ 2) }' > log
    set -- om-assign -M sheet --user user -f size --id id --time time
    "$@" --journal unbroken log > /dev/null
    head -n 150000 log | "$@" --journal restarted > /dev/null
    "$@" --journal restarted log > /dev/null
    cmp unbroken restarted
    same 'a b c' "$(om-score --delivery unbroken | rows | awk '$3 > 0 { print $1 }' | xargs)"
}
