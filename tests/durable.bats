#!/usr/bin/env bats
# The journal as a file: when it is synced, what an edit keeps, and what others may do to it.
# shellcheck disable=SC2086,SC2154 # a command is several words, and `start` sets $pid
load helpers

need_strace() {
    need strace
    strace -o /dev/null true 2> /dev/null || skip 'strace cannot trace here'
    export ASAN_OPTIONS=detect_leaks=0 # the leak checker cannot run under a tracer
}

# Whether the trace has a sync of the journal after its last write to it.
synced() {
    grep -F '/journal>' trace 2> /dev/null | tail -n 1 | has '^fsync.* = 0'
}

# A journal of one job, and a sheet that has been edited since.
edited() {
    printf 'name,speed\nacme,3\n' > sheet
    printf 'at,size\n2026-03-02,4\n' > log
    serve='om-assign -M sheet -f size --time at --journal journal'
    $serve "$@" log > out
    cp journal before
    echo bolt,2 >> sheet
}

@test "the last lines are synced while the run waits for input, and it goes on afterwards" {
    need_strace
    start 'strace -y -e trace=write,fsync -o trace om-assign --speeds 2 --journal journal'
    ask '4\n' '4 1 m1 8'
    eventually synced
    ask '5\n' '5 2 m1 2'
    eventually synced
    finish
}

@test "they are also synced while it waits for its reader, or to open its next input" {
    need_strace
    om-gen -n 200000 > stream
    start 'strace -y -e trace=write,fsync -o trace om-assign --journal journal stream'
    eventually synced
    finish
    cmp journal rest

    rm journal trace
    mkfifo next
    echo 4 > first
    strace -y -e trace=write,fsync -o trace om-assign --speeds 2 --journal journal first next > out 3>&- &
    eventually grep -q '^4' out
    eventually synced || { echo 5 > next; return 1; }
    echo 5 > next
    wait $!
    same '4 1 m1 8|5 2 m1 2' "$(flat < journal)"
}

@test "a sync that fails is an error, even if later ones would succeed" {
    need_strace
    : > journal
    start "strace -P '$(pwd -P)/journal' -e inject=fsync:error=EIO:when=1 -o trace om-assign --speeds 2 --journal journal"
    ask '4\n' '4 1 m1 8'
    eventually grep -q INJECTED trace
    status=0
    finish || status=$?
    same 1 $status
    grep -q 'cannot sync the journal' err
}

@test "a failed sync of the directory is an error, unless the file system has no such sync" {
    need_strace
    edited
    failing() { strace -P "$(pwd -P)" -e inject=fsync:error=$1 -o trace $serve log; }
    fails 1 'cannot sync the directory' failing EIO
    fails 1 'cannot sync the directory' failing EIO # the edit is made, but is not yet safe
    rm journal
    fails 1 'cannot sync the directory' failing EIO
    failing EINVAL > out
    same '4 1 2026-03-02T00:00:00Z acme 12' "$(flat < journal)"
}

@test "an edit keeps the group of a journal that is another user's, or else is refused" {
    need setpriv
    [ "$(id -u)" = 0 ] || skip 'only root can act as other users'
    edited
    cp "$(command -v om-assign)" .
    chmod 777 .
    chmod a+rx om-assign sheet log
    as_user() { setpriv --reuid 1001 --regid 1001 "$1" ./$serve log; }
    setpriv --reuid 1001 --regid 1001 --clear-groups test -r "$PWD/log" || skip 'no other user can work here'

    chown 1001:1002 journal
    chmod 660 journal
    fails 1 'left as it was: .*cannot keep its group' as_user --clear-groups
    cmp journal before
    [ ! -e journal.om-new ]

    chown 0:1002 journal
    fails 0 "'bolt' is added" as_user --groups=1002
    same journal "$(find journal -group 1002 -perm 660)"
}

@test "after an edit the old file is closed, and the new one is locked" {
    [ -d /proc/self/fd ] || skip 'there is no /proc to show the open files'
    edited --history log
    start "exec $serve --history journal"
    ask 'at,size\n2026-03-02,4\n2026-03-03,1\n' '1 2 2026-03-03T00:00:00Z bolt 2'
    same 0 "$(find "/proc/$pid/fd/" -lname '*journal (deleted)' | grep -c .)"
    fails 1 'another om-assign' $serve log
    finish
}

@test "once its journal is removed, replaced or cut, a run writes and answers nothing more" {
    for harm in 'rm journal' 'mv journal other' 'cp journal other; mv other journal' ': > journal' \
        'sed 4d journal > other; cat other > journal' 'echo 7 >> journal'; do
        for more in '5\n' ''; do
            rm -f to from journal other
            start 'om-assign --speeds 2 --journal journal'
            ask '4\n' '4 1 m1 8'
            sh -c "$harm"
            harmed=$(cksum journal other 2>&1 || :)
            printf '%b' "$more" >&7
            status=0
            finish || status=$?
            same 1 $status
            grep -q 'journal: cannot write the journal: .*put it back' err
            same '<>' "<$(flat < rest)>"
            same "$harmed" "$(cksum journal other 2>&1)"
        done
    done
}

@test "a journal that is removed while a restart waits for its input is an error too" {
    printf '4\n5\n' | om-assign --speeds 2 --journal journal > out
    start 'om-assign --speeds 2 --journal journal --again'
    ask '4\n' '4 1 m1 8'
    rm journal
    echo 5 >&7
    status=0
    finish || status=$?
    same 1 $status
    grep -q 'it was removed' err
    [ ! -e journal ]
}
