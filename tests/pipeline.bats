#!/usr/bin/env bats
# om-assign, om-opt and om-score on streams, alone and with sort and awk between them.
load helpers

example() {
    printf '3 2 1\n4\n5\n1\n9\n6\n2\n'
}

@test "doubling on a small example, byte for byte" {
    example | om-assign -a doubling > out
    printf '%s\n' '#om 1 machines=3 algorithm=doubling seed=1 c=3.55829' '#machine m1 3' \
        '#machine m2 2' '#machine m3 1' '#size job machine gain' '4 1 m1 12' '5 2 m2 10' '1 3 m3 1' \
        '9 4 m3 8' '6 5 - 0' '2 6 - 0' | tr ' ' '\t' | cmp - out
}

@test "greedy, guarded and threshold on the same example" {
    same '4 1 m1 12|5 2 m2 10|1 3 m3 1|9 4 m1 15|6 5 m3 5|2 6 - 0' "$(example | om-assign -a greedy | flat)"
    same '4 1 m1 12|5 2 m2 10|1 3 m3 1|9 4 m3 8|6 5 m1 6|2 6 - 0' "$(example | om-assign | flat)"
    same 'm1 m2 m3 m2 m3 -' \
        "$(example | om-assign -a threshold --gamma 2 | rows | cut -f 3 | paste -s -d ' ' -)"
}

@test "om-score prints its totals, and om-opt the same optimum" {
    same 'machines 3|jobs 6|assigned 4|value 31|optimum 44|ratio 0.704545' \
        "$(example | om-assign -a doubling | om-score | flat)"
    same 44 "$(example | om-opt)"
    same 44 "$(example | om-assign | om-opt)"
}

@test "om-score --by machine, --worst and --every" {
    example | om-assign -a doubling > run
    same 'm1 3 1 - 1 12|m2 2 1 - 1 10|m3 1 1 - 2 9' "$(om-score --by machine run | flat)"
    same '- 3 6 4 31 44 0.704545' "$(om-score --by market run | flat)"
    same 'worst_ratio 0.704545|worst_prefix 5' "$(om-score --worst run | tail -n 2 | flat)"
    same '4 31 41 0.756098|6 31 44 0.704545' "$(om-score --every 4 run | flat)"
    same '3 23 24 0.958333|6 31 44 0.704545' "$(om-score --every 3 run | flat)"
}

@test "--every counts the jobs that the fast path passes over" {
    om-gen -n 50000 | om-assign > run
    om-score --every 1 run | rows | awk 'NR % 777 == 0 || NR == 50000' > expected
    om-score --every 777 run | rows | cmp - expected
}

@test "with no jobs, or nothing to gain, the ratio is 1" {
    same 'machines 2|jobs 0|assigned 0|value 0|optimum 0|ratio 1.000000' \
        "$(echo 2 1 | om-assign | om-score | flat)"
    all=$(policies)
    for policy in $all; do
        same '0 1 - 0|5 2 m1 5|4 3 - 0' "$(printf '1 0\n0\n5\n4\n' | om-assign "$policy" -s 2 | flat)"
        same '5 1 - 0' "$(echo 5 | om-assign "$policy" --speeds 0 | flat)"
    done
}

@test "om-opt --assignment scores 1, and keeps the earliest of equal jobs" {
    same '9 4 m1 27|6 5 m2 12|5 2 m3 5' "$(example | om-opt --assignment | flat)"
    same '5 1 m1 10|5 2 m2 5' "$(yes 5 | head -n 50 | om-opt --speeds 2,1 --assignment | flat)"
    same 1.000000 "$(om-gen -n 5000 -m 50 | om-opt --assignment | om-score | key ratio)"
}

@test "sizes are echoed, not reformatted, and 010 is ten" {
    reads '010\n1.50\n+3\n.5\n5.\n1e-05\n0.12345678901234567890123\n' \
        '010 1.50 +3 .5 5. 1e-05 0.12345678901234567890123'
    same 10 "$(echo 010 | om-opt --speeds 1)"
    same 1e+300 "$(echo 1e150 | om-opt --speeds 1e150)"
}

@test "sums are compensated" {
    awk 'BEGIN { print 1; while (n++ < 1000) print 1e-17 }' > jobs
    echo 'a 1 2000' > machines
    same 1.00000000000001 "$(om-opt -M machines jobs)"
    same 1.00000000000001 "$(om-assign -M machines jobs | om-score | key value)"
}

@test "no reordering changes the totals" {
    om-gen -n 3000 -m 20 --capacity 3 | om-assign > run
    om-score run > expected
    for locale in C $(locale -a | grep -i '^de_DE.utf'); do
        for how in -k4,4gr -g -gr -n -r -R; do
            LC_ALL=$locale sort "$how" run | om-score | cmp - expected
        done
    done
    sort -gr run > sorted
    om-score sorted | cmp - expected
}

@test "machines that sort has moved behind the jobs are found" {
    om-gen -n 40000 > jobs
    same 1.000000 "$(sort -gr jobs | om-assign -a greedy | om-score | key ratio)"
    grep '^#' jobs > machines
    rows < jobs > sizes
    om-assign jobs > expected
    om-assign sizes machines | cmp - expected
    om-assign <(head -n 9 sizes) <(tail -n +10 sizes) - < machines | cmp - expected
}

@test "a sorted stream of nothing but numbers is not taken for speeds" {
    printf '7 2\n8 1\n' > machines
    printf '5\n6\n' | om-assign -M machines > run
    same 17 "$(sort -gr run | om-opt)"
}

@test "a policy written in awk can be scored" {
    om-gen -n 6 --speeds 3,2,1 --sizes geometric:2 |
        awk '/^#/ { print; next } { n++; print $1, n, "m" (n % 3 + 1) }' > run
    same 128 "$(om-score run | key value)"
    same 128 "$(rows < run | om-score --speeds 3,2,1 | key value)"
}

