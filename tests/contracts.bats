#!/usr/bin/env bats
# --contracts: the columns, the limits, the score and the stream. tests/unit/contracts.c has the rest.
# shellcheck disable=SC2016 # dollars are money
load helpers

# 6 March 2026 is a Friday.
make_log() {
    printf '%s\n' at,who,size '2026-03-06 08:59,ann,1' '2026-03-06 09:00,ann,1' '2026-03-06 13:00,bob,1' \
        '2026-03-06 18:00,ann,1' '2026-03-07 01:30,ann,1' '2026-03-09 12:00,ann,1' > log
}

# served HEADINGS CELLS [OPTION]...: who gets each job of the log, with one order named a.
served() {
    printf 'name,speed,%s\na,1,%s\n' "$1" "$2" > sheet
    om-assign -a greedy -M sheet -f size --time at --contracts --user who "${@:3}" log > run 2> err || { cat err; return 1; }
    rows < run | awk -F '\t' '{ printf "%s", $(NF - 1) }'
}

# refused HEADINGS CELLS PATTERN [OPTION]...
refused() {
    printf 'name,speed,%s\na,1,%s\n' "$1" "$2" > sheet
    fails 1 "$3" om-assign -a greedy -M sheet -f size --contracts "${@:4}" log
}

@test "the last job pays what is left of a budget, or for the clicks that are left" {
    printf '%s\n' 0.4 0.4 0.4 0.4 > log
    gains() { om-assign -a greedy --contracts -M <(printf '%b' "$1") log | rows | cut -f 4 | flat; }
    same '2|2|1|0' "$(gains 'name,speed,budget\na,5,$5.00\n')"
    same '2|2|1|0' "$(gains 'name,speed,capacity,unit\na,5,1,Clicks\n')"
    same '0.01|0.01|0.005|0' "$(gains 'name,speed,basis,capacity,unit\na,10,CPM,1,clicks\n')"
    same '2|1|0|0' "$(gains 'name,speed,budget,delivered\na,5,5,2\n')"
    same '2|2|0|0' "$(gains 'name,speed,capacity,budget,delivered\na,5,3,5,1\n')"
    same '0.1|0.1|0.1|0' "$(gains 'name,speed,basis,budget\na,100,CPM,0.3\n')"
}

@test "frequency caps in every spelling" {
    make_log
    for cap in 1/day '1 per day' 1/24h '1 Impression every day' '1x a day' '1 per user per day' '"9/week, 1/d"'; do
        same a-a-aa "$(served capacity,frequency "9,$cap")"
    done
    same a-aaaa "$(served capacity,frequency '9,1/6 hours')"
    same aaa--a "$(served capacity,frequency '9,2/week')"
    same a-a-a- "$(served capacity,frequency '9,1/day; 2/month')"
    for none in '' - none Unlimited; do
        same aaaaaa "$(served capacity,frequency "9,$none")"
    done
    for bad in 3 1.5/day '1/30m' 1/0h 'day/3' '"1,000/day"' '1/day 2/week'; do
        refused capacity,frequency "9,$bad" "^om-assign: sheet:2: frequency '.*' in column 4 .* like 3/day" --time at --user who
    done
}

@test "hours in every spelling" {
    make_log
    for hours in 'Mon-Fri 9-17' 'monday to friday 9am-5pm' 'Weekdays 09:00–17:00' '"Mon,Fri 9-12:30, 1-5pm"' 9-5pm; do
        same -aa--a "$(served capacity,hours "9,$hours")"
    done
    same ---aa- "$(served capacity,hours '9,Fri 18:00-02:00')"
    same ----aa "$(served capacity,hours '9,Sat-Mon')"
    same a---a- "$(served capacity,hours '9,"Fri 8-9, Sat"')"
    same aaaa-- "$(served capacity,hours '9,Fri' --zone +03:00)"
    for bad in 9-5 7pm-11 '9-12 Mon 14-17' '9-17 on' '()' 9-25 Mon- 9 '9:5-17' 17-Sep; do
        refused capacity,hours "9,$bad" "^om-assign: sheet:2: hours '.*' in column 4 .* like Mon-Fri 9-17" --time at
    done
}

@test "days are those of the zone, and a heading may have a blank" {
    printf 'at,who,size\n2026-03-06T22:30Z,ann,1\n2026-03-06T23:30Z,ann,1\n' > log
    same a- "$(served 'capacity,Daily Cap' 9,1)"
    same aa "$(served 'capacity,Daily Cap' 9,1 --zone +01:00)"
}

