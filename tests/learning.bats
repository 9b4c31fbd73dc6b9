#!/usr/bin/env bats
# What planned and om-forecast learn from events.
# shellcheck disable=SC2154 # events.bash sets variables
load helpers
load events

flights() {
    printf '%s\n' name,basis,speed,capacity,budget,start,end > sheet
    printf '%s,2026-03-02,2026-03-08\n' "$@" >> sheet
}

# visited SHARE [MACHINE=FACTOR]...: readers visit the jobs of the standard input.
visited() {
    rm -f journal
    visit tell "$1" "om-assign ${EVENTS[*]} --journal journal --append ${OPTIONS:-}" "${@:2}" > served 2> err
}

# column NAME NUMBER: of the machine's row in the invoice.
column() {
    om-score --by month journal 2> /dev/null | awk -v name="$1" -v column="$2" '$2 == name { print $column }'
}

@test "orders are filled in views, and evenly, when a quarter of the ads are blocked" {
    flights a,CPM,6,1400, b,CPM,5,700,
    traffic 6048 100 | OPTIONS='--reserve bid/1000' visited 0.75
    holds "$(column a 3) >= 1386 && $(column a 3) <= 1400 && $(column b 3) >= 693 && $(column b 3) <= 700"
    holds "$(awk -f "$ROOT/tests/bench/evenness.awk" journal | cut -d ' ' -f 1) < 0.04"
}

@test "planned replaces the jobs that nobody saw as soon as their windows close" {
    for pacing in free even asap; do
        printf '%s\n' name,basis,speed,capacity,daily_cap,start,end,pacing "a,CPM,1000,3,3,2026-03-02,2026-03-02,$pacing" > sheet
        # shellcheck disable=SC2046 # each word is a row
        (IFS=$'\n' && log $(seq -f 'j%g 22:00' 70) $(seq -f 'k%g 23:01' 9))
        same '3 3' "$(om-assign "${EVENTS[@]}" log 2> err | awk '$4 == "a" { got[substr($2, 1, 1)]++ } END { print got["j"], got["k"] }')"
    done
}

@test "budgets are spent, and hardly a click goes unpaid, at half and at twice the estimate" {
    flights a,CPC,0.7,,70 b,CPC,0.5,,60
    for factor in 0.5 2; do
        traffic 6048 100 0.2 | OPTIONS='--reserve bid/1000' visited 0.9 "*=$factor"
        holds "$(column a 6) >= 0.97 * 70 && $(column a 6) <= 70 && $(column a 5) <= 103"
        holds "$(column b 6) >= 0.97 * 60 && $(column b 6) <= 60 && $(column b 5) <= 123"
    done
}

@test "of two orders with one rate and one estimate, the one that is clicked more gets most of the jobs" {
    flights a,CPC,1,unlimited, b,CPC,1,unlimited,
    for better in a b; do
        traffic 6048 100 | visited 0.9 $better=2
        holds "$(column $better 3) > 0.8 * 0.9 * 6048"
    done
}

@test "the clicks move a bid against the exchange, both ways, and the share of views does not" {
    flights a,CPC,1,unlimited,
    # share SHARE FACTOR BID: of the last day's jobs, those that the order gets. Each is worth 0.1 by its estimate.
    share() {
        traffic 3024 200 | cut -d , -f 1,2 | sed '1s/$/,ctr/; 2,$s/$/,0.1/' | awk -v bid="$3" '{ print $0 "," (NR == 1 ? "bid" : NR % 2 * bid) }' |
            OPTIONS='--reserve bid' visited "$1" "a=$2"
        grep '^,' served | tail -n 400 | awk -F , '$5 > 0 { jobs++; got += $6 == "a" } END { print got / jobs }'
    }
    same '1 1 0 1' "$(share 1 1 0.07) $(share 0.4 1 0.07) $(share 1 0.5 0.07) $(share 1 2 0.15)"
}

@test "a site that reports only clicks is not taken for one whose every view is clicked" {
    flights a,CPC,1,unlimited,
    traffic 3024 200 | awk -F , 'NR == 1 { print "event,id,time,ctr,bid"; next }
        { print "," $1 "," $2 ",0.1," NR % 2 * 0.2 } NR % 20 == 0 { print "click," $1 "," $2 }' |
        om-assign "${EVENTS[@]}" --reserve bid > run
    same 0 "$(rows < run | awk '$4 > 0 && $5 == "a"' | wc -l | tr -d ' ')"
}

@test "the forecast expects the journal's share of views, also from the head of the next journal" {
    printf '%s\n' name,basis,speed,capacity,end a,CPM,5,100000,2026-03-15 > sheet
    traffic 6048 100 | awk -F , 'NR == 1 { print "event," $0; next } { print "," $0 } NR % 4 { print "view," $1 "," $2 }' > log
    om-assign "${EVENTS[@]}" -a greedy --journal first log > /dev/null
    same 'a 95464 4536 4536 90928 4536' "$(om-forecast first | flat)"
    om-assign "${EVENTS[@]}" --journal second --after first /dev/null > /dev/null
    same 'a 95464 4536' "$(om-forecast --after first second | cut -f 1-3 | flat)"
    same 'a 100000 6048' "$(om-forecast "${EVENTS[@]}" log 2> err | cut -f 1-3 | flat)"
    grep -q 'all its jobs count as viewed' err
}
