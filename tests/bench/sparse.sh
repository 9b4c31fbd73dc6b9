# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# Sparse runs, in which reading is nearly all the work.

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
    timed 'om-opt, without AVX2' 'OM_SCAN=baseline om-opt generated' 15
    timed 'om-opt, in plain C' 'OM_SCAN=portable om-opt generated'
    timed 'om-assign' 'om-assign generated' 15
    echo
    base 'om-opt' 'om-opt generated' 15
    versus_release 'om-opt generated' 15
    versus_mawk 'mawk comparing each size' \''$1>30{n++}END{print n}'\'' generated'
    versus_duckdb "read_csv('generated', skip=1001, header=false, auto_detect=false,
        columns={'size': 'double'})" size "$optimum"
    echo
    base 'om-assign' 'om-assign generated' 15
    versus_release 'om-assign generated' 15
    versus_mawk 'mawk printing four columns' \''{print $1 "\t" NR "\t-\t" ($1>30)}'\'' generated'
    echo
    base 'om-score' 'om-score assigned'
    versus_release 'om-score assigned' 5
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
