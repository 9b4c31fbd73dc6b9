# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; bench.sh and weeks.sh set variables
# A publisher's month under --contracts.

# make_month ORDERS JOBS SHARE: a sheet, the log of four weeks, and the history of the week before.
make_month() {
    month_options="-M sheet $week_options --contracts --user user"
    week_sheet "$1" "$2" 28 | with_terms $(($2 / 28)) "$3" > sheet
    week_log "$2" 1 2 28 | with_users $(($2 / 20)) > log
    week_log $(($2 / 4)) 2 30 | with_users $(($2 / 20)) > history
}

# evenness NAME COMMAND...: a row for the decisions that the command writes.
evenness() {
    local drift filled
    "${@:2}" > assigned
    read -r drift filled < <(awk -f "$root/tests/bench/evenness.awk" assigned)
    printf '  %-44s %.3f %.3f %.3f %.3f\n' "$1" "$(om-score assigned | awk '/^ratio/ { print $2 }')" \
        "$drift" "$(awk -f "$root/tests/bench/hourly.awk" assigned)" "$filled"
}

# evenness_of ARGUMENT...: the rows of greedy and planned, given these arguments of om-assign.
evenness_of() {
    evenness greedy om-assign -a greedy "$@"
    evenness planned om-assign -a planned "$@"
    if have_release; then evenness "$(release_name)" "$OM_RELEASE/om-assign" -a planned "$@"; fi
}

part_contracts() {
    local stream
    echo 'Contracts: share of the bound, drift, hourly drift, and share of what is due'
    echo 'A month of 60,000 jobs and 24 contracts'
    make_month 24 60000 0.2
    evenness_of $month_options log
    evenness 'planned, with a history' om-assign $month_options --history history log

    echo 'A rough fortnight of 130,000 jobs and 24 contracts'
    week_sheet 24 130000 14 | with_terms $((130000 / 14)) 0.15 > sheet
    rough_log 130000 1 > log
    evenness_of $month_options log
    base planned "om-assign $month_options log"
    beside_release "om-assign $month_options log" 5
    printf '  %-44s %8.3f s\n' 'the longest pause of planned' "$(pause 0 < assigned)"

    [ -n "${OM_CONTRACTS:-}" ] || echo 'OM_CONTRACTS names no streams of real traffic: skipped'
    for stream in ${OM_CONTRACTS:-}; do
        echo "${stream##*/}"
        evenness_of "$stream"
        base planned "om-assign -a planned $stream"
        beside_release "om-assign -a planned $stream" 5
        printf '  %-44s %8.3f s\n' 'the longest pause of planned' "$(pause 0 < assigned)"
    done
}

# How far what planned delivers is from what om-forecast expected, as a share of each order's goal.
part_agreement() {
    local wide seed options='-M sheet --contracts --match site --time time -f ctr --reserve bid/1000'
    echo 'The forecast against the plan, on 200 random sheets whose traffic repeats exactly'
    for wide in 0 1; do
        for seed in $(seq 200); do
            awk -v seed="$seed" -v wide=$wide -f "$root/tests/repeats.awk"
            om-forecast $options --from 2026-03-02 history > forecast
            om-assign $options --history history log 2> /dev/null | om-score --delivery 2> /dev/null | paste - forecast
        done | awk -v name="$([ $wide = 1 ] && echo 'orders of any kind' || echo 'long orders with distinct rates')" '
            !/^#/ { error = sqrt((($4 - $11) / $2) ^ 2); count++; sum += error; near += error <= 0.05 }
            error > worst { worst = error }
            END { printf "  %-34s %d of %d within 5%%, %.3f in the mean, %.3f at worst\n", name, near, count, sum / count, worst }'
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
        base 'planned, once more' "om-assign $month_options --history history log" 3
        beside_release "om-assign $month_options --history history log"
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
            { print $0, budget, NR % 3 ? "" : "3/day", (NR % 4 && $1 != "house") ? "even" : "free" }' > sheet
        week_log $count 1 | with_users $((count / 20)) > log
        base 'om-assign -a planned' "om-assign $options log" 3
        timed 'om-forecast' "om-forecast $options log 2> /dev/null" 3
        beside_release "om-forecast $options log 2> /dev/null"
    done
    rm -f log
}
