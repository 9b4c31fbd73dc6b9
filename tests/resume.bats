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
    all=$(policies)
    for policy in $all; do
        breaks_anywhere "$policy" -s 18446744073709551615
    done
}

@test "so it does with capacities, markets and parameters" {
    om-gen -n 25 -m 4 --markets 2 --capacity 2 --order ascending > jobs
    all=$(policies)
    for policy in $all; do
        breaks_anywhere "$policy"
    done
    breaks_anywhere -c 3.0000000000000004 --guarantee 0.45 -s random
    breaks_anywhere -a threshold --gamma 0.1
}

@test "so it does under targeting, and with a history" {
    om-gen -n 25 -m 4 --markets 2 --capacity 3 --audiences 3 --reach 0.7 > jobs
    om-gen -n 30 -m 4 --markets 2 --capacity 3 --audiences 3 -s 2 > 'the day before'
    all=$(policies targeted)
    for policy in $all '--history=the day before'; do
        breaks_anywhere "$policy"
    done
    sed '$d' 'the day before' > other
    fails 1 'planned from one of 30' om-assign --resume whole --history other /dev/null
    mv 'the day before' moved
    fails 1 'name it with --history' om-assign --resume whole /dev/null
    om-assign --resume whole --history moved /dev/null
}

@test "a planned run takes its logged decisions as facts" {
    om-gen -n 300 --capacity 5 > jobs
    om-assign -a greedy jobs | sed '1s/greedy.*/planned\tseed=1\texpect=600/' > log
    om-gen -s 2 -n 300 | rows | om-assign --resume log > more
    same 600 "$(cat log more | om-score | key jobs)"
    sed '13s/[0-9.]*$/77/' log > edited
    fails 1 'the replay makes another decision' om-assign --resume edited /dev/null
}

@test "new jobs are read as the unbroken run would read them, or a note says why not" {
    printf '5\t1\n' | om-assign --speeds 3,2 -a greedy > log
    same '3 2 m2 6' "$(printf '3\t2\n' | om-assign --resume log | flat)"
    same '3 2 m2 6|9 3 m1 12' "$(printf '3\t2\n9\t3\n' | om-assign --resume log | flat)"

    printf 'a\t0,5\n' | om-assign --speeds 3,2 -f 2 > log
    printf 'b\t1.234\n' > jobs
    fails 0 'does not show which decimal mark.*--decimal-comma' om-assign --resume log -f 2 jobs
    same 1234 "$(om-assign --resume log -f 2 --decimal-comma jobs | cut -f 1)"
    printf 'a\t0.50\n' | om-assign --speeds 3,2 -f 2 > log
    om-assign --resume log -f 2 jobs > out 2> err
    empty err
}

@test "jobs that the log has already are pointed out" {
    om-gen -n 50 > jobs
    om-assign jobs > log
    fails 0 'decided a second time.*--journal' om-assign --resume log jobs
}

@test "a refusal leaves the log as it is, and its mend works for any name" {
    om-gen -n 9 | om-assign > whole
    echo keep > old
    for name in 'old log' "it's \$(here)" -i; do
        head -c $(($(wc -c < whole) - 3)) whole | tee torn > "./$name"
        for option in --skip-bad --bogus; do
            # shellcheck disable=SC2094 # that is the slip
            om-assign $option --resume="$name" /dev/null >> "./$name" 2> "err$option" && return 1
            cmp "./$name" torn
        done
        sh -c "$(sed 's/.*with: //' err--skip-bad)"
        sed '$d' whole | cmp - "./$name"
    done
    same keep "$(cat old)"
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
        fails 1 'the replay makes another decision' om-assign --resume log /dev/null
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

@test "a log that claims edits is refused if its algorithm cannot follow them" {
    for algorithm in doubling guarded threshold; do
        printf '4\n5\n' | om-assign --speeds 3,2 -a $algorithm | sed '1s/$/	edited=1/' > log
        fails 1 "log: .*edited, but $algorithm cannot follow" om-assign --resume log /dev/null
        fails 1 "log: .*edited, but $algorithm cannot follow" om-assign --speeds 3,2 --journal log /dev/null
    done
}
