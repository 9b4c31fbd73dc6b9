# What all test files share. `make test` sets OM_BIN and OM_UNIT.
# shellcheck disable=SC2034 # the variables are for the test files

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
DATA=$ROOT/tests/data
OM_UNIT=${OM_UNIT:-$ROOT/.build/default/tests/unit}
PATH=${OM_BIN:-$ROOT/bin}:${OM_UNIT%/*}/tools:$PATH
PROGRAMS='om-gen om-assign om-serve om-opt om-score om-compare om-forecast om-graph om-bound'

# Old versions of bats give a test no directory of its own.
setup() {
    SCRATCH=$(mktemp -d)
    cd "$SCRATCH" || return
    set -o pipefail
    ulimit -f 4194304 2> /dev/null || : # an endless stream that fails to stop must not fill the disk
    export OM_TEST=$BATS_TEST_DESCRIPTION # for .ci/sabotage
}

teardown() {
    rm -rf "$SCRATCH"
}

# The output of a command substitution that failed is lost without a word. So lists are made by
# assignment, as in `all=$(policies)`, and `same` does not take nothing for an answer.

algorithms() {
    om-assign --help | sed -n '/^Algorithms/,/^$/s/^  \([a-z0-9_-]*\).*/\1/p' | grep .
}

# policies [targeted]: one option for each algorithm, or for each that runs under targeting. Those
# that need a cap or single slots are left to adwords.bats.
policies() {
    if [ $# = 0 ]; then algorithms | grep -Evx 'balance|msvv|correlated'; else om-gen triangle | om-compare -t 1 --expect 9 | rows | cut -f 1; fi |
        sed 's/^planned$/--expect=20/; s/^[a-z]/-a&/'
}

# same EXPECTED ACTUAL
same() {
    [ -n "$1" ] && [ "$1" = "$2" ] && return
    printf 'expected: %s\n     got: %s\n' "$1" "$2"
    return 1
}

# empty FILE
empty() {
    [ -f "$1" ] && [ ! -s "$1" ] && return
    echo "$1 has: $(cat "$1")"
    return 1
}

# holds CONDITION: an awk expression must be true.
holds() {
    awk "BEGIN { exit !($1) }" || { echo "not true: $1"; return 1; }
}

# Filters: the value of a key of om-score; the lines that are not # lines; those on one line.
key() { awk -v key="$1" '$1 == key { print $2 }'; }
rows() { sed '/^#/d'; }
flat() { rows | tr '\t' ' ' | paste -s -d '|' -; }

# has [OPTION]... PATTERN: a line of the pipe must match. Plain grep -q leaves at the first match,
# and so a writer with more to say would now and then die of SIGPIPE and fail the test.
has() { grep -q "$@" && cat > /dev/null; }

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
    om-assign --speeds 2,1 "${@:3}" in > out 2> err || { cat err; return 1; }
    same "<$2>" "<$(rows < out | cut -f 1 | paste -s -d ' ' -)>"
}

# quietly TEXT SIZES [OPTION]...: the same, with nothing on standard error.
quietly() {
    reads "$@" && empty err
}

# notes PATTERN TEXT SIZES [OPTION]...: the same, with a note that matches.
notes() {
    reads "${@:2}" || return
    grep -Eq -e "$1" err || { echo "no '$1' for $2 in: $(cat err)"; return 1; }
}

# refuses TEXT PATTERN [OPTION]...
refuses() {
    printf '%b' "$1" > in
    fails 1 "$2" om-assign --speeds 2,1 "${@:3}" in
}

# eventually COMMAND...: waits for it to succeed. The limit only keeps a fault from hanging the suite.
eventually() {
    local try
    for try in $(seq "${OM_PATIENCE:-600}"); do
        "$@" && return
        sleep 0.05
    done
    echo "never true: $*"
    return 1
}

# start COMMAND: runs it between two FIFOs, written on descriptor 7 and read on 8.
start() {
    mkfifo to from
    sh -c "$1" < to > from 2> err 3>&- &
    pid=$!
    exec 7> to 8< from
}

# ask TEXT ANSWER: the next line that is not a # line must come before more is sent.
ask() {
    local line='#'
    printf '%b' "$1" >&7
    while [[ $line == '#'* ]]; do
        IFS= read -r -t 30 line <&8 || { echo "no answer to $1"; return 1; }
    done
    same "$2" "${line//$'\t'/ }"
}

finish() {
    exec 7>&-
    cat <&8 > rest
    wait "$pid"
}

need() {
    command -v "$1" > /dev/null || skip "$1 is not installed"
}

need_plain_build() {
    [ -z "${OM_SANITIZED:-}" ] || skip 'this is not for a build with sanitizers'
}

# Sanitizers need too much memory for a test that limits it, and macOS refuses such a limit.
need_memory_limits() {
    need_plain_build
    (ulimit -v 16000) 2> /dev/null || skip 'this system cannot limit memory with ulimit -v'
}
