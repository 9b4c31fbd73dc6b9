#!/usr/bin/env bats
# om-assign --check says what a restart would do, and changes nothing.
# shellcheck disable=SC2086 # options are several words
load helpers

OPTIONS='-M sheet -f size --time at --id id --contracts -a greedy'

begin() {
    printf '%s\n' name,speed,capacity a,2,5 b,1,5 > sheet
    printf '%s\n' id,at,size x,2026-03-02,1 y,2026-03-03,1 > log
}

state() {
    ls -ai files
    cksum files/*
}

@test "beside a running service, a check accepts a good edit, refuses a bad one, and changes no file" {
    begin
    mkdir files
    start "exec om-assign $OPTIONS --journal files/journal"
    ask 'id,at,size\nx,2026-03-02,1\n' '1 x 2026-03-02T00:00:00Z a 2'
    state > before

    om-assign $OPTIONS --journal files/journal --check > out 2> notes
    grep -q 'passed; .* with the same machines and options$' notes
    echo c,9,5 >> sheet
    om-assign $OPTIONS --journal files/journal --check --again >> out 2> notes
    grep -q "'c' is added" notes
    grep -q 'record the new sheet' notes
    om-assign $OPTIONS --journal files/next --after files/journal --check >> out 2> notes
    grep -q 'next: .* would begin this journal$' notes
    empty out

    sed -i.bak 's/^a,2/a,3/' sheet
    fails 1 "'a' has another speed" om-assign $OPTIONS --journal files/journal --check
    empty out
    state | cmp - before
    ask 'y,2026-03-03,1\n' '1 y 2026-03-03T00:00:00Z a 2'
    finish
}

@test "a check passes while a service writes its journal" {
    begin
    awk 'BEGIN { print "id,at,size"; for (i = 1; i < 3e6; i++) print i "," 1772409600 + i ",1" }' 3>&- |
        om-assign $OPTIONS --journal journal > /dev/null 2>&1 3>&- &
    eventually grep -qs '^1	1	' journal
    status=0
    om-assign $OPTIONS --journal journal --check &&
        om-assign $OPTIONS --journal next --after journal --check || status=$?
    kill $! 2> /dev/null || :
    same 0 $status
}

@test "a check reads no jobs, and leaves a torn line where it is" {
    begin
    om-assign $OPTIONS --journal journal log > out
    printf '1\tz' >> journal
    cp journal before
    echo z,never,1 >> log
    om-assign $OPTIONS --journal journal --check --append log > out 2> notes
    grep -q 'would cut off the unfinished last line' notes
    cmp journal before
    empty out
}

@test "a check replays each kind of journal, and finds a wrong decision in it" {
    begin
    for options in '--speeds 2,1 -f size' '-M sheet -f size --time at' "$OPTIONS"; do
        rm -f journal
        om-assign $options -a greedy --journal journal log > out
        om-assign $options --journal journal --check < /dev/null
        fails 2 'seed differs' om-assign $options --journal journal --check --seed 7 < /dev/null
        sed -i.bak '$s/[0-9]*$/77/' journal
        fails 1 'another decision' om-assign $options --journal journal --check < /dev/null
    done
}

@test "a check of a first start makes no journal, and refuses one that cannot be made" {
    begin
    om-assign $OPTIONS --journal journal --check < /dev/null
    [ ! -e journal ]
    fails 1 'absent/journal: cannot write' om-assign $OPTIONS --journal absent/journal --check < /dev/null
    om-assign $OPTIONS --check < /dev/null 2>&1 | grep 'no --journal'
    fails 2 'do not go together' om-assign --resume journal --check
}
