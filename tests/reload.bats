#!/usr/bin/env bats
# om-serve takes a new sheet while it serves, and survives its own death.
# shellcheck disable=SC2154 # serve.bash sets variables
load helpers
load serve

# Eight callers ask until finish_load, and fail if a connection drops.
start_load() {
    sh -c 'n=0; until [ -e enough ]; do n=$((n + 1)); echo "{\"id\":\"r$n\",\"at\":$(($0 + n)),\"size\":1}"; done' "$T" 3>&- |
        call "${1:-ask}" 8 socket > answers 3>&- &
    load=$!
}

finish_load() {
    touch enough
    wait "$load"
}

@test "a good SIGHUP, a refused one and a new month drop no caller, and bill just what was answered" {
    write_files
    serve
    start_load
    eventually grep -q '	a	' journal

    printf '%s\n' name,speed,capacity,status a,2,1000000,paused b,1,1000000, > sheet
    kill -HUP "$server"
    eventually grep -q '	b	1$' journal
    same 1 "$(grep -c "'a' is paused" notes)"

    echo c,fast,5, >> sheet
    kill -HUP "$server"
    eventually noted 'reload is refused'
    noted "sheet:4: .*'fast'"
    same b "$(machine_for after 99999999)"

    sed -i.bak 's/fast,5/3,1000000/' sheet
    printf '%s\n' 'journal april' 'after journal' >> options
    kill -HUP "$server"
    eventually grep -qs '	c	3$' april
    finish_load
    stop
    same 2 "$(grep -c reloaded notes)"
    decided < answers | grep -v ' null$' | sort | cmp - <(billed journal april | grep '^r' | sort)
    same '<>' "<$(decided < answers | sed -n 's/ null$//p' | grep -Fxf - <(cut -f 2 journal april))>"
}

@test "a job that a start would keep waiting gets no machine, is not decided, and is counted" {
    write_files
    stand_in
    touch hold
    launch
    eventually test -S socket
    requests early 3 | call retry 1 socket > answers
    same "{\"id\":\"early1\",\"at\":$((T + 1)),\"size\":2,\"machine\":null,\"gain\":0}" "$(head -n 1 answers)"
    rm hold
    eventually noted '3 jobs were answered with no machine'

    rm "assigner$server"
    touch hold
    kill -HUP "$server"
    eventually test -e "assigner$server"
    { requests late 9000; echo; } | call pour 1 socket > answers
    same '9000 9001' "$(grep -c '"machine":null' answers) $(grep -c '' answers)"
    rm hold
    eventually noted '9000 jobs were answered'
    same a "$(machine_for r)"
    same r1 "$(rows < journal | cut -f 2)"
}

@test "if the sheet is spoilt after its check, the old om-assign goes on" {
    write_files
    stand_in
    serve
    rm "assigner$server"
    touch hold
    kill -HUP "$server"
    eventually test -e "assigner$server"
    echo a,7,1 >> sheet
    rm hold
    eventually noted 'reload is refused'
    same a "$(machine_for r)"
    stop
}

@test "options that cannot serve are refused at a reload" {
    write_files
    serve
    cp options good
    count=0
    for change in -id -journal '+journal absent/april' +colour '+field 3' +explain +check +help; do
        case $change in
        -*) grep -v "^${change#-}" good ;;
        *) cat good; echo "${change#+}" ;;
        esac > options
        kill -HUP "$server"
        eventually noted 'reload is refused' $((count += 1))
        same a "$(machine_for r$count)"
    done
    stop
}

@test "a SIGHUP during a reload brings another, and a SIGTERM calls it off" {
    write_files
    stand_in
    serve
    for signal in HUP TERM; do
        rm "assigner$server"
        touch hold
        kill -HUP "$server"
        eventually test -e "assigner$server"
        kill -s $signal "$server"
        [ $signal = TERM ] || { rm hold; eventually noted reloaded 2; }
    done
    wait "$server"
    kill -0 "$(cat "assigner$server")" 2> /dev/null && return 1
    [ ! -e socket ]
}

@test "if om-assign dies so does om-serve, and if om-serve is killed the journal is let go" {
    write_files
    stand_in
    serve
    kill -9 "$(cat "assigner$server")"
    status=0
    wait "$server" || status=$?
    same 1 $status
    noted 'om-assign has died of signal 9'
    [ ! -e socket ]

    serve
    kill -9 "$server"
    eventually om-assign --options options /dev/null
}

