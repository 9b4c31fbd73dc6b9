#!/usr/bin/env bats
# om-assign --journal.
# shellcheck disable=SC2086 # a command is several words
load helpers

# commands JOBS: makes a stream, a CSV and JSON lines, and prints the options of runs on them.
commands() {
    om-gen -n "$1" -m 2 --capacity "$2" > stream
    printf 'name,speed,capacity,geo\na,2,%d,x\nb,1,%d,\n' "$2" "$2" > sheet
    rows < stream | awk 'BEGIN { print "id,geo,bid" } { print "\"j," NR "\"," (NR % 3 ? "x" : "y") "," $1 "%" }' > log.csv
    rows < stream | awk '{ print "{\"bid\":" $1 ",\"ads\":[\"b\"" (NR % 3 ? ",\"a=2\"" : "") "]}" }' > log.jsonl
    policies | sed 's/$/ stream/' || return
    echo '-M sheet --match geo -f bid --id id --history log.csv log.csv'
    echo '-M sheet --eligible ads --columns speed=speed -f bid log.jsonl'
}

@test "cut at any byte, a journal is continued to the unbroken run" {
    commands 4 2 > list
    while read -r command; do
        om-assign $command > whole
        text=$(cat whole; echo .)
        for ((bytes = 0; bytes < ${#text}; bytes += ${OM_SANITIZED:+16 + }1)); do # sanitizers start slowly
            printf %s "${text:0:bytes}" > journal
            om-assign --journal journal $command > out
            IFS= read -r -d '' got < journal || :
            same "$text" "$got."
        done
    done < list
}

@test "killed at many moments, it goes on to the unbroken run, and never answers a job twice" {
    commands 60000 2000 > list
    while read -r command; do
        om-assign $command > whole
        rm -f journal
        : > answers
        for lines in 1 3000 9000 1 20000; do
            mkfifo pipe
            om-assign --journal journal $command > pipe 3>&- &
            running=$!
            { head -n $lines > /dev/null; kill -9 $running; cat > part; } < pipe 2> /dev/null || :
            wait $running 2> /dev/null || :
            sed '1d; $d' part >> answers
            rm pipe
        done
        om-assign --journal journal $command >> answers
        cmp journal whole
        same '<>' "<$(rows < answers | sort | uniq -d)>"
    done < list
}

@test "on a full disk nothing is answered that the journal lacks, and it goes on afterwards" {
    commands 20000 50 > list
    while read -r command; do
        om-assign $command > whole
        rm -f journal
        for blocks in 1 300; do
            fails 1 'cannot write the journal' bash -c "set -o pipefail; (ulimit -f $blocks; om-assign --journal journal $command) | cat"
            same '<>' "<$(rows < out | grep -vxFf journal)>"
            head -c "$(wc -c < journal)" whole | cmp - journal
        done
        om-assign --journal journal $command > out
        cmp journal whole
    done < list
}

@test "standard output gets the header and the new decisions" {
    printf '4\n5\n' | om-assign --speeds 3,2 -s random --journal journal > out
    cmp out journal
    printf '4\n5\n9\n' | om-assign --speeds 3,2 -s random --journal journal > out
    same "$(sed 5,6d journal)" "$(cat out)"
    same 3 "$(om-score journal | key jobs)"
}

@test "a refusal leaves the journal untouched" {
    printf '4\n5\n6\n' > jobs
    om-assign --speeds 3,2 --journal journal jobs > out
    printf '7\t4\tm' >> journal
    cp journal before
    refused() { fails "$1" "$2" om-assign --journal journal "${@:3}" && cmp journal before; }
    refused 1 "job 2 is '8 2' here, but '5 2 .*' at journal:6" --speeds 3,2 <(printf '4\n8\n6\n')
    refused 1 'the input ends after 2 jobs' --speeds 3,2 <(printf '4\n5\n')
    refused 1 "the journal has '#machine m2 2' where this run has '#machine m2 1'" --speeds 3,1 jobs
    refused 2 'algorithm differs' --speeds 3,2 -a greedy jobs
    refused 1 'also the journal' --speeds 3,2 journal
    refused 2 'do not go together' --resume journal
    fails 2 'cannot be standard output' sh -c 'om-assign --speeds 3,2 --journal journal jobs >> journal'
    cmp journal before

    om-gen > stream
    for other in jobs stream; do
        cp $other journal
        cp $other before
        refused 1 'not a journal|no valid algorithm' stream
    done
    fails 1 'no machines' om-assign --journal new jobs
    [ ! -e new ]
}

@test "a bad job is not in the journal, nor is its #error" {
    printf '4\nx\n6\n' > jobs
    fails 1 "size 'x'" om-assign --speeds 3,2 --journal journal jobs
    om-assign --speeds 3,2 <(echo 4) | cmp - journal
    om-assign --speeds 3,2 --journal journal --skip-bad jobs > out 2> err
    same '0 2 - 0|6 3 m2 12' "$(flat < out)"
}

@test "a live run answers at once, after the journal, and a second writer is refused" {
    start 'om-assign --speeds 2 -f bid --journal journal --append'
    ask '{"bid":4}\n' '{"bid":4,"machine":"m1","gain":8}'
    same '4 1 m1 8' "$(flat < journal)"
    fails 1 'another om-assign is writing it' om-assign --speeds 2 --journal journal /dev/null
    finish

    rm to from
    start 'om-assign --speeds 2 -f bid --journal journal --append'
    ask '{"bid":4}\n{"bid":3}\n' '{"bid":3,"machine":null,"gain":0}'
    fails 1 'another om-assign is writing it' om-assign --speeds 2 --journal journal /dev/null
    finish
}

@test "the lock holds when the journal is read as well, and --resume respects it" {
    om-assign --speeds 2 --journal journal <(echo 4) > out
    cp journal before
    for options in '-M journal' '--speeds 2'; do
        rm -f to from
        cp before journal
        start "om-assign $options --journal journal"
        ask '4\n5\n' '5 2 m1 2'
        cp journal during
        fails 1 'another om-assign is writing it' om-assign --speeds 2 --journal journal /dev/null
        fails 1 'another om-assign is writing it' om-assign --resume journal /dev/null
        fails 1 'another om-assign is writing it' sh -c 'echo 9 | om-assign --resume journal >> journal'
        fails 1 'another om-assign is writing it' sh -c 'om-assign --resume - /dev/null < journal'
        finish
        cmp journal during
    done
}

@test "a run that is resumed onto its log keeps other writers out" {
    om-assign --speeds 2 --journal journal <(echo 4) > out
    start 'om-assign --resume journal >> journal'
    echo 5 >&7
    eventually grep -q '^5' journal
    fails 1 'another om-assign' om-assign --speeds 2 --journal journal <(printf '4\n5\n6\n')
    fails 1 'another om-assign' sh -c 'echo 9 | om-assign --resume journal >> journal'
    finish
    same '4 1 m1 8|5 2 m1 2' "$(flat < journal)"
}

@test "a restart with another history says so, whatever its length" {
    om-gen -n 50 --audiences 3 > today
    om-gen -n 50 --audiences 3 -s 2 | rows > history
    head -n 30 today | om-assign --history history --journal journal > out 2> err
    cp journal before
    sed '$s/^/1/' history > resized
    sed '$s/a[12]$/a4/; $s/a3$/a1/; $s/a4$/a3/' history > retargeted
    sort history > reordered
    sed 1d history > shorter
    for other in resized retargeted reordered shorter; do
        fails 1 "$other: this history .* planned from" om-assign --history $other --journal journal today
        fails 1 "$other: this history .* planned from" om-assign --history $other --resume journal /dev/null
        cmp journal before
    done
    mv history moved
    om-assign --history moved --journal journal today > out
    sed '1s/.history-sum=[0-9]*//' before > older
    om-assign --history moved --journal older today > out
    same "$(rows < journal)" "$(rows < older)"
}
