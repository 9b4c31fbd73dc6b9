#!/usr/bin/env bats
# What real sheets have in them.
load helpers

# sheet TEXT MACHINES [OPTION]...: the sheet must hold these. Its notes are in `err`.
sheet() {
    printf '%b' "$1" > sheet
    om-assign -M sheet "${@:3}" < /dev/null > out 2> err || { cat err; return 1; }
    same "$2" "$(sed -n 's/^#machine.//p' out | flat)"
}

@test "where all machines are idle, every program earns nothing" {
    for rows in 'a,0,1\nb,0,3' 'a,4,0' 'a,0,0\nb,4,0\nc,0,1'; do
        printf 'name,speed,capacity\n%b\n' "$rows" > sheet
        for lists in --id=ads --eligible=ads; do
            { echo size,ads; seq -f '%g,a' 200; } > log
            same 0 "$(om-opt -M sheet $lists log)"
            same '<>' "<$(om-opt -M sheet $lists --assignment log | flat)>"
            same 'assigned 0|value 0|optimum 0' "$(om-assign -M sheet $lists log | om-score | sed -n 3,5p | flat)"
            same 1.000000 "$(om-compare -M sheet $lists --history log log | rows | cut -f 3 | sort -u)"
        done
    done
    same 0 "$(echo 1 | om-opt --speeds 0)"
}

@test "an idle machine changes no decision and no guarantee" {
    om-gen -n 300 -m 3 --markets 2 | rows > jobs
    printf 'a,3,2,k1\nb,2,4,k1\nc,1,2,k2\n' > working
    printf 'd,9,0,k1\ne,0,1,k1\nf,5,0,k2\ng,7,0,k3\n' | cat - working > all
    all=$(policies)
    for policy in $all; do
        same "$(om-assign -M working "$policy" jobs | flat)" "$(om-assign -M all "$policy" jobs | flat)"
    done
    same "$(om-compare -M working jobs)" "$(om-compare -M all jobs)"
    same "$(om-opt -M working jobs)" "$(om-assign -M all jobs | om-score | key optimum)"
}

@test "a job that is given to a machine with no slots is served, and earns nothing" {
    printf '#machine a 9 0\n#machine b 2 2\n5 1 a\n4 2 b\n3 3 b\n' > run
    same 'b 2 2 2 0 0 14|a 0 1 0 0 1 0' "$(om-score --delivery run | flat)"
}

@test "a row with no price is refused, or left out under --skip-bad" {
    for row in 'b,,5' 'b,TBD,5' 'b,--,5' b; do
        sheet "name,speed,capacity\na,2,1\n$row\n" 'a 2' --skip-bad
        grep -q '1 row with no speed, left out (at sheet:3)' err
        fails 1 'sheet:3: ' om-opt -M sheet /dev/null
    done
    printf 'name,speed\na,2\nb,-1\n' > sheet
    fails 1 'is negative' om-opt -M sheet --skip-bad /dev/null
}

@test "an empty capacity is 1, with a note" {
    sheet 'name,speed,capacity\na,3,\nb,2,7\nc,1\n' 'a 3|b 2 7|c 1'
    grep -q '2 rows with an empty capacity, taken as 1.*sheet:2' err
    sheet '{"speed":3}\n{"speed":2,"capacity":7}\n' 'm1 3|m2 2 7'
    grep -q '1 row with an empty capacity' err
    for text in 'name,speed\nm1,3\n' '{"speed":3}\n'; do
        sheet "$text" 'm1 3'
        empty err
    done
}

@test "capacities may be in thousands and millions, but are no shares and no money" {
    sheet 'name,speed,capacity\na,4,250K\nb,3,1.1M\nc,2,0.007 k\nd,1,"2,000"\n' 'a 4 250000|b 3 1100000|c 2 7|d 1 2000'
    empty err
    sheet 'name;speed;capacity\na;1,5;2,5M\n' 'a 1.5 2500000'
    sheet 'name,speed,capacity\na,1,€300\n' 'a 1 300'
    grep -q 'money as its capacity' err
    for case in '100%:is a share' '300 %:is a share' '1.0005K:not a whole number' '2B:limit of' 'K:not a decimal'; do
        printf 'name,speed,capacity\na,1,%s\n' "${case%:*}" > sheet
        fails 1 "sheet:2: .*${case#*:}" om-opt -M sheet /dev/null
    done
    printf 'name,speed\na,5K\n' > sheet
    fails 1 "speed '5K'" om-opt -M sheet /dev/null
}

@test "rows that are merged are noted" {
    sheet 'name,speed,note\na,2,spring\nb,1,\na,2,summer\n' 'a 2|b 1' --columns speed=speed
    grep -q '1 row with the name and terms of an earlier one.*sheet:4' err
}

