#!/usr/bin/env bats
# om-serve and its callers. reload.bats has its restarts.
# shellcheck disable=SC2016,SC2086,SC2154 # for another shell; a list of words; set in serve.bash
load helpers
load serve

@test "an answer is the line as --append writes it, and the journal is om-assign's" {
    write_files
    serve
    { requests probe 1; requests r 3000; requests r 5; } > lines
    call pour 1 socket < lines > answers
    stop
    om-assign --options options --journal alone --retries --skip-bad --append lines 2> /dev/null | cmp - answers
    cmp alone journal
    [ ! -e socket ]
}

@test "with 64 callers at once, each gets its own answers in order" {
    write_files
    serve
    callers=
    for n in $(seq 64); do
        requests "c$n-" 300 | awk '{ print } NR % 50 == 0 { print "junk" }' > "lines$n"
        call pour 1 socket < "lines$n" > "answers$n" 3>&- &
        callers="$callers $!"
    done
    wait $callers
    for n in $(seq 64); do
        sed 's/,"machine":"a","gain":[0-9]*//; s/^{"error":.*/junk/' "answers$n" | cmp - "lines$n"
    done
    requests waiting 6400 | call ask 64 socket > answers
    same 6400 "$(grep -c '"machine":"a"' answers)"
    same $((1 + 64 * 300 + 6400)) "$(billed journal | grep -c '')"
}

