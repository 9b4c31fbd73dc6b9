#!/usr/bin/env bats
# The manual, the README and the examples must tell the truth.
load helpers
export PARALLEL_HOME=.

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
    all=$(algorithms)
    for algorithm in $all; do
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
    holds "$count >= 30"
}

# recipe PAGE NAME: the display that follows the comment `.\" recipe: NAME` in a page.
recipe() {
    sed -n "/^\.\\\\\" recipe: $2\$/,/^\.Ed/p" "$ROOT/man/$1" | sed '1,2d; $d; s/\\e/\\/g' | grep .
}

stop_group() {
    kill -9 -- "-$1"
    wait "$1" 2> /dev/null || :
}

@test "every display in the manual is a transcript, a recipe that a test runs, or no command" {
    awk '/^\.Bd -literal/ { before = last; getline; if (!/^\$ / && before !~ /^\.\\" (recipe: |no command)/) print FILENAME, FNR }
        /^\.Dl / { print FILENAME, FNR } { last = $0 }' "$ROOT"/man/* > untested
    empty untested
    sed -n 's/^\.\\" recipe: //p' "$ROOT"/man/* > names
    while read -r name; do
        grep -q "recipe om[a-z.0-9-]* $name >" "$ROOT/tests/docs.bats"
    done < names
}

@test "the recipe for a growing log" {
    printf 'GET /a %d\n' $(seq 100) > access.log
    recipe om.7 watch > script
    set -m
    sh script > out 3>&- &
    eventually grep -q '^100	' out
    printf 'GET /b %d\n' $(seq 100) >> access.log
    eventually grep -q '^200	' out
    stop_group $!
}

@test "the recipes for a service survive a bad line, a crash and a rotation" {
    request() { printf '{"id":"r%d","ctr":0.0%d,"ads":"%s"}\n' "$1" "$1" "$2" >> log.jsonl; }
    printf 'name,speed,capacity\nacme,3,2\nbolt,2,2\n' > campaigns.csv
    recipe om-assign.1 service > first
    recipe om-assign.1 rotated > second
    set -m
    request 1 '*'
    sh first 3>&- &
    eventually grep -qs '"r1".*"machine":"acme"' decided.jsonl
    echo '{"id":"torn","ct' >> log.jsonl
    request 2 bolt
    eventually grep -q '"r2".*"machine":"bolt"' decided.jsonl
    stop_group $!

    unlocked() { om-assign --journal journal /dev/null 2>&1 | grep 'no machines' || [ "${PIPESTATUS[1]}" = 0 ]; }
    eventually unlocked
    mv log.jsonl log.jsonl.1
    request 3 '*'
    sh second 3>&- &
    eventually grep -q '"r3".*"machine":"acme"' decided.jsonl
    stop_group $!
    same '4 4 4' "$(grep -c '' decided.jsonl) $(grep -c '^{.*"gain":[0-9.]*}$' decided.jsonl) $(om-score journal | key jobs)"
}

@test "examples/paper.sh confirms every claim, and fails if one is false" {
    "$ROOT/examples/paper.sh" > out
    same '12 12' "$(grep -c '' out) $(grep -c ' ok$' out)"
    printf '#!/bin/sh\necho 3 0.5 0.5 0.5\n' > om-bound
    chmod +x om-bound
    PATH=$PWD:$PATH "$ROOT/examples/paper.sh" > out && return 1
    grep -q FAILS out
}

@test "examples/campaign.sh does a whole day, and its money adds up" {
    "$ROOT/examples/campaign.sh" day > out 2> err
    empty err
    grep -q 'with a guarantee: planned$' out
    same "$(grep -c '' day/today.jsonl)" "$(grep -c '"gain":' day/joined.jsonl)"
    value=$(om-score day/journal | key value)
    holds "($(sed 's/.*"gain"://; s/}//' day/joined.jsonl | awk '{ sum += $1 } END { print sum }') - $value) ^ 2 < 1e-6"
    holds "($(tail -n 6 out | awk '{ sum += $NF } END { print sum }') - $value) ^ 2 < 1e-3"
    "$ROOT/examples/campaign.sh" | cmp - out
}

@test "the parallel examples agree with a single run" {
    need parallel
    om-gen -n 30000 -m 30 --markets 9 --capacity 2 > stream
    sed -n 's/^#machine.//p' stream > machines
    rows < stream | sed 's/5	k1$/& /' > jobs
    om-assign stream | sort > expected
    "$ROOT/examples/shard-markets.sh" machines jobs | sort | cmp - expected
    same "$(om-opt stream)" "$("$ROOT/examples/split-optimum.sh" machines jobs)"
    same "$("$ROOT/examples/split-optimum.sh")" "$("$ROOT/examples/shard-markets.sh" | om-opt)"

    printf 'junk\t1\tk1\n' >> jobs
    fails 1 junk "$ROOT/examples/shard-markets.sh" machines jobs
    fails 1 junk "$ROOT/examples/split-optimum.sh" machines jobs
}

@test "the parallel examples fail when a worker is killed" {
    need parallel
    mkdir killers
    for program in om-assign om-opt; do
        # The first worker dies after a part of its output, which holds no sign of that.
        cat > "killers/$program" <<END
#!/bin/sh
case "\$*" in *-M*) mkdir first 2> /dev/null && { $(command -v $program) "\$@" | head -n 60; kill -9 \$\$; } ;; esac
exec $(command -v $program) "\$@"
END
        chmod +x "killers/$program"
    done
    for script in shard-markets split-optimum; do
        PATH=$PWD/killers:$PATH fails 1 'a worker failed' "$ROOT/examples/$script.sh"
        empty out
        rmdir first
        PATH=$PWD/killers:$PATH sh -c 'mkdir first; "$0"; status=$?; rmdir first; exit $status' "$ROOT/examples/$script.sh" > out
    done
}

@test "the pictures are drawn" {
    need gnuplot
    "$ROOT/examples/plot.sh" ratio > ratio.svg 2> err
    "$ROOT/examples/plot.sh" bound > bound.svg 2>> err
    empty err
    for algorithm in planned certified guarded greedy; do
        grep -q "$algorithm" ratio.svg
    done
    grep -q 'c = 3.55829: 0.566436' bound.svg
}

@test "bash completion offers options, algorithms and traps" {
    # shellcheck source=src/cmd/completion.bash
    . "$ROOT/src/cmd/completion.bash"
    offers() { _om "${@:2}"; same "<$1>" "<${COMPREPLY[*]}>"; }
    offers '--guarantee' om-assign --gu om-assign
    offers 'guarded' om-compare guard -a
    offers 'greedy-trap' om-gen g om-gen
    offers 'lognormal' om-gen l --sizes
    offers '' om-opt file om-opt
}
