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
