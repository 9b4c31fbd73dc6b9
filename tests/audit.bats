#!/usr/bin/env bats
# om-score --jobs and --delivery.
load helpers

@test "--jobs passes a whole run, in any order" {
    for instance in '-m 5' '--markets 2 --audiences 3'; do
        # shellcheck disable=SC2086 # several words
        om-gen -n 20000 $instance > jobs
        om-assign jobs > run
        om-score run > expected
        om-score --jobs jobs run | cmp - expected
        LC_ALL=C sort -gr run | om-score --jobs <(cat jobs) | cmp - expected
        rows < run | om-score --jobs jobs | cmp - expected
    done
}

@test "--jobs names a job that is lost, repeated or altered" {
    om-gen > jobs
    om-assign jobs > run
    caught() { sed "$2" run > edited; fails 1 "$1" om-score --jobs jobs edited && empty out; }
    caught "jobs:511: job '500' is lost" 512d
    caught "job '42' is lost.*959 of 1000" 53q
    caught "edited:513: job '500' is answered once too often" 512p
    caught "edited:512: job '500' is altered: it has the size 77 here, but .* at jobs:511" '512s/^[^	]*/77/'
    caught "job 'x' is answered once too often" '512s/	500	/	x	/'

    om-gen --audiences 2 --reach 1 > jobs
    om-assign jobs > run
    caught "job '500' is altered: its market or targeting" '512s/	a[12]	/	a9	/; 512s/	m[0-9]*	/	-	/'
}

@test "--jobs reads a log with its own columns, and ids may repeat" {
    printf 'id,ctr\na,4%%\na,5%%\na,4%%\n' > log
    om-assign --speeds 2,1 -f ctr --id id log > run
    same 3 "$(om-score --jobs log -f ctr --id id run | key jobs)"
    fails 1 "job 'a' is lost" om-score --jobs log -f ctr --id id <(sed '$d' run)
    fails 2 'the file of --jobs' om-score -f ctr run
}

@test "two runs in one call get a note, and one run in two sittings does not" {
    om-gen > jobs
    om-assign jobs > one
    fails 0 'another run starts here' om-score one <(om-assign -a greedy jobs | sed '13,$s/^\([^	]*	\)/\1x/')
    fails 0 'another run starts here' om-score one one
    head -n 500 jobs | om-assign --journal journal > first 2> err
    om-assign --journal journal jobs > second
    om-score first second > out 2> err
    empty err
}

@test "--delivery shows what was served, billed, short and over" {
    printf 'a 2 2\nb 1 3\n' > machines
    printf '1 1 a\n5 2 a\n3 3 a\n0 4 b\n4 5 b\n9 6 -\n' | om-score -M machines --delivery > out
    same '#machine capacity served billed short over value' "$(head -n 1 out | tr '\t' ' ')"
    same 'a 2 3 2 0 1 16|b 3 2 2 1 0 4' "$(flat < out)"
    fails 2 'do not go together' om-score --delivery --worst
}
