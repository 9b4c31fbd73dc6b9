#!/usr/bin/env bats
# om-score --why, and the reports that need no optimum.

load helpers

@test "--why tells a starved campaign from one that was outbid, and from a poor plan" {
    printf '%s\n' name,speed,capacity,site starved,9,3,rare outbid,1,2,news rich,5,2,news \
        wide,4,1,'sport;food' narrow,3,1,sport > sheet
    printf '%s\n' size,site 1,rare 1,news 1,news 1,sport 1,food > log
    om-assign -a greedy -M sheet --match site log | om-score --why > out
    same '#machine capacity eligible billed hindsight price rival' "$(head -n 1 out | tr '\t' ' ')"
    same 'starved 3 1 1 1 0 -' "$(grep ^starved out | flat)"
    same 'outbid 2 2 0 0 0 rich' "$(grep ^outbid out | flat)"
    same 'narrow 1 1 0 1 0 wide' "$(grep ^narrow out | flat)"
}

# one_more SHEET NAME OPTION...: the optimum of `log` with one more slot on that machine.
one_more() {
    om-opt -M <(awk -F , -v OFS=, -v name="$2" '$1 == name { $3++ } 1' "$1") "${@:3}" log
}

@test "a price is what one more slot adds, and hindsight is om-opt's assignment" {
    printf '%s\n' name,speed,capacity,basis,site a,3,20,CPC,a1 b,2,30,CPC,'a1;a2' c,1500,25,CPM,'*' \
        d,1,500,CPC,a3 e,90,inf,CPM,a2 > orders
    cut -d , -f 1-3 orders | sed '/^[ce]/d' > plain
    { echo size id site && om-gen -n 900 --audiences 3 | rows | tr '\t' ' '; } > log
    for options in 'plain -f size' 'orders -f size --match site --reserve id/2000'; do
        # shellcheck disable=SC2086 # several words
        set -- $options
        om-assign -a greedy -M "$@" log | om-score --why > why
        om-opt -M "$@" --assignment log | om-score --delivery | rows | cut -f 1,4 > best
        rows < why | cut -f 1,5 | cmp - best
        while read -r name _ _ _ _ price _; do
            holds "($(one_more "$1" "$name" "${@:2}") - $(om-opt -M "$@" log) - $price) ^ 2 < 1e-16"
        done < <(rows < why | grep -v ^e)
    done
    same 'e unlimited 0' "$(grep ^e why | cut -f 1,2,6 | flat)"
}

@test "without targeting all jobs of its market are eligible, in any order" {
    printf '%s\n' name,speed,capacity,market a,3,1,x b,2,2,x c,1,1,x z,1,1,y > sheet
    printf '%s\n' '5 1 x b' '4 2 x b' '3 3 x c' '2 4 x -' '1 5 x -' '7 6 y z' '9 7 gone -' > run
    same 'a 1 5 0 1 7 b|b 2 5 2 2 3 c|c 1 5 1 1 1 b|z 1 1 1 1 0 -' "$(om-score -M sheet --why run | flat)"
    same "$(om-score -M sheet --why run)" "$(sort run | om-score -M sheet --why)"
    fails 2 'why' om-score -M sheet --why --delivery run
}

@test "--delivery and --by machine seek no optimum, and so keep no jobs" {
    need_memory_limits
    om-gen -n 1000000 -m 2 --capacity 1000000 --audiences 1 --reach 1 | sed '/^#/!s/$/\t-\t0/; /^#size/d' > run
    ulimit -v 24000
    same '0|0' "$(om-score --delivery run | rows | cut -f 3 | flat)"
    same '0|0' "$(om-score --by machine run | rows | cut -f 5 | flat)"
    fails 1 'out of memory' om-score run
}

@test "a job of size 0 is billed while there is a free slot, and over only when there is none" {
    printf '%s\n' name,speed,capacity a,2,3 b,1,1 > sheet
    printf '%s\n' '0 1 a' '4 2 a' '0 3 b' '5 4 b' > run
    same 'a 3 2 2 1 0 8|b 1 2 1 0 1 5' "$(om-score -M sheet --delivery run | flat)"
    same 'a 3 2 2 1 0 8|b 1 2 1 0 1 0' "$(om-score -M sheet --delivery --cap run | flat)"
    same '2|1' "$(om-score -M sheet --why run | cut -f 4 | rows | tail -n 2 | flat)"
}

@test "no job is eligible for a machine while it is paused, and it has no rival" {
    printf '%s\n' name,speed,capacity,status a,2,9, b,1,9,paused > sheet
    printf '%s\n' id,time,size 1,1772409600,1 2,1772409601,1 > log
    options=(-M sheet -a greedy -f size --id id --time time --journal journal log)
    om-assign "${options[@]}" > out
    same 'a 2 -|b 0 -' "$(om-score --why journal | rows | cut -f 1,3,7 | flat)"
    printf '%s\n' name,speed,capacity,status a,2,9, b,1,9, > sheet
    echo 3,1772409602,1 >> log
    om-assign "${options[@]}" > out 2> err
    same 'a 3 -|b 1 a' "$(om-score --why journal | rows | cut -f 1,3,7 | flat)"
}

@test "the prices of many machines keep none of the auction's rounding errors" {
    awk 'BEGIN { print "name,speed,capacity"; for (i = 1; i <= 520; i++) print "m" i "," 1 + i % 100 / 100 ",2" }' > sheet
    awk 'BEGIN { print "size,bid"; for (i = 1; i <= 1200; i++) print 2 + i % 29 / 100 ",1" }' > log
    om-assign -a greedy -M sheet -f size --reserve bid log | om-score --why | rows | cut -f 6 > prices
    # Speeds and sizes have two decimals, so a true price has at most four.
    same 520 "$(grep -Ec '^[0-9]+(\.[0-9]{1,4})?$' prices)"
}

@test "hindsight counts the jobs of a machine whose goal is a budget, or that has none" {
    printf 'name,speed,capacity,budget\na,2,,6\nb,1,unlimited,\n' > sheet
    same 'a 3|b 7' "$(yes 1 | head -n 10 | om-assign -M sheet --contracts -a greedy | om-score --why | cut -f 1,5 | flat || :)"
}
