#!/usr/bin/env bats
# Capacities and markets.
load helpers

two_markets() {
    printf 'a 2 2 north\nb 1 1 north\nc 5 1 south\n' > machines
    printf '4 j1 north\n3 j2 south\n5 j3 north\n6 j4 north\n1 j5 south\n9 j6 north\n' > jobs
}

@test "a machine is credited for its k largest jobs, and each market stands alone" {
    two_markets
    om-assign -a greedy -M machines jobs > run
    same '4 j1 north a 8|3 j2 south c 15|5 j3 north a 10|6 j4 north b 6|1 j5 south - 0|9 j6 north a 10' \
        "$(flat < run)"
    same 'north 2 4 4 34 35 0.971429|south 1 2 1 15 15 1.000000' "$(om-score --by market run | flat)"
    same 'a 2 2 north 3 28|b 1 1 north 1 6|c 5 1 south 1 15' "$(om-score --by machine run | flat)"
    same 'worst_ratio 0.951220|worst_prefix 4' "$(om-score --worst run | tail -n 2 | flat)"
    same '9 j6 north a 18|6 j4 north a 12|5 j3 north b 5|3 j2 south c 15' \
        "$(om-opt --assignment run | flat)"
}

@test "--worst is the lowest row of --every 1" {
    om-gen -n 2000 -m 12 --markets 3 --capacity 4 | om-assign -a doubling > run
    same "$(om-score --every 1 run | rows | sort -s -k4,4g | sed -n 1p | cut -f 1,4 | flat)" \
        "$(om-score --worst run | awk '{ v[$1] = $2 } END { print v["worst_prefix"], v["worst_ratio"] }')"
}

@test "exponential waits for its price, and is greedy at capacity 1" {
    printf 'a 1 2\n' > machines
    same '10 1 a 10|3.9 2 - 0|4.1 3 a 4.1' \
        "$(printf '10\n3.9\n4.1\n' | om-assign -a exponential -M machines | flat)"
    om-gen -n 5000 -m 50 --order ascending > jobs
    same "$(om-assign -a greedy jobs | rows)" "$(om-assign -a exponential jobs | rows)"
}

@test "a market decides the same alone as among others" {
    om-gen -n 3000 -m 12 --markets 3 --capacity 2 > jobs
    all=$(policies | grep -v expect) # a plan counts the jobs of all markets
    for policy in $all --guarantee=0.5; do
        om-assign "$policy" jobs | rows | grep '	k2	' > expected
        grep '	k2$' jobs | om-assign "$policy" | rows | cmp - expected
    done
}

@test "markets are picked by --market, or by a header" {
    two_markets
    printf 'Segment,ctr\nnorth,4\n south ,3\n' > jobs
    same 23 "$(om-opt -M machines -f ctr --market segment jobs)"
    same 23 "$(printf 'market,size\nnorth,4\nsouth,3\n' | om-opt -M machines)"
    fails 2 'with --market' om-opt -M machines -f ctr jobs
    fails 2 'have no markets' om-opt --speeds 1 -f ctr --market segment jobs
    fails 1 'the market is in column 3' om-opt -M machines <(echo 4)
}

@test "a job for an unknown market is an error, or under --skip-bad is discarded and counted" {
    two_markets
    echo '99 j7 east' >> jobs
    fails 1 "jobs:7: market 'east'" om-assign -M machines jobs
    om-assign -M machines --skip-bad jobs > run 2> err
    grep -q '1 job for an unknown market' err
    same '99 j7 east - 0' "$(tail -n 1 run | flat)"
    same 'jobs 7|optimum 50' "$(om-score run | grep -E 'jobs|optimum' | flat)"
    same 50 "$(om-opt run)"
    same '1 8 south - 0' "$(echo 1 8 south | om-assign --resume run | flat)"
}

@test "om-score refuses a machine from another market" {
    two_markets
    fails 1 "machine 'c' in column 4 belongs to another market" om-score -M machines <(echo 4 1 north c)
    fails 1 "market 'east'" om-score -M machines <(echo 4 1 east a)
}

@test "the optimal assignments of the parts give the optimum of the whole" {
    om-gen -n 9000 -m 12 --markets 3 --capacity 5 > jobs
    grep '^#' jobs > machines
    rows < jobs | split -l 2000 - part.
    same "$(om-opt jobs)" "$(for part in part.*; do om-opt --assignment machines "$part"; done | om-opt)"
}

@test "100000 markets" {
    om-gen -n 300000 -m 200000 --markets 100000 | om-assign | om-score --by market | rows > table
    same '100000 300000' "$(awk '{ jobs += $3 } END { print NR, jobs }' table)"
}
