#!/usr/bin/env bats
# The manual, the README and the examples must tell the truth.
load helpers
export PARALLEL_HOME=.
PATH=$PATH:/usr/sbin # for logrotate

options_of() {
    "$1" --help | sed -n 's/^  \(-\(.\),\)* *--\([a-z-]*\).*/\3 \2/p'
}

@test "every program answers --help and --version on standard output" {
    for program in $PROGRAMS; do
        "$program" -h | has "^Usage: $program "
        "$program" --version | has -E "^$program [0-9]+\.[0-9]+\.[0-9]+$"
    done
}

@test "-h fits a screen, and --help has all that it has" {
    for program in $PROGRAMS; do
        "$program" -h > brief
        "$program" --help > full
        holds "$(grep -c '' brief) <= 24"
        awk 'length > 80' brief full > wide
        empty wide
        grep -q -e '^  ... --' brief
        sed '$d' brief | grep -vxF -f full > missing || :
        empty missing
    done
}

@test "the examples of -h run" {
    printf '%s\n' name,speed,capacity,end,country acme,3,20,2026-03-15,US > orders.csv
    seq 168 | awk 'BEGIN { print "time,ctr,country" } { print 1772409600 + 3600 * $1 ",0.01,US" }' |
        tee log.csv > last-week.csv
    om-assign -M orders.csv -f ctr --time time --journal march.om log.csv > /dev/null
    for program in ${PROGRAMS/om-serve/}; do
        "$program" -h | grep '^  [a-z]' > example
        bash -e -o pipefail example | has .
    done
}

@test "--help names the algorithm that is the default" {
    om-assign --help | tr '\n' ' ' > help
    default() { printf 'size,c,t\n1,m1,1772409600\n' | om-assign --speeds 3 "$@" | sed -n '1s/.*algorithm=\([a-z]*\).*/\1/p'; }
    grep -q "default is $(default --expect 5) where" help
    grep -q "default is $(default --time t --until 2026-04-01) where" help
    grep -q "$(default --cap) under --cap" help
    grep -q "$(default --eligible c) with targeting" help
    grep -q "$(default --time t) with targeting, times" help
    grep -q "else $(default)\\." help
}

@test "every option in a --help is in that program's page, or among those for reading" {
    sed -n '/^.Sh OPTIONS/,/^.Sh MACHINES/p' "$ROOT/man/om-table.5" > reading
    options_of om-serve | cmp - <(options_of om-assign)
    for program in ${PROGRAMS/om-serve/}; do
        tr -d "\\\\" < "$ROOT/man/$program.1" > page
        if grep -q 'what to read are under OPTIONS' page; then tr -d "\\\\" < reading >> page; fi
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
    count=0
    for page in "$ROOT"/man/* "$ROOT/README.md"; do
        cd "$(mktemp -d "$SCRATCH/XXXXXX")"
        awk -f "$ROOT/tests/transcripts.awk" "$page"
        for script in ./*.sh; do
            [ -f "$script" ] || continue
            echo "$page: $script"
            if grep -q '^coproc' "$script" && ! bash -c 'type coproc' > /dev/null 2>&1; then
                echo "# this bash has no coproc, so one transcript of ${page##*/} is skipped" >&3
                continue
            fi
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

