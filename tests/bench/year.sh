# shellcheck shell=bash disable=SC2154 # bench.sh sets variables
# A service that runs for a year, with a journal for every four weeks.

part_year() {
    local month count=$((jobs / 100)) after=
    echo "Twelve journals of $count jobs, and 60 contracts that run all year"
    week_sheet 60 $((12 * count)) 336 | awk -F , -v OFS=, '
        NR == 1 { print $0, "frequency,daily_cap"; next }
        $1 != "house" { $5 = "2026-03-02"; $6 = "2027-01-31" }
        { print $0, NR % 3 ? "" : "3/day", NR % 7 ? "" : int($4 / 200) }' > sheet
    printf '%s\n' 'machine-file sheet' 'match country,site' 'field ctr' 'time time' 'reserve bid/1000' \
        'user user' 'id id' > options
    for month in $(seq 12); do
        week_log $count "$month" $((28 * month - 26)) 28 | with_users $((count / 20)) | with_ids > log
        # shellcheck disable=SC2086 # two words or none
        om-assign --options options $after --journal "journal$month" log > /dev/null
        after="--after journal$month"
    done
    head -n 1 log > none
    base 'a restart in the second month' 'om-assign --options options --after journal1 --journal journal2 none 2> /dev/null' 5
    timed 'a restart in the twelfth' 'om-assign --options options --after journal11 --journal journal12 none 2> /dev/null' 5

    local restart='om-assign --options options --after journal11 --journal journal12 --retries 2> /dev/null'
    { head -n 1 log; tail -n 1000 log; } > recent
    awk 'NR == 1 || NR % 200 == 0' log | awk '{ print (NR == 1) ? 0 : NR * 0.618034 % 1, $0 }' | sort -n | cut -d ' ' -f 2 > scattered
    timed 'that, and retries of the last 1,000 jobs' "$restart recent" 3
    timed 'that, and retries from all over the month' "$restart scattered" 3
    rm -f journal* log
}
