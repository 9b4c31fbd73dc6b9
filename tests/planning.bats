#!/usr/bin/env bats
# certified and planned.
# shellcheck disable=SC2086 # an instance is several words
load helpers

ratio() { om-assign "$@" | om-score | key ratio; }

@test "planned comes near hindsight, and certified near greedy" {
    while read -r least count instance; do
        om-gen -n "$count" $instance > jobs
        holds "$(ratio --expect "$count" jobs) >= $least"
        holds "$(ratio -a certified jobs) >= $(ratio -a greedy jobs) - 0.004"
    done <<'END'
0.993 3000 -m 30 --capacity 100
0.985 6000 -m 30 --capacity 100 --speeds lognormal
0.955 100 -m 100
0.99 6000 -m 30 --capacity 100 --audiences 20
0.99 9000 -m 30 --capacity 100 --markets 3
0.98 8000 -m 400 --capacity 10
END
}

@test "a history foresees a day with a pattern, at any scale" {
    # shellcheck source=tests/bench/days.sh
    . "$ROOT/tests/bench/days.sh"
    patterned_day 1 1 > today
    patterned_day 2 2 > yesterday
    holds "$(ratio --history yesterday today) >= 0.985"
}

@test "the guarantee holds after every job: on the traps, and under absurd forecasts" {
    with_capacity() { awk -v k="$1" '/^#om/ { next } /^#/ { print $0 "\t" k; next } { for (i = 0; i < k; i++) print }'; }
    om-gen -n 500 --sizes const:1e100 > huge
    om-gen -n 500 --sizes const:1e-100 > tiny
    for trap in 'greedy-trap --epsilon 0.1' deterministic-trap 'randomized-trap --levels 40'; do
        for capacity in 1 3 20; do
            om-gen $trap | with_capacity $capacity > jobs
            count=$(grep -vc '^#' jobs)
            for policy in -acertified "-aplanned --expect $count" "-aplanned --expect ${count}000" \
                '-aplanned --history huge' '-aplanned --history tiny'; do
                holds "$(om-assign $policy jobs | om-score --worst | key worst_ratio) >= $(om-compare $policy jobs | rows | cut -f 7)"
            done
        done
    done
    om-gen triangle -m 30 --capacity 20 > jobs
    holds "$(om-assign --guarantee 0.62 jobs | om-score --worst | key worst_ratio) >= 0.62"
    holds "$(om-assign --expect 600000 jobs | om-score --worst | key worst_ratio) >= 0.560799"
}

@test "the guarantee follows the least capacity" {
    guarantees() { om-gen --capacity "$1" | om-compare -a certified,planned --expect 9 "${@:2}" | rows | cut -f 7 | flat; }
    same '0.500000|0.450000' "$(guarantees 1)"
    same '0.566400|0.520312' "$(guarantees 3 | sed 's/313$/312/')"
    same '0.566400|0.566400' "$(guarantees 100)"
    same '0.600000|0.600000' "$(guarantees 100 --guarantee 0.6)"
    fails 2 'at most 0.555556 for certified' om-assign -a certified --guarantee 0.56 <(om-gen --capacity 2)
}

@test "--expect and --history select planned, and the first line records them" {
    om-gen > jobs
    om-gen -n 700 -s 2 > 'last week'
    same 'algorithm=planned seed=1 expect=700 history=last%20week history-jobs=700 history-sum=1219513081309873916' \
        "$(om-assign --history 'last week' jobs | sed -n 1p | cut -f 4- | flat)"
    same planned "$(om-compare --expect 1000 jobs | cut -f 1 | grep -x planned)"
    om-assign -a greedy jobs > expected
    fails 0 'only planned uses' om-assign -a greedy --expect 1000 jobs
    cmp out expected
    fails 2 'give --expect N or --history FILE' om-assign -a planned jobs
}

@test "a history that is missing, empty or of another shape is an error before any job" {
    printf 'id,ctr\na,4\n' > today
    : > empty
    printf 'id,ctr\na,0\n' > zeros
    printf 'id,bid\na,4\n' > other
    for case in 'missing cannot open' 'empty no job' 'zeros no job' "other no column is named 'ctr'"; do
        fails 1 "${case%% *}.*${case#* }" om-assign --speeds 1 -f ctr --history "${case%% *}" today
        same '#error' "$(cut -f 1 out)"
    done
}

@test "a plan serves a live pipe" {
    printf '%s\n' 1 9 9 9 9 > history
    printf 'fast 3 3\nslow 1 3\n' > machines
    start 'om-assign -M machines --history history --guarantee 0'
    ask '1\n' '1 1 slow 1' # which keeps the faster machine for later
    ask '9\n' '9 2 fast 27'
    finish
}

@test "memory follows neither the jobs nor the history" {
    need_memory_limits
    ulimit -v 24000
    same 3000000 "$(om-gen -n 3000000 --capacity 100 |
        om-assign --history <(om-gen -n 3000000 -s 2) | om-score | key jobs)"
}

@test "the order of a history counts only as far as today follows it" {
    om-gen -n 3000 -m 30 --capacity 50 --audiences 12 > today
    om-gen -n 3000 -m 30 --capacity 50 --audiences 12 -s 2 | rows > history
    for key in 1,1g 3,3; do
        { grep '^#om' today && sort -k $key history; } > sorted
        holds "$(ratio --history sorted today) >= 0.99"
    done
}

@test "om-compare gives planned its trials if -t asks for them" {
    om-gen -n 600 -m 10 --capacity 30 --audiences 3 --speeds const:1 --sizes uniform > day
    same 1 "$(om-compare -a planned --expect 600 day | rows | cut -f 2)"
    om-compare -a planned --expect 600 -t 3 day | rows > row
    for seed in 1 2 3; do ratio --expect 600 -s $seed day; done | sort > ratios
    same "3 $(head -n 1 ratios) $(tail -n 1 ratios)" "$(cut -f 2,5,6 row | flat)"
    holds "$(cut -f 4 row) > 0"
}

@test "under a cap, a plan comes before the first jobs have filled the slots" {
    holds "$(om-gen -n 200000 -m 6 --capacity 100 | ratio --cap --expect 200000) >= 0.9"
}
