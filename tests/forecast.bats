#!/usr/bin/env bats
# om-forecast.

load helpers

# days COUNT [JOBS]: a log of so many days from Monday, 2 March 2026, each with 100 jobs or so many.
# They are evenly spaced, on the sites a and b in turn, and of 10 users.
days() {
    awk -v days="$1" -v each="${2:-100}" 'BEGIN {
        print "time,site,size,bid,user"
        for (i = 0; i < days * each; i++)
            printf "%d,%s,0.01,0.002,u%d\n", 1772409600 + i * 86400 / each, i % 2 ? "b" : "a", i % 10
    }'
}

# orders ROW...: each is name,speed,capacity,start,end,site with days of March, and then any terms.
orders() {
    echo "name,speed,capacity,start,end,site${TERMS:+,$TERMS},basis"
    printf '%s\n' "$@" | awk -F , -v OFS=, '{ for (i = 4; i <= 5; i++) if ($i) $i = sprintf("2026-03-%02d", $i); print $0, "CPM" }'
}

forecast() {
    om-forecast -M sheet --match site --time time -f size "$@" | flat
}

@test "the room agrees with a plain maximum flow, and an offer of that much harms nobody" {
    for seed in $(seq $((60 * ${OM_EFFORT:-1}))); do
        awk -v seed="$seed" -v write=1 -f "$ROOT/tests/room.awk"
        om-forecast -M sheet --contracts --match site --time time log 2> err |
            awk -v seed="$seed" -f "$ROOT/tests/room.awk" > wrong
        empty wrong || { cat sheet; return 1; }
    done
}

@test "the best plan fills the dearer order, but the room of each spares the other" {
    days 7 > log
    orders dear,5,400,9,15,* cheap,3,500,9,15,* house,1,unlimited,9,15,b > sheet
    same 'dear 400 700 400 0 200|cheap 500 700 300 200 300|house unlimited 350 0 0 0' "$(forecast log)"
    same 'dear 400 1400 400 0 900|cheap 500 1400 500 0 1000|house unlimited 700 500 0 500' "$(forecast --volume 2 log)"
    same '#machine left eligible expected short room' "$(om-forecast -M sheet --time time log 2> err | head -n 1 | tr '\t' ' ')"
}

@test "an offer with any goal or rate shows the same room, and an idle order keeps nothing" {
    days 7 > log
    for offer in 9,100000 9,1 0,0; do
        TERMS=status orders signed,3,500,9,15,*, "offer,$offer,9,15,b," off,9,300,9,15,*,paused > sheet
        forecast log | tr '|' '\n' > out
        same '350 200' "$(awk '$1 == "offer" { print $3, $6 }' out)"
        same 'off 300 0 0 300 0' "$(grep '^off ' out)"
    done
}

@test "a paced order keeps its share of each day, and one that is free makes way" {
    days 7 > log
    for case in 'even 30' 'frontloaded 30' 'free 100'; do
        TERMS=pacing orders "signed,3,490,9,15,*,${case% *}" offer,1,1,9,9,*,free > sheet
        same "${case#* }" "$(forecast --contracts log | sed 's/.* //')"
    done
    orders signed,3,490,9,15,* offer,1,1,9,9,* > sheet
    same 100 "$(forecast log | sed 's/.* //')"
}

@test "a paced order cannot make up in advance for days that a dearer one will take" {
    days 7 > log
    TERMS=pacing orders dear,9,600,11,16,*,free paced,3,400,9,12,*,even > sheet
    same 'paced 400 400 200 200' "$(forecast --contracts log | sed 's/.*|//; s/ [0-9]*$//')"
    TERMS=pacing orders dear,9,600,11,16,*,free paced,3,200,9,12,*,even > sheet
    same 'paced 200 400 110 90' "$(forecast --contracts log | sed 's/.*|//; s/ [0-9]*$//')"
}

@test "the exchange takes what an order would pay less for, but leaves its room" {
    days 7 > log
    orders cheap,1,300,9,15,* > sheet
    same 'cheap 300 700 0 300 700' "$(forecast --reserve bid log)"
}

@test "budgets, clicks, daily limits, hours and frequency caps count" {
    days 7 > log
    row() { TERMS=$1 orders "a,5,$2,9,15,*,$3" > sheet && forecast --contracts --user user log; }
    same 'a 200 700 200 0 700' "$(row budget '' 1)"
    same 'a 300 700 300 0 700' "$(row unit 3 clicks)"
    same 'a 100000000000 700 700 99999999300 700' "$(row delivered 100000000003 3)"
    same 'a 200 700 200 0 700' "$(row delivered 500 300)"
    same 'a 500 700 70 430 70' "$(row daily_cap 500 10)"
    same 'a 500 700 140 360 140' "$(row daily_budget 500 0.1)"
    same 'a 500 250 250 250 250' "$(row hours 500 'Mon-Fri 0-12')"
    same 'a 500 700 210 290 210' "$(row frequency 500 3/day)"
}

