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
        LC_ALL=C TZ='XST+3:30XDT,M3.2.0,M11.1.0' date -f seconds "+$form" > written
        IFS=$'\n' read -r -d '' -a cells < written || : # it reads to the end, and so fails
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

# formatted FORMAT TEXT [OPTION]...: the time that om makes of the text.
formatted() {
    printf '1\t%s\n' "$2" | om-assign --speeds 1 -d tab --time 2 --time-format "$1" "${@:3}" | rows | cut -f 3
}

@test "--time-format reads what strptime does, and fractions of a second" {
    while IFS='|' read -r format cell time; do
        same "$cell: 2026-04-07T${time}Z" "$cell: $(formatted "$format" "$cell")"
    done <<'END'
%y%m%d%H|26040716|16:00:00
%Y%m%d%H|2026040716.0|16:00:00
%-d.%-m.%Y klo %k.%M|7.4.2026 klo 6.05|06:05:00
%Y年%m月%d日 %H時%M分|2026年4月7日 16時05分|16:05:00
%d%b%Y:%T|07APR2026:16:05:09.25|16:05:09.250
%F %T,%f %z|2026-04-07 18:05:09,5 +02:00|16:05:09.500
%FT%H-%M-%OS%z|2026-04-07T16-05-09.125Z|16:05:09.125
%D %r %Z|04/07/26 12:05:09 AM UTC|00:05:09
%c|Tue Apr  7 16:05:09 2026|16:05:09
%C%y-%j 100%%|2026-097 100%|00:00:00
@%s|@1775577909.5|16:05:09.500
excel|46119|00:00:00
excel|46119.33333|08:00:00
excel|46119,6702459491|16:05:09.250
END
    same 1970-08-23T11:53:27Z "$(formatted %s 20260407)"
    same 2026-04-07T14:05:00Z "$(formatted '%F %R CEST' '2026-04-07 16:05 CEST' --zone +02:00)"
}

@test "a time must fit its format whole, and a format must make a whole time" {
    for case in '%y%m%d%H|26040716x' '%y%m%d%H|2604071' '%y%m%d%H|26130716' '%d/%m/%Y|07/04/26' '%d/%m/%Y|31/04/2026' \
        '%d/%m/%Y|2026-04-07' '%Y-%j|2026-366' '%F %R %Z|2026-04-07 16:05 EST' '%F %I %p|2026-04-07 13 PM' \
        'excel|0' 'excel|1775577909' 'excel|46119.5.5'; do
        fails 1 'does not fit the --time-format' formatted "${case%|*}" "${case#*|}"
    done
    for case in '%b %e %T|has no year' 'yyyy-MM-dd|lacks a month' '%F %H:%m|twice' '%F %I:%M|no %p' '%F %M:%S|leaves out' \
        '%F %Q|does not know'; do
        fails 2 "${case#*|}" formatted "${case%|*}" 1
    done
}

@test "a sheet's cells and --until have the format where they fit it" {
    runs 46119.5 46120 2026-04-07T12:00:00Z 2026-04-09T00:00:00Z --time-format excel
    runs 20260407 2026-04-08 2026-04-07T00:00:00Z 2026-04-09T00:00:00Z --time-format excel
    runs 260407 260408 2026-04-07T00:00:00Z 2026-04-09T00:00:00Z --time-format %y%m%d
    runs 07/04/2026 '08/04/2026 10:00' 2026-04-07T00:00:00Z 2026-04-08T10:00:00Z --time-format %d/%m/%Y
    printf 'speed,start,end\n1,03/04/2026,04/13/2026\n' > sheet
    fails 1 'write all dates in one way' om-opt -M sheet --time t --time-format %d/%m/%Y /dev/null
    om-assign --speeds 1 --time t --time-format excel --until 46119 /dev/null | has until=2026-04-08T00:00:00Z
}

@test "a stream keeps its format for new jobs, and its own times are read as ever" {
    options=(-M sheet -f size --time at --time-format '%Y-%d-%mT%TZ' --zone +02:00)
    printf 'name,speed,capacity,end\na,1,9,2026-04-07\n' > sheet
    printf 'at,size\n2026-07-04T23:00:00Z,1\n2026-08-04T01:00:00Z,2\n' > log
    om-assign "${options[@]}" --history log --journal journal log > run
    same '1 1' "$(om-score run | key value) $(om-score "${options[@]}" --jobs log run | key value)"
    om-assign "${options[@]}" --history run log | rows | cmp - <(rows < run)
    same 2026-04-07T21:00:00Z "$(om-assign -f size --resume run log | sed -n 1p | cut -f 3)"
    om-assign "${options[@]}" --append log > appended
    same 1 "$(om-score "${options[@]}" --machine machine appended | key value)"

    echo b,1,9,2026-04-09 >> sheet
    echo 2026-09-04T01:00:00Z,4 >> log
    om-assign "${options[@]}" --journal journal log
    same 5 "$(om-score journal | key value)"
}

