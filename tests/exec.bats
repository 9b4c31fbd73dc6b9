#!/usr/bin/env bats
# om-compare --exec, --each and --every, and its intervals.
# shellcheck disable=SC2016,SC2086,SC2154 # commands are quoted, options are several words, and weeks.sh sets them

load helpers

# shellcheck source=tests/bench/weeks.sh
. "$ROOT/tests/bench/weeks.sh"

# as_built_in OPTION...: each algorithm that suits must have the same trials when it is a command.
as_built_in() {
    local name names
    names=$(om-compare -t 1 "$@" 2> /dev/null | rows | cut -f 1 | grep -vx planned)
    for name in $names ${EXTRA:-}; do
        om-compare -a "$name" --exec "om-assign ${CAP:-} -a $name -s \$OM_SEED" -t 3 -s 7 --value "$@" 2> err |
            rows | cut -f 3-6,8 | uniq > figures
        same "$name 1" "$name $(grep -c . figures)"
    done
}

@test "om-assign as a command has the row of its algorithm: plain, with markets, shuffled" {
    om-gen -n 200 -m 6 --capacity 2 > plain
    om-gen -n 200 -m 9 --markets 3 > markets
    for file in plain markets; do
        as_built_in $file
        as_built_in --shuffle $file
        as_built_in --worst $file
    done
}

@test "the same with targeting, with lists and weights, and under a cap" {
    om-gen -n 200 -m 9 --audiences 4 > targeted
    draws 300 1 | awk '{ printf "j%d m%d %.2f\n", NR % 90, 30 * $1, 0.1 + $2 }' | om-graph > graph 2> err
    for file in targeted graph; do
        EXTRA=correlated as_built_in $file
        EXTRA=correlated as_built_in --shuffle $file
        CAP=--cap as_built_in --cap $file
    done
}

@test "the same under contracts, with pages, a sponsorship and names that have blanks" {
    week_sheet 8 400 | with_terms 60 0.3 | sed 's/^c/order c/' | awk -F , -v OFS=, 'NR == 2 { $4 = "20%"; $9 = $13 = "" } 1' > sheet
    week_log 400 1 | with_users 20 | awk '{ print $0 "," (NR == 1 ? "page" : int(NR / 2)) }' > log
    as_built_in -M sheet $week_options --zone +02:00 --user user --page page log
    as_built_in -M sheet $week_options --user user --shuffle log
}

@test "a command gets no events, and no job that was skipped as bad" {
    printf '%s\n' name,speed,capacity a,2,2 > sheet
    printf '%s\n' time,id,size,event 1772409600,x,1, 1772409601,x,,view 1772409602,y,oops, 1772409603,z,3, > log
    om-compare -a greedy --exec 'tee seen | om-assign -a greedy' -M sheet --time time --id id -f size \
        --event event --skip-bad --value log 2> err > out
    same '8|8' "$(rows < out | cut -f 8 | flat)"
    same 'x|z' "$(rows < seen | cut -f 2 | flat)"
    same 0 "$(grep -c 'event\|view' seen)"
}

@test "a command runs once for each trial, one at a time, and cannot read ahead" {
    om-gen -n 3 > jobs
    probe='mkdir busy; echo "$OM_SEED" >> seeds; om-assign -a greedy; rmdir busy'
    om-compare -a greedy --exec "$probe" jobs > out 2> err
    om-compare -a greedy --exec "$probe" -t 2 -s 5 jobs >> out 2>> err
    om-compare -a greedy --exec "$probe" -t 2 -s 8 --shuffle jobs >> out 2>> err
    empty err
    same '1|5|6|8|9' "$(flat < seeds)"
    fails 1 "before it answered job '1'" om-compare --exec 'exec 3<&0; cat <&3 > seen & sleep 0.3' jobs
    same 1 "$(rows < seen | grep -c .)"
    same 0 "$(grep -c 'jobs=' seen)"
}

