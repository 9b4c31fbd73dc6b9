#!/usr/bin/env bats
# A service answers each request, keeps its word, and says what is wrong while it runs.
# shellcheck disable=SC2086,SC2154 # a command is several words, and `start` sets $pid
load helpers

T=1772409600
serve='om-assign -a greedy --speeds 2 -f size --time at --id id --journal journal --retries --skip-bad'

# answers TEXT [OPTION]...: the id and the machine of each answer.
answers() { printf '%b' "$1" | $serve "${@:2}" 2> err | rows | cut -f 2,4 | flat; }

@test "a whole line that was answered is never decided anew" {
    same 'a m1' "$(answers "id,at,size\na,$T,1\n")"
    cp journal before
    same 'a m1' "$(answers "id,at,size\na,$T,15\n")"
    cmp before journal

    printf '4\n1\n' | om-assign --speeds 2,1 --journal plain > out
    cp plain before
    printf '4\n15\n' > log
    fails 1 'job 2 is .15 2. here, but was answered as .* remove it' om-assign --speeds 2,1 --journal plain log
    cmp before plain
}

@test "a line with no end may grow, and its mark goes when it has" {
    same 'a m1' "$(answers "id,at,size\na,$T,1")"
    grep -q "as 'journal.om-torn' records" err
    same 'a m1' "$(answers "id,at,size\na,$T,15\n")"
    same 30 "$(om-score journal | key value)"
    same 'err journal' "$(echo *)"
}

@test "once such a line has come whole, it grows no more" {
    answers "id,at,size\na,$T,1" > out
    answers "id,at,size\na,$T,1\n" > out
    answers "id,at,size\na,$T,15\n" > out
    same 2 "$(om-score journal | key value)"
}

@test "a number with two readings spoils only its own request" {
    same 'a m1|b -|c m1' "$(answers "id\tat\tsize\na\t$T\t1\nb\t$T\t1,234\nc\t$T\t2\n")"
    grep -q '1 job with a number whose decimal mark is unclear, .* --decimal-point' err
    rm journal
    same 'a -|b m1' "$(answers "id,at,size\na,$T,\"0,5\"\nb,$T,1\n" --decimal-point)"
}

@test "an open quote, a lone CR or the word Total spoils no other request" {
    same 'a m1|b -|c m1|d m1' "$(answers "id,at,size,ua\na,$T,1,\nb,$T,2,\"x\nc,$T,3,\nd,$T,4,y\"\n")"
    same 'e m1|Total m1|f m1' "$(answers "id,at,size,ua\ne,$T,5,x\ry\nTotal,$T,6,\nf,$T,7,\n")"
}

@test "no line that looks like a header or a directive ends the run" {
    for line in size id,id,id '#error\tx' '#om\t9' '#machine\tm1\t7' ',,'; do
        rm -f journal
        same 'b m1' "$(answers "id,at,size\n$line\na,$T,1\n$line\nb,$T,2\n" | sed 's/.*|//')"
    done
}

@test "a line past the limit is one bad request, and so is one whose answer would be" {
    long() { head -c "$1" /dev/zero | tr '\0' "$2"; }
    {
        printf 'id,at,size\na,%d,1\nb,%d,' $T $T
        long 40000000 1
        printf '\nc,%d,2\n"' $T
        long 9000000 '\t'
        printf 'x",%d,9\nd,%d,3\n' $T $T
    } > log
    for _ in first again; do
        same 'a m1|b -|c m1| -|d m1' "$($serve log 2> err | rows | cut -f 2,4 | flat)"
    done
}

@test "a request cannot put a failure's mark into the journal" {
    printf 'name,speed,site\nm1,2,\n' > sheet
    printf 'id,at,size,site\n"x#error",%d,1,om-assign: y\n' $T > log
    for _ in first again; do
        om-assign -M sheet --match site -f size --time at --id id --journal journal log > out 2> err
    done
    same 1 "$(om-score journal | key jobs)"
}

@test "a journal restarts whose first request was bad and had a NUL" {
    for _ in first again; do
        printf 'id,at,size\na\0b,never,1\nc,%d,1\n' $T | $serve > out 2> err
    done
    same 1 "$(om-score journal | key assigned)"
}

@test "the first bad request of each kind, and a missing key, are noted when they come" {
    start "exec $serve --reserve bid"
    ask "{\"id\":1,\"at\":$T,\"size\":1}\n" '1 1 2026-03-02T00:00:00Z 0 m1 2'
    grep -q "stdin:1: no line so far has the key 'bid'" err
    for id in 2 3; do ask "{\"id\":$id,\"at\":\"soon\",\"size\":1}\n" "- $id - 0 - 0"; done
    ask '{"id"\n' '-  - 0 - 0'
    same 1 "$(grep -c "stdin:2: the first job with a bad time, skipped: time 'soon' at the key 'at'" err)"
    grep -q "stdin:4: the first job with a bad size, .* cannot be split" err
    same 3 "$(grep -c '' err)"
    finish
}

@test "SIGHUP and SIGTERM write the notes" {
    for signal in HUP TERM; do
        rm -f to from journal
        start "exec $serve"
        ask "id,at,size\na,$T,1\n" '1 a 2026-03-02T00:00:00Z m1 2'
        ask "a,$T,1\n" '1 a 2026-03-02T00:00:00Z m1 2'
        for id in b c; do ask "$id,never,1\n" "- $id - - 0"; done
        kill -s $signal "$pid"
        wait "$pid" || same $signal "$(kill -l $?)"
        grep -q '2 jobs with a bad time' err
        grep -q 'passed over 1 jobs' err
    done
}

@test "a damaged last line is found at the restart" {
    answers "id,at,size\na,$T,1\nb,$T,2\n" > out
    sed -i.bak '$s/2$/3/' journal
    fails 1 'journal:5: the replay makes another decision' $serve /dev/null
}

@test "a machine may change its rate until it has had a job" {
    printf 'name,speed,start\na,2,\nb,1,2026-03-09\n' > sheet
    run_on() { printf 'id,at,size\n%s\n' "$1" | om-assign -M sheet -f size --time at --id id --contracts -a greedy --journal journal; }
    run_on a,2026-03-02,1 > out
    sed -i.bak 's/^b,1/b,5/' sheet
    same 'b 5' "$(run_on b,2026-03-09,1 2> err | rows | cut -f 4,5 | flat)"
    grep -q "'b' has a new speed" err
    sed -i.bak 's/^b,5/b,6/' sheet
    fails 1 "'b' has another speed .* start another journal, with --after" run_on c,2026-03-09,1
}

@test "a refusal that says to start another journal names --after" {
    answers "id,at,size\na,$T,1\n" > out
    fails 1 'start another journal, with --after' $serve --reserve size /dev/null
    echo 1 | om-assign --speeds 2 --journal plain > out
    fails 1 'start another journal, with --after' om-assign --speeds 3 --journal plain /dev/null
}
