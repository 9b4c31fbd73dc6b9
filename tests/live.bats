#!/usr/bin/env bats
# Pipes that stay open, pipes that close, signals, and limits.
# shellcheck disable=SC2154 # start sets pid
load helpers

@test "om-assign answers each job as a coprocess" {
    start 'om-assign -a greedy'
    ask '3 2\n4\n' '4 1 m1 12'
    ask '5\r' '5 2 m2 10'
    ask '\n1\r\n' '1 3 - 0'
    ask '1\n9' '1 4 - 0'
    ask '\n' '9 5 m1 15'
    finish
    [ ! -s rest ]
}

@test "so does om-assign | om-score --every 1" {
    start 'om-assign -a greedy --speeds 3,2 | om-score --every 1'
    ask '4\n' '1 12 12 1.000000'
    ask '5\n' '2 22 23 0.956522'
    ask '1\n' '3 22 23 0.956522'
    ask '1\n' '4 22 23 0.956522'
    finish
    [ ! -s rest ]
}

@test "a live CSV needs no look-ahead" {
    start 'om-assign --speeds 2 -f bid --id who'
    ask 'Title\nwho,bid\n"a\nb",4\n' '4 a\nb m1 8'
    finish
}

@test "under tail -f" {
    echo 4 > log
    mkfifo pipe
    tail -f log > pipe 3>&- &
    tail=$!
    om-assign -a greedy --speeds 2 < pipe > run 3>&- &
    eventually grep -q '^4	1	m1' run
    echo 5 >> log
    eventually grep -q '^5	2	m1' run
    kill "$tail"
}

@test "a long wait for machines is explained" {
    start om-assign
    echo 4 >&7
    eventually grep -q 'waiting for #machine lines' err
    printf '#machine\ta\t2\n' >&7
    finish
    same '4 1 a 8' "$(flat < rest)"
}

@test "so is a long wait for a header" {
    start 'om-assign --speeds 2 -f bid'
    printf 'id,cost\na,4\n' >&7
    eventually grep -q 'waiting for a header' err
}

@test "so is a long wait for a closing quote, which changes nothing that is read" {
    for sign in ',' '\t'; do
        rm -f to from
        start 'om-assign --speeds 2 --id id --skip-bad'
        printf '%b' "id${sign}size\n\"a\n" >&7
        eventually grep -q 'waiting for the quote' err
        ask "b\"${sign}4\n" '4 a\nb m1 8'
        finish
    done
}

@test "under --skip-bad a quote that stays open for 1000 rows is a stray one" {
    start 'om-assign --speeds 2 --id id --skip-bad'
    ask "id,size\n\"a,4\n$(seq -f 'b,%g' 1000)\n" '0 a,4 - 0'
    ask '' '1 b m1 2'
    finish
}

@test "JSON lines on a live pipe are answered and scored at once" {
    start 'om-assign --speeds 3,2,1 -a greedy -f imp.0.floor --id id | om-score --every 1'
    ask '{"id":"a","imp":[{"floor":4}]}\n' '1 12 12 1.000000'
    ask '{"imp":[{"floor":5},{"floor":9}],"id":"b"}\n' '2 22 23 0.956522'
    finish
}

@test "a second signal ends a program that is blocked on a write" {
    mkfifo pipe
    om-gen -n inf > pipe 3>&- &
    running=$!
    exec 8< pipe
    read -r _ <&8
    stopped() { ! kill "$running" 2> /dev/null; }
    sleep 0.3
    eventually stopped
    status=0
    wait "$running" || status=$?
    same 143 "$status"
}

@test "a closed pipe ends a program silently, with SIGPIPE ignored too" {
    for setting in - ''; do
        # shellcheck disable=SC2064 # the action is meant to be expanded now
        (trap "$setting" PIPE; om-gen -n inf | om-assign | om-score --every 1 | head -n 3 > out) 2> err || :
        same 3 "$(grep -c '' out)"
        empty err
    done
}

@test "a closed pipe also ends a program that is waiting for input" {
    start 'om-assign --speeds 1; touch ended'
    ask '4\n' '4 1 m1 4'
    exec 8<&-
    eventually test -f ended
}

