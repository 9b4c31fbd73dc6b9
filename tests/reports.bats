#!/usr/bin/env bats
# om-score --by day, week and month, and --csv.

load helpers

# shellcheck source=tests/bench/weeks.sh
. "$ROOT/tests/bench/weeks.sh"

@test "each day has a row for the machines that could run, and one for the discarded jobs" {
    printf '%s\n' name,speed,capacity,start,end,hours,delivered,penalty \
        a,2,4,2026-03-01,2026-03-04,,1, \
        b,1,1,2026-03-03,2026-03-31,Mon-Fri,,9000 \
        house,1,unlimited,,,Sat,, > sheet
    printf '%s\n' time,size,bid,took '2026-03-02 10:00,3,1,a' '2026-03-02 11:00,5,7,' \
        '2026-03-03 10:00,4,0,b' '2026-03-03 11:00,6,0,b' '2026-03-07 10:00,1,0,house' > log
    report() { om-score -M sheet --contracts -f size --time time --reserve bid --machine took --by "$1" log | tr '\t' ' '; }
    diff - <(report day) <<'END'
#period machine billed over size revenue pace
2026-03-02 a 1 0 3 6 1.000000
2026-03-02 - 1 0 5 7 -
2026-03-03 a 0 0 0 0 0.666667
2026-03-03 b 1 1 4 4 21.000000
2026-03-03 - 0 0 0 0 -
2026-03-07 house 1 0 1 1 -
2026-03-07 - 0 0 0 0 -
END
    same '2026-03-02 a 1 0 3 6 0.500000|2026-03-02 b 1 1 4 4 5.250000' "$(report week | sed -n 2,3p | flat)"
    same '2026-03 b 1 1 4 4 5.250000|2026-03 house 1 0 1 1 -' "$(report month | sed -n 3,4p | flat)"
}

@test "the periods add up to the revenue, and the days agree with awk, across summer time" {
    week_sheet 12 6000 28 | with_terms 200 0.3 > sheet
    week_log 6000 1 2 35 | with_users 300 > log
    # shellcheck disable=SC2086 # several words
    om-assign -a greedy -M sheet $week_options --user user --zone Europe/Berlin log > run
    for period in day week month; do
        om-score --by $period run | rows > $period.tsv
        holds "($(awk '{ sum += $6 } END { printf "%.12f", sum }' $period.tsv) - $(om-score run | key value)) ^ 2 < 1e-18"
    done
    same '36 6 2' "$(for period in day week month; do cut -f 1 $period.tsv | uniq | grep -c ''; done | paste -s -d ' ' -)"
    rows < run | awk -F '\t' "$calendar"' {
        day = substr($5, 9, 2) + 31 * (substr($5, 6, 2) - 3)
        hour = substr($5, 12, 2) + ($5 < "2026-03-29T01" ? 1 : 2)
        count[date(day + (hour >= 24)) " " $(NF - 1)]++
    } END { for (key in count) print key, count[key] }' | sort > plain
    awk '$3 { print $1, $2, $3 }' day.tsv | sort | diff plain -
    sort -r run | om-score --by day | rows | awk '$3 + $4 { print $1, $2, $3 + $4 }' | sort | diff plain -
}

@test "a run without contracts is billed as under --cap, and has a pace" {
    printf '%s\n' name,speed,capacity,start,end a,2,1,2026-03-02,2026-03-03 > sheet
    printf '%s\n' time,size '2026-03-02 10:00,3' '2026-03-02 11:00,5' | om-assign -a greedy -M sheet -f size --time time > run
    same '2026-03-02 a 1 1 3 6 2.000000|2026-03-02 - 0 0 0 0 -' "$(om-score --by day run | flat)"
    fails 0 'bills its first jobs, not its best' om-score --by day run
    om-score --by day --cap run 2> err > out
    empty err
    om-gen | om-assign > untimed
    fails 2 'need the times' om-score --by week untimed
}

