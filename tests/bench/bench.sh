#!/bin/bash
# Times om beside other tools, and prints ratios from this one run. Run it through `make bench`.
# Operands choose among the parts at the end. om-performance(7) explains the method.
# shellcheck disable=SC2016 # awk programs are quoted on purpose
set -euo pipefail
export LC_ALL=C

jobs=${BENCH_JOBS:-20000000}
half=$((jobs / 2))
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
algorithms=$(om-gen -n 0 | om-compare -t 1 | awk '!/^#/ { print $1 }')

have() {
    command -v "$1" > /dev/null && return
    echo "  $1 is not installed: skipped"
    return 1
}

# row NAME SECONDS KIB: prints a result, and its ratio to the last `base`.
row() {
    awk -v name="$1" -v t="$2" -v kib="$3" -v base="$base_seconds" 'BEGIN {
        printf "  %-44s %8.3f s %8.1f MiB %8.2f x\n", name, t, kib / 1024, t / base }'
}

# base NAME COMMAND [RUNS] times what the next rows are compared with; timed times one of those.
base() {
    local result
    result=$(measure "${3:-5}" "{ $2; } > /dev/null")
    base_seconds=${result% *}
    row "$1" "$base_seconds" "${result#* }"
}

timed() {
    local result
    result=$(measure "${3:-5}" "{ $2; } > /dev/null")
    row "$1" "${result% *}" "${result#* }"
}

versus_mawk() {
    if have mawk; then timed "$1" "mawk $2" 2; fi
}

# agrees TOP EXPECTED: the largest sizes that a peer found must give om-opt's optimum.
agrees() {
    sort -gr "$1" | paste speeds - | awk -v expected="$2" '
        { sum += $1 * $2 }
        END { if ((sum - expected) ^ 2 > (1e-9 * expected) ^ 2) {
            print "the peer finds " sum ", not " expected; exit 1 } }'
}

# versus_duckdb TABLE COLUMN EXPECTED: times the query alone, without the start of Node.js.
versus_duckdb() {
    if ! command -v node > /dev/null || ! node -e 'require("@duckdb/node-api")' 2> /dev/null; then
        echo "  DuckDB is not on NODE_PATH (npm install @duckdb/node-api): skipped"
        return
    fi
    cat > duck.js <<'END'
(async () => {
    const instance = await require("@duckdb/node-api").DuckDBInstance.create(":memory:");
    const connection = await instance.connect();
    const start = performance.now();
    const result = await connection.runAndReadAll(process.env.QUERY);
    console.error((performance.now() - start) / 1000);
    console.log(result.getRows().join("\n"));
})();
END
    local result
    rm -f seconds
    result=$(QUERY="select $2 from $1 order by 1 desc limit 1000" \
        measure 3 'node duck.js > top 2>> seconds')
    agrees top "$3"
    row 'DuckDB top-N, all cores' "$(sort -g seconds | head -n 1)" "${result#* }"
}

need_generated() {
    [ -f generated ] && return
    om-gen -n "$jobs" -m 1000 > generated
    awk '/^#machine/ { print $3 } !/^#/ { exit }' generated | sort -gr > speeds
}

part_generated() {
    echo "$jobs generated sizes, 1000 machines"
    need_generated
    om-assign generated > assigned
    local optimum
    optimum=$(om-opt generated)

    base 'wc -l' 'wc -l generated' 15
    timed 'cat' 'cat generated' 15
    timed 'om-opt' 'om-opt generated' 15
    timed 'om-opt, portable scanner' 'OM_SCAN=portable om-opt generated'
    timed 'om-assign' 'om-assign generated' 15
    echo
    base 'om-opt' 'om-opt generated' 15
    versus_mawk 'mawk comparing each size' \''$1>30{n++}END{print n}'\'' generated'
    versus_duckdb "read_csv('generated', skip=1001, header=false, auto_detect=false,
        columns={'size': 'double'})" size "$optimum"
    echo
    base 'om-assign' 'om-assign generated' 15
    versus_mawk 'mawk printing four columns' \''{print $1 "\t" NR "\t-\t" ($1>30)}'\'' generated'
    echo
    base 'om-score' 'om-score assigned'
    versus_mawk 'mawk reading the decisions' \''$1>30{n++}$3!="-"{h[$3]=$1}END{print n}'\'' assigned'
    echo
    base 'om-gen' "om-gen -n $jobs -m 1000"
    versus_mawk 'mawk printing lognormal draws' "'BEGIN { for (i = 0; i < $jobs; i++)
        printf \"%.6g\\n\", exp(sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand())) }'"
    rm assigned
}