@test "prices in several currencies are noted" {
    sheet 'name,speed\na,€3\nb,2 CHF\nc,£1\n' 'a 3|b 2|c 1'
    grep -q "sheet:3: .*'CHF'.*'EUR'" err
    same 1 "$(grep -c '' err)"
    sheet 'name,speed,unit\na,3,SEK\nb,2,NOK\n' 'a 3|b 2' --columns speed=speed
    grep -q "sheet:3: .*'NOK'.*'SEK'" err
    sheet 'name,speed\na,€3\nb,2 EUR\nc,1\n' 'a 3|b 2|c 1'
    empty err
}

@test "a sheet with a title and no rate is told that it has no rate" {
    for title in Orders 'Orders 2026' 'Orders,,,' 'Report, March 2026' 'Q1 2026 orders'; do
        for header in name,capacity 'Campaign\tBooked'; do
            [[ $title$header != Report*Booked ]] || continue # neither line looks more like a header
            printf '%b\n' "$title" "$header" "${header/[,\\]*/a},5" > sheet
            fails 1 "sheet:2: no column is named 'speed'" om-opt -M sheet /dev/null
        done
    done
}

@test "--basis is that of rows that name none, and a heading with CPM asks for it" {
    printf '0.5\n0.5\n' > log
    printf 'name,Rate (CPM),basis,status\na,8,,\nb,3,CPC,\nc,9,,paused\n' > sheet
    options=(-M sheet --columns 'speed=Rate (CPM)')
    fails 0 "sheet:2: the heading 'Rate \(CPM\)' says CPM.*--basis CPM" om-opt "${options[@]}" --cap log
    same 5.5 "$(cat out)"
    same '5.5 1.508' "$(om-opt "${options[@]}" --basis CPC log 2> err) $(om-opt "${options[@]}" --basis cpm log 2>> err)"
    empty err
    same 1.508 "$(om-assign -a greedy "${options[@]}" --basis CPM log | om-score | key value)"
    printf '{"rateCPM":8}\n' > sheet
    fails 0 "'rateCPM' says CPM" om-opt -M sheet --columns speed=rateCPM log
    fails 2 'takes CPM or CPC' om-opt -M sheet --basis CPA log
    fails 2 'give one with -M' om-opt --speeds 1 --basis CPM log
}

@test "no note on a sheet asks for an option that was given" {
    note() { om-opt -M sheet --columns name=Ad,speed=Rate "$@" /dev/null 2> err; }
    printf 'Ad,Rate,From,To,Made,Type\na,2,2027-02-01,2027-02-09,2027-01-05,CPM\n' > sheet
    note --time t --basis CPM --columns end=To
    same "om-opt: sheet:2: '2027-02-01' in the column 'From' is not read: it looks like a date; if it is a start, give --columns start=COL" "$(cat err)"
    note --time t --basis CPM --columns start=From,end=To
    empty err
    printf 'Ad,Rate,State,Parent\na,2,on,Paused\n' > sheet
    note --columns status=State
    grep -q 'yet it gets jobs$' err
}

@test "an unread column with dates, a status or CPM is noted, once, even under --columns" {
    for case in 2027-02-01:date 1.2.2027:date 2/1/27:date '2027-02-01T10:00Z:date' 'Feb 1 2027:date' '1-Feb-27:date' \
        '1 February 2027:date' Paused:stopped 'CAMPAIGN_ENDED:stopped' 'inactive:stopped' CPM:thousand 'Target vCPM:thousand'; do
        sheet "Ad,Rate,More\na,2,${case%:*}\nb,1,${case%:*}\n" 'a 2|b 1' --columns name=Ad,speed=Rate
        grep -q "sheet:2: '${case%:*}' in the column 'More' .*${case##*:}" err
        same 1 "$(grep -c '' err)"
    done
    sheet '{"name":"a","speed":2,"state":"paused"}\n' 'a 2'
    grep -q "'paused' in the column 'state' is not read" err
    for cell in Active CPC 1.234.567 10.0.0.1 1.2.3 'Mayfair 2027' 'March madness' 12-34-56 recommended; do
        sheet "Ad,Rate,More\nPaused,2,$cell\n" 'Paused 2' --columns name=Ad,speed=Rate
        empty err
    done
}

@test "an unknown key of --columns is called that, unless it is part of a heading" {
    printf 'Ad,Rate,"Goal,max=9"\na,2,3\n' > sheet
    for map in price=Rate speed=Rate,name=Ad,price=Rate 'speed=Rate, price=Rate,name=Ad'; do
        fails 2 "'price' is an unknown key.*speed, name, capacity, market" om-opt -M sheet --columns "$map" /dev/null
    done
    sheet "$(cat sheet)" 'a 2 3' --columns name=Ad,speed=Rate,capacity=Goal,max=9
}