@test "--time DAY+CLOCK joins two columns, unless one has that name" {
    joined() { printf '%b' "$1" | om-assign --speeds 1 -f size --time "${@:2}" | rows | cut -f 3 | sort -u; }
    for log in 'Clock,size,Day\n4:05 PM,1,7 Apr 2026\n16:05,2,2026-04-07\n' '#Fields: day clock size\n2026-04-07 16:05:00 1\n' \
        '{"day":20260407,"clock":"1605","size":1}\n' 'day,clock,Day+Clock,size\n1,2,2026-04-07 16:05,1\n' \
        '{"day+clock":1775577900,"size":1}\n'; do
        same 2026-04-07T16:05:00Z "$(joined "$log" day+clock)"
    done
    same 2026-04-07T18:00:00Z "$(joined 'd,c,size\n46119,0.75,1\n' d+c --time-format excel)"
    same 1 "$(echo 2026-04-07 16:05 1 | om-opt --speeds 1 -f 3 --time 1+2)"
    fails 1 "time '2026-04-07' in column 1 with the clock '' " joined 'd,c,size\n2026-04-07,,1\n' d+c
    fails 1 "no column is named 'c'" joined 'd,size\n2026-04-07,1\n' d+c

    printf 'speed,basis\n5,CPM\n' > sheet # it needs no sizes, so the times show which line is the header
    same 0.005 "$(printf 'Log\nd,c\n2026-04-07,16:05\n' | om-opt -M sheet --time d+c)"
    same 0.005 "$(printf 'Log\nid,At (UTC+1)\na,2026-04-07\n' | om-opt -M sheet --time 'At (UTC+1)')"
}

@test "a number that may be a date gets a note, in a sheet or the first job" {
    for case in 46119.5:excel 2026040716:%Y%m%d%H 26040716:%y%m%d%H 260407160509:%y%m%d%H%M%S 19850407:%Y%m%d; do
        notes "in:1: .*Unix time.*--time-format ${case#*:}," "1 ${case%:*}\n2 ${case%:*}\n" '1 2' --time 2
        same 1 "$(grep -c '' err)"
        quietly "1 ${case%:*}\n" 1 --time 2 --time-format %s
        printf 'speed,start\n1,%s\n' "${case%:*}" > sheet
        fails 0 "sheet:2: .*--time-format ${case#*:}$" om-opt -M sheet --time 2 /dev/null
    done
    for time in 0 3600 1703121000 1775577909000 20260407; do
        quietly "1 $time\n" 1 --time 2
    done
    printf 'speed,start\n1,20260231\n' > sheet
    fails 0 "'20260231' is read as Unix time" om-opt -M sheet --time 2 /dev/null
}

@test "ends that are all at midnight get a note" {
    ends() { printf '%s\n' speed,end "${@/#/1,}" | om-opt -M - --time 2 /dev/null 2> err; }
    ends '' '2026-04-07 00:00:00' 2026-04-09T00:00:00+02:00
    grep -q 'stdin:3: every end is at 00:00:00' err
    for other in 2026-04-09 '2026-04-09 12:00' '2026-04-09 24:00'; do
        ends '2026-04-07 00:00:00' "$other"
        empty err
    done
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
    fails 0 'despite --dates' starts dmy 2,03/04/2026 1,4/13/2026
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

@test "a format reads a zone with no name and a padded hour, but no month 13 beside a day of the year" {
    read_as() {
        printf 'at,size\n%s,1\n' "$2" > log
        om-assign --speeds 1 -f size --time at --time-format "$1" log | rows | cut -f 3
    }
    same 2026-03-02T06:00:00Z "$(read_as '%F %T %z %Z' '2026-03-02 10:00:00 +0400 +04')"
    same 2026-03-02T09:00:00Z "$(read_as '%F %T%z %Z' '2026-03-02 10:00:00+0100 UTC+01:00')"
    same 2026-03-02T13:00:00Z "$(read_as '%F %R %Z' '2026-03-02 10:00 -03')"
    same 2026-03-02T09:05:00Z "$(read_as '%Y%m%d%k%M' '20260302 905')"
    same 2026-03-02T10:05:00Z "$(read_as '%Y%m%e%k%M' '202603 21005')"
    same 2026-02-14T00:00:00Z "$(read_as '%Y %m %j' '2026 02 045')"
    fails 1 'does not fit' read_as '%Y %m %j' '2026 13 045'
}
