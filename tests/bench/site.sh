# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; other files set variables
# The bound, a restart and the forecast at the size of a whole site.

# overlaid COPIES: each job of a log comes so many times, with an id and a user of its own.
overlaid() {
    awk -F , -v OFS=, -v copies="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print; next }
        { id = $at["id"]; user = $at["user"] }
        { for (i = 0; i < copies; i++) { $at["id"] = id "-" i; $at["user"] = user "-" i; print } }'
}

# multiplied TIMES: so are a sheet's capacities, budgets and daily caps.
multiplied() {
    awk -F , -v OFS=, -v times="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) is_goal[i] = $i ~ /^(capacity|budget|daily_cap)$/ }
        NR > 1 { for (i = 1; i <= NF; i++) if (is_goal[i] && $i + 0 > 0) $i *= times } 1'
}

# scored NAME STREAM [RUNS]: times om-score here and in the release. The bounds must agree.
scored() {
    timed "$1" "om-score $2 > score 2> notes" "${3:-1}"
    [ ! -s notes ] || { cat notes; exit 1; }
    have_release || return 0
    timed "$(release_name)" "$OM_RELEASE/om-score $2 > released" 1
    near "$(awk '/^bound/ { print $2 }' score)" "$(awk '/^bound/ { print $2 }' released)" 0.001
}

# whole_site SHEET LOG OPTION...
whole_site() {
    local options="--contracts --id id --user user ${*:3}" copies=$((jobs / 1000000)) kib
    multiplied $copies < "$1" > sheet
    gzip -cdf "$2" | overlaid $copies > log
    head -n 1 log > none
    rm -f journal
    om-assign -M sheet $options --journal journal log > /dev/null
    echo "${1##*/}, $copies times over: $(($(wc -l < log) - 1)) jobs"
    base planned "om-assign -M sheet $options log" 3
    beside_release "om-assign -M sheet $options log" 2
    scored om-score journal 3
    kib=$(measure 1 'om-score journal > /dev/null' | cut -d ' ' -f 2)
    awk -v kib="$kib" '{ n[$1] = $2 } END { printf "  %d bytes a job; the ratio is %s\n", kib * 1024 / n["jobs"], n["ratio"] }' score
    base om-score 'om-score journal' 3
    timed 'om-score --why' 'om-score --why journal' 3

    base 'om-score --by day' 'om-score --by day journal'
    timed 'a restart' "om-assign -M sheet $options --journal journal none 2> /dev/null"
    beside_release "om-assign -M sheet $options --journal journal none 2> /dev/null" 2
    sed 2d sheet > sheet.edited
    cp sheet sheet.now
    timed 'a restart with an edit' "mv sheet.now swap; mv sheet.edited sheet.now; mv swap sheet.edited
        om-assign -M sheet.now $options --journal journal none 2> /dev/null" 4
    timed 'of that, to copy and sync the journal' 'dd if=journal of=copy bs=128k conv=fsync 2> /dev/null' 3

    multiplied $((2 * copies)) < "$1" > sheet
    om-assign -M sheet $options log > journal
    base 'planned, with twice the goals' "om-assign -M sheet $options log" 1
    timed om-score 'om-score journal' 1
    rm -f log journal copy
}

part_site() {
    week_sheet 24 130000 14 | with_terms $((130000 / 14)) 0.15 > made-up
    rough_log 130000 1 | with_ids > small
    whole_site made-up small $week_options
    if [ -n "${OM_SITE:-}" ]; then
        whole_site $OM_SITE
    else
        echo 'OM_SITE names no sheet and log of real traffic: skipped'
    fi
}

part_bounds() {
    local count=$((jobs / 20)) budgets
    echo "AdWords: $count queries of 1,000 keywords, with 100 bids on each from 1,000 advertisers"
    draws 100000 1 | awk -v count="$count" 'BEGIN { print "keyword,advertiser,bid,budget" }
        { a = int(NR / 1000) % 100 * 10 + int($1 * 10); printf "k%d,a%d,%.2f,%d\n", NR % 1000, a, 0.1 + $2, count * (0.3 + a % 70 / 100) / 1000 }' > bids
    om-gen -n "$count" --sizes uniform | awk '!/^#/ { print "k" int(1000 * $1 * $1) }' > queries
    om-graph --id keyword --machine advertiser -f bid --budget budget --arrivals queries bids | om-assign -a msvv > assigned
    base 'om-score --delivery' 'om-score --delivery assigned' 2
    scored om-score assigned

    for count in $((jobs / 1000)) $((jobs / 200)); do
        echo "4,000 dated contracts and $count jobs"
        many_log $count > log
        for budgets in 0 1; do
            many_sheet 4000 $count dated | awk -F , -v OFS=, -v budgets=$budgets '
                { budget = NR == 1 ? "budget" : "" }
                budgets && NR > 1 && NR % 4 == 1 { budget = $4 * $3 / 100; $4 = "" } { print $0, budget }' > sheet
            om-assign -a greedy --contracts -M sheet $many_options log > assigned
            base 'om-score --delivery' 'om-score --delivery assigned' 2
            scored "om-score, $([ $budgets = 1 ] && echo 'a quarter with budgets' || echo 'only capacities')" assigned
        done
    done

    echo 'Ten shuffled trials of greedy, on a rough fortnight of 24 contracts'
    week_sheet 24 130000 14 | with_terms $((130000 / 14)) 0.15 > sheet
    rough_log 130000 1 > log
    base 'one trial' "om-compare -a greedy --shuffle -t 1 -M sheet $week_options --user user log" 3
    timed 'ten' "om-compare -a greedy --shuffle -t 10 -M sheet $week_options --user user log" 3
    versus_release "om-compare -a greedy --shuffle -t 10 -M sheet $week_options --user user log" 1
    rm -f log assigned queries
}

# forecast NAME OPTION...: times it here and in the release. The ratios are to one second.
forecast() {
    local command="om-forecast -M sheet --contracts --from 2026-03-02 ${*:2} log 2> /dev/null"
    timed "$1" "$command" 3
    beside_release "$command" 1
}

part_large_forecasts() {
    local count=$((jobs / 1000)) size
    # shellcheck disable=SC2034 # for row
    base_seconds=1
    echo "Forecasts of a week from $count jobs, for contracts that are dated to the second"
    many_log $count > log
    for size in 100 300 1000; do
        many_sheet $size $count dated > sheet
        forecast "$size contracts" $many_options
    done
    echo 'The same for contracts that run all week'
    for size in 100 1000 4000; do
        many_sheet $size $count > sheet
        forecast "$size contracts" $many_options
    done
    echo 'Four weeks, for contracts that are dated to the day'
    week_log $count 1 > log
    for size in 100 1000; do
        week_sheet $size $((4 * count)) 28 > sheet
        forecast "$size contracts" $week_options
    done
    echo "Four weeks, for markets of 24 contracts and $((count / 10)) jobs a week each"
    for size in 10 100; do
        week_sheet 24 $((4 * count / 10)) 28 | in_markets $size > sheet
        week_log $((size * count / 10)) 1 | over_markets $size > log
        forecast "$size markets" $week_options --market market
    done
    rm -f log
}
