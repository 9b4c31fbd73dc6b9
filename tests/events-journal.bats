#!/usr/bin/env bats
# Events in a journal: restarts, retries, edits and --after, with jobs still open.
# shellcheck disable=SC2154 # events.bash sets variables
load helpers
load events

month() {
    printf '%s\n' name,basis,speed,capacity,budget,daily_budget,frequency,start,end \
        flat,CPM,900,150,,,1/day,2026-03-02,2026-03-04 clicks,CPC,9,,200,80,,2026-03-02,2026-03-04 \
        house,CPM,1,unlimited,,,,, > sheet
    traffic "$1" $((259200 / $1)) | with_events > log
}

assign() { om-assign "${EVENTS[@]}" --user user --reserve bid/1000 "$@" 2> err; }

# Filters reports by period to the sums of each period and machine.
added() {
    rows | awk '$3 + $5 > 0 { key = $1 " " $2; billed[key] += $3; size[key] += $5; money[key] += $6 }
        END { for (key in billed) printf "%s %d %d %.9f\n", key, billed[key], size[key], money[key] }' | sort
}

@test "cut anywhere, a journal restarts to the unbroken one, from the whole input or from its rest" {
    month 900
    for algorithm in greedy planned; do
        assign -a $algorithm --journal $algorithm log > run
        cmp run $algorithm
        for bytes in $(seq 1 1733 "$(wc -c < run)"); do
            head -c "$bytes" run > journal
            assign -a $algorithm --journal journal log > /dev/null
            cmp journal run
            head -c "$bytes" run > journal
            from=$(grep -Ec '^(#view|#click|[^#])' journal || :)
            { head -n 1 log && tail -n "+$((from > 20 ? from - 10 : 2))" log; } | assign -a $algorithm --journal journal > /dev/null
            cmp journal run
        done
    done
}

@test "--resume goes on with jobs still open, and refuses another window or an altered event" {
    month 900
    assign -a planned log > whole
    head -n 800 log | assign -a planned > run
    { head -n 1 log && tail -n +801 log; } > rest
    fails 2 'differs' om-assign --resume run -f ctr --id id --window 5 rest
    om-assign --resume run -f ctr --id id rest > more
    cat run more | cmp - whole
    sed '/^#click.*	9$/s/9$/8/' run > altered
    fails 1 'the replay bills 9 for this event' om-assign --resume altered /dev/null
}

@test "an event that comes again is billed once, and under --retries gets its earlier answer" {
    orders a,CPM,1000,9,
    log 'a 10:00 view' 'a 10:00' 'a 10:00 click' 'a 10:00 click' 'a 10:01 click'
    same '#view a - 0|a a 1|#click a a 1|#click a a 1|#click a a 0' \
        "$(om-assign "${EVENTS[@]}" -a greedy --journal journal --retries log 2> err | answers)"
    grep -q 'passed over 1 repeated event' err
    cp journal before
    om-assign "${EVENTS[@]}" --journal journal --again log | cmp - before
    om-assign "${EVENTS[@]}" --journal journal --check
    cmp journal before
    same 1 "$(om-score journal | key value)"
    fails 1 'start another journal' om-assign "${EVENTS[@]}" --journal journal --window 5 log
}

@test "after an edit, the open jobs of a removed machine are billed, but none beyond a lowered limit" {
    printf '%s\n' name,basis,speed,capacity,budget gone,CPM,9000,1, cut,CPC,200,3,900 > sheet
    log 'a 10:00' 'b 10:01' 'c 10:02' 'd 10:02' 'b 10:03 click'
    om-assign "${EVENTS[@]}" -a greedy --journal journal log > /dev/null
    printf '%s\n' name,basis,speed,capacity,budget cut,CPC,200,0,900 > sheet
    fails 1 "'cut' is billed for 1 jobs already" om-assign "${EVENTS[@]}" --journal journal log

    printf '%s\n' name,basis,speed,capacity,budget cut,CPC,200,2,250 > sheet
    log 'a 10:04 view' 'c 10:05 click' 'd 10:06 view'
    same '#view a gone 9|#click c cut 50|#view d cut 0' "$(om-assign "${EVENTS[@]}" --journal journal log | answers)"
    same 'cut 2 3 2 0 1 250|gone 1 1 1 0 0 9' "$(om-score --delivery journal | flat)"
    cp journal before
    om-assign "${EVENTS[@]}" --journal journal log > /dev/null
    cmp journal before
}

