#!/usr/bin/env bats
# What users may rely on in every build and release. Change these files only to correct a result.
load helpers

@test "seeded output has its pinned checksums" {
    while read -r sum bytes pipeline; do
        same "$sum $bytes $pipeline" "$(sh -c "$pipeline" < /dev/null | cksum) $pipeline"
    done < "$DATA/checksums"
}

@test "a saved format 1 stream is read" {
    same 'machines 5|jobs 50|assigned 29|value 2216.07248854232|optimum 2222.34340251086|ratio 0.997178' "$(om-score "$DATA/format-1.om" | flat)"
    om-assign -s 12345678901234567890 -c 3.25 --guarantee 0.5 "$DATA/format-1.om" |
        cmp - "$DATA/format-1.om"
}

@test "a saved format 2 stream is read, decided again and resumed" {
    same 'machines 5|jobs 50|assigned 30|value 59.9349953|optimum 59.9349953|ratio 1.000000' "$(om-score "$DATA/format-2.om" | flat)"
    om-assign "$DATA/format-2.om" | cmp - "$DATA/format-2.om"
    head -n 30 "$DATA/format-2.om" > log
    tail -n +31 "$DATA/format-2.om" | cut -f 1-6 | om-assign --resume log | cat log - | cmp - "$DATA/format-2.om"
}

@test "a saved format 3 stream is read, decided again and resumed" {
    same 'machines 5|jobs 30|assigned 15|value 0.1599|optimum 0.1729|ratio 0.924812|reserve 0.0414' "$(om-score "$DATA/format-3.om" | flat)"
    om-assign -a certified "$DATA/format-3.om" | cmp - "$DATA/format-3.om"
    head -n 20 "$DATA/format-3.om" > log
    { sed -n 1p log; tail -n +21 "$DATA/format-3.om"; } | om-assign --resume log | cat log - | cmp - "$DATA/format-3.om"
}

@test "a saved format 4 stream is read, decided again and resumed" {
    same 'machines 4|jobs 30|assigned 21|value 0.1376662|reserve 0.011215|revenue 0.1166662|owed 0' "$(om-score "$DATA/format-4.om" | grep -Ev '^(bound|ratio)' | flat)"
    om-assign -a greedy "$DATA/format-4.om" | cmp - "$DATA/format-4.om"
    head -n 20 "$DATA/format-4.om" > log
    { sed -n 1p log; tail -n +21 "$DATA/format-4.om"; } | om-assign --resume log | cat log - | cmp - "$DATA/format-4.om"
}

@test "the tiniest numbers are not flushed to 0" {
    same '1e-310 1 m1 9.99999999999997e-211' "$(echo 1e-310 | om-assign --speeds 1e100 | flat)"
}

@test "a capacity past 2^32 is kept whole" {
    printf '%s\n' name,speed,capacity,basis a,2,4294967296,CPC b,1,4294967297,CPM > sheet
    for algorithm in greedy certified; do
        printf '3 0\n5 0\n' | om-assign -M sheet -f 1 --reserve 2 -a $algorithm > run
        same '3 1 0 a 6|5 2 0 a 10' "$(flat < run)"
        same 'a 4294967296|b 4294967297' "$(om-score --delivery run | cut -f 1,2 | flat)"
        same 16 "$(om-opt run)"
    done
}

@test "a saved format 1 stream is resumed" {
    head -n 30 "$DATA/format-1.om" > log
    tail -n +31 "$DATA/format-1.om" | cut -f 1-3 | om-assign --resume log > more
    cat log more | cmp - "$DATA/format-1.om"
    om-assign --resume "$DATA/format-1.om" /dev/null
}

# Release 1.1.0 wrote this from lists-sheet.csv and lists-log.jsonl, when those had plain lists only.
@test "a saved stream with lists keeps its meaning" {
    same 'machines 7|jobs 9|assigned 7|value 17.0625|optimum 17.0625|ratio 1.000000' "$(om-score "$DATA/lists-2.om" | flat)"
    om-assign "$DATA/lists-2.om" | cmp - "$DATA/lists-2.om"
    same "$(om-score "$DATA/lists-2.om")" "$(LC_ALL=C sort -gr "$DATA/lists-2.om" | om-score)"
    om-score --jobs "$DATA/lists-log.jsonl" -f ctr --id id --match topic --eligible ads "$DATA/lists-2.om" > out 2> err
}

@test "so it does as a journal or a log, and the run goes on" {
    options=(-M "$DATA/lists-sheet.csv" --match topic --eligible ads -f ctr --id id)
    echo '{"id":"j","ctr":4,"topic":["x","golf"],"ads":"*"}' > new
    cp "$DATA/lists-2.om" journal
    om-assign "${options[@]}" --journal journal "$DATA/lists-log.jsonl" new > out 2> err
    grep -q "'All' is a plain list, as it was" err
    same '4 j om-list:["x","golf"] * plain 12' "$(flat < out)"
    om-assign "${options[@]}" --resume "$DATA/lists-2.om" new 2> err | cat "$DATA/lists-2.om" - | cmp - journal
    om-assign "${options[@]}" --journal journal "$DATA/lists-log.jsonl" new > out 2> err
    same 10 "$(om-score journal | key jobs)"
}

@test "saved journals of formats 1 and 2 restart, even where planned would now decide otherwise" {
    for format in 1 2; do
        head -n 30 "$DATA/format-$format.om" > journal
        om-assign --journal journal "$DATA/format-$format.om" > out
        cmp journal "$DATA/format-$format.om"
    done
    cp "$DATA/planned-2.om" journal
    om-gen -n 60 -m 4 --capacity 5 --audiences 2 --reach 0.8 | om-assign --expect 60 --journal journal > out
    head -n 46 journal | cmp - "$DATA/planned-2.om"
    same 60 "$(om-score journal | key jobs)"
}

# A better plan may change these.
@test "planned decides the same in every build" {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet 8 3000 > sheet
    same '2944568896 87149' "$(om-gen -n 3000 -m 20 --capacity 50 | om-assign --expect 3000 | cksum)"
    # shellcheck disable=SC2086 # several words
    same '757723191 175476' "$(week_log 3000 1 | om-assign -M sheet $week_options | cksum)"
    with_terms 400 0.3 < sheet > terms
    # shellcheck disable=SC2086 # several words
    same '2652314230 189593' "$(week_log 3000 1 | with_users 50 | om-assign -M terms $week_options --contracts --user user | cksum)"
}
