#!/usr/bin/env bats
# om-assign --resume.
load helpers

# breaks_anywhere OPTION...: stops a run on `jobs` after each job in turn, and resumes it.
breaks_anywhere() {
    local head stop
    om-assign "$@" jobs > whole
    head=$(grep -c '^#' whole)
    rows < jobs > sizes
    for stop in $(seq 0 "$(grep -c '' sizes)"); do
        head -n $((head + stop)) whole > log
        tail -n +$((stop + 1)) sizes | om-assign --resume log > more
        cat log more | cmp - whole
    done
}

@test "a run stopped at any job and resumed equals the unbroken run" {
    om-gen -n 25 -m 4 > jobs
    for algorithm in $(algorithms); do
        breaks_anywhere -a "$algorithm" -s 18446744073709551615
    done
}

@test "so it does with capacities, markets and parameters" {
    om-gen -n 25 -m 4 --markets 2 --capacity 2 --order ascending > jobs
    for algorithm in $(algorithms); do
        breaks_anywhere -a "$algorithm"
    done
    breaks_anywhere -c 3.0000000000000004 --guarantee 0.45 -s random
    breaks_anywhere -a threshold --gamma 0.1
}

@test "a long CSV resumes onto its own log, with the options repeated" {
    om-gen -n 60000 | rows | sed 's/.*/x,&%/' > sizes
    set -- --speeds 3,2,1 -f 2 -a doubling -s 7
    om-assign "$@" sizes > whole
    head -n 25000 sizes | om-assign "$@" > log
    # shellcheck disable=SC2094 # the log is read to its end before anything is added
    tail -n +25001 sizes | om-assign "$@" --resume log >> log
    cmp log whole
}

@test "the new jobs may repeat the machines, but not change them" {
    printf '3 2\n4\n' | om-assign -a greedy > log
    same '5 2 m2 10' "$(printf '#machine\tm1\t3\n5\n' | om-assign --resume log | flat)"
    same '5 2 m2 10' "$(printf '3 2\n5\n' | om-assign --resume log | flat)"
    printf '#machine\tm1\t9\n5\n' > jobs
    fails 1 'other values' om-assign --resume log jobs
    for option in '--speeds 3,1' '--speeds 3' '-a doubling' '-s 2' '-c 4'; do
        # shellcheck disable=SC2086 # two words
        fails 2 'differ.* run that is resumed' om-assign --resume log $option /dev/null
    done
}

@test "a torn last line is refused, and the mend that is offered works" {
    om-gen -n 9 | om-assign > whole
    for cut in 1 3 8; do
        head -c $(($(wc -c < whole) - cut)) whole > log
        fails 1 'log:21: the last line is torn' om-assign --resume log /dev/null
        sh -c "$(sed 's/.*with: //' err)"
        om-gen -n 9 | tail -n 1 | om-assign --resume log | cat log - | cmp - whole
    done
}

@test "a log that ends in #error goes on from its last good job" {
    printf '4\n5\nabc\n' > jobs
    fails 1 abc om-assign --speeds 2,1 jobs
    mv out log
    fails 1 'last good job' om-assign --resume log /dev/null
    sh -c "$(sed 's/.*with: //' err)"
    echo 9 | om-assign --resume log | cat log - > resumed
    printf '4\n5\n9\n' | om-assign --speeds 2,1 | cmp - resumed
}

@test "an edited log is refused" {
    printf '3 2 1\n4\n5\n1\n9\n6\n2\n' | om-assign -a doubling > whole
    for edit in 's/2	m2/2	m3/' 's/m3	8/-	0/' 's/5	-/5	m1/' 's/	12$/	13/' '/^4	/d' 's/^9/10/' \
        's/=doubling/=greedy/'; do
        sed "$edit" whole > log
        fails 1 'the replay decides otherwise' om-assign --resume log /dev/null
    done
}

@test "only the output of om-assign, with all its header, can be resumed" {
    om-gen -n 0 > log
    fails 1 'no valid algorithm' om-assign --resume log /dev/null
    om-gen | om-opt --assignment > log
    fails 1 'no valid algorithm' om-assign --resume log /dev/null
    fails 1 'no #om line' om-assign --resume /dev/null /dev/null
    om-gen -n 0 | om-assign | sed '5,$d' > log
    fails 1 'promises 10 machines' om-assign --resume log /dev/null
}
