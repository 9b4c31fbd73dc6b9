# What the tests of om-graph share. TEXT is given as for printf %b.

# graph TEXT [OPTION]...: the jobs and their lists, with a bar between jobs.
graph() { printf '%b' "$1" | om-graph "${@:2}" 2> err | cut -f 2- | sed '1,/^job/d' | flat; }

# gives JOBS TEXT [OPTION]...: those must be the jobs, with no note.
gives() { same "$1" "$(graph "${@:2}")" && empty err; }

# noted PATTERN JOBS TEXT [OPTION]...: the same, with a note that matches.
noted() {
    same "$2" "$(graph "${@:3}")" || return
    grep -Eq -e "$1" err || { echo "no '$1' for $3 in: $(cat err)"; return 1; }
}

# refused STATUS PATTERN TEXT [OPTION]...
refused() {
    printf '%b' "$3" > in
    fails "$1" "$2" om-graph "${@:4}" in
}
