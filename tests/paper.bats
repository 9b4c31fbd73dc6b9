#!/usr/bin/env bats
# The theorems, the traps, om-bound and om-compare.
load helpers

@test "om-bound finds the best base, and gives Theorem 2's figures" {
    same '3.55829 0.566436 0.566436 0.566436' "$(om-bound --best | flat)"
    same '3 0.606826 0.530070 0.530070|4 0.541011 0.588216 0.541011' "$(om-bound 3 4 | flat)"
    same "$(om-bound 3 4 2)" "$(printf '# bases\n3 4\r\n\n2' | om-bound)"
    same '-|0.506183' "$(om-bound 2.718 2.719 | rows | cut -f 4 | flat)"
    fails 2 'not a base' om-bound 1
    fails 1 "stdin:2: 'nan' is not a base" sh -c 'printf "3\nnan\n" | om-bound'
}

@test "Theorem 1: the greedy trap" {
    for case in 0.1:0.5143 0.05:0.5063 0.02:0.5025; do
        ratio=$(om-gen greedy-trap --epsilon "${case%:*}" | om-assign -a greedy | om-score | key ratio)
        holds "($ratio - ${case#*:}) ^ 2 < 0.00005 ^ 2 && $ratio <= 1 / (2 - ${case%:*})"
    done
    same '401 401' "$(om-gen greedy-trap | awk '/^#machine/ { m++ } !/^#/ { n++ } END { print m, n }')"
}

# shellcheck disable=SC2086 # several words
@test "Theorem 2 holds on all traps and on random instances" {
    for instance in greedy-trap 'greedy-trap --epsilon 0.2' deterministic-trap randomized-trap \
        'randomized-trap --draw' '-m 1' '-m 30 --order ascending' '-m 5 --sizes pareto:1' \
        '-m 20 -n 20 --sizes uniform' '--capacity 3 --markets 2 --speeds lognormal'; do
        om-gen $instance | om-compare -a doubling,guarded -t 2000 | rows > table
        holds "$(awk '{ printf "%s + %s >= 0.5664 && ", $3, $4 } END { print NR " == 2" }' table)"
    done
}

@test "Theorem 2 is tight" {
    om-gen -m 1 -n 2000 --sizes geometric:1.005 | om-compare -a doubling -t 20000 | rows > table
    read -r _ _ mean ci95 _ < table
    holds "($mean - 0.568) ^ 2 < 0.004 ^ 2 && $mean + $ci95 >= 0.5664"
}

@test "Theorem 3: the deterministic trap" {
    om-gen deterministic-trap > trap
    same '27 4.701509' "$(awk '$2 == "m1" { r = $3 } !/^#/ { n++ } END { printf "%d %.6f", n, r }' trap)"
    for algorithm in greedy threshold; do
        same 0.628034 "$(om-assign -a $algorithm trap | om-score --worst | key worst_ratio)"
    done
}

@test "Theorem 4: the randomized trap" {
    for case in 20:0.8163 100:0.8032 400:0.8008; do
        same "${case#*:}" "$(om-gen randomized-trap --levels "${case%:*}" | om-assign -a greedy |
            om-score --every 1 | awk '!/^#/ { v += $2 / 2 ^ $1; o += $3 / 2 ^ $1 } END { printf "%.4f", v / o }')"
    done
}

@test "--draw stops after job i about once in 2^i times" {
    for seed in $(seq 400); do
        om-gen randomized-trap --levels 5 --draw -s "$seed" | grep -vc '^#'
    done > stops
    holds "($(grep -c 1 stops) - 206) ^ 2 < 30 ^ 2 && ($(grep -c 2 stops) - 103) ^ 2 < 27 ^ 2"
    same '1|2|3|4|5' "$(sort -u stops | flat)"
}

@test "traps refuse parameters that would pass a limit, and options that do not apply" {
    fails 2 'epsilon must be' om-gen greedy-trap --epsilon 0.31
    fails 2 'epsilon must be' om-gen greedy-trap --epsilon 0.001
    fails 2 'epsilon must be' om-gen deterministic-trap --epsilon 0
    fails 2 'from 1 to 498' om-gen randomized-trap --levels 499
    fails 2 'does not apply' om-gen greedy-trap -n 5
    fails 2 'not a trap' om-gen mouse-trap
    same 1 "$(grep -c '' out)"
}