part_slow_peers() {
    echo "$jobs generated sizes, 1000 machines: the slow peers, once each"
    need_generated
    base 'om-opt' 'om-opt generated' 15
    timed 'sort -gr | head' 'sort -gr generated | head -n 1000 > top' 1
    agrees top "$(om-opt generated)"
    if have mlr; then
        timed 'Miller top' 'mlr --nidx --skip-comments top -n 1000 -f 1 -a generated > top' 1
        agrees top "$(om-opt generated)"
    fi
}

part_logs() {
    need_generated
    om-gen -n "$half" -m 1 | awk '!/^#/ { printf "%d %d %.17g\n", NR % 2, NR % 300, $1 / 301 }' > log
    echo "$half lines of a log, with 17 digits in column 3"
    base 'om-opt' 'om-opt -M speeds -f 3 log'
    timed 'wc -l' 'wc -l log'
    versus_mawk 'mawk comparing that column' \''$3>0.1{n++}END{print n}'\'' log'
    versus_duckdb "read_csv('log', delim=' ', header=false)" column2 "$(om-opt -M speeds -f 3 log)"

    om-gen -n "$half" -m 1 | awk '
        NR == 1 { print "date,id,campaign,site,country,device,bid,clicks,cost,slot,format,status" }
        !/^#/ { printf "2026-03-%02d,%d,spring sale %d,site%d.example,DE,mobile,%s,%d,%.2f,top,300x250,served\n",
            NR % 28 + 1, NR, NR % 50, NR % 997, $1, NR % 3, NR % 1000 / 100 }' > log
    echo "$half lines of CSV, with a header and 12 columns"
    base 'om-opt' 'om-opt -M speeds -f bid log'
    timed 'wc -l' 'wc -l log'
    versus_mawk 'mawk comparing that column' '-F, '\''$7>30{n++}END{print n}'\'' log'
    versus_duckdb "read_csv('log')" bid "$(om-opt -M speeds -f bid log)"

    om-gen -n "$half" -m 10000 --markets 1000 > log
    echo "$half jobs in 1000 markets of 10 machines"
    base 'om-opt' 'om-opt log'
    timed 'wc -l' 'wc -l log'
    versus_mawk 'mawk comparing that column' \''$1>30{n++}END{print n}'\'' log'
    om-gen -n "$half" -m 300000 --markets 100000 > log
    echo "$half jobs, 300000 machines"
    om-gen -n "$half" -m 300000 > one-market
    base 'om-assign, one market' 'om-assign one-market' 3
    timed 'om-assign, 100000 markets' 'om-assign log' 3
    rm log one-market
}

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
    om-gen -n "$half" -m 1 --sizes geometric:1.000001 | grep -v '^#' > rising
    for speeds in uniform const:1; do
        echo "$half ascending sizes, $speeds speeds"
        machines -m 10000 --speeds "$speeds" > '10000 machines'
        machines -m 100000 --speeds "$speeds" > '100000 machines'
        growth '10000 machines' '100000 machines' 1
    done
    echo "$half ascending sizes, a million machines"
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
        growth 'capacity 1000' 'capacity 10000' 5
    done
}

part_compare() {
    echo "om-compare on $jobs jobs and 100 machines"
    om-gen -n "$jobs" -m 100 > traffic
    om-compare traffic > table
    awk '!/^#/ { for (t = 1; t <= $2; t++)
        print "om-assign -a", $1, "-s", t, "traffic | om-score | sed -n s/^ratio/" $1 "/p" }' table > runs
    base 'om-compare' 'om-compare traffic'
    timed "the same $(wc -l < runs) trials, one by one" 'sh runs > ratios' 1
    awk 'NR == FNR { sum[$1] += $2; next }
        !/^#/ && (sum[$1] / $2 - $3) ^ 2 > 2e-12 { print $1 " disagrees"; exit 1 }' ratios table
    rm traffic
}

[ $# -gt 0 ] || set -- generated logs pipeline machines capacity compare slow_peers
for part; do
    "part_$part"
    echo
done
