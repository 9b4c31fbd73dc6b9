# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# How time grows with jobs, machines, capacities and trials.

part_pipeline() {
    echo "The pipeline, on $jobs jobs and 1000 machines"
    need_generated
    om-assign generated > assigned
    base 'cat | cat | cat, on the decisions' 'cat assigned | cat | cat'
    timed 'cat | cat | cat, on the jobs' 'cat generated | cat | cat'
    timed 'cat | om-assign | om-score' 'cat generated | om-assign | om-score'
    timed 'om-gen | om-assign | om-score' "om-gen -n $jobs -m 1000 | om-assign | om-score"
    rm assigned
    echo 'Ten times the jobs'
    base "$half jobs" "om-gen -n $half -m 1000 | om-assign | om-score"
    timed "${half}0 jobs" "om-gen -n ${half}0 -m 1000 | om-assign | om-score"
}

# growth FIRST SECOND RUNS: each algorithm on two machine files, with the same rising sizes.
growth() {
    for algorithm in $algorithms; do
        base "$algorithm, $1" "om-assign -a $algorithm -M '$1' rising" "$3"
        timed "$algorithm, $2" "om-assign -a $algorithm -M '$2' rising" "$3"
    done
}

machines() {
    om-gen -n 0 "$@" | awk '/^#machine/ { print $2, $3, $4 }'
}

part_machines() {
    local count=$((jobs / 20))
    om-gen -n $count -m 1 --sizes geometric:1.00001 | grep -v '^#' > rising
    for speeds in uniform const:1; do
        echo "$count ascending sizes, $speeds speeds"
        machines -m 10000 --speeds "$speeds" > '10000 machines'
        machines -m 100000 --speeds "$speeds" > '100000 machines'
        growth '10000 machines' '100000 machines' 1
    done
    echo "$count ascending sizes, a million machines"
    machines -m 1000000 > million
    base 'om-opt' 'om-opt -M million rising' 1
    for algorithm in $algorithms; do
        timed "$algorithm" "om-assign -a $algorithm -M million rising" 1
    done
}

part_capacity() {
    machines --capacity 1000 > 'capacity 1000'
    machines --capacity 10000 > 'capacity 10000'
    for sizes in lognormal geometric:1.00001; do
        echo "$((jobs / 20)) ascending sizes, $sizes, 10 machines"
        om-gen -n "$((jobs / 20))" --sizes $sizes --order ascending | grep -v '^#' > rising
        growth 'capacity 1000' 'capacity 10000' 3
    done
}

part_exec() {
    local count=$((jobs / 200))
    echo "$count jobs through om-compare --exec"
    om-gen -n "$count" > traffic
    base 'as many bare round trips over a pipe' "volley $count"
    timed 'a command that discards each job' 'om-compare -a greedy --exec volley traffic'
    timed 'om-assign -a greedy as the command' "om-compare -a greedy --exec 'om-assign -a greedy' traffic"
    rm traffic
}

part_compare() {
    echo "om-compare on $jobs jobs and 100 machines"
    om-gen -n "$jobs" -m 100 > traffic
    om-compare -t 20 traffic > table
    awk '!/^#/ { for (t = 1; t <= $2; t++)
        print "om-assign -a", $1, "-s", t, "traffic | om-score | sed -n s/^ratio/" $1 "/p" }' table > runs
    base 'om-compare' 'om-compare -t 20 traffic'
    timed "the same $(wc -l < runs) trials, one by one" 'sh runs > ratios' 1
    awk 'NR == FNR { sum[$1] += $2; next }
        !/^#/ && (sum[$1] / $2 - $3) ^ 2 > 2e-12 { print $1 " disagrees"; exit 1 }' ratios table
    rm traffic
}
