#!/usr/bin/env bats
# --retries and --after.

load helpers

# shellcheck source=tests/bench/weeks.sh
. "$ROOT/tests/bench/weeks.sh"

small() {
    printf '%s\n' name,speed,capacity,budget,end,frequency a,2,3,,2026-03-31,2/lifetime b,1,,5,2026-03-31, > sheet
    printf '%s\n' 'machine-file sheet' 'field size' 'id id' 'time time' 'user user' 'algorithm greedy' > options
}

# requests FIRST LAST [USER]: an hour apart, each of the size 1.
requests() {
    echo id,time,size,user
    seq "$1" "$2" | awk -v user="${3:-}" '{ print "r" $1 "," 1772409600 + 3600 * $1 ",1," (user ? user : "u" $1) }'
}

machines() { rows | awk -F '\t' '{ print $(NF - 1) }' | paste -s -d ' ' -; }

# month JOBS: a sheet with every kind of limit, its options, and a log.
month() {
    week_sheet 14 "$1" 28 | with_terms $(($1 / 28)) 0.3 | awk -F , -v OFS=, '
        NR == 1 { print $0, "daily_budget,unit,penalty"; next }
        NR % 5 == 0 && $4 + 0 { $9 = sprintf("%.3f", $4 * $3 / 1500) }
        { clicks = $2 == "CPC" && $4 + 0; $4 = clicks ? 1 + int($4 / 200) : $4 }
        { print $0, NR % 3 ? "" : 0.05, clicks ? "clicks" : "", ($4 + 0 && !clicks && NR % 4 == 0) ? 1 : "" }' > sheet
    printf '%s\n' 'machine-file sheet' 'match country,site' 'field ctr' 'time time' 'reserve bid/1000' \
        'user user' 'id id' 'zone Europe/Berlin' > options
    week_log "$1" 1 2 28 | with_users 40 | with_ids > log
}

@test "under --retries every line gets an answer, the same each time, before and after a restart" {
    small
    start 'om-assign --options options --journal journal --retries'
    ask 'id,time,size,user\nx,1772409600,3,u\n' '3 x 2026-03-02T00:00:00Z u a 6'
    ask 'x,1772409600,3,u\n' '3 x 2026-03-02T00:00:00Z u a 6'
    ask 'y,1772409601,0,u\n' '0 y 2026-03-02T00:00:01Z u - 0'
    ask 'y,1772409601,0,u\n' '0 y 2026-03-02T00:00:01Z u - 0'
    ask 'x,1772409600,3,u\n' '3 x 2026-03-02T00:00:00Z u a 6'
    finish
    rm to from
    start 'om-assign --options options --journal journal --retries --append --skip-bad'
    ask 'id,time,size,user\ny,1772409601,0,u\n' 'id,time,size,user,machine,gain'
    ask '' 'y,1772409601,0,u,,0'
    ask 'x,1772409600,3,u\n' 'x,1772409600,3,u,a,6'
    ask 'x,1772409600,4,u\n' 'x,1772409600,4,u,a,6'
    ask 'z,1772409602,1,u\n' 'z,1772409602,1,u,a,2'
    ask 'z,1772409602,1,u\n' 'z,1772409602,1,u,a,2'
    finish
    same 'x|y|z' "$(rows < journal | cut -f 2 | flat)"
}

@test "retries in any order change nothing, and a file of them is answered line by line" {
    month 3000
    om-assign --options options --journal whole log | rows > answers
    awk 'NR > 1 { line[NR] = $0 } 1; NR > 1 && NR % 3 == 0 { print line[2 + (NR * 7919) % (NR - 1)] }' log > retried
    for run in first restart; do
        om-assign --options options --journal journal --retries retried 2> err | rows > $run
        cmp journal whole
        same "$(sed 1d retried | cut -d , -f 1)" "$(cut -f 2 $run)"
        sort -u $run | cmp - <(sort answers)
    done
    fails 2 'needs a journal' om-assign --options options --retries log
    fails 2 'give --time and --id' om-assign --speeds 1 -f ctr --journal other --retries log
}

@test "under greedy a month that is cut anywhere decides as the whole, with overlaps and kills" {
    month 4000
    om-assign --options options -a greedy log > whole
    value=$(om-score whole | key value)
    draws $((12 * ${OM_EFFORT:-1})) 5 | awk '{ a = 2 + int(3990 * $1); b = a + int((4000 - a) * $2 ^ 4); print a, b, int(a * $3), int(60000 * $4) }' > cuts
    while read -r first second back torn; do
        rm -f one two
        head -n "$first" log | om-assign --options options -a greedy --journal one > out 2> err
        printf '0.01\ttorn' >> one
        cp one kept
        head -n "$second" log | awk -v from=$((first - back)) 'NR == 1 || NR > from' > part
        om-assign --options options -a greedy --after one --journal two part > out 2> err
        head -c "$torn" two > killed && mv killed two
        om-assign --options options -a greedy --after one --journal two part > out 2> err
        cmp one kept
        sed '$d' one > sound
        cat sound two | rows | cut -f 1-8 | cmp - <(rows < whole | head -n $((second - 1)) | cut -f 1-8)
        rm two
        om-assign --options options -a greedy --after one --journal two log > out 2> err
        cat sound two | rows | cut -f 1-8 | cmp - <(rows < whole | cut -f 1-8)
        holds "($(om-score sound | key value) + $(om-score two | key value) - $value) ^ 2 < 1e-18"
    done < cuts
}

