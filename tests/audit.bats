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

@test "--jobs completes brief decisions from the file, whatever its columns" {
    om-gen -n 300 -m 6 > plain
    om-gen -n 300 -m 6 --markets 2 --audiences 3 --capacity 9 > targeted
    for jobs in plain targeted; do
        om-assign -a greedy $jobs > run
        for report in '' '--by market' '--every 70' --why; do
            # shellcheck disable=SC2086 # two words or fewer
            scores() { om-score --jobs $jobs $report | cmp - <(om-score $report run); }
            awk '!/^#/ { print $2, $(NF - 1) }' run | scores
            awk '!/^#/ { print $1 "\t" $2 "\t" $(NF - 1); next } 1' run | scores
            awk 'BEGIN { print "job,machine" } !/^#/ { print $2 "," $(NF - 1) }' run | scores
        done
        awk '!/^#/ { print $2, $(NF - 1) }' run | sort | om-score --jobs $jobs | cmp - <(om-score run)
        awk '!/^#/ { print "\"" $2 "\"; " $(NF - 1) ";\r\n;;" }' run | om-score --jobs $jobs | cmp - <(om-score run)
    done
}

@test "an event that comes before the brief answer for its job is refused, and not lost" {
    printf '%s\n' name,basis,speed,capacity m,CPM,1000,9 > sheet
    printf '%s\n' id,time,event a,1772409600, a,1772409601,view b,1772409602, b,1772409603,view > log
    set -- -M sheet --id id --time time --event event --jobs log
    same 2 "$(printf 'a m\nb m\n' | om-score "$@" | key value)"
    printf 'b m\na m\n' | fails 1 "log:3: job 'a' has an event here, but no answer yet" om-score "$@"
}

@test "brief decisions go with a log, a sheet, repeated ids and events" {
    printf '%s\n' name,speed,capacity,site 'Big order,2,2,x' small,1,9,'*' > sheet
    printf '%s\n' time,id,ctr,site,event 1772409600,a,1,x, 1772409601,a,,,click 1772409602,b,3,y, \
        1772409603,a,5,x, 1772409604,b,,,click > log
    set -- -M sheet --match site --time time -f ctr --id id
    printf 'a\tBig order\nb\tsmall\na\t-\n' > answers
    same 3 "$(om-score --jobs log "$@" --event event answers | key value)"
    grep -v click log > requests
    same 5 "$(om-score --jobs requests "$@" answers | key value)"
    om-score --jobs requests "$@" --by day answers | has '^2026-03-02.Big order'
}

@test "a brief decision that is lost, repeated, altered or not eligible is named" {
    printf '%s\n' name,speed,site a,2,x b,1,y > sheet
    printf '%s\n' id,ctr,site j,1,x k,3,y > log
    caught() { printf '%b' "$2" > answers; fails 1 "$1" om-score --jobs log -M sheet --match site -f ctr --id id answers; }
    caught "log:2: job 'j' is lost.*1 of 2" 'k b\n'
    caught "answers:3: job 'j' is answered once too often" 'j a\nk b\nj -\n'
    caught "answers:2: job 'k' is altered" '1 j a\n4 k b\n'
    caught "answers:2: machine 'a' of job 'k' is not eligible" 'j a\nk a\n'
    caught "answers:2: machine 'c' of job 'k' is unknown" 'j a\nk c\n'
    caught "answers:2: 'b' is not like the first" 'j a\nb\n'
    caught 'answers:2: .*failed' 'j a\n#error\tom-assign: it failed\n'
    same 2 "$(printf '#size\tmachine\n1\tm1\n' | om-score --speeds 2,1 --jobs <(echo 1) | key value)"
}