@test "killed at random twenty times, the service gives the same answers and bills nothing twice" {
    write_files
    stand_in
    echo 'c,5,300' >> sheet
    RANDOM=1
    serve
    start_load retry
    for round in $(seq 20); do
        sleep "0.0$((RANDOM % 10))"
        case $((round % 4)) in
        0) kill -HUP "$server"; sleep "0.00$((RANDOM % 10))"; kill -9 "$server" ;;
        2) kill -9 "$server" ;;
        *) kill -9 "$(cat "assigner$server")" ;;
        esac
        wait "$server" || :
        serve
    done
    finish_load
    same '<>' "<$(rows < journal | cut -f 2 | sort | uniq -d)>"
    same 300 "$(billed journal | grep -c ' c$')"
    grep -v '"machine":null' answers > named
    sed 's/,"machine".*/}/' named | call pour 1 socket | cmp - named
    same '<>' "<$(decided < named | sort | comm -23 - <(billed journal | sort))>"
}

# views PREFIX COUNT: an event for each of those requests.
views() {
    requests "$@" | sed 's/"size":[0-9]*/"kind":"view"/'
}

views_billed() {
    [ "$(om-score --delivery "${2:-journal}" 2> /dev/null | awk '!/^#/ { sum += $4 } END { print sum }')" = "$1" ]
}

@test "an event is answered like any line, and is billed though its caller has left" {
    write_files
    echo 'event kind' >> options
    serve
    requests r 300 | call pour 1 socket > /dev/null
    same "{\"id\":\"r1\",\"at\":$((T + 1)),\"kind\":\"click\",\"machine\":\"a\",\"gain\":2}" \
        "$(views r 1 | sed s/view/click/ | call pour 1 socket)"
    views r 300 | call leave 0 socket
    eventually views_billed 300
    stop
    same 0 "$(grep -c 'no line' notes)"
}

@test "no event is lost in a start, a reload, a refused one, a new month or a stop" {
    write_files
    echo 'event kind' >> options
    requests r 50 | om-assign --options options > /dev/null 2>&1
    stand_in

    # keep COUNT: the views of so many jobs come while om-assign is held back.
    keep() {
        eventually test -s "assigner$server"
        same "$1" "$(views r "$1" | call pour 1 socket | grep -c '"machine":null')"
    }
    hold() { rm -f "assigner$server" && touch hold && kill -HUP "$server"; }
    touch hold
    launch
    eventually test -S socket
    keep 10
    rm hold
    eventually views_billed 10

    hold
    keep 20
    rm hold
    eventually views_billed 20

    hold
    keep 30
    echo c,fast,5 >> sheet
    rm hold
    eventually noted 'reload is refused'
    eventually views_billed 30

    sed -i.bak '$d' sheet
    printf '%s\n' 'journal april' 'after journal' >> options
    hold
    keep 50
    kill "$server"
    eventually test ! -e socket
    rm hold
    wait "$server"
    views_billed 20 april
    same 0 "$(grep -c 'not decided' notes)"
}

@test "a reload that brings --event has om-serve keep events from then on" {
    write_files
    stand_in
    serve
    printf '%s\n' 'journal april' 'after journal' 'event kind' >> options
    kill -HUP "$server"
    eventually noted reloaded
    same a "$(machine_for r)"
    views r 1 | call leave 0 socket
    eventually views_billed 1 april
    stop
}

@test "pages and shares hold across a reload that changes a share" {
    write_files
    echo 'page page' >> options
    printf '%s\n' name,speed,capacity,category a,2,1000000,cars b,1,1000000,cars sponsor,0,50%, > sheet
    slot() { requests "$1" 1 "$2" | sed 's/}/,"page":"front"}/' | call pour 1 socket | decided | cut -d ' ' -f 2; }
    serve
    same a "$(slot first 10)"
    sed -i.bak 's/50%/100%/' sheet
    kill -HUP "$server"
    eventually noted 'has a new share'
    eventually is_up
    same 'sponsor null' "$(slot second 20) $(slot third 30)"
    stop
}