@test "om-score recomputes gains, and refuses an unknown machine" {
    same 8 "$(printf '4\t1\tm1\t999\n' | om-score --speeds 2,1 | key value)"
    printf '4\t1\tm1\n1\t2\t-\n0.5\t3\tm9\n' > run
    fails 1 "run:3: machine 'm9' in column 3 is unknown" om-score --speeds 2,1 run
    [ ! -s out ]
    om-gen > jobs
    fails 1 'the machine is in column 3' om-score jobs
}

@test "bad input names file, line and cause, after all earlier decisions" {
    printf '4\n5\nabc\n6\n' > jobs
    fails 1 "^om-assign: jobs:3: size 'abc' in column 1 is not a decimal number; " \
        om-assign --speeds 2,1 jobs
    same '4 1 m1 8|5 2 m2 5' "$(flat < out)"
    same "#error	$(cat err)" "$(tail -n 1 out)"
}

@test "a failure travels down the pipeline" {
    for stage in 'om-gen --bogus' 'om-gen -n x' 'om-assign -a x' 'om-opt --bogus --assignment' \
        'om-gen -n 600 --sizes geometric:2' 'om-assign no-such-file'; do
        $stage > broken 2> /dev/null || :
        for next in om-assign om-opt om-compare om-score; do
            fails 1 'an earlier stage failed|machine is in column 3' $next broken
        done
        fails 1 'an earlier stage failed' om-opt --speeds 1 broken
        tail -n 1 broken > last
        fails 1 'an earlier stage failed: om-' om-opt -M last /dev/null
        fails 1 'an earlier stage failed: om-' om-bound < last
    done
    fails 1 "size '1x'" sh -c 'echo 1x | om-assign --speeds 1 -a greedy > greedy'
    grep -q '^#error' greedy
    fails 2 'unknown option' om-opt --bogus
    [ ! -s out ]
}

@test "bad usage exits with 2" {
    fails 2 'choose from doubling, greedy' om-assign -a best
    fails 2 'above 1' om-assign -c 1
    fails 2 'needs a value' om-assign -s
    fails 2 'takes no value' om-score --worst=1
    fails 2 'unknown option -x' om-opt -x
    fails 2 'from 1' om-opt -f 0
    fails 2 'no effect' om-assign -a greedy --guarantee 0.3
    fails 2 'do not go together' om-score --every 1 --by machine
    fails 2 'machine or market' om-score --by job
    fails 2 'such as 3,2,1' om-opt --speeds 3,nan
}

@test "slips in options are met half way" {
    fails 2 'unknown option --algoritm; did you mean --algorithm' om-assign --algoritm=greedy
    fails 2 'did you mean --speeds' om-opt --sepeds 1
    fails 2 'unknown option --frobnicate; see' om-opt --frobnicate
    fails 2 'ambiguous: it could be --decimal-comma or --decimal-point' om-opt --dec
    fails 1 'put --speeds before them' om-assign 3,2,1
    same "$(om-gen -n 1000)" "$(om-gen -n 1e3)"
    fails 2 'whole number' om-gen -n 1.5e0
}

@test "at a terminal, om-assign says what it waits for" {
    script -qec true /dev/null < /dev/null > /dev/null 2>&1 || skip 'there is no script of util-linux'
    printf '3,2\n4\n' | script -qec om-assign /dev/null > out
    grep -q 'reading speeds .* from the terminal' out
    grep -q '^4.1.m1.12' out
}

@test "seeds above 2^63 are not clamped, and a random one is recorded" {
    om-gen > jobs
    om-assign -s 18446744073709551615 jobs > top
    grep -q 'seed=18446744073709551615' top
    [ "$(flat < top)" != "$(om-assign -s 18446744073709551614 jobs | flat)" ]
    fails 2 'whole number' om-assign -s 18446744073709551616
    om-assign -s random jobs > drawn
    om-assign -s "$(sed -n '1s/.*seed=\([0-9]*\).*/\1/p' drawn)" jobs | cmp - drawn
}

@test "any base above 1 runs" {
    for base in 1.0000000000000002 1.001 2 1e150; do
        same 4 "$(printf '2 1\n1e-300\n1\n1e150\n5e-324\n' | om-assign -c $base | om-score | key jobs)"
    done
}

@test "a newer format is refused; lost machines are noted, or refused by om-score" {
    printf '#om\t6\tmachines=1\n#machine\ta\t1\n4\n' > jobs
    fails 1 'format 6' om-opt jobs
    om-gen | om-assign | sed 3d > run
    fails 1 'promises 10 machines, but there are 9' om-score run
    om-gen | sed 3d > jobs
    fails 0 'promises 10 machines, but there are 9' om-assign jobs
    same 9 "$(om-score out | key machines)"
}

@test "memory does not follow the jobs" {
    need_memory_limits
    same 5000000 "$(ulimit -v 16000
        om-gen -n 5000000 -m 1000 | om-assign | om-score | key jobs)"
}

@test "long work shows its progress on a terminal and wipes it, but writes none to a file" {
    need script
    script -qec true /dev/null < /dev/null > /dev/null 2>&1 || skip 'script is not that of util-linux'
    om-gen -n 100000 > jobs
    script -qec 'om-assign -a greedy jobs | { sleep 1.3; om-score; }' /dev/null < /dev/null > out
    tr '\r' '\n' < out | grep . > shown
    grep -Eq '^om-assign: reading, [0-9]+% *$' shown
    grep -B 1 '^machines' shown | head -n 1 | has '^  *$'
    om-assign -a greedy jobs 2> err | { sleep 1.3; cat > /dev/null; }
    empty err
}
