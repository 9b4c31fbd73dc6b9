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
        2026-03-01-05 2026-03-01-05:00 2026-03 '2026-03 10:15' '[06/Sep/2015:05:58:05' 1.77E+12 -5 10:00 \
        '2026-03-01 10:00 +0100 PM' '2026-03-01 10:00 +0300 +04' '2026-03-01 10:00 +0100 (CET) x' '2026-03-01†10:00' \
        'Sun Mar  1 10:00:00 26' 'Sun Mar  1 10:00:00 UTC 2026 +0100'; do
        fails 1 'time .* is not like' times_of "$cell"
        printf 'speed\tstart\n1\t%s\n' "$cell" > sheet
        fails 1 'sheet:2: start .* is not a date' om-opt -M sheet --time 2 /dev/null
    done
    fails 1 "time '' " times_of ''
}

@test "times are read as programs and databases write them" {
    for cell in 'Tue Apr  7 16:05:09 2026' 'Tue Apr  7 16:05:09 UTC 2026' 'Tue Apr  7 04:05:09 PM UTC 2026' \
        'Tue  7 Apr 16:05:09 GMT 2026' 'Tue Apr 07 18:05:09 +0200 2026' 'Tue Apr 7 18:05:09 2026 +0200' \
        '[Tue Apr 07 16:05:09.000000 2026]' '2026-04-07 21:50:09 +0545 +0545' '2026-04-07 13:05:09 -0300 -03' \
        '2026-04-07 18:05:09 +0200 CEST m=+0.000031' 'Tue Apr 07 2026 12:05:09 GMT-0400 (Eastern Daylight Time)' \
        '2026-04-07T18:05:09+02:00[Europe/Paris]' 2026-04-07-16:05:09 2026-04-07-16.05.09.000000 20260407-16:05:09 \
        2026-04-07_16:05:09 '07-APR-26 04.05.09.000000 PM' 07/Apr/26:16:05:09 20260407160509.0 20260407160509.000; do
        same "$cell: 2026-04-07T16:05:09Z" "$cell: $(times_of "$cell")"
    done
    same '2026-04-07T00:00:00Z 2026-04-07T16:05:09.250Z 2009-04-07T16:05:09Z' \
        "$(times_of 20260407.0 20260407160509.25 07-Apr-09:16:05:09)"
    same '1969-01-01T00:00:00Z 2068-01-01T00:00:00Z' "$(times_of 01-Jan-69 01-Jan-68)"
    runs 20260407.0 20260408.0 2026-04-07T00:00:00Z 2026-04-09T00:00:00Z
}

@test "an hour is never taken for a year, nor letters for a zone" {
    for cell in 'Apr  7 16:05:09' '7 Apr 16:05' 'Tue, Apr 7, 04:05 PM' 'Apr 7 16:05:09.123 UTC' '04-07 16:05:09.123' 04/07-16:05:09; do
        printf '1\t%s\n' "$cell" > log
        fails 1 'has no year' om-opt --speeds 1 -d tab --time 2 --dates mdy log
        printf 'speed\tend\n1\t%s\n' "$cell" > sheet
        fails 1 'sheet:2: end .* has no year' om-opt -M sheet --time 2 /dev/null
    done
    fails 1 'letters for its zone' times_of '2026-04-07 16:05 EST'
    fails 1 'letters for its zone' times_of 'Tue Apr  7 16:05:09 CEST 2026'
}

@test "a zone file that is damaged is refused" {
    need_zones
    berlin=/usr/share/zoneinfo/Europe/Berlin
    size=$(wc -c < $berlin)
    cp $berlin Whole
    same 2026-06-30T22:00:00Z "$(TZDIR=$PWD zone=Whole times_of 2026-07-01)"
    for length in 4 44 $((size / 2)) $((size - 9)) $((size - 1)); do
        head -c "$length" $berlin > Cut
        TZDIR=$PWD zone=Cut fails 1 'Cut: this zone file is damaged' times_of 2026-07-01
    done
}

@test "a journal restarts whatever time its plan ends at" {
    printf '1 2026-04-07\n' > log
    for until in 9999-12-31 2026-04-08T10:00:00.5Z; do
        rm -f journal
        om-assign --speeds 1 --time 2 --until $until --journal journal log > first
        om-assign --speeds 1 --time 2 --until $until --journal journal --again log | cmp - first
    done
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
