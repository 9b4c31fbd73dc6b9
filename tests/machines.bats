#!/usr/bin/env bats
# The ways to give machines.
load helpers

# lists TEXT MACHINES [OPTION]...: a machine file must hold these.
lists() {
    printf '%b' "$1" > machines
    om-assign -M machines "${@:3}" < /dev/null > out
    same "$2" "$(sed -n 's/^#machine.//p' out | flat)"
}

rejects() {
    printf '%b' "$1" > machines
    fails 1 "$2" om-opt -M machines /dev/null
}

@test "options override #machine lines, which override a first line of numbers" {
    printf '#machine\ta\t7\n4\n' > jobs
    same 28 "$(om-opt jobs)"
    same 8 "$(om-opt --speeds 2 jobs)"
    same 12 "$(om-opt -M <(echo 3) jobs)"
    same 21 "$(printf '#machine a 7\n3 2\n' | om-opt)"
}

@test "a first line of bare speeds" {
    for speeds in '3 2' '3\t2' ' 3  2 \r' '3,2' '# a note\n\n3 2\n# another'; do
        same 23 "$(printf '%b\n4\n5\n' "$speeds" | om-opt)"
    done
    printf '3 2\n4\n5 x\n' > jobs
    fails 1 'jobs:3: .* has 2 fields' om-opt jobs
}

@test "with no machines, the refusal lists the ways to give them" {
    for text in '' '3\n4\n' '3 2\n4 1\n'; do
        printf '%b' "$text" > jobs
        fails 1 'no machines.*--speeds.*-M FILE.*#machine.*first line' om-opt jobs
    done
    printf '3 2\n4\n' > jobs
    fails 1 'no machines' om-opt -f 1 jobs
}

@test "machines are ranked by speed, then by name, whatever their order" {
    lists 'm10 1\nz 2\nm2 1\nb 1\n' 'z 2|b 1|m2 1|m10 1'
    om-gen -m 30 --speeds const:1 > jobs
    om-assign jobs > expected
    { grep '^#' jobs | sort -r; rows < jobs; } | om-assign | cmp - expected
}

@test "machine files: a header in any order, columns in order, or speeds alone" {
    lists 'Market,CAPACITY, Speed ,name,note\nde,2,0.5,a,x\nus,,1.25,b,y\n' 'a 0.5 2 de|b 1.25 1 us'
    lists 'a\t3\t2\nb c\t1\t1\n' 'a 3 2|b c 1'
    lists '1\n3\n' 'm2 3|m1 1'
    lists 'speed\n3\n' 'm1 3'
    lists 'bid\n3\n' 'm1 3'
    lists '1,0.9\r\n2,0.5\r\n' '1 0.9|2 0.5'
}

@test "machine files are read like any table" {
    lists '\xef\xbb\xbfBids\r\nname;speed;capacity\r\n"a;b";1,50 €;1.000,0\r\n;;\r\nTotal;9;9' 'a;b 1.5 1000'
    lists 'name,speed,capacity\n"x\ty","1,200","2,000"\nname,speed,capacity\n' 'x\ty 1200 2000'
    lists 'name,speed\na,0.5\n' 'a 0.5' -d ';' --decimal-comma
    lists 'Bids,,\n,,\nname,speed,capacity\na,2,3\n' 'a 2 3'
    lists 'name;speed\na;1,250\n' 'a 1.25' --decimal-comma
}

@test "titles, comments and short rows in a machine file" {
    lists 'Rates 2027\nname,speed\nx,3\n' 'x 3'
    lists '#capacity\tname\tspeed\n2\tx\t3\n' 'x 3 2'
    lists 'name,speed,capacity\n#2 Bakery,1\nb,9,4\n' 'b 9 4'
    grep -qx '#machine.#2 Bakery.1' out
    lists '{"name":"x","speed":3}\n{"speed":2,"capacity":5,"name":"y"}\n' 'x 3|y 2 5'
}

