#!/usr/bin/env bats
# Machines that buy a share of their jobs, and the price of a day.
# shellcheck disable=SC2154 # events.bash sets variables
load helpers
load events

assign() { om-assign -M sheet -f ctr --id id --time time --contracts "$@"; }

# Filters a stream to the jobs that each machine got.
counts() { rows | awk '{ n[$(NF - 1)]++ } END { for (name in n) print name, n[name] }' | sort | paste -s -d '|' -; }

# invoice NAME STREAM...: what the machine pays for each day.
invoice() {
    local stream
    for stream in "${@:2}"; do om-score --by day "$stream" 2> /dev/null; done |
        awk -v name="$1" '$2 == name { paid[$1] += $6 } END { for (day in paid) print day, paid[day] }' | sort | cut -d ' ' -f 2 | paste -s -d ' ' -
}

@test "under every algorithm a sponsorship is within a job of its share, whatever others pay" {
    orders cheap,CPM,1,30%, free,CPC,0,7%, rich,CPM,100,unlimited,
    traffic 1000 60 > log
    for algorithm in greedy ranking balance msvv 'planned --until 2026-03-03'; do
        # shellcheck disable=SC2086 # an algorithm may have an option
        assign --reserve bid/1000 -a $algorithm log > run 2> err
        empty err
        same 'cheap 300|free 70|rich 630' "$(counts < run)"
        rows < run | awk '{ n[$(NF - 1)]++ } (n["cheap"] - 0.3 * NR) ^ 2 > 1 || (n["free"] - 0.07 * NR) ^ 2 > 1 { exit 1 }'
        same '63.3 63.3 63.3' "$(om-score run | key value) $(om-score run | key bound) $(om-opt run)"
    done
    same '#om 5' "$(head -n 1 run | cut -f 1,2 | tr '\t' ' ')"
    same 'cheap 30% 1000 300 300 0 rich|free 7% 1000 70 70 0 rich' "$(om-score --why run | grep % | flat)"
}

@test "shares of over 100% are cut in proportion, with a note, and the pace shows it" {
    orders a,CPM,1,70%, b,CPM,1,50%, c,CPM,1,40%, rich,CPM,100,unlimited,
    traffic 1600 10 > log
    assign -a greedy log > run 2> err
    same 'a 700|b 500|c 400' "$(counts < run)"
    grep -q '1600 jobs whose sponsorships add up to over 100%.*log:2' err
    same '0.625000' "$(om-score --by day run 2> err | awk '$2 ~ /^[abc]$/ { print $7 }' | sort -u)"
    orders a,CPM,1,70%, b,CPM,1,20%, c,CPM,1,10%, rich,CPM,100,unlimited,
    same 'a 1120|b 320|c 160' "$(assign -a greedy log 2> err | counts)"
    empty err
}

@test "a sponsorship keeps its other limits, and does not make up for a day's cap" {
    printf '%s\n' name,basis,speed,capacity,daily_cap,budget a,CPM,1,50%,10, b,CPM,1000,25%,,30 rich,CPM,9000,unlimited,, > sheet
    traffic 200 864 > log
    assign -a greedy log > run
    same 'a 20|b 30|rich 150' "$(counts < run)"
    same 2 "$(rows < run | awk 'NR > 100 && NR <= 104 && $(NF - 1) == "a" { n++ } END { print n }')"
}

@test "CPD bills each day once, across restarts and --after, and a paid day needs no budget" {
    orders day,CPD,100,25%,250 rest,CPM,1,unlimited,
    traffic 400 864 > log
    assign -a greedy log > run
    same '100 100 50 0' "$(invoice day run)"
    same 'day 75|rest 325' "$(counts < run)"
    same 250.325 "$(om-opt run)"
    head -n 151 log | assign -a greedy --journal old > /dev/null
    cp old journal
    assign --journal journal log > /dev/null 2> err
    cmp journal run
    assign -a greedy --journal new --after old log > /dev/null 2> err
    same '100 100 50 0' "$(invoice day old new)"
}

@test "under --event the first view of a day pays for it, also if the job is of an older journal" {
    orders day,CPD,100,100%,
    log 'a 10:00' 'b 10:01' 'b 10:02 view' 'a 10:03 click' 'c 23:59' 'd 2026-03-03T00:01' 'c 2026-03-03T00:02 view' \
        'e 2026-03-04T09:00' 'e 2026-03-04T09:01 click'
    om-assign "${EVENTS[@]}" -a greedy log > run 2> err
    same '#view b day 100|#click a day 0|#view c day 0|#click e day 100' "$(grep -e '^#view' -e '^#click' run | answers)"
    same '100 0 100' "$(invoice day run)"
    for lines in 3 4 6 9; do
        rm -f old new
        head -n $lines log | om-assign "${EVENTS[@]}" -a greedy --journal old > /dev/null 2> err
        { head -n 1 log && tail -n +$((lines + 1)) log; } | om-assign "${EVENTS[@]}" -a greedy --journal new --after old > /dev/null 2> err
        same '100 0 100' "$(invoice day old new)"
    done
}