# answering FORM: a command that gives that answer to each job, whose $size and $job it may use.
answering() {
    printf '%s\n' "while read -r size job; do case \$size in '#'*) ;; *) printf '%b\n' \"$1\" ;; esac; done"
}

@test "an answer is a name, a dash, or a line of decision in any of its forms" {
    printf '%s\n' '3 2' 4 5 > jobs
    for form in m1 ' m1 ' 'm1\r' '# thinking\nm1' '$job m1' '$job,m1' '$size\t$job\tm1' '$size $job m1 0' '$size\t$job m1 9'; do
        same "$form 15" "$form $(om-compare -a greedy --exec "$(answering "$form")" --each jobs | tail -n 1 | cut -f 3)"
    done
    same 0 "$(om-compare -a greedy --exec "$(answering -)" --each jobs | tail -n 1 | cut -f 3)"
    same 2 "$(om-gen -n 0 | om-compare -a greedy --exec 'om-assign -a greedy' | rows | grep -c '1.000000')"
}

@test "a command that is missing, dies, answers wrongly or floods is an error that names the job" {
    om-gen -n 5 -m 4 --markets 2 > jobs
    refused() { fails 1 "$1" om-compare -a greedy --exec "$2" jobs && empty out; }
    refused "could not be found or run.* job '1'" no-such-program
    refused "status 3 before it answered job '1'" 'exit 3'
    refused "signal 9 before it answered job '1'" 'kill -9 $$'
    refused "status 0 before it answered job '2'" 'while read -r a; do case $a in [0-9]*) echo -; exit ;; esac; done'
    refused 'status 4 after the last job' 'om-assign; exit 4'
    refused "more often than it was asked, with '-' after job" "$(answering '-\n-')"
    refused "with 'done' after job '5'" 'om-assign; echo done'
    refused "job '1' with 'zz', but the machine 'zz' is unknown" "$(answering zz)"
    refused "the machine '' is unknown" "$(answering '')"
    refused "'m1' belongs to another market" "$(answering m1)"
    refused "job '1' with '7 -', which is the answer to another job" "$(answering '7 -')"
    refused 'more often' 'yes -'
    refused "over 16 MiB at job '1'" 'yes "#"'
    refused "over 16 MiB at job '1'" 'cat /dev/zero'
    om-gen -n 20 --audiences 5 > jobs
    refused "'m1' is not eligible" "$(answering m1)"
    fails 2 'takes a command' om-compare --exec ' ' jobs
    echo 'exec touch made' > options
    fails 2 'options:1: .* may not have exec' om-compare --options options jobs
    [ ! -e made ]
}

@test "a job beyond a limit earns nothing, and one ahead of the pace is billed, each with a note" {
    printf '%s\n' name,speed,capacity,start,end m1,1,4,2026-03-02,2026-03-05 > sheet
    { echo size,time; seq -f '1,2026-03-02T0%g:00' 6; } > log
    om-compare -a greedy --exec "$(answering m1)" -M sheet -f size --time time --contracts --chart --value log > out 2> err
    same '2|4' "$(rows < out | cut -f 2 | flat)"
    grep -q "gave 2 jobs to machines that had reached a limit.*job '5'" err
    grep -q "gave 2 jobs to machines that were too far ahead.*job '3'" err
    om-compare -a greedy --exec "$(answering m1)" -M sheet -f size --cap log > out 2> err
    grep -q 'gave 2 jobs to machines that had reached a limit' err
}

is_gone() {
    case $(ps -o stat= -p "$1") in '' | *Z*) ;; *) return 1 ;; esac
}

@test "silence gets a note, and nothing that a command starts outlives om-compare" {
    need ps
    om-gen -n 3 > jobs
    om-compare -a greedy --exec 'sleep 600 & echo $! > left; om-assign' jobs > out 3>&-
    eventually is_gone "$(cat left)"
    for signal in TERM KILL; do
        rm left
        om-compare -a greedy --exec 'trap "" TERM; sleep 600 & echo $! > left; wait' jobs 2> err 3>&- &
        eventually test -s left
        [ $signal = KILL ] || eventually grep -q "answer job '1'.*fflush().*mawk -W interactive" err
        kill -s $signal $!
        eventually is_gone "$(cat left)"
    done
}

