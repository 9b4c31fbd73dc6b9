#!/usr/bin/env bats
# --event and --window: what is billed, and how the reports show it.
# shellcheck disable=SC2154 # events.bash sets variables
load helpers
load events

decide() { om-assign "${EVENTS[@]}" -a greedy "$@" log 2> err | tee run | answers; }

@test "CPM pays at the first view, and CPC at the first click or what is left of its budget" {
    orders cpm,CPM,50,1, cpc,CPC,0.75,,1
    log 'a 10:00' 'b 10:01' 'c 10:02' 'd 10:02' 'a 10:03 view' 'a 10:04 click' 'b 10:05 view' 'b 10:06 click' \
        'c 10:07 click' 'd 10:08 click'
    same 'a cpm 0.05|b cpc 0.0075|c cpc 0.0075|d cpc 0.0075|#view a cpm 0.05|#click a cpm 0|#view b cpc 0|'\
'#click b cpc 0.75|#click c cpc 0.25|#click d cpc 0' "$(decide)"
    grep -q '1 event not paid for.*log:11' err
    same 'machines 2|jobs 4|assigned 4|value 1.05' "$(om-score run | flat)"
    same '2026-03 cpc 3 0 3 1 -|2026-03 cpm 1 0 1 0.05 -|2026-03 - 0 0 0 0 -' "$(om-score --by month run | flat)"
}

@test "an open job counts towards a limit, and one with no view stops counting when its window closes" {
    orders a,CPM,1000,2,
    log 'seen 10:00' 'blocked 10:01' 'seen 10:02 view' 'waits 11:00' 'next 11:01' 'full 11:02'
    same 'seen a 1|blocked a 1|#view seen a 1|waits - 0|next a 1|full - 0' "$(decide)"
    same 'a 2 3 1 1 0 1' "$(om-score --delivery run | flat)"
    same 'seen a 1|blocked a 1|#view seen a 1|waits a 1|next - 0|full - 0' "$(decide --window 30)"

    printf '%s\n' name,speed,capacity,frequency a,100,9,1/day > sheet
    same 'seen a 1|blocked - 0|#view seen a 0|waits - 0|next - 0|full - 0' "$(decide --user u --default u=ann)"
    log 'blocked 10:00' 'waits 10:59' 'next 11:00'
    same 'blocked a 1|waits - 0|next a 1' "$(decide --user u --default u=ann)"
}

@test "a goal of clicks counts real ones" {
    printf '%s\n' name,speed,capacity,unit a,2,1,clicks > sheet
    log 'a 10:00' 'b 10:01' 'a 10:02 view' 'b 10:03 click' 'c 10:04'
    same 'a a 0.02|b a 0.02|#view a a 0|#click b a 2|c - 0' "$(decide)"
    same 'a 1 2 2 0 0 2' "$(om-score --delivery run | flat)"
}

@test "an event that is repeated, late, early, unknown or for no machine changes nothing, and is counted" {
    orders a,CPM,1000,2,
    log 'a 10:00 view' 'a 10:00' 'b 10:00' 'none 10:00' 'a 10:01 click' 'a 10:02 view' 'a 10:03 click' \
        'none 10:04 view' 'other 10:05 view' 'b 11:00 view'
    same '#view a - 0|a a 1|b a 1|none - 0|#click a a 1|#view a a 0|#click a a 0|#view none - 0|#view other - 0|'\
'#view b a 0' "$(decide)"
    om-score run > /dev/null 2> scored
    for notes in err scored; do
        grep -q '2 events repeated' $notes
        grep -q '1 event too late' $notes
        grep -q '1 event for a job that no machine got' $notes
        grep -q '2 events for a job that is unknown' $notes
    done
}

@test "a pause of any length closes the windows at once, but strays lose no event and free no slot" {
    orders a,CPM,1000,30,
    for stray in 2026-03-02T12:00 2026-04-02T10:00 2099-01-01T00:00 1970-01-01T00:00; do
        # shellcheck disable=SC2046 # each word is a row
        (IFS=$'\n' && log $(seq -f 'j%g 10:00' 30) $(seq -f "s%g $stray" 10) 'waits 10:01' $(seq -f 'j%g 10:02 view' 30))
        decide | has 'waits - 0'
        same 30 "$(om-score run | key value)"
    done
    # shellcheck disable=SC2046
    (IFS=$'\n' && log $(seq -f 'j%g 10:00' 30) 'first 2026-05-01T10:00')
    decide | has 'first a 1'
}

@test "an event belongs to the day of its job, in the report and for a daily budget" {
    printf '%s\n' name,speed,daily_budget a,3,4 > sheet
    log 'a 23:58' 'b 23:59' 'c 2026-03-03T00:01' 'a 2026-03-03T00:02 click' 'b 2026-03-03T00:03 click' 'c 2026-03-03T00:04 click'
    decide > /dev/null
    same '2026-03-02 a 2 0 2 4 -|2026-03-03 a 1 0 1 3 -' "$(om-score --by day run | grep '	a	' | flat)"
}