@test "an edit may add a sponsorship, or change its share" {
    orders rich,CPM,100,unlimited,
    traffic 300 60 > log
    head -n 101 log | assign -a greedy --journal journal > /dev/null
    same 4 "$(head -n 1 journal | cut -f 2)"
    orders rich,CPM,100,unlimited, day,CPD,7,10%,
    same 'day 10|rich 90' "$(head -n 201 log | assign --journal journal 2> err | counts)"
    same 5 "$(head -n 1 journal | cut -f 2)"
    orders rich,CPM,100,unlimited, day,CPD,7,50%,
    same 'day 50|rich 50' "$(assign --journal journal log 2> err | counts)"
    grep -q "'day' has a new share" err
    same '2026-03-02 day 60 0' "$(om-score --by day journal | grep 'day.*1.000000$' | cut -f 1-4 | flat)"
    same '31 31' "$(om-score journal | key value) $(om-opt journal)"
}

@test "if a rival can bar a sponsorship, om-score takes the run's jobs as given, and om-opt says that it cannot" {
    printf '%s\n' name,basis,speed,capacity,category sponsor,CPD,2,25%,cars rival,CPM,1000,unlimited,cars > sheet
    traffic 8 60 | awk '{ print $0 "," (NR == 1 ? "page" : NR) }' > log
    assign --page page -a greedy log > run
    same '8 8' "$(om-score run | key value) $(om-score run | key bound)"
    holds "$(om-opt run 2> err) >= 9"
    grep -q 'the bound may be far too high' err
}

@test "the plan foresees a sponsorship that starts later" {
    printf '%s\n' name,basis,speed,capacity,start,end,pacing order,CPM,1,1000,2026-03-02,2026-03-05,free \
        takeover,CPD,9,100%,2026-03-04,2026-03-05, > sheet
    traffic 2880 120 > log
    assign --reserve bid/5000 --history log log > run
    holds "$(om-score --delivery run | awk '$1 == "order" { print $4 }') >= 970"
}

@test "the forecast takes a sponsorship's jobs out of the others' room" {
    printf '%s\n' name,basis,speed,capacity,budget,end order,CPM,5,500,,2026-03-04 day,CPD,100,30%,,2026-03-04 > sheet
    traffic 1000 86.4 | awk -F , -v OFS=, 'NR > 1 { $2 = sprintf("%d", 1772409600 + (NR - 2) * 86.4) } 1' > log
    forecast() { om-forecast -M sheet -f ctr --time time --contracts log | rows | sort | flat; }
    same 'day 600 2000 600 0 1500|order 500 2000 500 0 1400' "$(forecast)"
    sed -i.bak 's/30%,/30%,100/' sheet
    same 'day 600 2000 300 300 1500|order 500 2000 500 0 1700' "$(forecast)"
    sed -i.bak 's/30%,100/100%,/' sheet
    same 'day 2000 2000 2000 0 2000|order 500 2000 0 500 0' "$(forecast)"
}

@test "a share is read as other numbers are, and a bad one is refused with its line and an example" {
    traffic 80 60 > log
    printf '%s\n' 'name;speed;capacity' 'a;1,5;12,5%' 'b;2;25 %' > sheet
    same '- 50|a 10|b 20' "$(assign -a greedy log | counts)"
    for share in 0% 100.5% 250%; do
        orders "a,CPM,1,$share,"
        fails 1 'sheet:2: .*not a share.*like 25%' assign log
    done
    for share in -5% half% %; do
        orders "a,CPM,1,$share,"
        fails 1 'sheet:2: .*like 25%' assign log
    done
    orders a,CPM,1,25%,
    fails 1 'sheet:2: .*is a share.*--contracts.*as in 2500' om-assign -M sheet -f ctr --time time log
    orders a,CPD,1,500,
    fails 1 'sheet:2: .*needs a share.*as in 25%' assign log
    fails 1 'sheet:2: .*needs a share.*as in 25%' om-assign -M sheet -f ctr --time time log
    orders a,CPD,1,25%,
    fails 1 'sheet:2: .*give --time' om-assign -M sheet -f ctr --contracts log
}

@test "a stream's share and basis are checked as a sheet's are" {
    orders a,CPD,1,25%,
    traffic 4 60 | assign -a greedy > run
    sed 's/share=0.25/share=2/' run > bad
    fails 1 'share=2' om-score bad
    sed 's/unlimited/7/' run > bad
    fails 1 'needs an unlimited capacity' om-score bad
    sed 's/	term:share=0.25//' run > bad
    fails 1 'needs a share' om-score bad
    sed '1s/5/3/' bad > older
    fails 1 'needs a share' om-score older
}
