#!/usr/bin/env bats
# The times of jobs, and the dates of machines.
load helpers

# runs START END FROM UNTIL [OPTION]...: a machine with those cells must run for just that time.
runs() {
    printf 'name\tspeed\tstart\tend\na\t1\t%s\t%s\n' "$1" "$2" > sheet
    same "<$3 $4>" "<$(om-assign -M sheet --time t -a greedy "${@:5}" /dev/null |
        sed -n 's/term:[a-z]*=//g; /^#machine/p' | cut -f 6- | tr '\t' ' ')>"
}

# times_of TEXT...: the times that om makes of these.
times_of() {
    printf '1\t%s\n' "$@" | om-assign --speeds 1 -d tab --time 2 ${zone:+--zone "$zone"} | rows | cut -f 3 | paste -s -d ' ' -
}

need_zones() {
    [ -f /usr/share/zoneinfo/Europe/Berlin ] || skip 'tzdata is not installed'
}

@test "an end that is a date, or its last minute, includes the day" {
    for end in 2028-02-28 '28 Feb 2028 23:59' '2/28/2028 11:59:59 PM' 2028-02-28T23:59:59.999Z 28-Feb-28 20280228; do
        runs 2028-02-28 "$end" 2028-02-28T00:00:00Z 2028-02-29T00:00:00Z
    done
    runs 'February 29th, 2028' 2028-02-29 2028-02-29T00:00:00Z 2028-03-01T00:00:00Z
    runs '2028-02-28 12 AM' '2028-02-28 23:58' 2028-02-28T00:00:00Z 2028-02-28T23:58:00Z
    runs 2028-02-28 '2028-02-28 23:59 +01:00' 2028-02-28T00:00:00Z 2028-02-28T23:00:00Z
    printf 'speed,start,end\n1,N/A,12/31/9999\n1,Immediately,Unlimited\n' > sheet
    same 2 "$(printf '1 0001-01-01\n1 9999-12-31\n' | om-opt -M sheet --time 2)"
}

@test "a day has 23 or 25 hours when the clocks change" {
    need_zones
    runs 2026-03-29 2026-03-29 2026-03-28T23:00:00Z 2026-03-29T22:00:00Z --zone Europe/Berlin
    runs 2026-11-01 2026-11-01 2026-11-01T04:00:00Z 2026-11-02T05:00:00Z --zone America/New_York
    runs 2026-09-06 2026-09-06 2026-09-06T04:00:00Z 2026-09-07T03:00:00Z --zone America/Santiago # it has no midnight
    same '2026-03-29T01:30:00Z 2026-10-25T00:30:00Z 2026-10-25T02:00:00Z 2026-10-25T02:30:00Z' \
        "$(zone=Europe/Berlin times_of '2026-03-29 02:30' '2026-10-25 02:30' '2026-10-25 03:00' '2026-10-25 02:30Z')"
}

@test "the zone is never the environment's, and an unknown one is refused" {
    same 2026-07-01T00:00:00Z "$(TZ=Asia/Tokyo times_of 2026-07-01)"
    same 2026-06-30T18:30:00Z "$(TZ=Asia/Tokyo zone=+05:30 times_of 2026-07-01)"
    for name in Europe/Berln Europe localtime ../zoneinfo/UTC zone.tab tzdata +25:00 ''; do
        fails 2 'is unknown' om-opt --speeds 1 --time 2 --zone "$name" /dev/null
    done
}

@test "a resumed run keeps its zone" {
    echo 1 2026-07-01 | om-assign --speeds 1 --time 2 --zone +02:00 > run
    same 2026-07-01T22:00:00Z "$(echo 1 2026-07-02 | om-assign -f 1 --resume run | cut -f 3)"
}