@test "a full disk is an error" {
    [ -w /dev/full ] || skip 'there is no /dev/full'
    om-gen | om-assign > run
    for command in om-gen 'om-assign run' 'om-opt run' 'om-score run' 'om-compare run' 'om-bound 3' \
        'om-gen --help'; do
        fails 1 'cannot write standard output: No space' sh -c "$command > /dev/full"
    done
    fails 1 'cannot write standard output' sh -c 'ulimit -f 8; om-gen -n 100000 > big'
}

@test "after SIGINT or SIGTERM, all decided jobs are written and the log can be resumed" {
    signals='INT:130 TERM:143'
    # A suite that a script started with & ignores SIGINT, and no shell under it can undo that.
    if sh -c 'trap "exit 1" INT; kill -s INT $$; exit 0'; then signals=TERM:143; fi
    set -m # or the job below would ignore it too
    for signal in $signals; do
        rm -f run
        om-assign <(om-gen -n inf 3>&-) > run 3>&- &
        running=$!
        eventually test -s run
        kill -s "${signal%:*}" "$running"
        status=0
        wait "$running" || status=$?
        same "${signal#*:}" "$status"
        om-gen -n "$(grep -vc '^#' run)" | om-assign | cmp - run
        om-assign --resume run /dev/null
    done
}

@test "a signal ends a program that is waiting, with nothing held back" {
    start 'exec om-assign --speeds 1'
    ask '4\n' '4 1 m1 4'
    kill "$pid"
    status=0
    finish || status=$?
    same 143 "$status"
    [ ! -s rest ]
}

@test "input past a limit is refused in little memory" {
    need_memory_limits
    ulimit -v 400000
    fails 1 'stdin:1: this line is longer than 16 MiB' sh -c 'yes 1 | tr -d "\n" | om-opt --speeds 1'
    fails 1 'binary' om-opt --speeds 1 /dev/zero
    fails 1 'stdin:2: .*is a quote left open' sh -c '{ echo id,size; printf \"; yes; } | om-opt --speeds 1'
    fails 1 'limit of 100000000 slots' sh -c 'printf "#machine\ta\t1\t1000000000000\n" | om-opt'
    fails 1 'limit of 100000000 slots' sh -c 'echo a 1 1e12 | om-opt -M - /dev/null'
    fails 1 'limit of 10000000' sh -c 'printf "#om\t1\tmachines=10000001\n" | om-opt'
    fails 1 'limit of 10000000' sh -c 'yes 1 | head -n 10000001 | om-opt -M - /dev/null'
    fails 1 'limit of 10000000' sh -c 'seq 10000001 | sed "s/.*/#machine & 1/" | om-opt'
    fails 1 'nested deeper than the limit of 100' sh -c 'yes {\"a\": | head -n 2000000 | tr -d "\n" | om-opt --speeds 1 -f a'
    fails 1 'the trials need [0-9]+ MiB.*lower -t' sh -c 'om-gen -n inf -m 100000 | om-compare'
    fails 2 'from 1 to 100000000' om-gen --capacity 1000000000000
    fails 2 'limit of 100000000 slots' om-gen --capacity 100000000
}

@test "a failed allocation is an error" {
    need_memory_limits
    om-gen -m 1 --capacity 100000000 > jobs
    ulimit -v 400000
    for program in om-opt om-compare om-assign; do
        fails 1 'out of memory' $program jobs
    done
    tail -n 1 out | has '^#error'
}

@test "a failed write to the spool is an error, and a spool leaves nothing behind" {
    om-gen -n 100000 | sort -gr > sorted
    fails 1 'cannot spool.*TMPDIR' sh -c 'cat sorted | TMPDIR=/no/such/place om-opt'
    fails 1 'cannot spool' sh -c 'ulimit -f 8; cat sorted | om-opt'
    mkdir spool
    same "$(TMPDIR=/no/such/place om-opt sorted)" "$(TMPDIR=spool om-opt <(cat sorted))"
    rmdir spool
}