@test "a term that cannot be read, or lacks what it needs, is refused at its cell" {
    make_log
    refused budget lots "sheet:2: budget 'lots' in column 3 .* like 2500"
    refused budget -5 "budget '-5' in column 3"
    refused budget 50% "budget '50%' in column 3"
    refused capacity,unit 9,days 'unit .* column 4 .* impressions or clicks.*--columns unit='
    refused capacity,pacing 9,smooth 'pacing .* column 4 .* even, frontloaded'
    refused capacity,daily_cap 9,2 'daily_cap .* column 4 needs the times.* --time'
    refused capacity,daily_cap 9,2.5 'daily_cap .* column 4 is not a whole number' --time at
    refused capacity,hours 9,9-17 'hours .* needs the times'
    refused capacity,frequency 9,1/day 'frequency .* needs the users.* --user' --time at
    refused capacity,frequency 9,1/day 'frequency .* needs the times' --user who
    refused capacity,start,pacing 9,2026-03-02,even 'pacing .* column 5 needs a start, an end' --time at
    refused budget,penalty 9,1 'penalty .* needs a goal of impressions'
}

@test "the columns count only under --contracts, which naming one implies" {
    printf '%s\n' 1 1 1 > log
    printf 'name,speed,capacity,Budget,Frequency\na,1,3,1.5,1.43\n' > sheet
    fails 0 "terms in 'Budget', 'Frequency' are kept only under --contracts" om-opt -M sheet --columns name=name log
    same 3 "$(cat out)"
    same 3 "$(om-opt -M sheet --columns name=name,budget=,frequency= log 2> err)"
    empty err
    same 1.5 "$(om-assign -a greedy -M sheet --columns budget=Budget,frequency= log | om-score | key value)"
    echo '{"name":"a","speed":1,"budget":2}' > sheet
    fails 0 "terms in 'budget'" om-opt -M sheet log
    printf 'name,speed,capacity,Budget\na,1,3,1\n' > sheet
    printf 'size,at\n1,2026-03-02\n1,2026-03-03\n' > log
    same 2 "$(om-assign -a greedy -M sheet --columns daily_budget=Budget --time at log | om-score | key value)"
}

@test "a limit of 0 and a job with no user each get a note" {
    printf 'at,who,size\n2026-03-06,,1\n2026-03-06,N/A,1\n2026-03-06,ann,1\n' > log
    same --a "$(served capacity,frequency 9,5/day)"
    grep -q '2 jobs with no user' err
    same --- "$(served capacity,budget 9,0)"
    grep -q '1 limit of 0' err
}

@test "an even order is held under 110% of its share, and exactly so" {
    { echo at,who,size; yes 2026-03-02,ann,1 | head -n 20; } > log || :
    count() { served capacity,start,end,pacing "100,2026-03-02,2026-03-12,$1" | tr -cd a | wc -c | tr -d ' '; }
    same '10 10 13 20 20' "$(count '') $(count Evenly) $(count frontloaded) $(count AS_FAST_AS_POSSIBLE) $(count free)"
}

@test "a penalty makes an order worth filling, even a free one, and om-score shows what is owed" {
    printf '%s\n' name,basis,speed,capacity,penalty,end makegood,CPM,0,3,5,2026-03-06 later,CPM,1,4,1,2026-03-20 > sheet
    printf 'at,bid\n2026-03-06,3\n2026-03-06,9\n2026-03-06,1\n' > log
    om-assign -a greedy -M sheet --time at --reserve bid/1000 --contracts log > run
    same 'machines 2|jobs 3|assigned 2|value 0.019|bound 0.019|ratio 1.000000|reserve 0.009|revenue 0.009|owed 0.005' \
        "$(om-score run | flat)"
}

@test "om-score bills no job that breaks a limit, but one that is ahead of pace" {
    make_log
    printf '%s\n' name,speed,capacity,start,end,frequency,delivered a,1,10,2026-03-06,2026-04-30,2/day,1 > sheet
    sed '1s/$/,got/; 2,$s/$/,a/' log > served
    score() { om-score -M sheet -f size --time at --contracts --user who --machine got "$@" served; }
    same 'a 10 6 5 4 1 5' "$(score --delivery | flat)"
    holds "$(score | key bound) >= 5"
    sed '1s/$/,hours/; 2s/$/,Fri/' sheet > friday
    fails 1 'served:6: .* not eligible' score -M friday
}