@test "a log is moved on by weeks, or by days if it is shorter, and several are averaged" {
    orders monday,1,9,16,16,* tuesday,1,9,17,17,* | sed 's/-03-/-06-/g; s/06-16/06-15/g; s/06-17/06-16/g' > sheet
    eligible() { om-forecast -M sheet --time time "$@" 2> err | rows | cut -f 3 | flat; }
    busy_mondays() { awk -F , '1; NR > 1 && int(($1 - 1772409600) / 86400) % 7 == 0'; }
    days 7 | busy_mondays > log
    same '200|100' "$(eligible log)"
    same '200|100' "$({ head -n 1 log; sed 1d log | sort -r; } | eligible)"
    same '150|100' "$({ cat log; days 14 | sed 1,701d; } | eligible)"
    same '125|125' "$(days 4 | busy_mondays | eligible)"
    same '100|100' "$(days 1 | eligible)"
    # Neither a last day that is not over nor a line from another time thins the traffic out.
    same '1000|1000' "$(days 3 1000 | head -n 2301 | eligible)"
    same '1000|1000' "$({ days 7 1000; echo 0,a,1,1,u; echo 1770000000,a,1,1,u; } | eligible)"
    # A site that is open for one hour a day still has a whole week.
    same '8|4' "$(awk -F , 'NR == 1 || $1 % 86400 >= 43200 && $1 % 86400 < 46656' log | eligible)"
}

@test "--from and --until cut the future, in the zone, and a paced order then gets its share" {
    days 7 > log
    orders a,5,700,9,22,* > sheet
    same 'a 700 700 350 350 700' "$(forecast --contracts --until 2026-03-15 log)"
    same 'a 700 300 300 400 300' "$(forecast --from 2026-03-20 log)"
    same 'a 700 50 50 650 50' "$(forecast --from '2026-03-20 06:00' --until '2026-03-20 18:00' log)"
    # Summer time takes an hour from this day.
    days 7 240 > log
    orders a,5,999,29,29,* > sheet
    same 'a 999 230 230 769 230' "$(forecast --zone Europe/Berlin log)"
}

@test "a journal's decisions count as delivered, with its own sheet or another" {
    days 7 > log
    orders a,5,1000,2,15,a b,4,200,2,15,b > sheet
    om-assign -a greedy --cap -M sheet --match site --time time -f size --journal journal log > out
    same 'a 650 350 350 300 350|b 0 350 0 0 350' "$(om-forecast journal | flat)"
    same "$(om-forecast journal)" "$(tr '\t' ' ' < journal | om-forecast)"
    orders a,5,400,2,15,b new,1,9,9,15,* > other
    same 'a 50 350 50 0 350|new 9 700 9 0 650' "$(om-forecast -M other journal | flat)"
    same 'a 50 350 50 0 350|new 9 700 9 0 650' "$(forecast -M other -f ctr --id request journal)"
}

@test "each market has its own traffic" {
    days 7 > log
    printf '%s\n' name,speed,capacity,end,market x,1,400,2026-03-15,a y,1,100,2026-03-15,b z,1,5,2026-03-15,c > sheet
    same 'x 400 350 350 50 350|y 100 350 100 0 350|z 5 0 0 5 0' \
        "$(om-forecast -M sheet --market site --time time -f size log | flat)"
}

@test "with no times, no jobs or no future it refuses, and says why" {
    days 7 > log
    orders a,5,400,9,15,* > sheet
    fails 2 'needs the times of the jobs; .*--time' om-forecast -M sheet -f size log
    head -n 1 log > none
    fails 1 'no jobs to forecast from' om-forecast -M sheet --time time none
    fails 1 'no future.*--until is at 2026-03-06T00:00:00Z' om-forecast -M sheet --time time --until 2026-03-05 log
    fails 1 'no future.*the last end is at 2026-03-16T00:00:00Z' om-forecast -M sheet --time time --from 2026-04-01 log
    fails 1 'limit of 3660 days' om-forecast -M sheet --time time --until 9999-12-31 log
    fails 1 'no machine has an end.*--until' om-forecast --speeds 2,1 -f size --time time log
    seq 10001 > many
    fails 1 'limit of 10000 machines' om-forecast -M many -f size --time time --until 2026-03-20 log
    fails 2 '--from takes a date' om-forecast -M sheet --time time --from soon log
    fails 2 '--volume takes' om-forecast -M sheet --time time --volume 0 log
    empty out
}
