#!/usr/bin/env bats
# --default.

load helpers

@test "a default fills an empty cell, a missing mark, a short row and a missing key" {
    quietly 'id,ctr\na,4\nb,\nc,null\nd\ne,0\n' '4 0.25 0.25 0.25 0' -f ctr --default ctr=25% --id id
    quietly 'id,ctr\na,4\nb,\n' '4 7' -f 2 --default 2=7
    quietly '{"a":1}\n{"ctr":2}\n{"ctr":null}\n' '3 2 3' -f ctr --default ctr=3
    quietly '{"a":1}\n{"a":2}\n' '3 3' -f ctr --default ctr=9 --default CTR=3
    refuses 'id,ctr\na,4\nb,many\n' "in:3: size 'many'" -f ctr --default ctr=3 --id id
}

@test "a default stands for a column that the log lacks, with or without others to go by" {
    for options in '' '--id id' '--time at'; do
        # shellcheck disable=SC2086 # these are several words
        quietly 'id,at\na,2026-03-02\nb,2026-03-03\n' '3 3' -f ctr --default ctr=3 $options
        # shellcheck disable=SC2086
        quietly 'Report of March\nMade on 2 April\n\nWho,\nid,at\na,2026-03-02\n' 3 -f ctr --default ctr=3 $options
        # shellcheck disable=SC2086
        quietly 'Report of March\n\nid,at,ctr\na,2026-03-02,1\nb,2026-03-03,\n' '1 3' -f ctr --default ctr=3 $options
    done
    printf '%s\n' name,speed,capacity,country us,2,9,US > sheet
    printf '%s\n' id,country a, b,DE > log
    same '0.003 a US 1.2 us 0.006|0.003 b DE 1.2 - 0.0012' "$(om-assign -M sheet --id id --match country \
        --default country=US -f ctr --default ctr=0.003 --reserve bid/1000 --default bid=1.2 log | flat)"
}

@test "a default and the log do not change how the other's decimal mark is read" {
    printf '%s\n' 'id;ctr' 'a;' 'b;0,5' 'c;' > log
    same 'id;ctr;machine;gain|a;;m1;0.125|b;0,5;m1;0,375|c;;;0' \
        "$(om-assign --speeds 1 -a greedy -f ctr --default ctr=0.125 --id id --append log | flat)"
    quietly 'id,ctr\na,\n' 1.234 -f ctr --default ctr=1,234 --decimal-comma -d ,
}

@test "a long log with gaps is decided as one that has the defaults written out" {
    printf '%s\n' name,speed,capacity,site a,2,50,news b,1,50,blog > sheet
    log() {
        awk -v size="$1" -v site="$2" 'BEGIN { print "id,ctr,site"
            for (i = 1; i <= 5000; i++) print i "," (i % 7 ? i * 37 % 1000 : size) "," (i % 3 ? "blog" : site) }'
    }
    for program in om-assign om-opt; do
        log '' '' | "$program" -M sheet -f ctr --id id --match site --default ctr=999.5 --default site=news > filled
        log 999.5 news | "$program" -M sheet -f ctr --id id --match site | cmp - filled
    done
}

@test "a default must name a column that is read, and suit it" {
    fails 2 "'ctrr', but no option reads" om-assign --speeds 1 -f ctr --default ctrr=1
    fails 2 "takes a number, but 'low'" om-assign --speeds 1 -f ctr --default ctr=low
    fails 2 "takes a number, but '-1'" om-assign --speeds 1 --reserve bid --default bid=-1
    for argument in ctr ctr= '=1' $'user=a\tb'; do
        fails 2 'COL=VALUE' om-assign --speeds 1 -f ctr --user user --default "$argument"
    done
}
