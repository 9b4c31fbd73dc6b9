#!/bin/sh
# week.sh [DIRECTORY]: a publisher's week, from orders.csv and a made-up log to what each order earns.
# Its files are kept in the directory, if one is named. With gnuplot, delivery.svg is among them.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
if [ $# -gt 0 ]; then mkdir -p "$1" && work=$1; else make_work; fi
cd "$work"
cat "$here/orders.csv" > sheet.csv

# traffic COUNT SEED MONDAY: a week of impressions, each with its chance of a click, the
# exchange's bid and its reader. A third of them are of a few regular readers.
traffic() {
    om-gen -n $((2 * $1)) -s "$2" --sizes lognormal:0,0.7 --audiences 12 | awk -v count="$1" -v monday="$3" '
        BEGIN { print "id,time,country,site,ctr,bid,reader"; split("US GB DE FR", country); split("news sport travel", site) }
        /^#/ { next }
        $2 % 2 { ctr = $1 / 130; next }
        {
            day = 7 * n / count; n++; part = day - int(day); kind = substr($3, 2) - 1
            printf "i%d,%d,%s,%s,%.4f,%.2f,r%d\n", n, monday + 86400 * (int(day) + part * (1.6 - 0.6 * part)),
                country[1 + kind % 4], site[1 + int(kind / 4)], ctr, n % 5 ? $1 * 1.5 : 0, n % 3 ? n : n % 97
        }'
}
monday=1772409600
traffic 25000 1 $((monday - 7 * 86400)) > last-week.csv
traffic 40000 2 $monday > week.csv

cat > options <<'END'
machine-file sheet.csv
columns name=Order,basis=Pricing,speed=Rate,capacity=Goal,start=Start,end=End
match country=Countries,site=Sites
field ctr
id id
time time
reserve bid/1000
END

# Last week had little over half the traffic. The third run ignores all terms but the goals, as
# its notes say.
om-assign --options options --contracts --user reader --algorithm=greedy week.csv > greedy
om-assign --options options --contracts --user reader --history last-week.csv week.csv > planned
om-assign --options options --cap --algorithm=greedy week.csv > unpaced 2> unpaced.notes

echo 'What each policy earns, while it keeps the contracts:'
for policy in greedy planned; do
    om-score $policy > $policy.score
    awk -v policy=$policy '{ figure[$1] = $2 }
        END { printf "  %-10s $%.2f, or %.1f%% of hindsight\n", policy, figure["value"], 100 * figure["ratio"] }' $policy.score
done
for policy in greedy planned; do
    om-score --delivery $policy > $policy.delivery
    printf '\n%-16s %9s %7s %7s %8s\n' "Under $policy:" booked served short dollars
    awk -F '\t' '!/^#/ { printf "  %-14s %9s %7d %7d %8.2f\n", $1, $2, $3, $5, $7 }' $policy.delivery
    awk '$1 == "reserve" { printf "  %-40s %8.2f\n", "the exchange", $2 }' $policy.score
done

om-score --by day planned > planned.days
om-score --by day unpaced > unpaced.days
if command -v gnuplot > /dev/null; then
    gnuplot "$here/delivery.gp" > delivery.svg
else
    echo "${0##*/}: gnuplot is not installed, so there is no picture" >&2
fi