@test "without frequency caps, any number of journals decide as one, even within a day" {
    month 4000
    echo 'columns frequency=' >> options
    om-assign --options options -a greedy log > whole
    after=() sum=0
    for last in 700 730 731 731 760 2500 4001; do
        rm -f next
        { head -n 1 log; sed -n "${from:-2},${last}p" log; } | om-assign --options options -a greedy "${after[@]}" --journal next > out 2> err
        rows < next >> decided
        sum="$sum + $(om-score next 2> err | key value)"
        mv next old
        after=(--after old) from=$last
        [ "$last" != 731 ] || from=732
    done
    cut -f 1-8 decided | cmp - <(rows < whole | cut -f 1-8)
    holds "($sum - $(om-score whole | key value)) ^ 2 < 1e-18"
}

@test "under planned the two halves earn about what the whole does, wherever it is cut" {
    need_plain_build
    month 20000
    revenue() { for run; do om-score --by month "$run"; done | awk '{ sum += $6 } END { print sum }'; }
    om-assign --options options log > whole
    for cut in 50 3000 10000; do
        rm -f one two
        head -n $cut log | om-assign --options options --journal one > out 2> err
        om-assign --options options --after one --journal two log > out 2> err
        holds "$(revenue one two) > 0.995 * $(revenue whole)"
    done
}

@test "the new journal has its own sheet's machines, and the column delivered only for new names" {
    small
    requests 1 5 u | om-assign --options options --journal old > out
    same 'a a b b b' "$(machines < old)"
    printf '%s\n' name,speed,capacity,budget,end,frequency,delivered b,1,,5,2026-03-31,,99 c,0.5,2,,2026-03-31,,1 > sheet
    requests 4 9 | om-assign --options options --after old --journal new > out 2> err
    same 'b b c -' "$(machines < new)"
    same 'b 3|c 1' "$(sed -n 's/^#machine.\(.\).*delivered=\([0-9]*\).*/\1 \2/p' new | flat)"
    same 'b 2 0|c 1 0' "$(om-score --delivery new | rows | cut -f 1,4,5 | flat)"
    same "$(om-score new)" "$(om-score -M sheet new)"
    same 'b 0|c 0' "$(om-forecast --options options new | rows | cut -f 1,2 | flat)"
}

@test "a restart needs the old journal only while --after is given, and may edit the sheet" {
    small
    requests 1 1 u | om-assign --options options --journal old > out
    requests 2 3 u | om-assign --options options --after old --journal new > out
    same 'a b' "$(machines < new)"
    mv old archived
    requests 1 1 u | om-assign --options options --after archived --journal new --retries 2> err | machines > out
    same a "$(cat out)"
    echo c,1.5,1,,2026-03-31, >> sheet
    requests 4 6 | om-assign --options options --journal new > out 2> err
    same 'a b a c b' "$(machines < new)"
    grep -q '^#om.*after=old' new
}

@test "a missing, altered, live or other old journal is refused, and nothing is changed" {
    small
    requests 1 2 | om-assign --options options --journal old > out
    requests 3 9 > log
    refused() { fails "$1" "$2" om-assign --options options --journal new "${@:3}" log; }
    refused 1 'absent: cannot open the old journal' --after absent
    refused 1 'log: this is not a journal' --after log
    sed '$s/a	2$/b	2/' old > forged
    refused 1 'forged:6: .*gain should be 1' --after forged
    start 'om-assign --options options --journal old'
    ask 'id,time,size,user\nr3,1772420400,1,u\n' '1 r3 2026-03-02T03:00:00Z u a 2'
    refused 1 'old: cannot lock' --after old
    finish
    [ ! -e new ]
    fails 2 'same file' om-assign --options options --journal old --after old log
    fails 2 'needs a journal' om-assign --options options --after old log
    fails 2 'give --contracts' om-assign --speeds 1 -f size --journal new --after old log
    fails 1 'did not begin after another' om-assign --options options --journal old --after forged log

    rm to from
    start 'om-assign --options options --journal new --after old'
    ask 'id,time,size,user\nr4,1772424000,1,u\n' '1 r4 2026-03-02T04:00:00Z u b 1'
    fails 1 'old: cannot lock' om-assign --options options --journal old log
    finish
    cp new kept
    sed '$d' old > shorter
    refused 1 "shorter: the journal began after 'old'.* altered" --after shorter
    cmp new kept
}

@test "a journal from before contracts, or one with no times, can be followed too" {
    printf '%s\n' name,speed,capacity,end a,2,3,2026-03-31 > sheet
    requests 1 2 | om-assign -M sheet -f size --id id --time time -a greedy --cap --journal old > out
    requests 1 4 | om-assign -M sheet -f size --id id --time time --user user --after old --journal new > out 2> err
    same 'a -' "$(machines < new)"

    printf '%s\n' name,speed,budget a,2,5 > sheet
    echo 1 | om-assign -a greedy -M sheet --contracts --journal first > out
    echo 1 | om-assign -a greedy -M sheet --contracts --after first --journal second > out 2> err
    grep -q 'known only if' err
    printf '1\n1\n1\n' | om-assign -a greedy -M sheet --contracts --journal second > out
    same '2|1|0' "$(rows < second | cut -f 4 | flat)"
}

@test "new dates for a full machine get a note, in an edit and in the next journal" {
    small
    requests 1 9 | om-assign --options options --journal old > out
    sed -i.old 's/03-31/04-30/' sheet
    requests 10 10 | om-assign --options options --after old --journal new > out 2> next
    requests 10 10 | om-assign --options options --journal old > out 2> edit
    for err in next edit; do
        same 2 "$(grep -c "machine '[ab]' has new dates, but has had all of its goal" $err)"
    done
    sed -i.old 's/04-30/05-31/; s/^a,2,3/a,2,4/; s/,,5,/,,6,/' sheet
    requests 11 11 | om-assign --options options --journal old > out 2> edit
    same '<>' "<$(grep 'all of its goal' edit)>"
}
