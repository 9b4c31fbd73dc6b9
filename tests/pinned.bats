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

@test "the tiniest numbers are not flushed to 0" {
    same '1e-310 1 m1 9.99999999999997e-211' "$(echo 1e-310 | om-assign --speeds 1e100 | flat)"
}

@test "a saved format 1 stream is resumed" {
    head -n 30 "$DATA/format-1.om" > log
    tail -n +31 "$DATA/format-1.om" | cut -f 1-3 | om-assign --resume log > more
    cat log more | cmp - "$DATA/format-1.om"
    om-assign --resume "$DATA/format-1.om" /dev/null
}
