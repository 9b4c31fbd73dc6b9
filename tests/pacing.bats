#!/usr/bin/env bats
# planned under --contracts, and its journal.
# shellcheck disable=SC2086,SC2154 # options are several words, and weeks.sh sets them
load helpers

make_fortnight() {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet 12 "$1" 14 | with_terms $(($1 / 14)) 0.25 > sheet
    week_log "$1" 1 2 14 | with_users 400 | with_ids > log
    options="-M sheet $week_options --id id --contracts --user user"
}

# steady_log DAYS: 100 jobs a day from Monday, 2 March 2026.
steady_log() {
    om-gen -n $(($1 * 100)) | rows | awk 'BEGIN { print "at,size" } { print 1772409600 + 864 * (NR - 1) "," $1 }' > log
}

# by_day [OPTION]...: how many jobs the order a gets on each day that has any.
by_day() {
    om-assign -M sheet -f size --time at --contracts "$@" log | awk -F '\t' '$4 == "a" { print substr($3, 1, 10) }' | uniq -c | awk '{ print $1 }'
}

total() { awk '{ sum += $1 } END { print sum }'; }

@test "planned delivers evenly, and earns more than greedy" {
    make_fortnight 14000
    om-assign $options log > run
    read -r drift filled < <(awk -f "$ROOT/tests/bench/evenness.awk" run)
    holds "$drift <= 0.05 && $filled >= 0.9"
    holds "$(om-score run | key ratio) >= 0.97 && $(om-assign $options -a greedy log | om-score | key ratio) < 0.93"
    same 0 "$(om-score --delivery run | rows | cut -f 6 | total)"
}

@test "an order that is behind catches up over the days that are left" {
    steady_log 20
    sed 2,1001d log > late && mv late log
    printf 'name,speed,capacity,start,end\na,1,200,2026-03-02,2026-03-21\n' > sheet
    by_day > days
    same '200 10' "$(total < days) $(grep -c '' days)"
    holds "$(sort -n days | tail -n 1) <= 28" # a fifth over 20, and the four jobs by which the clock lags
}

@test "an order that outlasts the log or --until gets its share" {
    steady_log 20
    printf 'name,speed,capacity,start,end,pacing\na,1,1000,2026-03-02,2026-06-09,even\n' > sheet
    for until in '' '--until 2026-03-10'; do
        got=$(by_day $until 2> err | total)
        holds "$got >= 200 && $got <= 220"
        empty err
    done
    sed 's/even/free/' sheet > free && mv free sheet
    got=$(by_day --until 2026-03-21 | total)
    holds "$got >= 195 && $got <= 205"
    got=$(by_day | total) # an unpaced order may borrow from days that the plan still expects
    holds "$got >= 180 && $got <= 250"
}

@test "frontloaded and asap orders run ahead, and a daily cap holds one back" {
    steady_log 10
    first_days() { printf 'name,speed,capacity,start,end,pacing,daily_cap\na,1,150,2026-03-02,2026-03-11,%s\n' "$1" > sheet && by_day > days; }
    first_days frontloaded,
    holds "$(sed -n 1p days) >= 19 && $(sed -n 1p days) <= 21 && $(total < days) == 150"
    first_days asap,
    holds "$(sed -n 1p days) >= 95 && $(total < days) == 150"
    first_days asap,40
    holds "$(sed -n 2p days) >= 38 && $(sort -n days | tail -n 1) <= 40 && $(total < days) == 150"
}

@test "an asap order takes each job that would otherwise earn nothing" {
    steady_log 2
    printf 'name,speed,capacity,start,end,pacing\na,1,30,2026-03-02,2026-03-11,asap\n' > sheet
    om-assign -M sheet -f size --time at --contracts log | rows | cut -f 4 | uniq -c > runs
    same '30 a 170 -' "$(xargs < runs)"
}

@test "days on which the history has no job for an order do not count" {
    steady_log 14
    awk -F , 'NR == 1 || int(($1 - 1772409600) / 86400) % 7 < 5' log > weekdays && mv weekdays log
    printf 'name,speed,capacity,start,end\na,1,140,2026-03-07,2026-03-15\n' > sheet
    same 120 "$(by_day --history log | total)" # which is the ceiling of its last Friday
}

@test "with a count of jobs, planned saves a budget for the jobs that others do not want" {
    printf 'name,speed,budget\nboth,1.1,110\nfirst,1,100\n' > sheet
    awk 'BEGIN { print "size,ads"; for (i = 0; i < 200; i++) print "1," (i % 2 ? "both" : "both;first") }' > log
    earns() { om-assign -M sheet -f size --eligible ads --contracts "$@" log | om-score | key ratio; }
    holds "$(earns -a greedy) < 0.8 && $(earns --expect 200) > 0.95"
}

