# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# What the parts of the benchmark share.

have() {
    command -v "$1" > /dev/null && return
    echo "  $1 is not installed: skipped"
    return 1
}

# row NAME SECONDS KIB: prints a result, and its ratio to the last `base`.
row() {
    awk -v name="$1" -v t="$2" -v kib="$3" -v base="$base_seconds" 'BEGIN {
        printf "  %-44s %8.3f s %8.1f MiB %8.2f x\n", name, t, kib / 1024, t / base }'
}

# base NAME COMMAND [RUNS] times what the next rows are compared with; timed times one of those.
base() {
    local result
    result=$(measure "${3:-5}" "{ $2; } > /dev/null")
    base_seconds=${result% *}
    row "$1" "$base_seconds" "${result#* }"
}

timed() {
    local result
    result=$(measure "${3:-5}" "{ $2; } > /dev/null")
    row "$1" "${result% *}" "${result#* }"
}

versus_mawk() {
    if have mawk; then timed "$1" "mawk $2" 2; fi
}

# near FOUND EXPECTED ERROR: what a peer found must be om's optimum.
near() {
    awk -v found="$1" -v expected="$2" -v error="$3" 'BEGIN {
        if ((found - expected) ^ 2 > (error * expected) ^ 2) { print "the peer finds " found ", not " expected; exit 1 } }'
}

# agrees TOP EXPECTED: the same, for the largest sizes that a peer found.
agrees() {
    near "$(sort -gr "$1" | paste speeds - | awk '{ sum += $1 * $2 } END { printf "%.17g", sum }')" "$2" 1e-9
}

# versus_duckdb TABLE COLUMN EXPECTED
versus_duckdb() {
    if time_duckdb "select $2 from $1 order by 1 desc limit 1000"; then agrees top "$3"; fi
}

# time_duckdb QUERY: times it alone, without the start of Node.js. Its rows go to `top`.
time_duckdb() {
    if ! command -v node > /dev/null || ! node -e 'require("@duckdb/node-api")' 2> /dev/null; then
        echo "  DuckDB is not on NODE_PATH (npm install @duckdb/node-api): skipped"
        return 1
    fi
    cat > duck.js <<'END'
(async () => {
    const instance = await require("@duckdb/node-api").DuckDBInstance.create(":memory:");
    const connection = await instance.connect();
    const start = performance.now();
    const result = await connection.runAndReadAll(process.env.QUERY);
    console.error((performance.now() - start) / 1000);
    console.log(result.getRows().join("\n"));
})();
END
    local result
    rm -f seconds
    result=$(QUERY=$1 measure 3 'node duck.js > top 2>> seconds') || { cat seconds; exit 1; }
    row 'DuckDB, all cores' "$(sort -g seconds | head -n 1)" "${result#* }"
}

have_release() {
    [ -n "${OM_RELEASE:-}" ] && return
    echo '  OM_RELEASE does not name the bin directory of an earlier release: skipped'
    return 1
}

release_name() {
    echo "the same, in release $("$OM_RELEASE/om-opt" --version | cut -d ' ' -f 2)"
}

# beside_release COMMAND [RUNS]: times the command of the release whose programs are in $OM_RELEASE.
beside_release() {
    if have_release; then timed "$(release_name)" "$OM_RELEASE/$1" "${2:-3}"; fi
}

# versus_release COMMAND [RUNS]: the same, and its output must be this build's.
versus_release() {
    [ -z "${OM_RELEASE:-}" ] || same_output "$1" "$OM_RELEASE/$1"
    beside_release "$@"
}

same_output() {
    [ "$(sh -c "$1" | cksum)" = "$(sh -c "$2" | cksum)" ] || { echo "these differ: $1; $2"; exit 1; }
}
