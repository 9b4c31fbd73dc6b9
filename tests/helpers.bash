# What all test files share. `make test` sets OM_BIN and OM_UNIT.
# shellcheck disable=SC2034 # the variables are for the test files
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
DATA=$ROOT/tests/data
OM_UNIT=${OM_UNIT:-$ROOT/.build/default/tests/unit}
PATH=${OM_BIN:-$ROOT/bin}:$PATH
PROGRAMS='om-gen om-assign om-opt om-score om-compare om-bound'

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    set -o pipefail
}

algorithms() {
    om-gen -n 0 | om-compare -t 1 | awk '!/^#/ { print $1 }'
}

# same EXPECTED ACTUAL
same() {
    [ "$1" = "$2" ] || { printf 'expected: %s\n     got: %s\n' "$1" "$2"; return 1; }
}

# holds CONDITION: an awk expression must be true.
holds() {
    awk "BEGIN { exit !($1) }" || { echo "not true: $1"; return 1; }
}

# Filters: the value of a key of om-score; the lines that are not # lines; those on one line.
key() { awk -v key="$1" '$1 == key { print $2 }'; }
rows() { sed '/^#/d'; }
flat() { rows | tr '\t' ' ' | paste -s -d '|' -; }

# fails STATUS PATTERN COMMAND...: it must exit so, with a message that matches. Keeps `out`.
fails() {
    local expected=$1 pattern=$2 status=0
    shift 2
    "$@" > out 2> err || status=$?
    same "$expected" "$status" || { echo "from: $*"; cat err; return 1; }
    grep -Eq -e "$pattern" err || { echo "no '$pattern' from $* in: $(cat err)"; return 1; }
}

# reads TEXT SIZES [OPTION]...: om-assign must find these sizes in the text, given as for printf %b.
reads() {
    printf '%b' "$1" > in
    om-assign --speeds 2,1 "${@:3}" in > out
    same "$2" "$(rows < out | cut -f 1 | paste -s -d ' ' -)"
}

# refuses TEXT PATTERN [OPTION]...
refuses() {
    printf '%b' "$1" > in
    fails 1 "$2" om-assign --speeds 2,1 "${@:3}" in
}

# eventually COMMAND...: waits for it to succeed. The limit only keeps a fault from hanging the suite.
eventually() {
    local try
    for try in $(seq 600); do
        "$@" && return
        sleep 0.05
    done
    echo "never true: $*"
    return 1
}

need() {
    command -v "$1" > /dev/null || skip "$1 is not installed"
}

need_plain_build() {
    [ -z "${OM_SANITIZED:-}" ] || skip 'sanitizers need too much memory for this'
}
