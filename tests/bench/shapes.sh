# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# The shapes that real work has: nearly all jobs are placed, and files have quotes.

part_dense() {
    local capacity=$((quarter * 16 / 1000)) policy
    echo "$quarter jobs, 30 machines of capacity $capacity"
    om-gen -n "$quarter" -m 30 --capacity $capacity > dense
    om-assign dense > assigned

    base 'om-opt' 'om-opt dense'
    versus_release 'om-opt dense'
    awk '/^#machine/ { print $3 } !/^#/ { exit }' dense | sort -gr | awk '{ print NR - 1, $1 }' > ranks
    time_duckdb "select sum(size * speed) from (select size, (row_number() over () - 1) // $capacity as rank
        from (select size from read_csv('dense', skip=31, header=false, auto_detect=false, columns={'size': 'double'})
            order by size desc limit $((30 * capacity))))
        join read_csv('ranks', delim=' ', header=false, columns={'rank': 'int', 'speed': 'double'}) using (rank)" &&
        near "$(cat top)" "$(om-opt dense)" 1e-9
    base 'om-score' 'om-score assigned'
    versus_release 'om-score assigned'
    base 'om-assign' 'om-assign dense'
    versus_release 'om-assign dense'
    base 'om-assign -a greedy' 'om-assign -a greedy dense'
    versus_release 'om-assign -a greedy dense'
    for policy in '-a certified' "--expect $quarter"; do
        timed "om-assign $policy" "om-assign $policy dense"
    done
    # A plan may change between releases, so the outputs are not compared.
    if have_release; then timed "$(release_name)" "$OM_RELEASE/om-assign --expect $quarter dense"; fi
    timed 'om-assign -a exponential' 'om-assign -a exponential dense' 1

    echo 'Ten times the jobs and slots'
    om-gen -n "${quarter}0" -m 30 --capacity ${capacity}0 > larger
    for program in om-opt om-assign 'om-assign -a greedy'; do
        base "$program" "$program dense" 3
        timed 'ten times' "$program larger" 1
    done
    om-assign -a greedy dense > assigned
    om-assign -a greedy larger > larger-assigned
    base 'om-score' 'om-score assigned' 3
    timed 'ten times' 'om-score larger-assigned' 1
    rm dense assigned larger larger-assigned
}

# shape TITLE AWK TABLE: `log` gets a line for each size, from awk's `size`, `n` and `c`.
shape() {
    echo "$quarter lines of $1"
    awk "!/^#/ { size = \$1; c = ++n % 50; $2 }" sizes > log
    base 'om-opt' 'om-opt -M speeds -f bid log' 15
    timed 'wc -l' 'wc -l log' 15
    versus_duckdb "$3" bid "$(om-opt -M speeds -f bid log)"
}

part_shapes() {
    need_generated
    om-gen -n "$quarter" > sizes
    local head='if (n == 1) print "id", "campaign", "country", "bid";'

    shape 'plain CSV' "OFS = \",\"; $head"' print n, "spring sale " c, "DE", size' "read_csv('log')"
    versus_release 'om-opt -M speeds -f bid log' 15
    shape 'CSV with a quoted cell' "OFS = \",\"; $head"' print n, "\"spring, sale " c "\"", "DE", size' "read_csv('log')"
    versus_release 'om-opt -M speeds -f bid log'
    shape 'semicolons and decimal commas' "OFS = \";\"; $head"' sub(/\./, ",", size); print n, "spring sale " c, "DE", size' \
        "read_csv('log', delim=';', decimal_separator=',')"
    versus_release 'om-opt -M speeds -f bid log' 1
    for sign in 'size "%"' '"$" size'; do
        awk "!/^#/ { size = \$1; c = ++n % 50; OFS = \",\"; $head print n, \"spring sale \" c, \"DE\", $sign }" sizes > log
        base "om-opt, sizes as $sign" 'om-opt -M speeds -f bid log' 15
        versus_release 'om-opt -M speeds -f bid log' 1
    done
    shape 'JSON of about 100 bytes' 'printf "{\"id\":%d,\"campaign\":\"spring sale %d\",\"country\":\"DE\",\"site\":\"site%d.example\",\"bid\":%s}\n", n, c, n % 997, size' \
        "read_json('log', format='newline_delimited')"

    echo "$quarter lines of CSV, 100 machines of capacity 100, --match on two columns"
    awk 'BEGIN { print "id,country,site,bid" } !/^#/ { print ++n ",c" n % 10 ",s" n % 7 "," $1 }' sizes > log
    head -n 100 speeds | awk 'BEGIN { print "speed,capacity,country,site" }
        { print $1 ",100,c" NR % 10 ";c" int(NR / 11) ";c" NR * 3 % 10 ",!s" NR % 7 }' > sheet
    base 'om-opt, without targeting' 'om-opt -M sheet --columns speed=speed -f bid log'
    timed 'om-opt --match' 'om-opt -M sheet --match country,site -f bid log' 3
    timed 'om-assign --match' 'om-assign -M sheet --match country,site -f bid log' 3
    rm log sizes
}
