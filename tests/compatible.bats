#!/usr/bin/env bats
# What release 1.0.0 printed, for commands and odd files that it read rightly or rightly refused.
# Each line of the data has the exit status, the checksum of standard output, and the command.
load helpers

r() { printf '%b' "$1" | om-assign --speeds 3,2,1 "${@:2}"; }
m() { printf '4\n5\n' | om-assign -M <(printf '%b' "$1") "${@:2}"; }

@test "release 1.0.0's commands print the same, and exit the same" {
    set +o pipefail
    while read -r expected sum bytes command; do
        status=0
        eval "$command" > out 2> err < /dev/null || status=$?
        [ "$expected $sum $bytes" = "$status $(cksum < out)" ] || echo "$command"
    done < "$DATA/release-1.0" > changed
    same '<>' "<$(cat changed)>"
}
