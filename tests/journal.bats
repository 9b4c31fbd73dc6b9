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
    printf 'name,speed,capacity,basis,end\na,2,%d,CPC,\nb,900,%d,CPM,1970-01-01 00:02\n' "$2" "$2" > orders
    rows < stream | awk 'BEGIN { print "bid,r,t" } { print $1 "," NR % 3 ".5," 50 * NR }' > timed.csv
    echo '-M orders -f bid --time t --reserve r/2 timed.csv'
    echo '-M orders -f bid --time t --reserve r/2 --id t timed.csv'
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

# inputs: makes logs of many shapes, and prints the name of each with the options that read it.
inputs() {
    printf 'name,speed,capacity,geo\na,2,3,x;yy\nbb,1,3,!yy\n' > sheet
    om-gen -n 12 -m 3 --capacity 2 --markets 2 --audiences 2 --reach 0.8 > stream
    om-gen -n 12 | rows > sizes
    awk 'BEGIN { print "id,bid,geo,note" } NR == 7 { print "Total,9,,"; print "id,bid,geo,note" }
        { print "\"j" NR (NR % 4 ? "" : "\n,1,x,") "\"," $1 "%," (NR % 3 ? "z;yy" : "x") ",n" }' sizes > log.csv
    awk 'BEGIN { print "bid\tid\tnote" } { print $1 "\tj" NR "\t" (NR % 3 ? "n" : "\"n\nn\nn\"") }' sizes > log.tsv
    awk 'BEGIN { print "id;bid" } { sub(/\./, ","); print "j" NR ";" $1 " €" }' sizes > log.euro
    awk '{ print "{\"id\":" NR ",\"bid\":" $1 ",\"ads\":[\"bb\"" (NR % 3 ? ",\"a=2\"" : "") "]}" }' sizes > log.jsonl
    awk '{ print "bid=" $1 "e-1 ads={a=1.25,bb} id=j" NR }' sizes > log.fmt
    { echo 3 2.5 1; cat sizes; } > bare
    printf '%s\n' stream bare 'sizes --speeds 2,1'
    for bad in '' --skip-bad; do
        echo "log.csv -M sheet --match geo -f bid --id id $bad --append"
        echo "log.tsv --speeds 2,1 -f bid --id id $bad"
        echo "log.euro --speeds 2,1 -f bid --decimal-comma $bad --append"
        echo "log.jsonl -M sheet --eligible ads -f bid --id id $bad --append"
        echo "log.fmt -M sheet --eligible ads -f bid --id id $bad"
    done
}

@test "with its input cut at any bytes, a run goes on to the unbroken journal and output" {
    inputs > list
    RANDOM=1
    while read -r log options; do
        om-assign $options --journal whole $log > expected 2> err
        length=$(wc -c < $log)
        for ((round = 0; round < 12 * ${OM_EFFORT:-1}; round++)); do
            for ((bytes = RANDOM % 60; bytes < length; bytes += RANDOM % 90)); do
                head -c $bytes $log | om-assign $options --journal journal > out 2> err || :
                ! grep -E 'journal (has|goes on)|the same input' err || { echo "$log $options: at $bytes"; return 1; }
            done
            om-assign $options --journal journal --again $log > out 2> err || { cat err; return 1; }
            cmp journal whole
            cmp out expected
            rm journal
        done
        rm whole
    done < list
}

@test "a last line with no end is decided with a note, and anew only if it has grown" {
    run_on() { printf '%b' "$2" > log; fails "$1" "$3" om-assign --speeds 2,1 -a greedy -f 2 --id 1 --journal journal log; }
    run_on 0 'a,3\nb,0.1' 'log:2: this line has no end'
    same '3 a m1 6|0.1 b m2 0.1' "$(flat < journal)"
    cp journal before
    for other in 'a,3\nb,0.2\n' 'a,3\nc,0.125\n' 'a,3\nb,10.1\n' 'a,30\nb,0.1\n'; do
        run_on 1 "$other" 'give the same input'
        cmp journal before
    done
    printf 'a,3\nb,0.1\n' | om-assign --speeds 2,1 -f 2 --id 1 --journal journal > out
    same '<>' "<$(flat < out)>"
    run_on 0 'a,3\nb,0.125\nc,4\n' 'log:2: the input has grown'
    same '0.125 b m2 0.125|4 c m2 3.875' "$(flat < out)"
}

@test "after a full disk, --again gives the unbroken run's output" {
    commands 20000 50 > list
    while read -r command; do
        for how in '' --append; do
            om-assign $how $command > whole 2> err
            rm -f journal
            for blocks in 1 90 200; do
                fails 1 'cannot write' bash -c "ulimit -f $blocks; om-assign --journal journal --again $how $command > decided"
                head -c "$(wc -c < decided)" whole | cmp - decided || grep -q '^#error' decided
            done
            om-assign --journal journal --again $how $command > decided 2> err
            cmp decided whole
        done
    done < list
    fails 2 'give one with --journal' om-assign --again stream
}

@test "a job whose line no restart could read is not written" {
    awk 'BEGIN { print "size,id\n4,a"; printf "5,\""; for (i = 0; i < 90000; i++) printf "%100s", ""; print "\"" }' | tr ' ' '\t' > log
    fails 1 'log:3: .*longer than 16 MiB' om-assign --speeds 1 -f size --id id --journal journal log
    same '4 a m1 4' "$(flat < journal)"
}