@test "no report has a bound, and the other programs pass over the events with a note" {
    orders a,CPM,1000,9,
    log 'a 10:00' 'b 10:01' 'b 10:02 view'
    decide > /dev/null
    same $'#jobs\tvalue\n1\t0\n2\t1' "$(om-score --every 1 run)"
    same $'#market\tmachines\tjobs\tassigned\tvalue\n-\t1\t2\t2\t1' "$(om-score --by market run)"
    same 'a 9 2 1 - - -' "$(om-score --why run | flat)"
    same 1 "$(om-score "${EVENTS[@]}" --jobs log run | key value)"
    fails 2 'hindsight cannot know' om-score --worst run
    for input in "${EVENTS[*]} log" run; do
        # shellcheck disable=SC2086 # these are several words
        same 2 "$(om-opt $input 2> err)"
        grep -q '1 event passed over' err
        # shellcheck disable=SC2086
        same 'greedy 1 1.000000' "$(om-compare -a greedy $input 2> err | cut -f 1-3 | flat)"
        grep -q '1 event passed over' err
    done
    same 2 "$(om-opt --assignment run | om-score | key value)"
}

@test "awk sees the same jobs as before, and a stream is billed alike with blanks or decided anew" {
    orders a,CPM,1000,200, b,CPC,5,,90
    traffic 600 60 | with_events > log
    decide > /dev/null
    same 600 "$(rows < run | wc -l | tr -d ' ')"
    same "$(om-score run)" "$(awk '{ $1 = $1; print }' run | om-score)"
    om-assign -a greedy run | cmp - run
    om-assign "${EVENTS[@]}" -a greedy --append log > served
    same "$(om-score --by day run)" "$(om-score "${EVENTS[@]}" --machine machine --by day served)"
    rows < run | sed '1i\
#om	4	time=time\
#machine	a	1000	200	term:basis=CPM\
#machine	b	5	unlimited\
#view	j1	is a comment here' | om-score | has '^bound'
    grep -v '^#[vc]' run | om-score 2>&1 | has 'no views or clicks'
}

@test "an event needs no other cell or column, in CSV or JSON, and a job needs no cell of events" {
    printf '%s\n' name,basis,speed,capacity,site a,CPM,1000,9,news b,CPC,1,9,news > sheet
    printf '%s\n' ctr,site,time,id 0.1,news,2026-03-02T10:00,a 0.1,news,2026-03-02T10:00,b > jobs.csv
    printf '%s\n' id,event,time a,VIEW,2026-03-02T10:01 > views.csv
    printf '%s\n' '{"event":"click","id":"b","time":"2026-03-02T10:02"}' > clicks.json
    printf '{"id":"%s","time":"2026-03-02T10:03","ctr":0.1,"site":"news"%s}\n' c ',"event":"request"' d ',"event":null' > jobs.json
    same 'a a 1|b a 1|#view a a 1|#click b a 1|c a 1|d a 1' \
        "$(om-assign "${EVENTS[@]}" -a greedy --match site jobs.csv views.csv clicks.json jobs.json 2> err | answers)"
    empty err
    same '{"event":"click","id":"b","time":"2026-03-02T10:02","machine":"a","gain":1}' \
        "$(om-assign "${EVENTS[@]}" -a greedy --match site --append jobs.csv clicks.json | tail -n 1)"
    echo c,,2026-03-02T10:02 >> views.csv
    fails 1 "no column is named 'site'" om-assign "${EVENTS[@]}" -a greedy --match site views.csv
}

@test "a bad event is refused, or skipped and counted" {
    orders a,CPM,1000,9,
    while IFS='|' read -r row message; do
        printf '%s\n' id,time,event,ctr a,2026-03-02T10:00,,0.1 "$row" a,2026-03-02T10:01,view > log
        fails 1 "log:3: $message" om-assign "${EVENTS[@]}" -a greedy log
        decide --skip-bad | has '^a a 1|a* - 0|#view a a 1$'
        grep -q '1 job with a bad event' err
        same 1 "$(om-score run | key value)"
    done <<'END'
a,2026-03-02T10:00,hover|event 'hover' in column 3 is neither view, click nor request
,2026-03-02T10:00,view|job '' in column 1 is empty
a,soon,click|time 'soon'
END
    printf '#view\ta\n' >> run
    fails 1 'lacks its job.s id, or a time' om-score run
    fails 2 'give --time and --id' om-assign -M sheet --time time --event event log
    fails 2 'name their column with --event' om-assign -M sheet --time time -f ctr --window 5 log
    for window in 0 -1 soon 1e9; do
        fails 2 'window takes a number' om-assign "${EVENTS[@]}" --window $window log
    done
}

@test "a stream of decisions keeps its own events and window, whatever a file of options says by now" {
    orders a,CPM,1000,9,
    log 'a 10:00' 'a 10:20 view'
    printf '%s\n' 'time time' 'id id' 'event event' 'window 5' > options
    decide > /dev/null
    same '1 0' "$(om-score --options options run | key value) $(om-score --window 5 run | key value)"
    sed '$d' log | om-assign -M sheet -f ctr --time time --contracts -a greedy > old
    same "$(om-score old)" "$(om-score --options options old)"
}

@test "older abbreviations keep their meaning beside --event, --window and --default" {
    printf '%s\n' name,speed,city,end 'a,2,"Bath, UK",2026-03-03' > sheet
    printf '%s\n' size,city,time '1,"Bath, UK",2026-03-02' > log
    for program in om-assign om-opt om-forecast; do
        $program -M sheet --match city --time time --w city log | cmp - <($program -M sheet --match city --time time --whole city log)
    done
    same '1 2 2 1.000000' "$(echo 1 | om-assign --speeds 2 | om-score --eve 1 | flat)"
}