@test "a run that is cut off at any byte and restarted writes the journal of the unbroken run" {
    make_fortnight 3000
    for policy in '-a planned' '-a greedy' '-a ranking'; do
        rm -f whole
        om-assign $options $policy --journal whole log > out
        for bytes in $(om-gen -n 5 --sizes uniform | rows | awk -v size="$(wc -c < whole)" '{ print int($1 * size) }') 150 900; do
            head -c "$bytes" whole > journal
            om-assign $options $policy --journal journal log > out 2> err
            cmp journal whole
        done
    done
}

@test "a live run that is killed goes on with its counts" {
    printf 'name,speed,capacity,frequency\na,1,9,1/day\n' > sheet
    serve='om-assign -a greedy -M sheet -f size --time at --id id --user who --journal journal'
    start "exec $serve"
    ask 'id,at,who,size\nr1,2026-03-02,ann,1\n' '1 r1 2026-03-02T00:00:00Z ann a 1'
    kill -9 "$pid"
    wait "$pid" || :
    same '-|a' "$(printf 'id,at,who,size\nr2,2026-03-02,ann,1\nr3,2026-03-02,bob,1\n' | $serve 2> err | rows | cut -f 5 | flat)"
}

# edited HEADINGS BEFORE AFTER: two jobs come, the sheet is edited, and four more come that day.
edited() {
    local cells count=3
    rm -f journal
    { echo id,at,who,size; printf 'r%d,2026-03-02 1%d:00,ann,1\n' 1 1 2 2 3 3 4 4 5 5 6 6; } > log
    for cells in "$2" "$3"; do
        printf 'name,speed,%s\na,1,%s\n' "$1" "$cells" > sheet
        head -n $count log | om-assign -a greedy -M sheet -f size --time at --id id --user who --journal journal > out 2> err || return
        count=7
    done
    echo "$(rows < journal | cut -f 6 | paste -s -d ' ' -) = $(om-score journal | key value)"
}

@test "each limit can be edited, counts the jobs before the edit, and leaves the past as it was" {
    same '1 0.5 1 0.5 0 0 = 3' "$(edited budget 1.5 3)"
    grep -q "'a' has a new budget" err
    same '1 1 0 0 0 0 = 2' "$(edited budget 9 1)"
    same '1 1 1 0 0 0 = 3' "$(edited capacity,daily_cap 9, 9,3)"
    same '1 0 1 1 1 1 = 5' "$(edited capacity,daily_cap 9,1 9,)"
    same '1 1 0.5 0 0 0 = 2.5' "$(edited capacity,daily_budget 9, 9,2.5)"
    same '1 1 1 1 0 0 = 4' "$(edited capacity,frequency 9, 9,4/week)"
    same '1 1 0 0 1 1 = 4' "$(edited capacity,hours 9, 9,15-17)"
    same '1 0 1 1 1 1 = 5' "$(edited capacity,start,end,pacing 9,2026-03-02,2026-03-31,even 9,2026-03-02,2026-03-31,asap)"
    same '1 0 1 1 0 0 = 3' "$(edited capacity 1 3)"
    same '1 0.5 1 1 0 0 = 3.5' "$(edited capacity,unit,delivered 2,clicks,0.5 4,clicks,0.5)"
    holds "$(om-score journal | key bound) >= 3.5"
}

@test "the unit, the penalty and what was delivered cannot be edited" {
    for case in unit:impressions:clicks penalty:1:2 delivered:1:2; do
        IFS=: read -r column before after <<< "$case"
        edited "capacity,$column" "9,$before" "9,$after" && return 1
        grep -q "has another $column than in the journal" err
    done
    edited capacity,budget,delivered 9,5,1 ,5,1 && return 1
    grep -q 'another kind of goal' err
}

@test "a plan goes on after an edit, and its journal restarts" {
    make_fortnight 3000
    head -n 1500 log | om-assign $options --journal journal > out
    sed 's|3/day|1/day|; s/,free$/,even/' sheet > new && mv new sheet
    head -n 2000 log | om-assign $options --journal journal > out 2> err
    grep -q 'has a new frequency' err
    cp journal part
    om-assign $options --journal journal log > out 2> err
    head -n 2500 log | om-assign $options --journal part > out 2> err
    om-assign $options --journal part log > out 2> err
    cmp part journal
    same 0 "$(om-score --delivery journal | rows | cut -f 6 | total)"
}

@test "machines with no goal that pay alike take turns, also after a restart" {
    printf '%s\n' name,basis,speed,capacity,start,end {a,b},CPM,1,unlimited,,2026-03-02 \
        'c,CPM,1,unlimited,2026-03-02 01:00,2026-03-02' cheap,CPM,0.9,unlimited,, > sheet
    steady_log 1
    head -n 13 log | awk '{ print (NR == 1 ? "id" : NR) "," $0 }' > twelve
    for terms in --contracts --cap ''; do
        rm -f journal
        head -n 8 twelve | om-assign -M sheet -f size --time at --id id $terms --journal journal > out
        om-assign -M sheet -f size --time at --id id $terms --journal journal twelve > out 2> err
        same 'a b a b a c b a c b a c' "$(rows < journal | cut -f 4 | xargs)"
    done
}