@test "a command's name stays one cell" {
    om-gen -n 3 > jobs
    command=$(printf 'true,="x"\t2> /dev/null\nom-assign')
    same 'true,="x" 2> /dev/null om-assign' "$(om-compare --exec "$command" jobs | tail -n 1 | cut -f 1)"
    om-compare --exec '=1 2> /dev/null; om-assign' --csv --each jobs | has "^\"'=1"
}

@test "--each has the trials of the summary, and a shuffled one can be replayed" {
    om-gen -n 50 > jobs
    om-compare -a greedy,doubling -t 4 -s 3 --each jobs > each
    same '#algorithm seed value optimum ratio' "$(head -n 1 each | tr '\t' ' ')"
    same 'greedy 3|doubling 3|doubling 4|doubling 5|doubling 6' "$(cut -f 1,2 each | flat)"
    same "$(om-assign -a doubling -s 5 jobs | om-score | tail -n 3 | cut -f 2 | flat)" \
        "$(awk '$2 == 5 { print $3 "|" $4 "|" $5 }' each)"
    same "$(om-compare -a doubling -t 4 -s 3 jobs | rows | cut -f 5)" "$(grep ^d each | cut -f 5 | sort | head -n 1)"
    same "$(om-compare -a doubling --shuffle -t 9 --each jobs | tail -n 1)" \
        "$(om-compare -a doubling --shuffle -t 1 -s 9 --each jobs | tail -n 1)"
}

@test "--every has the means of the prefixes, whichever jobs are passed over" {
    om-gen -n 2500 -m 3 > jobs
    om-compare -a greedy,doubling -t 5 --every 1000 --exec 'om-assign -a doubling -s $OM_SEED' jobs > held
    om-compare -a greedy,doubling -t 5 --every 1000 jobs > streamed
    grep -v om-assign held | cmp - streamed
    for count in 1000 2000 2500; do
        head -n $((count + 4)) jobs | om-compare -a greedy,doubling,doubling -t 5 2> /dev/null | rows | cut -f 3
    done | diff - <(rows < held | cut -f 3)
    same '500|1000|1500|2000|2500' "$(om-compare -a greedy --every 500 --shuffle -t 2 jobs | cut -f 1 | flat)"
    same '0 greedy 1.000000' "$(om-gen -n 0 | om-compare -a greedy --every 5 | flat)"
    for other in --each --worst --chart; do
        fails 2 'do not go together' om-compare --every 1 $other jobs
    done
}

@test "ci95 covers the true mean about 95 times in 100, at 10 trials" {
    om-gen -n 300 -m 30 > jobs
    truth=$(om-compare -a doubling -t 30000 -s 100000 jobs | rows | cut -f 3)
    for seed in $(seq 1 10 10000); do om-compare -a doubling -t 10 -s "$seed" jobs; done |
        awk -v truth="$truth" '!/^#/ { covered += ($3 - truth) ^ 2 <= $4 ^ 2 } END { print covered }' > covered
    holds "$(cat covered) >= 930 && $(cat covered) <= 970"
}

@test "doubling-trap holds doubling to its guarantee" {
    om-gen doubling-trap | rows | cmp - <(om-gen -m 1 -n 3001 --sizes geometric:1.001 | rows)
    holds "($(om-gen doubling-trap | om-compare -a doubling -t 50000 | rows | cut -f 3) - 0.5664) ^ 2 < 0.003 ^ 2"
    same 31 "$(om-gen doubling-trap --epsilon 0.1 | rows | grep -c .)"
    fails 2 'epsilon must be' om-gen doubling-trap --epsilon 0
    fails 2 'jobs' om-gen doubling-trap -n 5
}
