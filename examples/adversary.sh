#!/bin/sh
# adversary.sh [SEEDS]: an adversary that sees the decisions holds doubling to about 1/c = 0.281.
# The guarantee of 0.5664 is for one that must fix all jobs in advance. Prints each seed's ratio.
#
# doubling takes a job only if its size lies in a higher interval than the last that it took. Where
# the intervals start is its secret, and each ends at c times its start. So the adversary lets the
# sizes creep up. Once a second job is taken, it knows where an interval starts, and it stops just
# before the next.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
make_work
mkfifo "$work/jobs" "$work/decisions"
om-gen doubling-trap | sed '/^#/d' > "$work/sizes"
steps_per_interval=1269 # 1.001^1269 is just under c, which is 3.55829

# Sends each size on descriptor 3, and reads its decision from 4, until it is time to stop.
play() {
    taken=0 left=$steps_per_interval
    while [ $left -gt 0 ] && read -r size; do
        echo "$size" >&3
        read -r first _ machine _ <&4
        while [ "$first" != "${first#\#}" ]; do read -r first _ machine _ <&4; done
        [ "$machine" = - ] || taken=$((taken + 1))
        [ $taken -lt 2 ] || left=$((left - 1))
    done < "$work/sizes"
}

printf '#seed\tratio\n'
seed=1
while [ $seed -le "${1:-10}" ]; do
    om-assign -a doubling -s $seed --speeds 1 < "$work/jobs" | tee "$work/run" > "$work/decisions" &
    play 3> "$work/jobs" 4< "$work/decisions"
    wait
    om-score "$work/run" | awk -v seed=$seed '$1 == "ratio" { print seed "\t" $2 }'
    seed=$((seed + 1))
done