@test "seeded times agree with date -u, in every unit and form" {
    date -u -d @0 > /dev/null 2>&1 || skip 'this date has no -d'
    om-gen -n 2000 --sizes uniform | rows | awk '{ printf "@%.0f\n", 2e8 + $1 * 4e9 + NR }' > seconds
    date -u -f seconds +%FT%TZ | paste -s -d ' ' - > expected
    for form in %s %s.000 %s000 %s000000 %s000000000 '%F %T%z' '%FT%T%:z' '%d/%b/%Y:%T %z' '%a, %d %b %Y %T %z'; do
        mapfile -t cells < <(LC_ALL=C TZ='XST+3:30XDT,M3.2.0,M11.1.0' date -f seconds "+$form")
        times_of "${cells[@]}" | cmp - expected
    done
    same '2026-03-13T00:00:00.500Z 2026-03-13T00:00:00.000001Z 2016-12-31T23:59:59Z 2013-06-06T00:01:04.008Z' \
        "$(times_of 1773360000.5 1773360000000001999 2016-12-31T23:59:60Z 20130606000104008)"
}

@test "what is no time is a bad job, and no date a bad sheet" {
    for cell in 2026-02-29 2100-02-29 2026-04-31 2026-13-01 '2026-03-01 24:01' '2026-03-01 13:00 PM' '2026-03-01 10:5' \
        '2026-03-01 10:00 EST' 2026-03-01-05 2026-03 '[06/Sep/2015:05:58:05' 1.77E+12 -5 10:00; do
        fails 1 'time .* is not like' times_of "$cell"
        printf 'speed\tstart\n1\t%s\n' "$cell" > sheet
        fails 1 'sheet:2: start .* is not a date' om-opt -M sheet --time 2 /dev/null
    done
    fails 1 "time '' " times_of ''
}

@test "day and month are never guessed" {
    starts() { printf '%s\n' speed,start "${@:2}" | om-assign -M - --time t -agreedy ${1:+--dates "$1"} /dev/null | grep -o '2026-[0-9-]*' | paste -s -d ' ' -; }
    fails 1 "stdin:3: '03/04/2026' can have the day or the month first" starts '' 3,05/05/2026 2,03/04/2026 1,2026-01-13
    same '2026-04-03 2026-04-13' "$(starts '' 2,03/04/2026 1,13/04/2026)"
    same '2026-03-04 2026-04-13' "$(starts '' 2,03.04.2026 1,4-13-2026)"
    same '2026-03-04 2026-04-03' "$(starts mdy 1,03/04/2026) $(starts dmy 1,03/04/26)"
    fails 0 'against --dates' starts dmy 2,03/04/2026 1,4/13/2026
    same '2026-03-04 2026-04-13' "$(cat out)"
    fails 1 'stdin:3: .*month first, but a date on line 2 has the day first' starts dmy 2,13/04/2026 1,04/13/2026
    fails 1 'two digits' starts '' 1,26/03/13
    fails 1 'needs --dates' times_of 13/03/2026
    same 1 "$(echo 1 13/03/2026 | om-opt --speeds 1 --time 2 --dates dmy)"
}

@test "dates that cannot be meant are refused or noted" {
    with() { printf '%s\n' speed,start,end "$1" > sheet; printf '1 %s\n' "${@:2}" | om-opt -M sheet --time 2; }
    fails 1 "sheet:2: machine 'm1' would start at" with 1,2026-03-14,2026-03-13 5
    fails 0 "'46094' is read as Unix time" with 1,46094, 2026-03-13
    fails 0 'jobs are from 2025-03-01T00:00:00Z to 2025-03-02T00:00:00Z, and the dates from 2026-03-01T00:00:00Z to 2026-03-08T00:00:00Z' \
        with 1,2026-03-01,2026-03-07 2025-03-02 2025-03-01
    fails 0 'give --time' om-opt -M sheet <(echo 1)
    same 1 "$(cat out)"
}

@test "each job is judged by its own time, in any order, as by a plain scan" {
    om-gen -n 60 --sizes uniform | rows | paste - - | awk 'BEGIN { print "name,speed,capacity,start,end" }
        { print "c" NR "," NR ",inf," int($1 * 99) "," int($1 * 99) + 1 + int($2 * 9) }' > sheet
    om-gen -n 500 -s 2 --sizes uniform | rows | awk '{ print 1, int($1 * 110) }' > log
    same "$(awk -F '[, ]' 'NR == FNR { start[NR - 1] = $4; end[NR - 1] = $5; next }
        { best = 0; for (i = 1; i <= 30; i++) if (start[i] <= $2 && $2 < end[i]) best = i; sum += best } END { print sum }' sheet log)" \
        "$(om-opt -M sheet --time 2 log)"
}
