#!/usr/bin/env bats
# --match, --eligible, and streams of format 2.
load helpers

sheet() {
    printf 'name,speed,capacity,geo,site\n' > sheet
    printf '%s\n' 'a,8,9,US; gb,*' 'b,4,9,!US|!GB,' 'c,2,9,"DE,US",news' 'd,1,9' >> sheet
}

# eligible LOG OPTION...: the machines that each job of the log, of size 1, may go to.
eligible() {
    local job machine
    printf '%b' "$1" | om-assign -M sheet -f size "${@:2}" > run 2> err
    for job in $(rows < run | cut -f 2); do
        for machine in a b c d; do
            awk -F '\t' -v OFS='\t' -v job="$job" -v m=$machine '/^#/ { print } $2 == job { $(NF - 1) = m; print }' run |
                om-score > /dev/null 2>&1 && printf %s $machine
        done
        echo .
    done | paste -s -d ' ' -
}

@test "--match: lists, exclusions, any case, and jobs with no value" {
    sheet
    same 'acd. ad. bcd. bd. bd. bd.' "$(eligible 'size,geo\n1,us\n1, GB \n1,DE\n1,FR\n1,\n1\n' --match geo)"
    log='size,country,site\n1,US,news\n1,US,blog\n1,,news\n'
    same 'acd. ad. bd.' "$(eligible "$log" --match country=geo,site)"
    same 'acd. ad. bd.' "$(eligible "$log" --match 2=geo --match site)"
    grep -q "no job had 'gb', 'DE' as its geo" err
    same 'acd. bd.' "$(eligible '{"size":1,"user":{"geo":"US"}}\n{"size":1}\n' --match user.geo=geo)"
}

@test "--match: a job with several values passes if none is excluded, and one is required" {
    sheet
    for log in 'size,geo\n1,FR;us\n' 'size,geo\n1,"FR, US"\n' '{"size":1,"geo":["FR","US"]}\n' \
        '{"size":1,"geo":["U\\u0053"]}\n' "size,geo\n1,['US']\n" 'size,geo\n1,"FR\nUS"\n' 'size\tgeo\n1\t{US,FR}\n'; do
        same 'acd.' "$(eligible "$log" --match geo)"
    done
    same 'bd. bd. bd. bcd.' "$(eligible 'size,geo\n1,"Korea, Republic of"\n1,[]\n1,[\n1,DE|FR\n' --match geo)"
    same 'Korea, Republic of|[]|[|om-list:DE|FR' "$(rows < run | cut -f 3 | flat)"
}

@test "--match: a sheet's list may have brackets, quotes and lines" {
    printf '%s\n' name,speed,capacity,geo "a,8,9,\"['US', 'Bonaire, Saba']\"" 'b,4,9,"{""!US"",!'"'Bonaire, Saba'"'}"' \
        'c,2,9,"DE' 'US"' 'd,1,9,"Bonaire, Saba"' > sheet
    same 'ac. bc. ad. ad. bd.' "$(eligible '{"size":1,"geo":"US"}\n{"size":1,"geo":"DE"}\n{"size":1,"geo":"Bonaire, Saba"}
{"size":1,"geo":["x","bonaire, saba"]}\n{"size":1,"geo":"Saba"}\n' --match geo)"
    printf '%s\n' '{"name":"a","speed":4,"geo":["US","DE"]}' '{"name":"b","speed":3,"geo":"(not set)"}' \
        '{"name":"c","speed":2,"geo":"(x);(y)"}' '{"name":"d","speed":1,"geo":"'"'s-Hertogenbosch;'t Zand"'"}' > sheet
    same 'a. b. c. . d.' "$(eligible "size,geo\n1,DE\n1,(not set)\n1,(y)\n1,y\n1,'t Zand\n" --match geo)"
}

