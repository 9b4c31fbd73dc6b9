#!/usr/bin/env bats
# A few stray times move nothing. tests/unit/timeline.c has the rule itself.
load helpers

MONDAY=1772409600 # 2 March 2026

# traffic FROM TO [EACH]: the jobs of those hours after that Monday, one a minute or every EACH seconds.
traffic() {
    awk -v from="$1" -v to="$2" -v each="${3:-60}" -v monday="$MONDAY" 'BEGIN {
        print "id,time,site"
        for (t = from * 3600; t < to * 3600; t += each) printf "r%d,%d,news\n", t, monday + t
    }'
}

# spoil SEED: adds up to ten lines that are from an hour to a century off, and that no order takes.
spoil() {
    awk -F , -v seed="$1" '
        function chance() { seed = seed * 16807 % 2147483647; return seed / 2147483647 }
        function stray(time, sign) { printf "s%d,%.0f,none\n", ++n, time + sign * 3600 * exp(chance() * log(sign > 0 ? 876000 : 438000)) }
        NR == 1 { for (i = 0; i < 5; i++) chance() }
        NR == 2 { while (n < 3 && chance() < 0.5) stray($2, -1) }
        { print; last = $2 }
        NR > 30 && n < 7 && chance() < 0.002 { stray($2, chance() < 0.5 ? 1 : -1) }
        END { do stray(last, 1); while (n < 10 && chance() < 0.5) }'
}

make_sheet() {
    printf '%s\n' name,basis,speed,capacity,start,end,penalty,site,status \
        'long,CPM,5,9000,2026-03-02,2026-03-29,10,news,' "open,CPM,1,unlimited,,,,news,${1:-}" > sheet
}

options=(-M sheet --contracts --time time --id id --match site)

@test "strays change neither the reports, nor the forecast, nor the date of an edit" {
    outcome() {
        make_sheet
        rm -f journal
        om-assign -a greedy "${options[@]}" --journal journal "$1" > out
        om-score journal | grep -E '^(value|owed)'
        holds "$(om-score journal | key ratio) > 0.99"
        om-score --by week journal | grep '^2026-03-02.[lo]'
        om-forecast "${options[@]}" "$1"
        make_sheet paused
        traffic 72 75 | om-assign "${options[@]}" --journal journal 2>&1 > out | grep -o 'for jobs after [^ ]*'
        om-score --delivery journal
    }
    traffic 0 72 > clean
    outcome clean > expected 2> err
    empty err
    for seed in $(seq $((12 * ${OM_EFFORT:-1}))); do
        spoil "$seed" < clean > log
        outcome log 2> err | diff expected -
        grep -q "^om-assign: $(grep -c ^s log) jobs* ha.* stray time.* from 2026-03-02T00:00:00Z to 2026-03-04T23:59:00Z" err
    done
}

@test "a stray job is billed by its own time, and keeps its terms after an edit" {
    make_sheet
    { traffic 0 24 && echo x,2026-04-20,news; } | om-assign -a greedy "${options[@]}" --journal journal > out 2> err
    make_sheet paused
    traffic 24 1200 3600 | om-assign "${options[@]}" --journal journal > out 2> err
    same 'x r4233600' "$(awk '$4 > "2026-03-03" && $5 == "open" { print $2 }' journal | xargs)"
    same 2 "$(om-score --by day journal 2> err | awk '$1 == "2026-04-20" && $2 == "open" { print $3 }')"
}

@test "with hundreds of strays, an order keeps its old terms only for its own" {
    make_sheet
    traffic 0 48 5 | awk -F , -v OFS=, 'NR % 120 == 50 { $2 += 3 * 86400 + 1; $3 = NR == 50 ? "news" : "none" } 1' > log
    om-assign -a greedy "${options[@]}" --journal journal log > out 2> err
    sed -i.bak '2s/$/paused/; 3s/$/paused/' sheet
    traffic 48 130 | om-assign "${options[@]}" --journal journal > out 2> err
    same - "$(rows < out | cut -f 5 | sort -u)"
    same 1 "$(awk '$4 > "2026-03-04" && $5 != "-"' journal | rows | grep -c '')"
}

@test "the jobs after an outage of three days are no strays" {
    make_sheet
    { traffic 0 96 && traffic 168 169 | sed 1d; } > log
    om-assign -a greedy "${options[@]}" --journal journal log > out 2> err
    empty err
    make_sheet paused
    fails 0 'for jobs after 2026-03-09T00:59:00Z' om-assign "${options[@]}" --journal journal /dev/null
}

@test "lines dated half a year early do not cost a plan" {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet 16 14000 > sheet
    week_log 14000 1 > clean
    # shellcheck disable=SC2086,SC2154 # the options are several words, and weeks.sh sets them
    earns() { om-assign -M sheet $week_options --cap "$1" 2> err | om-score 2> err | key value; }
    for lines in 2,7 3000,3009; do
        sed "${lines}s/^2026-03/2025-09/" clean > log
        holds "$(earns log) >= 0.996 * $(earns clean)"
    done
}

@test "a log that is far out of order gets a note, where its order matters" {
    make_sheet
    traffic 0 24 > log
    { head -n 1 log && sed 1d log | sort -t , -k 2,2nr; } > newest-first
    { cat log && sed '1d; s/^r/b/' log; } > two-servers
    for input in newest-first two-servers; do
        fails 0 'far out of the order of their times, .* sort the log by time' om-assign "${options[@]}" $input
        om-score out > score 2> err
        empty err
    done
}

@test "om-forecast learns from the old journal of --after" {
    printf '%s\n' name,basis,speed,capacity,start,end,site 'a,CPM,5,99000,2026-03-02,2026-03-15,' > sheet
    traffic 0 168 | om-assign -a greedy "${options[@]}" --journal old > out
    traffic 168 169 | om-assign -a greedy "${options[@]}" --journal new --after old > out
    printf '%s\n' 'machine-file sheet' contracts 'time time' 'id id' 'match site' 'after old' > service
    same 'a 88860 10020' "$(om-forecast --options service new | rows | cut -f 1-3 | flat)"
    same 'a 88920 10080' "$(om-forecast --options service old | rows | cut -f 1-3 | flat)"
    fails 0 'less than a week of its own; .* --after' om-forecast new
}