@test "an edited machine is listed only for the days on which it ran, with the goal of each" {
    printf '%s\n' name,speed,capacity,start,end,pacing a,2,8,2026-03-02,2026-03-05,free gone,1,4,2026-03-02,2026-03-05,free > sheet
    options=(-a greedy -M sheet --contracts -f size --time time --id id --journal journal)
    printf '%s\n' id,time,size '1,2026-03-02 10:00,1' '2,2026-03-03 10:00,1' | om-assign "${options[@]}" > out
    printf '%s\n' name,speed,capacity,start,end,pacing a,2,4,2026-03-02,2026-03-05,free new,1,4,2026-03-02,2026-03-05,free > sheet
    printf '%s\n' id,time,size '3,2026-03-04 10:00,1' | om-assign "${options[@]}" > out 2> err
    same '02 a 0.500000|02 gone 0.000000|03 a 1.000000|03 new 0.000000|03 gone 0.000000|04 a 1.000000|04 new 0.000000' \
        "$(om-score --by day journal | awk '$2 != "-" && !/^#/ { print substr($1, 9), $2, $7 }' | flat)"
}

@test "a journal is read while it is written, and a line that is not yet whole is left out" {
    printf '%s\n' name,speed,capacity,end m,1,9,2026-03-09 m2,2,9,2026-03-09 > sheet
    start 'om-assign -a greedy --cap -M sheet -f size --time time --journal journal'
    ask 'time,size\n1772409600,3\n' '3 1 2026-03-02T00:00:00Z m2 6'
    same '2026-03-02 m2 1' "$(om-score --by day journal | sed -n 2p | cut -f 1-3 | flat)"
    same 'm2 8' "$(om-forecast journal | sed -n 2p | cut -f 1,2 | flat)"
    finish
    om-score --by day journal > whole
    for part in '5' '5\t2\t2026-03-0' '5\t2\t2026-03-02T00:00:01Z\tm'; do
        { cat journal; printf '%b' "$part"; } > torn
        om-score --by day torn 2> err | cmp - whole
        grep -q 'left out' err
        same "$(om-forecast journal)" "$(om-forecast torn 2> err)"
    done
}

@test "the report by days keeps no jobs" {
    need_memory_limits
    om-gen -n 1000000 -m 2 | awk 'BEGIN { print "size,time" } !/^#/ { print $1 "," 1772409600 + NR }' |
        om-assign -a greedy --speeds 2,1 -f size --time time > run
    ulimit -v 24000
    same 1000000 "$(om-score --by day run | awk '{ sum += $3 + $4 } END { print sum }')"
}

@test "--csv writes every table with a plain header, and the same cells" {
    week_sheet 4 300 > sheet
    # shellcheck disable=SC2086 # several words
    week_log 300 1 | om-assign -M sheet $week_options > run 2> err
    for command in 'om-score --delivery' 'om-score --why' 'om-score --every 100' 'om-score --by market' \
        'om-score --by machine' 'om-score --by day' 'om-compare -t 2 --value' 'om-forecast --until 2026-03-20'; do
        same "$($command run 2> err | sed '1s/^#//' | tr '\t' ,)" "$($command --csv run 2> err)"
    done
    same "key,value|$(om-score run 2> err | tr '\t' , | flat)" "$(om-score --csv run 2> err | flat)"
    fails 2 'do not go together' om-compare --csv --chart run
}

@test "under --csv a name stays text in a spreadsheet, and om reads the table back" {
    printf '%s\n' name,speed,capacity,end '"=1+1, ""x""",3,1,2026-03-09' '@b;=2,2,1,2026-03-09' > sheet
    printf '%s\n' time,size 1772409600,5 1772409601,4 | om-assign -a greedy -M sheet -f size --time time > run
    om-score --by day --csv run > report
    same $'2026-03-02,"\'=1+1, ""x""",1,0,5,15,-|2026-03-02,"\'@b;=2",1,0,4,8,-' "$(sed -n 2,3p report | flat)"
    same 23 "$(om-score -M sheet -f size --machine machine report 2> err | key value)"
    for command in 'om-score --why' 'om-score --delivery' om-forecast; do
        $command --csv run | has "^\"'=1+1, \"\"x\"\"\","
    done
    om-score --why --csv run | has ",\"'@b;=2\"$"
}

@test "a terminal gets no control code from a name, but a pipe gets the name as it is" {
    need script
    printf 'name,speed\na\033[2Jb\302\233c,2\n' > sheet
    echo 1 | om-assign -M sheet > run
    for command in 'om-score --delivery run' 'om-opt --assignment run' 'om-assign run'; do
        script -qec "$command" /dev/null < /dev/null > out 2> err || skip 'script is not that of util-linux'
        grep -qF 'a\x1b[2Jb\x9bc' out
        same 0 "$(grep -c "$(printf '\033')" out)"
    done
    same "$(sed -n 2p sheet | cut -d , -f 1)" "$(om-score --delivery run | rows | head -n 1 | cut -f 1)"
}