@test "--match: All, Any, [] and a missing value accept all, but NA is Namibia" {
    for all in All ANY '[]' '{}' - -- N/A null '#N/A' "['All']"; do
        printf 'name,speed,geo\na,4,%s\nb,3,NA\nc,2,%s\nd,1,all;sport\n' "$all" 'Any; !US' > sheet
        same 'a. abc. ac. acd.' "$(eligible 'size,geo\n1,US\n1,NA\n1,\n1,sport\n' --match geo)"
        grep -q "no job had 'all' as its geo" err
    done
}

@test "values that replayed jobs had are not called typos" {
    printf 'name,speed,geo\na,2,US;DE;XX\n' > sheet
    printf 'size,geo\n1,US\n' > first
    om-assign -M sheet --match geo --journal journal first > out 2> err
    for how in '--resume journal' '-M sheet --journal journal first -'; do
        # shellcheck disable=SC2086 # several words
        printf 'size,geo\n2,DE\n' | om-assign --match geo $how > out 2> err
        grep -q "no job had 'XX' as" err
    done
}

@test "--eligible: the same lists, unless names have such signs themselves" {
    sheet
    same 'ab. cd. ad. b.' "$(eligible "size\tads\n1\t['a', 'b=2']\n1\t{c,d}\n1\t\"a\nd\"\n1\t('b',)\n" --eligible ads)"
    same 'ad.' "$(eligible 'size\tads\n1\t(a, x, "d")\n' --eligible ads --skip-bad)"
    same '1 1 ["a","d"] a 8' "$(flat < run)"
    same 'ab.' "$(eligible "size\tads\n1\t'a';x;b\n" --eligible ads --skip-bad)"
    same '1 1 ["a","b"] a 8' "$(flat < run)"
    printf 'name\tspeed\n(a\t3\nb)\t2\nx, y\t1\n' > sheet
    same 3 "$(printf 'size\tads\n1\t(a;b)\n' | om-opt -M sheet --eligible ads)"
    same 3 "$(printf "size\tads\n1\t'x, y';(a\n" | om-opt -M sheet --eligible ads)"
}

@test "--eligible: lists, arrays, all and none, also with --match" {
    sheet
    same 'ab. cd. . abcd. .' "$(eligible 'size\tads\n1\ta;b\n1\td | c,c\n1\t\n1\t*\n1\t[]\n' --eligible ads)"
    same 'ad. b. .' "$(eligible '{"size":1,"ads":["d","a=2"]}\n{"size":1,"ads":"b"}\n{"size":1}\n' --eligible ads)"
    same 'a. bd.' "$(eligible 'size,geo,ads\n1,US,a;b\n1,FR,*\n' --eligible ads --match geo)"
}

@test "a job counts as its size times its factor" {
    printf 'size,ads\n10,m1=0.1;m2\n4,m1=2;m2=3\n' > jobs
    om-assign --speeds 3,2 -a greedy --eligible ads jobs > run
    same '10 1 m1=0.1;m2 m2 20|4 2 m1=2;m2=3 m1 24' "$(flat < run)"
    same 'value 44|optimum 44' "$(om-score run | grep -E 'value|optimum' | flat)"
}

@test "the optimum sees what greedy does not" {
    printf 'name,speed,likes\nwide,5,x;y\nnarrow,4,x\n' > sheet
    printf 'size,likes\n2,x\n1,y\n' | om-assign -a greedy -M sheet --match likes > run
    same '1 10 10 1.000000|2 10 13 0.769231' "$(om-score --every 1 run | flat)"
    same '2 1 x narrow 8|1 2 y wide 5' "$(om-opt --assignment run | flat)"
    sed 's/y	-/y	narrow/' run > wrong
    fails 1 "machine 'narrow' in column 4 is not eligible" om-score wrong
}