@test "--columns maps a sheet's own headings" {
    lists 'Notes,Advertiser,"Bid, max",Sold\n-,x,€2.50,"12,000"\n' 'x 2.5 12000' \
        --columns 'name=Advertiser,speed=Bid, max,capacity=Sold' 2> err
    empty err
    lists 'x 7 3\n' 'x 3' --columns speed=3
    fails 1 "no column is named 'CPM'.*--columns" om-opt -M machines --columns speed=CPM /dev/null
    fails 2 'name=COL' om-opt -M machines --columns price=CPM
    fails 2 'give one with -M' om-opt --speeds 1 --columns speed=CPM
}

@test "-M on a stream takes its machines, and nothing else" {
    om-gen -n 50 --capacity 2 > jobs
    rows < jobs > sizes
    om-assign jobs > expected
    om-assign -M jobs sizes | cmp - expected
    om-assign -M <(LC_ALL=C sort -gr jobs) sizes | cmp - expected
    om-assign -M <(om-gen -n inf --capacity 2) sizes | cmp - expected
    lists '#machine\tspeed\tcapacity\nx\t3\t2\n' 'x 3 2'
}

@test "likely slips are pointed out" {
    printf 'name,speed,slots\na,2,3\n' > machines
    fails 0 "not read: 'slots'; each has capacity 1" om-opt -M machines /dev/null
    printf 'advertiser,speed,booked,geo\na,2,3,US\n' > machines
    fails 0 "not read: 'advertiser', 'booked', 'geo'; the machines are named m1" om-opt -M machines /dev/null
    same 1 "$(grep -c '' err)"
    fails 2 'join the speeds with commas' om-opt --speeds 3 2 1
    fails 1 'with om-assign first' om-score <(om-gen)
    refuses 'a 4\nshort\n' 'in:2: .*--skip-bad' -f 2
}

@test "bad machines are refused" {
    rejects '3 2 1\n' 'one machine or several speeds'
    rejects '' 'no machines'
    rejects 'name,bid\na,1\n' "no column is named 'speed': the columns are 'name', 'bid'"
    rejects 'a 1\na 2\n' "machines:2: machine 'a' was given before"
    rejects '- 1\n' 'has no name'
    rejects 'a 1 1.5\n' 'not a whole number'
    rejects 'name,speed\na,\n' 'is missing'
    rejects 'name,speed,market\na,1,x\nb,1,\n' 'with and without a market'
    for speed in nan inf -1 0x10 1e151 3kb; do
        rejects "a 1\nb $speed\n" "machines:2: speed '$speed'"
        printf '#machine\ta\t%s\n' "$speed" > jobs
        fails 1 "jobs:1: speed '$speed'" om-opt jobs
    done
}

@test "an identical #machine line is ignored anywhere; a new one is refused once work has begun" {
    om-gen > jobs
    same 2000 "$(cat jobs jobs | om-assign | om-score | key jobs)"
    printf '#machine\tnew\t1\n' | cat jobs - > more
    fails 1 "more:1012: machine 'new' is new, but work has begun" om-opt more
    printf '#machine\tm1\t5\n' | cat jobs - > more
    fails 1 'other values' om-opt more
}

@test "every program reads back quotes, spaces and odd ids" {
    printf 'name,speed\n"""a b",2\n"c""",1\n' > machines
    printf 'size,job\n1,size\n5,"""x"\n4,Total recall\n3,\n2,#1\n' | om-assign -a greedy -M machines > run
    same '1 size "a b 2|5 "x "a b 8|4 Total recall c" 4|3  - 0|2 #1 - 0' "$(flat < run)"
    om-assign -a greedy run | cmp - run
    same 14 "$(om-score run | key value)"
    same 14 "$(sort -gr run | om-opt)"
    same 8 "$(printf 'size,job\n4,a\0b\n' | om-assign -M machines | om-score | key value)"
}
