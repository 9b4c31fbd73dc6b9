# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; bench.sh and weeks.sh set variables
# A publisher's month under --contracts.

# make_month ORDERS JOBS SHARE: a sheet, the log of four weeks, and the history of the week before.
make_month() {
    month_options="-M sheet $week_options --contracts --user user"
    week_sheet "$1" "$2" 28 | with_terms $(($2 / 28)) "$3" > sheet
    week_log "$2" 1 2 28 | with_users $(($2 / 20)) > log
    week_log $(($2 / 4)) 2 30 | with_users $(($2 / 20)) > history
}

part_contracts() {
    local policy
    echo 'A month of 60,000 jobs and 24 contracts: share of the bound, drift, and share of what is due'
    make_month 24 60000 0.2
    for policy in '-a greedy' '-a planned' '--history history'; do
        om-assign $month_options $policy log > assigned
        printf '  %-24s %s %s\n' "$policy" "$(om-score assigned | awk '/^ratio/ { printf "%.3f", $2 }')" \
            "$(awk -f "$root/tests/bench/evenness.awk" assigned)"
    done
}

part_month() {
    local count
    for count in $((jobs * 7 / 1000)) $((jobs * 7 / 100)); do
        echo "A month of $count jobs and 60 contracts"
        make_month 60 $count 0.12
        om-assign $month_options --history history log > assigned
        base 'om-assign -a greedy' "om-assign $month_options -a greedy log" 3
        timed 'planned, with a history' "om-assign $month_options --history history log" 3
        base 'planned, once more' "om-assign $month_options --history history log" 1
        timed 'om-score' 'om-score assigned' 2
        printf '  %-44s %8.3f s\n' 'the longest pause of planned' "$(pause 0 < assigned)"
    done

    echo "Bytes for each of $count jobs that are served under frequency caps, each to a new user"
    om-gen -n $count | awk 'BEGIN { print "size,time,user" } !/^#/ { print $1 "," 1772409600 + NR "," NR }' > log
    local caps kib plain=
    for caps in '' 3/day '3/day; 9/week; 20/lifetime'; do
        printf 'name,speed,capacity,frequency\na,1,unlimited,%s\n' "$caps" > sheet
        kib=$(measure 1 'om-assign -a greedy -M sheet -f size --time time --user user log > /dev/null' | cut -d ' ' -f 2)
        [ -z "$caps" ] || printf '  %-44s %8d\n' "$caps" $(((kib - plain) * 1024 / count))
        plain=${plain:-$kib}
    done
    rm -f log assigned
}

part_reports() {
    local count=$((jobs * 7 / 100))
    echo "Reports on a month of $count jobs and 60 contracts"
    make_month 60 $count 0.12
    om-assign $month_options -a greedy log > assigned
    base 'om-score --delivery' 'om-score --delivery assigned' 3
    timed 'om-score --by day' 'om-score --by day assigned' 3
    timed 'om-score --by month' 'om-score --by month assigned' 3
    rm -f log assigned
}

# The log is the quarter's first week, and the forecast is of the other twelve.
part_forecast() {
    local count options="-M sheet $week_options --contracts --user user"
    for count in $((jobs * 7 / 10000)) $((jobs / 200)) $((jobs * 7 / 100)); do
        echo "A forecast of a quarter with 200 contracts, from a week of $count jobs"
        week_sheet 200 $((count * 13)) 91 | awk -F , -v OFS=, '
            NR == 1 { print $0, "budget,frequency,pacing"; next }
            { budget = "" }
            $2 == "CPC" && NR % 2 { budget = sprintf("%.2f", $4 * $3 / 100); $4 = "" }
            { print $0, budget, NR % 3 ? "" : "3/day", NR % 4 && $1 != "house" ? "even" : "free" }' > sheet
        week_log $count 1 | with_users $((count / 20)) > log
        base 'om-assign -a planned' "om-assign $options log" 3
        timed 'om-forecast' "om-forecast $options log 2> /dev/null" 3
    done
    rm -f log
}