@test "the bound is exact where only capacities bind, and --why and --every go by it" {
    printf '%s\n' 5 1 4 2 3 > log
    printf 'name,speed,capacity,delivered,budget\na,2,3,1,100\nb,1,1,,\n' > sheet
    om-assign -a greedy --contracts -M sheet log > run
    same 21 "$(om-opt run)"
    same 'a 3 5 2 2 5 b|b 1 5 1 1 2 a' "$(om-score --why run | flat)"
    same '#jobs	value	bound	ratio' "$(om-score --every 2 run | sed -n 1p)"
    printf 'name,speed,capacity,budget\na,1,,6\nb,0.5,1,\n' > sheet
    om-assign -a greedy --contracts -M sheet log > run
    holds "$(om-opt run) >= 8.5 && $(om-opt run) <= 8.5085"
    same 'b 1 5 1 1' "$(om-score --why run | grep ^b | cut -f 1-5 | flat)"
    fails 2 'only a bound' om-opt --assignment run
    fails 2 'only a bound' om-score --worst run
    fails 2 'only a bound' om-compare --worst run
    same "$(om-opt --speeds 2,1 log)" "$(om-opt --speeds 2,1 --contracts --assignment log | om-score --worst | key value)"
}

@test "the bound is tight at any scale, even where one job is worth many budgets" {
    printf '%s\n' 1e150 3 1e-150 2 > log
    printf 'name,speed,capacity,budget\na,1e150,,1e-3\nb,1e-150,2,\n' > sheet
    bound=$(om-opt --contracts -M sheet log 2> err)
    empty err
    holds "$bound >= 1.001 && $bound <= 1.001 * 1.001"
}

@test "format 4 has all that any program needs, even sorted or with blanks for tabs" {
    expected=$(om-score "$DATA/format-4.om")
    same "$expected" "$(tr '\t' ' ' < "$DATA/format-4.om" | om-score)"
    same "$expected" "$({ rows < "$DATA/format-4.om"; grep '^#' "$DATA/format-4.om" | sort; } | om-score)"
    same "$(key bound <<< "$expected")" "$(om-opt "$DATA/format-4.om")"
    same 'greedy|ranking|planned|balance|msvv' "$(om-compare -t 2 "$DATA/format-4.om" | cut -f 1 | flat)"
}

@test "an unknown term is refused from format 4 on, and older formats keep their meaning" {
    stream() { printf '#om\t%s\n#machine\ta\t1\t2\tterm:basis=CPC\t%s\n1\n1\n' "$1" "$2"; }
    for term in term:colour=red term:budget=lots; do
        fails 1 ":2: '$term' is not a term" om-opt <(stream 4 $term)
        fails 1 "'$term' is not a term" om-opt <(stream 4 $term | sort)
        same 2 "$(om-opt <(stream 3 $term))"
    done
    same 2 "$(om-opt <(stream 3 term:budget=1))"
    fails 1 "hours of machine 'a' needs the times" om-opt <(stream 4 term:hours=Mon)
    same 1 "$(printf '#om\t1\n#machine\ta\t1\t1\tterm:budget=0\n1\tx\tterm:budget=0\n' | om-opt)"
}

@test "a bad term in a file of #machine lines is refused under --contracts, and sets nothing otherwise" {
    printf 'time,size\n2026-03-02,4\n' > log
    for term in term:budget=lots term:frequency=often term:days=2026-0,1 term:bugdet=3; do
        printf '#machine\ta\t1\t2\tterm:basis=CPC\t%s\n' $term > machines
        fails 1 "machines:1: '$term' is not a term" om-assign -M machines -f size --time time --contracts log
        om-assign -M machines -f size --time time log > run
        same '2026-03-02 a 1 0 4 4 -' "$(om-score -M machines --by day run | rows | head -n 1 | flat)"
    done
}

@test "older abbreviations keep their meaning" {
    printf 'at,size\n2026-03-02,1\n' > log
    printf 'Rate\n2\n' > sheet
    for program in om-assign om-compare; do
        $program -M sheet --co speed=Rate -f size --time at --u 2026-03-03 log | has planned
    done
    same 2 "$(om-opt -M sheet --c speed=Rate -f size log)"
}

@test "the bound allows for a penalty that each day's last job avoids though it pays in part" {
    printf '%s\n' name,basis,speed,capacity,budget,daily_budget,penalty a,CPM,2000,9,3,0.5,1000 > sheet
    { echo time && seq 1772409600 86400 1772841600; } | om-assign -a greedy -M sheet --contracts --time time > run
    same 9 "$(om-score run | key value)"
    holds "$(om-opt run) >= 9"
}