@test "slips get a message that says what to do" {
    sheet
    printf 'size,geo,ads\n1,US,a;zed\n1,US,a=x\n1,US,b;b=2\n1e150,US,a=2\n' > jobs
    fails 1 "sheet:1: no column is named 'goe'.*--match COL=SHEETCOL" om-opt -M sheet --match goe jobs
    fails 1 "jobs:1: no column is named 'site'.*--match COL=SHEETCOL" om-opt -M sheet --match site jobs
    fails 1 "no list of the values of 'geo'" om-opt --speeds 1 --match geo jobs
    fails 1 "jobs:2: .*'zed', which is unknown.*--skip-bad" om-opt -M sheet --eligible ads jobs
    for line in "3 factor in 'a=x'" "4 'b' with two factors" '5 larger than 1e150'; do
        fails 1 "${line#* }" om-opt -M sheet --eligible ads <(sed -n "1p; ${line%% *}p" jobs)
    done
    om-assign -M sheet --eligible ads --skip-bad jobs > run 2> err
    same '1 1 a a 8|0 2 - - 0|0 3 - - 0|0 4 - - 0' "$(flat < run)"
    grep -q '3 jobs with a bad factor' err
    same 8 "$(om-opt run)"

    printf 'name,speed,market\na,1,US;GB\nb,1,DE\n' > sheet
    fails 1 "'US;GB' looks like a list.*--match" om-opt -M sheet <(echo 1 j US)
    fails 0 "'US;GB' looks like a list.*--match" om-opt -M sheet <(echo 1 j DE)
}

@test "algorithms that need every edge are refused, and left out of om-compare" {
    om-gen --audiences 3 > jobs
    for algorithm in doubling guarded threshold; do
        fails 2 "$algorithm needs every job.*take certified" om-assign -a $algorithm jobs
        fails 2 "$algorithm counts on displacing.*take planned" om-assign -a $algorithm --cap jobs
        fails 2 "$algorithm needs every job" om-compare -a greedy,$algorithm jobs
    done
    same 'greedy|exponential|ranking|certified' "$(om-compare jobs | rows | cut -f 1 | head -n 4 | flat)"
    om-assign jobs > run
    grep -q '^#om	2	.*algorithm=certified' run
}

@test "where every machine accepts every job, targeting changes no total" {
    om-gen -n 5000 --capacity 7 --markets 2 > plain
    om-gen -n 5000 --capacity 7 --markets 2 --audiences 9 --reach 1 > targeted
    for algorithm in greedy exponential ranking certified; do
        same "$(om-assign -a $algorithm plain | om-score --worst)" "$(om-assign -a $algorithm targeted | om-score --worst)"
    done
}

@test "the stream alone is enough, in any order, and through awk" {
    om-gen -n 3000 -m 12 --capacity 9 --markets 2 --audiences 6 > jobs
    om-assign jobs > run
    om-score run > expected
    for how in -g -gr -r -k4; do
        LC_ALL=C sort $how run | om-score | cmp - expected
        same "$(key optimum < expected)" "$(LC_ALL=C sort $how jobs | om-opt)"
    done
    awk '{ $1 = $1; print }' run | om-score | cmp - expected
    om-assign run > again
    cmp again run
    sed '/^#/d' jobs | om-assign -M jobs | cmp - run
    same 1.000000 "$(om-opt --assignment run | om-score | key ratio)"
}

@test "other machines for a targeted stream must say what they accept" {
    printf 'name,speed,Device type\nx,2,smart tv\n' > sheet
    printf 'size,Device type\n4,Smart TV\n5,phone\n' | om-assign -M sheet --match 'Device type' > run
    printf 'name,speed,device type\ny,3,phone\n' > other
    same 15 "$(om-opt -M other run)"
    fails 1 'targeting .* is not that of the run' om-assign -M other <(cat run)
    same '5 2 phone y 15' "$(om-assign -M other --match 'Device type' <(cat run) | tail -n 1 | flat)"
    fails 1 'is not that of the run' om-opt run <(printf '#om 1\n4 1 m1 8\n')
}