@test "every line gets one line back, even as the service's first" {
    write_files
    launch
    eventually test -s journal
    while IFS='|' read -r line answer; do
        same "$answer" "$(printf '%b\n' "$line" | call pour 1 socket)"
    done <<'END'
{}|{"machine":null,"gain":0}
{"id":"x"}|{"id":"x","machine":null,"gain":0}
{"id":"x","at":"soon","size":"1,234"}|{"id":"x","at":"soon","size":"1,234","machine":null,"gain":0}
|{"error":"the line is blank"}
 \t\r|{"error":"the line is blank"}
id,at,size|{"error":"the line is not an object of JSON"}
#error\tstop|{"error":"the line is not an object of JSON"}
[{"id":"x"}]|{"error":"the line is not an object of JSON"}
{"id":"x|{"error":"the line is not one whole object of JSON, at most 100 deep"}
{"id":"x"} {"id":"y"}|{"error":"the line is not one whole object of JSON, at most 100 deep"}
{"id":"x"}\r{"id":"y"}|{"error":"the line has a control character that is not escaped"}
{"id":"\0"}|{"error":"the line has a control character that is not escaped"}
END
    eventually is_up
    same 'r1 a' "$(requests r 1 | tr '\n' '\r' | call pour 1 socket | decided)"
    stop
}

@test "a line may have 64 KiB, and a longer one spoils only itself" {
    write_files
    serve
    padded() { awk -v id="$1" -v bytes="$2" -v end="$3" 'BEGIN { line = "{\"id\":\"" id "\",\"at\":1772409600,\"size\":1,\"pad\":\""
        printf "%s", line; for (i = length(line) + 2; i < bytes; i++) printf "x"; printf "\"}%s", end }'; }
    { padded fits 65536 '\n'; padded over 65537 '\n'; padded crlf 65536 '\r\n'; padded huge 1000000 '\n'; requests last 1; } |
        call pour 1 socket | decided > answers
    same 'fits a|{"error":"the line is longer than 64 KiB"}|crlf a|{"error":"the line is longer than 64 KiB"}|last1 a' "$(flat < answers)"
}

@test "callers that send half a line or a megabyte, never read, or leave in mid-answer are not noticed" {
    write_files
    serve
    printf '{"id":"half","at":%s,"si' $T > half
    awk 'BEGIN { for (i = 0; i < 100000; i++) printf "0123456789" }' > megabyte
    requests deaf 100000 > flood
    for rude in half megabyte flood; do
        call deaf 1 socket < $rude > $rude.out 3>&- &
        eventually test -s $rude.out
    done
    for n in $(seq 20); do requests "left$n-" 500 | call leave $((n % 4 * 7)) socket > /dev/null; done 3>&- &
    requests good 5000 | call ask 8 socket > answers
    wait $!
    same 5000 "$(grep -c '"machine":"a"' answers)"
    same 5000 "$(billed journal | grep -c '^good')"
    same '<>' "<$(billed journal | grep '^half')>"

    # The one that never reads has been served only as far as the buffers go, and cannot hold up a stop.
    holds "$(billed journal | grep -c '^deaf') < 20000"
    stop
}

@test "1,024 callers are served, and a further one is refused at once" {
    write_files
    [ "$(ulimit -H -n)" = unlimited ] || [ "$(ulimit -H -n)" -ge 1056 ] || skip 'the limit on open files is too low'
    ulimit -S -n 1024
    serve
    for count in 1000 23; do
        call deaf $count socket < /dev/null > held$count 3>&- &
        eventually test -s held$count
    done
    same a "$(machine_for last)"
    call deaf 1 socket < /dev/null > held 3>&- &
    eventually test -s held
    same '{"error":"there are too many callers"}' "$(call pour 1 socket < /dev/null)"
    noted 'there are 1024 callers'
    kill $!
    eventually is_up
}

@test "a low limit on open files lowers the most callers, with a note" {
    write_files
    (ulimit -n 40; exec om-serve socket --options options 2> notes 3>&-) &
    eventually is_up
    noted 'allows only 8 callers'
    call deaf 8 socket < /dev/null > held 3>&- &
    eventually test -s held
    same '{"error":"there are too many callers"}' "$(call pour 1 socket < /dev/null)"
}

@test "SIGTERM answers all that was decided, and removes the socket" {
    write_files
    serve
    requests r 900000 | call pour 1 socket > answers 3>&- &
    eventually test -s answers
    stop
    wait $! || :
    [ ! -e socket ]
    decided < answers | cmp - <(billed journal | grep -v '^probe')
}

@test "the socket follows the umask, replaces a stale one, and no other file" {
    write_files
    umask 007
    serve
    same socket "$(find socket -type s -perm 770)"
    fails 1 'socket: another program is listening' om-serve socket --options options --journal other
    fails 1 'journal: cannot lock it' om-serve second --options options
    [ ! -e second ]
    is_up

    kill -9 "$server"
    wait "$server" || :
    [ -S socket ]
    serve
    ln -s socket link
    for file in sheet link .; do
        fails 1 'not a socket' om-serve $file --options options --journal other
    done
    fails 2 'must have 1 to' om-serve "$(printf 'long%.0s' $(seq 30))" --options options
    fails 1 'cannot listen' om-serve absent/socket --options options
    [ -s sheet ] && [ ! -e other ]
}

@test "a start that is refused says why, and leaves no socket" {
    write_files
    fails 2 'name of one socket' om-serve --options options
    fails 2 '--journal is missing' om-serve socket -M sheet --time at --id id
    fails 2 '--id is missing' om-serve socket -M sheet --time at --journal journal
    fails 2 'give them with -M' om-serve socket --time at --id id --journal journal
    fails 2 'no algorithm' om-serve socket --options options -a best
    fails 2 'file of requests' om-serve socket --options options --explain
    fails 2 'regular file' om-serve socket --options <(cat options)
    fails 1 'names, not numbers' om-serve socket --options options -f 3
    fails 1 'absent' om-serve socket --options options -M absent
    fails 1 'cannot run om-assign' env PATH=/nowhere "$BASH" -c 'exec -a om-serve "$0" socket --options options' "$(command -v om-serve)"
    [ ! -e socket ] && [ ! -e journal ]
}

@test "om-serve finds om-assign beside itself, and hands it a check" {
    write_files
    PATH=/nowhere "$(command -v om-serve)" socket --opt options --check 2> notes
    noted 'would begin this journal'
    [ ! -e socket ]
}
