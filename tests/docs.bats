#!/usr/bin/env bats
# The manual, the README and the examples must tell the truth.
load helpers

options_of() {
    "$1" --help | sed -n 's/^  \(-\(.\),\)* *--\([a-z-]*\).*/\3 \2/p'
}

@test "every program answers --help and --version on standard output" {
    for program in $PROGRAMS; do
        "$program" -h | grep -q "^Usage: $program "
        "$program" --version | grep -Eq "^$program [0-9]+\.[0-9]+\.[0-9]+$"
    done
}

@test "every option in a --help is in that program's page" {
    for program in $PROGRAMS; do
        tr -d "\\\\" < "$ROOT/man/$program.1" > page
        options_of "$program" > options
        grep -q '^help h' options
        while read -r long short; do
            grep -Eq "Fl -$long( |$)" page || { echo "$program --$long"; return 1; }
            [ -z "$short" ] || grep -Eq "Fl $short( |$)" page || { echo "$program -$short"; return 1; }
        done < options
        grep -q '^.Sh EXIT STATUS' page
        grep -q '^.Sh EXAMPLES' page
    done
    for algorithm in $(algorithms); do
        grep -q "^.It Cm $algorithm" "$ROOT/man/om.7"
    done
}

@test "every transcript in the manual and the README shows its true output" {
    ln -s "$ROOT/examples" examples
    count=0
    for page in "$ROOT"/man/* "$ROOT/README.md"; do
        rm -f ./*.sh ./*.out
        awk -f "$ROOT/tests/transcripts.awk" "$page"
        for script in ./*.sh; do
            [ -f "$script" ] || continue
            echo "$page: $script"
            bash -e "$script" < /dev/null 3>&- | diff "${script%.sh}.out" -
            count=$((count + 1))
        done
    done
    holds "$count >= 17"
}

@test "the recipe for a growing log" {
    printf 'GET /a %d\n' $(seq 100) > access.log
    sed -n '/^tail -n +1 -f/,/^\.Ed/p' "$ROOT/man/om.7" | sed '$d' > recipe
    set -m
    sh recipe > out 3>&- &
    eventually grep -q '^100	' out
    printf 'GET /b %d\n' $(seq 100) >> access.log
    eventually grep -q '^200	' out
    kill -- -$!
    wait $! 2> /dev/null || :
}

@test "examples/paper.sh confirms every claim, and fails if one is false" {
    "$ROOT/examples/paper.sh" > out
    same '12 12' "$(grep -c '' out) $(grep -c ' ok$' out)"
    printf '#!/bin/sh\necho 3 0.5 0.5 0.5\n' > om-bound
    chmod +x om-bound
    PATH=$PWD:$PATH run -1 "$ROOT/examples/paper.sh"
    [[ $output == *FAILS* ]]
}

@test "examples/campaign.sh picks a policy, and its earnings add up" {
    "$ROOT/examples/campaign.sh" > out
    grep -q 'above one half: exponential$' out
    value=$(om-assign -a exponential -M "$ROOT/examples/advertisers.csv" -f ctr --market segment \
        "$ROOT/examples/impressions.csv" | om-score | key value)
    holds "($(tail -n 6 out | awk '{ sum += $NF } END { print sum }') - $value) ^ 2 < 1e-7"
}

@test "the parallel examples agree with a single run" {
    need parallel
    export PARALLEL_HOME=$PWD
    om-gen -n 30000 -m 30 --markets 9 --capacity 2 > stream
    sed -n 's/^#machine.//p' stream > machines
    rows < stream > jobs
    "$ROOT/examples/shard-markets.sh" machines jobs | sort | cmp - <(om-assign stream | sort)
    same "$(om-opt stream)" "$("$ROOT/examples/split-optimum.sh" machines jobs)"
    same "$("$ROOT/examples/split-optimum.sh")" "$("$ROOT/examples/shard-markets.sh" | om-opt)"

    printf 'junk\t1\tk1\n' >> jobs
    fails 1 junk "$ROOT/examples/shard-markets.sh" machines jobs
    fails 1 junk "$ROOT/examples/split-optimum.sh" machines jobs
}

@test "the pictures are drawn" {
    need gnuplot
    "$ROOT/examples/plot.sh" ratio > ratio.svg 2> err
    "$ROOT/examples/plot.sh" bound > bound.svg 2>> err
    same '' "$(cat err)"
    for algorithm in $(algorithms); do
        grep -q "$algorithm" ratio.svg
    done
    grep -q 'c = 3.55829: 0.566436' bound.svg
}

@test "bash completion offers options, algorithms and traps" {
    # shellcheck source=src/cmd/completion.bash
    . "$ROOT/src/cmd/completion.bash"
    offers() { _om "${@:2}"; same "$1" "${COMPREPLY[*]}"; }
    offers '--guarantee --gamma' om-assign --g om-assign
    offers 'greedy guarded' om-compare g -a
    offers 'greedy-trap' om-gen g om-gen
    offers 'lognormal' om-gen l --sizes
    offers '' om-opt file om-opt
}
