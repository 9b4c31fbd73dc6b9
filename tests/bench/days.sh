# shellcheck shell=sh
# patterned_day SEED SCALE: a stream of 6,000 jobs, always for the same 30 machines. Sizes triple in
# the course of the day, and the 12 audiences take turns, three at a time.
patterned_day() {
    om-gen -n 0 -m 30 --capacity 100 --audiences 12 --reach 0.4
    om-gen -n 6000 -s "$1" --audiences 3 | awk -v scale="$2" '!/^#/ {
        printf "%.6g\t%d\ta%d\n", $1 * scale * (1 + $2 / 3000), $2, int(($2 - 1) / 1500) * 3 + substr($3, 2) }'
}
