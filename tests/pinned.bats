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

@test "a saved format 1 stream is resumed" {
    head -n 30 "$DATA/format-1.om" > log
    tail -n +31 "$DATA/format-1.om" | cut -f 1-3 | om-assign --resume log > more
    cat log more | cmp - "$DATA/format-1.om"
    om-assign --resume "$DATA/format-1.om" /dev/null
}
