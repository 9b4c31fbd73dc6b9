# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; bench.sh and weeks.sh set variables
# Pages with several slots.

# Filters a log to one in which each row is a page of one to four slots.
with_slots() {
    awk 'NR == 1 { print $0 ",page"; next } { for (n = 1 + int(4 * (NR * 0.618034 % 1)); n > 0; n--) print $0 ",p" NR }'
}

# Filters a sheet to one whose orders have five categories.
with_categories() {
    awk '{ print $0 "," (NR == 1 ? "category" : "c" NR % 5) }'
}

part_pages() {
    local count=$((jobs * 7 / 500)) algorithm
    make_month 60 $count 0.12
    with_slots < log > slots
    with_categories < sheet > rivals
    echo "A month of $count pages of one to four slots, and 60 contracts in five categories"
    for algorithm in greedy planned; do
        base "$algorithm, without --page" "om-assign $month_options -a $algorithm slots" 3
        timed "$algorithm, with it" "om-assign ${month_options/sheet/rivals} -a $algorithm --page page slots" 3
    done
    om-assign $month_options slots > assigned
    base 'om-score, without --page' 'om-score assigned' 1
    om-assign ${month_options/sheet/rivals} --page page slots > assigned
    timed 'om-score, with it' 'om-score assigned' 1
    rm -f log slots rivals history assigned
}