@test "a month that is cut in two bills each event once, and the two invoices add up to the whole" {
    month 1500
    assign -a greedy --journal whole log > /dev/null
    om-score --by day whole 2> err | added > expected
    for lines in 150 401 960 1203 1888; do
        rm -f first second
        head -n $lines log | assign -a greedy --journal first > /dev/null
        head -n $((lines + 2)) log | assign -a greedy --journal second --after first > /dev/null
        grep -q term:open= second
        assign -a greedy --journal second --after first log > /dev/null
        { om-score --by day first && om-score --by day second; } 2> err | added | diff expected -
        cat first second | rows | cut -f 2,6 | cmp - <(rows < whole | cut -f 2,6)
    done
}

@test "a new journal bills the open jobs of machines that have gone or changed, even without the old one" {
    printf '%s\n' name,basis,speed,capacity,daily_budget,site gone,CPC,300,2,400,news dearer,CPM,1000,9,,news > sheet
    log 'a 23:57' 'b 23:58' 'c 23:59' 'a 23:59 click'
    options=("${EVENTS[@]}" --match site --default site=news -a greedy)
    om-assign "${options[@]}" --journal first log > /dev/null
    printf '%s\n' name,basis,speed,capacity,site dearer,CPM,2000,9,news > sheet
    log 'c 2026-03-03T00:01 view'
    same '#view c dearer 1' "$(om-assign "${options[@]}" --journal second --after first log | answers)"
    log 'b 2026-03-03T00:02 click' 'a 2026-03-03T00:02 click' 'd 2026-03-03T00:03'
    same '#click b gone 100|#click a - 0|d dearer 2' "$(om-assign "${options[@]}" --journal second log | answers)"
    same '2026-03-02 dearer 1 0 1.000000000|2026-03-02 gone 1 1 100.000000000' "$(om-score --by day second | added | flat)"
}

@test "more open jobs than a machine's line can carry are refused, and the old journal can go on" {
    orders a,CPM,1000,unlimited,
    seq -f 'j%.0f,1772409600,0.123456789012345' 260000 | sed '1s/.*/id,time,ctr/' > log
    om-assign "${EVENTS[@]}" -a greedy --journal first log > /dev/null 2>&1
    fails 1 "'a' has too many open jobs" om-assign "${EVENTS[@]}" --journal second --after first /dev/null
    [ ! -e second ]
}

@test "events may begin or end with a new journal" {
    orders a,CPM,1000,3,
    log 'a 10:00'
    om-assign -M sheet -f ctr --id id --time time --contracts -a greedy --journal first log > /dev/null
    log 'a 10:01 view' 'b 10:02' 'c 10:03' 'full 10:04' 'b 10:05 view'
    same '#view a - 0|b a 1|c a 1|full - 0|#view b a 1' \
        "$(om-assign "${EVENTS[@]}" -a greedy --journal second --after first log | answers)"
    log 'd 10:06' 'e 10:07'
    same 'd a 1|e - 0' \
        "$(om-assign -M sheet -f ctr --id id --time time --contracts -a greedy --journal third --after second log | answers)"
}

@test "a saved stream of format 5 is billed and goes on as it did" {
    same '2026-03-02 clicks 2 0 1 9 -|2026-03-02 flat 1 0 0 0.9 -' "$(om-score --by day "$DATA/format-5.om" | grep -v '	-	' | flat)"
    log 'e 2026-03-03T00:10 click'
    same '#click e clicks 9' "$(om-assign --resume "$DATA/format-5.om" -f ctr --id id log | answers)"
}
