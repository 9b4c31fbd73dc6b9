# shellcheck shell=sh
# Sourced by the other scripts. It finds the programs even if they are built but not installed.
here=$(cd "$(dirname "$0")" && pwd)
PATH=$PATH:$here/../bin
export LC_ALL=C

need() {
    command -v "$1" > /dev/null && return
    echo "${0##*/}: this example needs $1, which is not installed" >&2
    exit 1
}

# A worker that is killed writes no #error line, so only parallel's exit status shows it.
in_parallel() {
    parallel --halt now,fail=1 "$@" > "$work/results" && return
    echo "${0##*/}: a worker failed" >&2
    exit 1
}

# Sets $work to a temporary directory.
make_work() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
}

# That, and sets $machines and $jobs from the operands MACHINES JOBS, or else to made-up files.
machines_and_jobs() {
    make_work
    machines=${1:-} jobs=${2:-}
    [ $# -eq 2 ] && return
    [ $# -eq 0 ] || { echo "usage: ${0##*/} [MACHINES JOBS]" >&2; exit 2; }
    machines=$work/machines jobs=$work/jobs
    om-gen -n 20000 -m 40 --markets 8 --capacity 3 > "$work/stream"
    sed -n 's/^#machine.//p' "$work/stream" > "$machines"
    sed '/^#/d' "$work/stream" > "$jobs"
}
