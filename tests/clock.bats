#!/usr/bin/env bats
# planned, by the times of the jobs.
# shellcheck disable=SC2086,SC2154 # options are several words, and weeks.sh sets them
load helpers

make_week() {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet 16 14000 > sheet
    week_log 14000 1 > log
}

earns() { om-assign -M sheet $week_options "$@" | om-score | key ratio; }
chosen() { om-assign "$@" | sed -n '1s/.*algorithm=//p' | tr '\t' ' '; }

@test "a week is planned to its end, whatever the volume of the history, or with none" {
    make_week
    for count in 7000 28000; do
        week_log $count 2 9 > history
        holds "$(earns --history history log) >= 0.985"
    done
    holds "$(earns --history history --cap log) >= 0.985"
    holds "$(earns log) >= 0.98"
    holds "$(earns -a greedy log) < 0.95"
    om-assign -M sheet $week_options log | om-score --delivery > delivery
    holds "$(awk '$2 + 0 > 0 { served += $3; billed += $4 } END { print served / billed }' delivery) < 1.03"
}

@test "stray times, a dead day and a busy day leave a plan ahead of greedy" {
    make_week
    awk -F , -v OFS=, 'NR == 2 || NR % 999 == 0 { $1 = 0 } NR == 3 || int(NR / 20) == 300 { $1 = "2099-01-01" } 1' log > stray
    grep -v '^2026-03-04' log > dead
    awk '{ print } /^2026-03-02/ { print; print; print; print }' log > busy
    holds "$(earns --history stray stray) >= 0.985"
    for log in stray dead busy; do
        holds "$(earns $log) >= $(earns -a greedy $log) + 0.02"
    done
}

@test "the horizon is --until, the last end or the length of the history, and selects planned" {
    printf 'name,speed,start,end\na,2,2026-03-02,\nb,1,,2099-12-31\n' > open
    sed '2s/$/2026-03-08/' open > ending
    printf 'at,size\n2026-03-02,1\n' > log
    on_log() { chosen -f size --time at log -M "$@"; }
    same 'certified seed=1' "$(on_log open)"
    same 'planned seed=1' "$(on_log ending)"
    same 'planned seed=1' "$(on_log ending --cap)"
    same 'planned seed=1 until=2026-03-04T23:00:00Z' "$(on_log open --until 2026-03-04 --zone +01:00)"
    same 'planned seed=1 history=log' "$(on_log open --history log | cut -d ' ' -f 1-3)"
    same planned "$(om-compare -t 1 -f size --time at -M ending log | cut -f 1 | grep planned)"
    fails 0 'not needed' om-assign -f size --time at -M ending --expect 5 log
    fails 2 'or --time with --until' om-assign -f size --time at -M open -a planned log
    fails 2 'until takes a date' om-assign -f size --time at -M open --until soon log
    fails 2 'until needs the times' om-assign --speeds 1 -f size --until 2026-03-04 log
}

@test "a machine is kept for better jobs until its end draws near" {
    printf 'name,speed,capacity\na,1,24\n' > sheet
    om-gen -n 1440 --sizes uniform | rows | awk 'BEGIN { print "at,size" } { print 1772409600 + 120 * NR "," $1 }' > log
    first_day() { om-assign -M sheet -f size --time at --cap "$@" log | rows | awk 'NR <= 720 && $4 == "a"' | wc -l; }
    holds "$(first_day --until 2026-03-02) >= 22"
    holds "$(first_day --history log) <= 17"
}

@test "a run on the clock that is resumed anywhere equals the unbroken run" {
    make_week
    om-assign -M sheet $week_options log > whole
    for count in 3 777 9000; do
        head -n $((count + 1)) log | om-assign -M sheet $week_options > part
        sed "2,$((count + 1))d" log | om-assign -M sheet $week_options --resume part | cat part - | cmp - whole
    done
}

@test "a count of jobs serves under --cap too" {
    om-gen -n 6000 -m 30 --capacity 100 > day
    holds "$(om-assign --cap --expect 6000 day | om-score | key ratio) >= 0.99"
}

@test "an idle machine sets no horizon, and changes no decision" {
    make_week
    sed '1s/$/,status/; 2,$s/$/,/; 2,9s/,2026-03-0.,\([^,]*,[^,]*,\)$/,,\1/' sheet > open
    om-assign -M open $week_options --cap log 2> err | rows > expected
    grep -q "machines with no end, such as 'c.', are planned up to 2026-03-09T00:00:00Z, which is the end of 'c" err
    for idle in 'CPM,5,100,,2027-03-08,,,paused' 'CPM,0,100,,2027-03-08,,,' 'CPM,5,0,,2027-03-08,,,'; do
        { cat open && echo "idle,$idle"; } > more
        om-assign -M more $week_options --cap log | rows | cmp - expected
    done
}

@test "a plan that is asked for goes by an idle machine's end, if it has nothing else" {
    printf 'name,speed,end,status\na,1,,\nb,1,2026-03-08,paused\n' > sheet
    printf 'at,size\n2026-03-02,1\n' > log
    same 'certified seed=1' "$(chosen -M sheet -f size --time at log)"
    same 'planned seed=1' "$(chosen -M sheet -f size --time at -a planned --journal journal log)"
    same 'planned seed=1' "$(chosen -M sheet -f size --time at --journal journal log)"
}

@test "a log that stops before its orders do gets a note from each program" {
    make_week
    sed '/^2026-03-0[5-8]/d; 9s/^2026/2099/' log > short
    advice='the jobs stop at 2026-03-04T23:59.* up to the last end, 2026-03-09T00:00:00Z.* --until 2026-03-04T23:59'
    fails 0 "$advice" om-compare -M sheet $week_options -a planned short
    fails 0 "$advice" om-assign -M sheet $week_options short
    mv out run
    fails 0 "$advice" om-score run
    for quiet in 'log' '--until 2026-03-04 short' '-a greedy short'; do
        { om-assign -M sheet $week_options $quiet | om-score; } 2> err > out
        same 0 "$(grep -vc 'stray time' err)"
    done
}

@test "a lone machine with traffic enough is filled, even under a cap" {
    for sizes in const:1 uniform lognormal; do
        for seed in 1 2 3; do
            om-gen -n 24 -s $seed --sizes $sizes | rows | awk '{ printf "2026-03-08T%02d:00:00Z,%s\n", NR - 1, $1 }' > log
            for slots in 5 12; do
                printf 'name,speed,capacity,start,end\na,1,%d,2026-03-02,2026-03-08\n' $slots > sheet
                same $slots "$(om-assign -M sheet --time 1 -f 2 --cap log | om-score | key assigned)"
            done
        done
    done
}

@test "thin traffic is planned well, over a year and over many markets" {
    make_week
    week_sheet 20 4000 364 > sheet
    week_log 4000 1 2 364 > log
    holds "$(earns log) >= 0.98"
    week_sheet 10 1000 | in_markets 8 > sheet
    week_log 8000 1 | over_markets 8 > log
    holds "$(earns --market market log) >= 0.98"
}