@test "--guarantee 0 is greedy, the full guarantee is plain guarded, and more is refused" {
    om-gen -n 3000 -m 30 --capacity 2 --markets 3 > jobs
    same "$(om-assign -a greedy jobs | rows)" "$(om-assign --guarantee 0 jobs | rows)"
    same "$(om-assign jobs | rows)" "$(om-assign --guarantee 0.5664362 jobs | rows)"
    om-assign --guarantee 0.566436 jobs > /dev/null
    fails 2 'at most 0.566436' om-assign --guarantee 0.57 jobs
    fails 2 'below e' om-assign -c 2 --guarantee 0.1 jobs
}

# shellcheck disable=SC2086 # several words
@test "trial t of om-compare is the single run with seed SEED + t" {
    for instance in '-m 20' '-m 12 --capacity 3 --markets 4'; do
        om-gen -n 3000 $instance > jobs
        all=$(policies | sed 's/^--expect/-aplanned|&/')
        for policy in $all '-aguarded -c 4 --guarantee 0.5' '-athreshold --gamma 2'; do
            policy=${policy/|/ }
            for seed in 18446744073709551614 18446744073709551615 0; do
                om-assign $policy -s $seed jobs | om-score | key ratio
            done | sort > singles
            om-compare $policy -s 18446744073709551614 -t 3 jobs | rows > table
            read -r _ trials mean ci95 min max _ < table
            same "$(head -n 1 singles) $(tail -n 1 singles)" "$min $max"
            holds "$(awk -v mean="$mean" -v ci95="$ci95" '{ s += $1; d += ($1 - mean) ^ 2 } END {
                print (s / 3 - mean) ^ 2, "< 4e-12 &&", (4.302653 * sqrt(d / 6) - ci95) ^ 2, "< 25e-12" }' singles)"
            holds "$trials == 3 || $min == $max"
        done
    done
}

@test "om-compare reports the guarantee that goes with its parameters" {
    guarantees() { om-compare "$@" jobs | rows | cut -f 1,2,7 | flat; }
    om-gen --capacity 2 > jobs
    same 'doubling 100 0.566436|greedy 1 0.500000|guarded 100 0.566436|threshold 1 -|exponential 1 0.555556' \
        "$(guarantees | cut -d '|' -f 1-5)"
    same 'guarded 5 0.400000|doubling 5 0.541011' "$(guarantees -a guarded,doubling -t 5 -c 4 --guarantee 0.4)"
    same 'doubling 1 -' "$(guarantees -a doubling -t 1 -c 2)"
}

@test "om-compare --worst and --value agree with om-score" {
    same 0.628034 "$(om-gen deterministic-trap | om-compare --worst | awk '$1 == "greedy" { print $3 }')"
    for instance in '--markets 3' '--audiences 4'; do
        # shellcheck disable=SC2086 # two words
        om-gen -n 500 --capacity 3 $instance > jobs
        om-assign -a exponential jobs | om-score --worst > score
        om-compare -a exponential --worst --value jobs | rows > table
        same "$(key worst_ratio < score) $(key value < score)" "$(cut -f 3,8 table | flat)"
    done
}

@test "om-compare --shuffle gives each trial an order of its own" {
    om-gen greedy-trap > trap
    om-compare -a greedy --shuffle -t 3 -s 5 trap | rows > table
    read -r _ trials _ _ min max _ < table
    holds "$trials == 3 && $min > 0.9 && $min < $max"
    for seed in 5 6 7; do om-compare -a greedy --shuffle -t 1 -s $seed trap | rows | cut -f 3; done | sort > singles
    same "$min $max" "$(head -n 1 singles) $(tail -n 1 singles)"
    # In any order, one machine that keeps its two largest jobs has the optimum.
    same '1.000000 1.000000' "$(om-gen -m 1 --capacity 2 | om-compare -a greedy --shuffle --worst | rows | cut -f 5,6 | flat)"
}

@test "--chart draws the table" {
    same 'greedy      [########################|                         ] 0.506339' \
        "$(om-gen greedy-trap | om-compare -a greedy --chart | rows)"
}
