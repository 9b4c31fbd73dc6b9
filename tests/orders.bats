#!/usr/bin/env bats
# Orders as publishers sell them: ways to pay, reserves, no limit, a cap, and scoring any log.
# shellcheck disable=SC2016,SC2086,SC2094,SC2154 # weeks.sh sets week_options, which is several words
load helpers
load bench/weeks.sh

week() {
    week_sheet 12 "$1" > sheet
    week_log "$1" 1 > log
    on_week="-M sheet $week_options"
}

# best SHEET LOG OPTION...: the optimum, of texts as for printf %b.
best() { om-opt -M <(printf '%b' "$1") "${@:3}" <(printf '%b' "$2"); }

@test "a flat machine pays for a job of any size, times its factor" {
    same 6 "$(best 'name,speed,capacity,basis\na,2000,3,cpm\nb,1,1,\n' 'size,r\n0,\n,0\n0.001,\n' --reserve r)"
    same 16 "$(best 'name,speed,capacity,basis\na,2000,1,CPM\nb,2,1,CPC\n' 'size,ads\n5,a=3\n5,*\n0,a\n' --eligible ads --cap)"
    fails 1 "basis 'CPA' .* is neither" best 'name,speed,basis\na,1,CPA\n' '1\n' --cap
}

@test "basis and status are read with orders or by name, and else only noted" {
    sheet='name,speed,basis,status\na,9,CPC,Paused\nb,3000,CPM,\nc,1,CPC,Active\n'
    fails 0 'status=COL' best "$sheet" '2\n1\n'
    same 6009 "$(cat out)"
    same 5 "$(best "$sheet" '2\n1\n' --cap)"
    same 6001 "$(best "$sheet" '2\n1\n' --columns status=status 2> err)"
    fails 1 "status 'not active' .* is unknown" best 'name,speed,status\na,1,not active\n' '1\n' --cap
    printf '%b' "$sheet" > sheet
    same 'a 1 1 0 1 1 0' "$(echo 5 1 a | om-score -M sheet --cap --delivery | grep '^a' | flat)"
}

@test "where no machine pays by the click, a log in any format needs no sizes" {
    sheet='name,speed,capacity,basis,geo\na,1000,2,CPM,US\n'
    while read -r expected log options; do
        same "$expected" "$(best "$sheet" "$log" --columns basis=basis,speed=speed $options 2> err)"
        empty err
    done <<'END'
2 geo,t\nUS,1\nUS,2\nUS,3\n --time t
2 US\t2026-01-01\nUS\t2026-01-02\nUS\t2026-01-03\n --time 2
7.5 geo,bid\nUS,5\nUS,\nUS,0.5\nDE,0\n --reserve bid
1 id,geo\ni,US\nj,DE\n --match geo
1 {"geo":"US"}\n{"geo":"DE"}\n{"geo":"DE"}\n --match geo
2 {"t":"2026-01-01T00:00:00Z"}\n{"t":"2026-01-02T00:00:00Z"}\n{"t":"2026-01-02T00:00:00Z"}\n --time t
END
    fails 1 "no column is named 'when'.*--time" best "$sheet" 'a,b\n1,2\n' --time when
}

@test "a job that no machine gets earns its reserve, which wins a tie and is lost for good" {
    printf 'name,speed,basis\na,7.2,CPM\nb,1,CPC\n' > sheet
    printf 'ctr,bid\n0,7.2\n0,$7.10\n0.004,3\n0.01,1\n0,\n' > log
    for algorithm in greedy exponential certified; do
        om-assign -a $algorithm -M sheet -f ctr --reserve bid/1000 log > run
        same '0 1 7.2 - 0.0072|0 2 7.1 a 0.0072|0.004 3 3 b 0.004|0.01 4 1 b 0.006|0 5 0 - 0' "$(flat < run)"
    done
    same 'value 0.0244|optimum 0.0345|ratio 0.707246|reserve 0.0072' "$(om-score run | tail -n 4 | flat)"
    same 0.0244 "$(om-score --every 9 run | rows | cut -f 2)"
    fails 1 "reserve '-1' in column 2 is negative" best 'speed\n1\n' 'size,bid\n1,-1\n' --reserve bid
    fails 2 'a number above 0' om-opt --speeds 1 --reserve bid/0 log
    same 3 "$(best 'speed\n1\n' 'size,a/b\n1,3\n' --reserve a/b)"
}

@test "a bad job earns nothing, in the log and in its stream alike" {
    printf 'name,speed,capacity,basis,market\na,1000,9,CPM,k\nb,1,1,CPC,k\n' > sheet
    printf 'size,m,t,r\n1,k,5,0\nx,k,5,7\n1,k,soon,7\n1,k,5,x\n1,other,5,7\n1,k\n,k,5,2\n' > log
    options='-M sheet -f size --market m --time t --reserve r --skip-bad'
    om-assign $options log > run 2> err
    same 4 "$(grep -c skipped err)"
    same '3 3' "$(om-opt $options log 2> err) $(om-score --jobs log $options run 2> err | key value)"
    same 3 "$(om-opt run)"
    om-assign run | cmp - run
}

