#!/usr/bin/env bats
# --options.

load helpers

site() {
    mkdir site
    printf '%s\n' 'Line item,Rate,Impression Goal,end,country' 'a,3,2,2026-03-15,US' 'b,2,5,2026-03-15,All' > site/orders.csv
    printf '%s\n' 'request,at,ctr,country' r1,1772409600,0.5,US r2,1772496000,0.25,GB r3,1772582400,1,US > site/log.csv
    printf '%s\n' 'request,at,ctr,country' r0,1771804800,0.5,US > site/before.csv
    printf '\xef\xbb\xbf' > site/options
    printf '%s\r\n' '# The site' '' 'machine-file orders.csv' '--columns name=Line item,speed=Rate' \
        '  columns = capacity=Impression Goal  ' 'match=country' $'field\tctr' 'id request' '--time = at' --contracts \
        'history before.csv' 'volume 2' 'trials 2' >> site/options
    typed=(-M site/orders.csv --columns 'name=Line item,speed=Rate,capacity=Impression Goal' --match country
        -f ctr --id request --time at --contracts)
}

@test "one file serves every program, from any directory, for a log and for a stream" {
    site
    om-assign "${typed[@]}" --history site/before.csv site/log.csv > run
    om-assign --options site/options site/log.csv | cmp - run
    (cd site && om-assign --options options log.csv) | rows | cmp - <(rows < run)
    (cd / && om-assign --options "$SCRATCH/site/options" "$SCRATCH/site/log.csv") | rows | cmp - <(rows < run)
    for input in site/log.csv run; do
        same "$(om-opt run)" "$(om-opt --options site/options $input)"
        same "$(om-compare -t 2 --history site/before.csv "${typed[@]}" site/log.csv)" "$(om-compare --options site/options $input)"
    done
    same "$(om-forecast --volume 2 "${typed[@]}" site/log.csv)" "$(om-forecast --options site/options site/log.csv)"
    same "$(om-forecast --volume 2 run)" "$(om-forecast --options site/options run)"
    same "$(om-score run)" "$(om-score --options site/options run)"
    om-assign --options site/options --append site/log.csv > served
    same "$(om-score run)" "$(om-score --options site/options --machine machine served)"
}

@test "om-score takes a stream's own machines before the sheet of a file, but not of the command line" {
    site
    om-assign --options site/options site/log.csv > run
    sed -i.old '/^a,/d' site/orders.csv
    same "$(om-score run)" "$(om-score --options site/options run)"
    fails 1 "'a'.* is unknown" om-score --options site/options -M site/orders.csv run
    printf '%s\n' name,speed a,3 > sheet
    echo 'machine-file sheet' > options
    same 12 "$(echo '4 1 a' | om-score --options options | key value)"
}

@test "the command line wins, and then the later or the outer file" {
    printf '%s\n' 'jobs 2' 'machines 3' 'capacity 4' 'seed 9' > inner
    printf '%s\n' 'machines 5' 'options inner' 'capacity 6' > outer
    echo 'capacity 7' > last
    om-gen -n 1 -m 5 --capacity 7 -s 9 > expected
    om-gen -n 1 --options outer --options last | cmp - expected
    om-gen --options outer --options <(echo capacity 7) -n 1 | cmp - expected
    site
    same 5 "$(om-opt --options site/options --columns 'name=Line item,speed=Rate' --match country site/log.csv 2> err | awk '{ print $1 + 1 }')"
    echo 'machine-file absent' > options
    same 8 "$(echo 4 | om-opt --options options --speeds 2)"
}

@test "a bad line is refused with its place" {
    for case in 'feild ctr|unknown option --feild; did you mean --field' 'fie ctr|unknown option --fie' \
        '-M sheet|not a long option' 'field|--field needs a value' 'cap = yes|--cap takes no value' \
        'options options|name itself' 'options ./options|name itself'; do
        printf '# A comment\n\n%s\n' "${case%|*}" > options
        fails 2 "^om-opt: options:3: .*${case#*|}" om-opt --options options
    done
    echo 'options first' > second
    echo 'options second' > first
    fails 2 'second:1: .*name itself' om-opt --options first
    fails 1 "cannot open the options in 'absent'" om-opt --options absent
}

@test "each program passes over every option that only the others take" {
    for program in $PROGRAMS; do
        "$program" --help | sed -n 's/^  \(-.,\)* *--\([a-z-]*\).*/\2/p' | sort > "$program.list"
    done
    for program in $PROGRAMS; do
        sort -u om-* | comm -23 - "$program.list" | grep -vx exec > others
        holds "$(grep -c '' others) > 20"
        "$program" --options others --version | has "^$program "
    done
}
