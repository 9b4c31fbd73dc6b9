# shellcheck shell=bash disable=SC2154 # bench.sh sets variables
# om-serve under load, and its reloads. `call` is in tests/tools.

# await_note PATTERN COUNT: for a minute at most.
await_note() {
    local try
    for try in $(seq 600); do
        [ "$(grep -c "$1" notes)" -lt "$2" ] || return 0
        sleep 0.1
    done
    echo "no '$1' after $try tries, in: $(cat notes)"
    exit 1
}

start_server() {
    rm -f journal
    om-serve socket --options options 2> notes &
    server=$!
    until [ -s journal ]; do
        kill -0 "$server"
        sleep 0.1
    done
}

stop_server() {
    kill "$server"
    wait "$server"
    server=
}

# waits NAME: a row for the figures that `call` has left in the file `waited`.
waits() {
    awk -v name="$1" -v base="${base_rate:-0}" '{
        printf "  %-44s %8d /s %6.2f x %8.3f ms %8.3f ms %8.1f ms\n", name, $1, base ? $1 / base : 1, $2, $3, $4 }' waited
}

memory_of_server() {
    printf '  %-44s %8.1f MiB in om-serve, %.1f MiB in om-assign\n' "$1" \
        "$(ps -o rss= -p "$server" | awk '{ print $1 / 1024 }')" \
        "$(ps -o rss= -p "$(pgrep -P "$server")" | awk '{ print $1 / 1024 }')"
}

# reload_under_load NAME NOTE COUNT: 16 callers ask until the reload has had its note. Each goes on
# with the requests that are left.
reload_under_load() {
    rm -f enough
    tail -n "+$((asked + 1))" requests | awk 'NR % 1000 == 0 && (getline line < "enough") >= 0 { exit } { print }' |
        call ask 16 socket > answers 2> waited &
    sleep 0.5
    kill -HUP "$server"
    await_note "$2" "$3"
    sleep 0.5
    touch enough
    wait $! || [ $? = 141 ] # tail may end by SIGPIPE
    waits "$1, $(grep -c '' answers) jobs"
    asked=$((asked + $(grep -c '' answers)))
    sed -n 's/^{"id":"\([^"]*\)".*"machine":"\([^"]*\)".*/\1 \2/p' answers >> named
}

part_serve() {
    local count=$((jobs / 20)) callers base_rate='' asked
    echo "Serving 60 contracts: answers a second; the median, 99th percentile and longest wait"
    week_sheet 60 $((5 * count)) 28 > sheet
    week_log $((5 * count)) 1 2 28 | with_ids | as_json > requests
    printf '%s\n' 'machine-file sheet' 'match country,site' 'field ctr' 'time time' 'reserve bid/1000' \
        'id id' contracts 'journal journal' > options
    head -n $((count / 5)) requests > first

    rm -f journal
    call pipe 1 'om-assign --options options --retries --skip-bad --append' < first > /dev/null 2> waited
    waits 'one caller, and om-assign over a bare pipe'
    base_rate=$(cut -d ' ' -f 1 waited | head -n 1)
    for callers in 1 16 64; do
        start_server
        call ask $callers socket < first > /dev/null 2> waited
        waits "om-serve, with $callers"
        stop_server
    done

    start_server
    call ask 16 socket < first > /dev/null 2> waited
    memory_of_server "after $((count / 5)) requests"
    sed -n "$((count / 5 + 1)),${count}p; ${count}q" requests | call ask 16 socket > /dev/null 2> waited
    memory_of_server "after $count"

    echo "Reloads on that journal, with 16 callers"
    asked=$count
    : > named
    echo 'new,CPM,5,1000,2026-03-02,2026-03-29,US,*' >> sheet
    reload_under_load 'a new order' reloaded 1
    echo 'typo,CPM,five,1000,,,US,*' >> sheet
    reload_under_load 'a typo' refused 1
    sed -i.old '/^typo/d' sheet
    printf '%s\n' 'journal next' 'after journal' >> options
    reload_under_load 'a new journal' reloaded 2
    stop_server
    sed -n 's/^om-serve: \(.*no machine\).*/  \1/p' notes
    awk -F '\t' -v count=$count '!/^#/ && substr($2, 2) + 0 > count && $(NF - 1) != "-" { print $2, $(NF - 1) }' journal next |
        sort | cmp - <(sort named)
    echo '  the journals have a machine for just those jobs whose answers named one'
    rm -f requests first answers named journal next
}