@test "the stream alone is enough, in any order, and its parts join" {
    week 3000
    om-assign $on_week log > run 2> err
    empty err
    om-score run > expected
    same "$(om-opt $on_week log)" "$(key optimum < expected)"
    holds "($(rows < run | awk '{ sum += $NF } END { printf "%.9f", sum }') - $(key value < expected)) ^ 2 < 1e-16"
    LC_ALL=C sort -k 6 run | om-score | cmp - expected
    LC_ALL=C sort -r run | tr '\t' ' ' | om-score | cmp - expected
    om-score --jobs log -f ctr run | cmp - expected
    om-score -M sheet run | cmp - expected
    om-assign run | cmp - run
    om-assign ${on_week/-f ctr} < run | cmp - run

    same 1.000000 "$(om-opt --assignment run | om-score | key ratio)"
    awk 'NR % 2' log | om-opt $on_week --assignment > first
    awk 'NR == 1 || NR % 2 == 0' log | om-opt $on_week --assignment > second
    same "$(key optimum < expected)" "$(om-opt first second)"
    fails 1 'targeting .* is not that of the run' om-opt -M sheet ${week_options%/*} run
}

@test "a journal and a resumed log go on to the unbroken run" {
    week 2000
    for policy in '' '--cap -agreedy' '--cap --expect 2000' -aexponential '--history log'; do
        om-assign $on_week $policy log > whole
        head -c 90000 whole > journal
        om-assign $on_week $policy --journal journal log > out
        cmp journal whole
        head -n 1014 whole > part
        sed 2,1000d log | om-assign -f ctr --resume part | cat part - | cmp - whole
    done
    fails 2 'targeting differs' om-assign --cap --resume part /dev/null
}

@test "under a cap no machine is served past its capacity, and no guarantee is shown" {
    week 3000
    for policy in -agreedy -aranking '--expect 3000'; do
        om-assign $on_week --cap $policy log > run
        same 0 "$(om-score --delivery run | rows | cut -f 6 | sort -u)"
        same "$(om-score run)" "$(om-score --cap run)"
    done
    same 'greedy -|ranking -|planned -' "$(om-compare $on_week --cap --expect 3000 -t 2 log | cut -f 1,7 | flat)"
    fails 0 'takes greedy' om-assign --speeds 1 --cap <(printf '1\n5\n')
    same '1 1 m1 1|5 2 - 0' "$(flat < out)"
    fails 2 'counts on displacing' om-assign --cap -a certified log
    fails 2 'no guarantee can hold' om-assign --cap --expect 9 --guarantee 0.4 log
    same '1 5' "$(printf '1\n5\n' | om-assign --speeds 1 -a greedy | om-score --cap | awk '/^value|^optimum/ { print $2 }' | paste -s -d ' ' -)"
}

@test "--machine scores a log that has its decisions, whatever the names" {
    week 2000
    sed 's/^c1,/=c1,/; s/^c2,/"c,2",/; s/^c3,/NA,/' sheet > renamed
    mv renamed sheet
    awk -F , 'NR > 1 { printf "{\"time\":\"%s\",\"country\":\"%s\",\"site\":\"%s\",\"ctr\":%s,\"bid\":%s}\n", $1, $2, $3, $4, $5 }' log > log.jsonl
    om-assign $on_week log | om-score > expected
    for file in log.jsonl log; do
        om-assign $on_week --append $file > joined
        om-score $on_week --machine machine joined | cmp - expected
    done
    grep -q ",'=c1," joined

    printf 'size,ad\n4,m1\n5,N/A\n6,gone\n' > served
    fails 1 "machine 'gone' in column 2 is unknown" om-score --speeds 2 --machine ad served
    fails 0 '1 job with an unknown or ineligible machine' om-score --speeds 2 --machine ad --skip-bad served
    same '8 10' "$(key value < out) $(key optimum < out)"
}

@test "abbreviations that newer options would spoil still work" {
    printf 'name,speed\na,2\n' > sheet
    for flag in --m --mac --machine --machine-; do
        same 6 "$(echo 3 1 a | om-score $flag sheet --c speed=speed --w | key value)"
    done
    echo 3 | om-assign -M sheet > run
    same '4 2 a 2' "$(echo 4 | om-assign --res run | flat)"
    same 2 "$(om-compare --t 2 -a guarded run | rows | cut -f 2)"
    for program in om-assign om-compare om-opt; do
        echo 3 2026-04-07 | $program --speeds 1 --ti 2 --tim 2 > /dev/null
    done
    same "$(om-score --why run; om-score --by machine run)" "$(om-score --wh run; om-score --b machine run)"
    same "$(om-assign -a doubling --base 3 run)" "$(om-assign -a doubling --b 3 run)"
    same "$(om-compare --base 3 --worst run)" "$(om-compare --bas 3 --w run)"
}

@test "bookings may be vast, and memory follows only the jobs that can be displaced" {
    printf 'name,speed,capacity,basis\na,1,600000000000,CPM\nb,1e-9,inf,CPC\nc,9,9,CPC\n' > sheet
    fails 1 ':3: .*limit of 100000000 slots' om-opt -M <(sed 's/inf/6e11/' sheet) --cap /dev/null
    same 'b unlimited 1 1 0 0 1e-09' "$(echo 1 1 b | om-score -M sheet --cap --delivery | grep '^b' | flat)"
    need_memory_limits
    ulimit -v 16000
    for policy in -agreedy -acertified -aexponential; do
        same 2000000 "$(om-gen -n 2000000 | rows | om-assign -M sheet --columns basis=basis $policy | grep -vc '^#')"
    done
}
