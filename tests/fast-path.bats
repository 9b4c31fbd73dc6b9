#!/usr/bin/env bats
# The sweeps may change nothing but the speed. The files here span many blocks.
load helpers

# agree COMMAND...: it must succeed, with the same output and messages from each sweep and from none.
agree() {
    local sweep
    for sweep in off portable baseline best; do
        OM_SCAN=$sweep "$@" > "$sweep" 2> err || { cat err; return 1; }
        cat err >> "$sweep"
        cmp off "$sweep"
    done
}

# table DELIMITER END: 30000 rows, with something unusual now and then.
table() {
    awk -v d="$1" -v end="$2" 'BEGIN {
        srand(1)
        split("1e-3|007|.5|5.|NA|+2|3%|0.00000000000000000000000000000000012|1234567.5", odd, "|")
        printf "job%ssize%smarket%s", d, d, end
        for (i = 1; i <= 30000; i++) {
            size = i % 97 ? sprintf("%." (1 + i % 17) "f", exp(6 * rand())) : odd[1 + i % 9]
            id = i % 211 ? "j" i : i % 2 ? "Total" : "\"q\""
            if (i % 389 == 0) printf "# note%s%s", end, end
            if (i % 4999 == 0) printf "job%ssize%smarket%s", d, d, end
            printf "%s%s%s%sk%d%s", id, d, size, d, 1 + i % 3, end
        }
    }'
}

@test "on tables of every kind" {
    om-gen -n 0 -m 9 --markets 3 > machines
    for delimiter in '\t' ',' ';' ' ' '   '; do
        for end in '\n' '\r\n' '\r'; do
            table "$delimiter" "$end" > jobs
            agree om-assign --decimal-point machines jobs
            same 29929 "$(grep -c '^[^#o]' best)"
            agree om-assign --decimal-point --speeds 3,2,1 -f 2 --keep-totals jobs
            cut -f 1 -d o best | rows | cut -f 1 | sed "s/\$/${end%\\n}/" > sizes
            agree om-opt --speeds 3,2,1 --assignment sizes
        done
    done
}

@test "on streams, through every program" {
    for options in '' '--markets 7 --capacity 3' '--sizes const:5' '--sizes uniform:0,1e-7' '--order ascending' \
        '--audiences 5 --markets 2'; do
        # shellcheck disable=SC2086 # several words
        om-gen -n 60000 $options > jobs
        agree om-compare -t 3 --expect 50000 jobs
        agree om-assign jobs
        cp best run
        agree om-score --by market run
        agree om-score --worst run
        agree om-opt --assignment run
    done
}

@test "past the rows whose sums are watched: totals, shifts and other spellings" {
    awk 'BEGIN {
        print "n;what;who;bid"
        for (i = 1; i <= 110000; i++)
            printf "%d;%s;%s;%d,%02d\n", i, i % 1009 ? "" : "x", i % 5003 ? "\"a;\"\"b\"" : "Summe", i * 7919 % 997, i % 100
    }' > commas
    sed 's/,/./; 2,$s/$/%/' commas > percents
    agree om-assign --speeds 3,2,1 -f bid --id who commas percents commas
    same 63 "$(grep -c 'which is a total' best)"
    agree om-opt --speeds 3,2,1 -f bid --assignment percents commas
    same '996.99' "$(rows < best | sed -n 1p | cut -f 1)"

    awk 'BEGIN { for (i = 1; i <= 110000; i++) print "h \"GET /a" (i % 5003 ? "" : " b") " HTTP\" 200", i % 997, (i % 3 ? "x" : "x y") }' > log
    agree om-opt --speeds 3,2,1 -f 6 log
    grep -q '21 rows whose columns may have shifted' best
}

@test "however the input is cut into reads" {
    table , '\r\n' > jobs
    om-assign --speeds 2,1 jobs > expected
    for bytes in 61 4099; do
        dd if=jobs bs=$bytes | om-assign --speeds 2,1 | cmp - expected
    done
}

@test "junk in a line that is too small to matter is still an error" {
    om-gen -n 40000 > jobs
    om-assign jobs > run
    for junk in 0.001x 0.0.1 0.00000001-2 '0.001 2' 0,001 -0.001 0x0 '0.1\x00'; do
        { cat jobs; printf '%b\n' "$junk"; rows < jobs; } > bad
        for program in om-assign om-opt om-compare; do
            fails 1 'bad:40012: ' $program bad
        done
    done
    for junk in '0.001x\t1\t-\t0' '0.001\t1\t--\t0' '0.001\t1\t-' '#error\t0.001\t-\t0'; do
        { cat run; printf '%b\n' "$junk"; } > bad
        fails 1 'bad:40013: ' om-score bad
    done
}

@test "a size with leading zeros does not hide larger ones" {
    printf '50\n50\n0001\n0001\n99\n' > jobs
    same 99 "$(om-opt --speeds 1 jobs)"
}

@test "a number with a blank in a lone column is read alike, swept or not" {
    for OM_SCAN in off best; do
        export OM_SCAN
        quietly '950\n1 200\n5 €\n$ 6\n' '950 1200 5 6'
        refuses '950\n1 20\n' 'in:2: .* has 2 fields'
    done
}