# A test that leaves a group of processes running names it in GROUP.
teardown() {
    [ -z "${GROUP:-}" ] || stop_group "$GROUP"
    rm -rf "$SCRATCH"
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

@test "the recipe for a service survives logrotate, crashes and edits, while the writer goes on" {
    need logrotate
    recipe om-ads.7 service > script
    printf '%s\n' 'machine-file orders.csv' 'field ctr' 'time time' 'id id' > options
    ids() { cat "$@" | sed -n 's/^{"id":"\(r[0-9]*\)","time":[0-9]*,"ctr":[0-9.]*[,}].*/\1/p' | sort -u; }
    has_all() { [ -z "$(rows < journal | cut -f 2 | sort | comm -13 - logged)" ]; }
    follows() { sed -n "$1,\$p" log.jsonl | ids > logged && ids decided.jsonl | comm -12 - logged | has .; }
    unlocked() { ! om-assign --resume journal /dev/null 2>&1 | grep 'cannot lock' > /dev/null; }
    set -m +o pipefail
    for way in create copytruncate; do
        rm -f ./*journal ./log.* state stop
        printf 'name,speed,capacity,end\nacme,3,20,2026-03-08\n' > orders.csv
        printf '%s/log.jsonl {\n%s\nrotate 1\n}\n' "$PWD" $way > rotation
        chmod 600 rotation
        echo '{"id":"r0","time":1772409600,"ctr":0.01}' | tee log.jsonl.1 > log.jsonl
        # It opens the log anew only now and then, and so goes on writing to a renamed one.
        sh -c 'n=0; until [ -e stop ] || [ ! -e rotation ]; do for line in 1 2 3 4 5 6 7 8 9; do n=$((n + 1))
            echo "{\"id\":\"r$n\",\"time\":$((1772409600 + n)),\"ctr\":0.0$line}"; sleep 0.002
            done >> log.jsonl; done' 3>&- &
        writer=$!
        for round in 1 2 3; do
            ids log.jsonl.1 log.jsonl > logged
            sh script 2>> err 3>&- &
            eventually test -s journal
            eventually has_all
            logrotate -f -s state rotation
            eventually test -s log.jsonl
            logged=$(grep -c '' log.jsonl)
            eventually follows $((logged + 1))
            stop_group $!
            eventually unlocked
            [ $round != 2 ] || logrotate -f -s state rotation
            echo "new$round,4,5,2026-03-08" >> orders.csv
        done
        touch stop
        wait $writer
        printf '{"id":"torn","ct\n{"id":"r999999","time":1772500000,"ctr":0.5}\n' >> log.jsonl
        sh script 2>> err 3>&- &
        eventually grep -q '"r999999".*"machine":"new' decided.jsonl
        stop_group $!
        ids decided.jsonl | cmp - <(ids log.jsonl.1 log.jsonl)
        same '<>' "<$(rows < journal | cut -f 2 | sort | uniq -d)>"
        same 4 "$(om-score journal | key machines)"
    done
}

@test "the recipes for om-serve go live, take an edit, and start the next month" {
    awk -f "$ROOT/tests/transcripts.awk" "$ROOT/man/om-ads.7"
    cat 01.sh 03.sh 04.sh "$(grep -l "'event event'" ./*.sh)" | bash -e
    recipe om-ads.7 serve > serving
    recipe om-ads.7 ask > asking
    recipe om-ads.7 events > viewing
    recipe om-ads.7 reload > reloading
    recipe om-ads.7 month > renewing
    command -v socat > /dev/null || sed -i.bak 's/socat .*/call pour 1 om.sock/' asking viewing
    gets() { sed "s/a1/$1/; s/08:00/$2/" asking | sh | grep "$3"; }
    set -m
    sh -c '. ./serving; wait' 2> notes 3>&- &
    GROUP=$!
    eventually gets a1 08:00 '"machine":"Shoes","gain":0.014}$'
    same '"Shoes","gain":0}|"Shoes","gain":0.7}' "$(sh viewing | sed 's/.*"machine"://' | flat)"

    sed -i.bak '/^Shoes/d' orders.csv
    sh reloading
    eventually grep -q reloaded notes
    gets a2 09:00 '"machine":"Trains"'
    sh renewing
    eventually test -s april.om
    eventually gets a3 10:00 '"machine":"Trains"'
    same 'a1|a2 a3' "$(cut -f 2 <(rows < march.om) | flat) $(cut -f 2 <(rows < april.om))"
}

@test "the recipe that relays a port to om-serve" {
    need socat
    recipe om-serve.1 relay > script
    export ADDRESS=127.0.0.1 PORT=$((20000 + $$ % 10000))
    answered() { echo '{"i":1,"t":1772409600,"size":2}' | socat - "TCP:$ADDRESS:$PORT" | grep '"machine":"m1"'; }
    set -m
    sh -c 'om-serve om.sock --speeds 3 -f size --time t --id i --journal journal & . ./script' 3>&- &
    GROUP=$!
    eventually test -s journal
    kill -0 "$GROUP" # or the port is another program's
    eventually answered
}

@test "the commands of the unit for systemd serve, reload and stop" {
    printf '%s\n' 'speeds 3' 'field size' 'time t' 'id i' 'journal journal' > live
    commands() { sed -n "s|/usr/local/bin/||; s|/run/om/||; s|/bin/kill|kill|; s/^$1=//p" "$ROOT/examples/om-serve.service"; }
    set -m
    sh -c "exec $(commands ExecStart)" 2> notes 3>&- &
    GROUP=$!
    eventually test -s journal
    commands ExecReload | MAINPID=$GROUP sh -e
    eventually grep -q reloaded notes
    kill "$GROUP"
    wait "$GROUP"
    GROUP=
}

@test "examples/paper.sh confirms every claim, and fails if one is false" {
    "$ROOT/examples/paper.sh" > out
    same '15 15' "$(grep -c '' out) $(grep -c ' ok$' out)"
    printf '#!/bin/sh\necho 3 0.5 0.5 0.5\n' > om-bound
    chmod +x om-bound
    PATH=$PWD:$PATH "$ROOT/examples/paper.sh" > out && return 1
    grep -q FAILS out
}

@test "examples/week.sh goes through a week, and its money adds up" {
    "$ROOT/examples/week.sh" week > out 2> err
    for policy in greedy planned; do
        value=$(om-score week/$policy | key value)
        grep -q "$policy *.$(printf %.2f "$value")," out
        holds "($(sed -n "/^Under $policy/,/exchange/p" out | awk '{ sum += $NF } END { print sum }') - $value) ^ 2 < 2e-3"
    done
    holds "$(om-score week/planned | key ratio) > 0.98 && $(om-score week/greedy | key ratio) < 0.9"
    command -v gnuplot > /dev/null || { grep -q 'gnuplot is not installed' err; return; }
    empty err
    same 6 "$(grep -c '>Pace of [A-Za-z ]*<' week/delivery.svg)"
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
    offers '--unweighted' om-graph --unw om-graph
    offers 'month machine market' om-score m --by
    offers '--volume' om-forecast --vo om-forecast
    offers '--why --whole' om-score --wh om-score
    offers 'mdy' om-assign m --dates
    offers 'UTC' om-opt UT --zone
}

@test "the greedy rule in awk earns what greedy earns, in each awk that is installed" {
    sed -n '/^\$ cat > greedy.awk/,/^END/p' "$ROOT/man/om-compare.1" | sed '1d; $d; s/\\e/\\/g' > greedy.awk
    awks=0
    for awk in 'mawk -W interactive' original-awk gawk; do
        command -v "${awk%% *}" > /dev/null || continue
        awks=$((awks + 1))
        ratio() { om-compare -a greedy --exec "$awk -f greedy.awk" "$@" | rows | cut -f 3 | uniq; }
        same "$(om-gen | om-assign -a greedy | om-score | key ratio)" "$(om-gen | ratio)"
        same 0.506339 "$(om-gen greedy-trap | ratio)"
        same 0.628034 "$(om-gen deterministic-trap | ratio --worst)"
    done
    [ $awks -gt 0 ] || skip 'none of mawk, original-awk and gawk is installed'
}

@test "examples/adversary.sh holds doubling under 0.3" {
    "$ROOT/examples/adversary.sh" 3 | rows > ratios
    same 3 "$(awk '$2 > 0.28 && $2 < 0.3' ratios | grep -c .)"
}

@test "examples/experiment.sh has a curve for each algorithm" {
    "$ROOT/examples/experiment.sh" table > points
    same 'doubling|greedy|guarded' "$(grep '^[a-z]' points | flat)"
    same 3 "$(awk '$2 == 1' points | grep -c .)"
    need gnuplot
    "$ROOT/examples/experiment.sh" > picture.svg 2> err
    empty err
    same 3 "$(grep -Ec '<title>(doubling|greedy|guarded)<' picture.svg)"
}
