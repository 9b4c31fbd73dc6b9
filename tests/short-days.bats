#!/usr/bin/env bats
# Days on which an order may run only briefly: the ceiling, the pace and the forecast.
load helpers

MONDAY=1772409600 # 2 March 2026

# hourly DAYS [JOBS]: a log of so many days from that Monday, with one job an hour or so many.
hourly() {
    awk -v days="$1" -v each="${2:-1}" -v monday="$MONDAY" 'BEGIN {
        print "id,time"
        for (i = 0; i < 24 * days * each; i++) printf "r%d,%d\n", i, monday + i * 3600 / each
    }'
}

# order GOAL START END [HOURS]
order() {
    printf '%s\n' name,basis,speed,capacity,start,end,hours "a,CPM,5,$1,$2,$3,${4:-}" > sheet
}

assign() { om-assign -M sheet --contracts --time time --id id "$@"; }

# by_day FIELD [OPTION]...: a column of a's rows in the daily report. 3 is billed, and 7 the pace.
by_day() {
    assign "${@:2}" log | om-score --by day | awk -v field="$1" '$2 == "a" { print $field }' | xargs
}

@test "a short last day is not needed to reach the goal" {
    hourly 3 10 > log
    order 100 '2026-03-02 00:30' '2026-03-03 00:30'
    same '100 0' "$(by_day 3 -a greedy)"
    order 100 2026-03-02 '2026-03-04 12:00'
    same '44 44 12' "$(by_day 3 -a greedy)"
}

@test "a day weighs as many minutes as its hours have" {
    hourly 3 10 > log
    order 40 2026-03-02 2026-03-08 'Mon 18:00-02:00'
    same '33 7' "$(by_day 3 -a greedy)"
    same '1.100000 1.000000' "$(by_day 7 -a greedy)"
}

@test "a short first day keeps the ceiling of a whole one, but is due only its minutes" {
    hourly 2 100 > log
    order 100 '2026-03-02 18:00' 2026-03-03
    same '55 45' "$(by_day 3 -a greedy)"
    same '2.750000 1.000000' "$(by_day 7 -a greedy)"
}

@test "a change of summer time makes no day short, even at midnight" {
    [ -f /usr/share/zoneinfo/America/Havana ] || skip 'there is no zone database'
    hourly 30 10 > log
    order 100 2026-03-28 2026-03-29
    same '55 45' "$(by_day 3 -a greedy --zone Europe/Berlin)"
    order 100 2026-03-08 2026-03-09
    same '55 45' "$(by_day 3 -a greedy --zone America/Havana)"
    same '1.100000 1.000000' "$(by_day 7 -a greedy --zone America/Havana)"
}

@test "the forecast sets aside only a short day's part of a goal" {
    hourly 7 10 > log
    order 250 2026-03-09 '2026-03-10 06:00'
    echo 'offer,CPM,1,1,2026-03-10,2026-03-10 06:00,' >> sheet
    om-forecast -M sheet --contracts --time time log > out
    same 'a 250 300 250 0 299|offer 1 60 1 0 10' "$(flat < out)"
}

# Release 1.5.0 wrote these from the first 20 jobs of this log, when the ceiling of that day was 11.
@test "a journal from before short days counted restarts, and keeps its decisions" {
    hourly 2 > log
    order 20 2026-03-02 '2026-03-03 01:00'
    for algorithm in planned greedy; do
        cp "$DATA/short-day-$algorithm.om" journal
        assign --journal journal log > out 2> err
        head -n 23 journal | cmp - "$DATA/short-day-$algorithm.om"
        same 48 "$(om-score journal | key jobs)"
    done
    same 16 "$(om-score journal | key assigned)" # 11, and then each job until the end
}

@test "such a journal is still refused if a gain has been altered" {
    hourly 2 > log
    order 20 2026-03-02 '2026-03-03 01:00'
    sed '5s/0.005$/0.004/' "$DATA/short-day-greedy.om" > journal
    fails 1 'journal:5: the replay makes another decision' assign --journal journal log
}

@test "planned fills an order whose last day is short" {
    hourly 7 60 > log
    order 1000 '2026-03-02 00:30' '2026-03-03 00:30'
    same 1000 "$(assign log | om-score | key assigned)"
    order 400 2026-03-02 2026-03-08 'Fri 18:00-02:00'
    same 400 "$(assign log | om-score | key assigned)"
}

# A newsletter goes out on four Tuesdays, the last of which is the 23rd of the order's 28 days.
@test "a note says that the ceiling has kept an order short, and the hours that it names mend that" {
    hourly 28 10 | awk -F , -v monday="$MONDAY" 'NR == 1 || int(($2 - monday) / 86400) % 7 == 1' > log
    order 280 2026-03-02 2026-03-29
    for algorithm in greedy planned; do
        assign -a $algorithm log > run 2> err
        grep -q "machine 'a' is kept short by the ceiling .* column hours, as 'Tue'" err
        om-score --why run > out 2> why
        same "$(cut -d : -f 2- err)" "$(cut -d : -f 2- why)"
    done
    same 253 "$(assign -a greedy log 2> err | om-score 2> err | key assigned)"
    order 280 2026-03-02 2026-03-29 Tue
    for algorithm in greedy planned; do
        assign -a $algorithm log > run 2> err
        same 280 "$(om-score run 2>> err | key assigned)"
        empty err
    done
}

@test "that note is not for an order that is still running, or that had too few jobs" {
    hourly 20 10 > log
    order 280 2026-03-02 2026-03-29
    assign -a greedy log > run 2> err
    empty err
    hourly 28 | awk -F , -v monday="$MONDAY" 'NR == 1 || int(($2 - monday) / 86400) % 7 == 1' > log
    assign -a greedy log > run 2> err
    empty err
}

@test "if the jobs stop before an order's end, the note says to end it sooner" {
    { hourly 20 10; hourly 31 10 | tail -n 20; } > log
    order 280 2026-03-02 2026-03-29
    assign -a greedy log > run 2> err
    grep -q "machine 'a' is kept short by the ceiling .* end it sooner" err
}