@test "the triangle holds greedy to a half, and ranking and exponential to 1 - 1/e" {
    om-gen triangle -m 200 --capacity 50 | om-compare -t 20 > table
    mean() { awk -v name="$1" '$1 == name { print $3 }' table; }
    same 0.500000 "$(mean greedy)"
    holds "($(mean ranking) - 0.632) ^ 2 < 0.02 ^ 2 && ($(mean exponential) - 0.632) ^ 2 < 0.02 ^ 2"
    same '1 1 a1|1 2 a1|1 3 a2|1 4 a2' "$(om-gen triangle -m 2 --capacity 2 | flat)"
}

@test "om-gen --reach is the chance that a machine accepts an audience" {
    om-gen -n 0 -m 100 --audiences 100 --reach 0.2 > jobs
    holds "($(grep -o '[=;]a[0-9]' jobs | wc -l) - 2000) ^ 2 < 150 ^ 2"
    same 0 "$(om-gen --audiences 3 --reach 0 | om-opt)"
    fails 2 'from 0 to 1' om-gen --audiences 3 --reach 2
    fails 2 'does not apply' om-gen --reach 0.5
}

@test "memory follows neither the jobs nor their values nor their lists" {
    need_memory_limits
    sheet
    awk 'BEGIN { print "size,geo,ads"; for (i = 1; i <= 600000; i++) print i * 7919 % 10007 ",u" i ",b=1." i ";d" }' > jobs
    ulimit -v 80000
    same 600000 "$(om-assign -M sheet --match geo --eligible ads jobs | om-score | key jobs)"
}

places() {
    printf '%s\n' name,speed,capacity,geo 'bonn,1,9,"Bonn, NRW, Germany"' 'south,5,9,"Ulm, BW, Germany; Hof, BY, Germany"' \
        'rest,0.1,9,"!Bonn, NRW, Germany"' > sheet
    printf '%s\n' size,city '1,"Bonn, NRW, Germany"' '2,"hof, by, germany"' '4,"Kiel, SH, Germany"' \
        '8,"Jena, TH, Germany|Ulm, BW, Germany"' '16,"[""Bonn, NRW, Germany"",""x""]"' > log
}

@test "--whole makes commas part of the values on both sides, and a note names it" {
    places
    fails 0 "'Bonn, NRW, Germany' is read as a list.*--whole for the column 'city'" om-opt -M sheet -f size --match city=geo log
    same 1 "$(grep -c -e --whole err)"
    for name in city GEO; do
        om-assign -a greedy -M sheet -f size --match city=geo --whole $name log > run 2> err
        same 'bonn south rest south bonn' "$(rows < run | cut -f 4 | paste -s -d ' ' -)"
        empty err
    done
    same '67.4 67.4' "$(om-score run | key value) $(om-opt run)"
    fails 2 'that --match names too' om-opt -M sheet --match city=geo --whole size log
    fails 0 'check for a typo' om-opt -M sheet -f size --match city=geo --whole geo <(printf 'size,city\n1,"Bonn,NRW,Germany"\n')
}

@test "a run under --whole keeps it when it goes on, and no other run gains it" {
    places
    options=(-a greedy -f size --match city=geo --time size)
    om-assign -M sheet "${options[@]}" --whole geo --journal journal log > run
    same bonn "$(om-assign "${options[@]}" --resume run log 2> /dev/null | sed -n 1p | cut -f 5)"
    echo 'north,7,9,"Kiel, SH, Germany"' >> sheet
    printf '32,"%s, Germany"\n' 'Kiel, SH' 'Ulm, BW' >> log
    om-assign -M sheet "${options[@]}" --whole geo --journal journal log
    same 451.4 "$(om-score journal | key value)"
    fails 1 'repeat its options' om-assign -M sheet "${options[@]}" --journal journal log

    om-assign -M sheet "${options[@]}" log > run
    fails 2 'targeting differs' om-assign "${options[@]}" --whole geo --resume run log
}
