# shellcheck shell=bash disable=SC2086,SC2154 # options are several words; bench.sh and weeks.sh set variables
# Billing by views and clicks.

# Filters a log of week_log or rough_log to one for the tool visit, with its ctr times the operand.
for_visits() {
    awk -F , -v OFS=, -v factor="$1" 'NR == 1 { print "id,time,ctr,country,site,bid,user"; next }
        { print "i" NR, $1, $4 * factor, $2, $3, $5, $6 }'
}

# Filters that to one in which nine of ten jobs have a view a line later, and one of a hundred a click.
with_views() {
    awk -F , -v OFS=, 'NR == 1 { print "event", $0; next }
        { print "", $0 } NR > 2 && NR % 10 { print "view", id, $2, ",,,," } NR % 100 == 7 { print "click", id, $2, ",,,," }
        { id = $1 }'
}

# visited NAME MODE SHARE OPTIONS [MACHINE=FACTOR]...: a row for what the invoice of such a run has.
# The exchange too is paid only for the views.
visited() {
    local options="-M sheet $week_options --id id --user user"
    visit "$2" "$3" "om-assign $options $4 --append" "${@:5}" < log 2> /dev/null |
        om-score $options --event event --machine machine --by month 2> /dev/null |
        awk -v name="$1" -v share="$3" -v FS='[,\t]' '
            NR == FNR { rate[$1] = $3; goal[$1] = $4; budget[$1] = $5; next }
            /^#/ { next }
            $2 == "-" { revenue += share * $6; next }
            { revenue += $6; views += $3 + $4; over += $4 }
            goal[$2] > 0 { filled += $3 / goal[$2]; orders++ }
            budget[$2] > 0 { spent = $6 / budget[$2]; all += spent; least = !budgets++ || spent < least ? spent : least }
            budget[$2] > 0 { clicks += $5; paid += int($6 / rate[$2] + 0.999) }
            END { printf "  %-28s %7.2f %6.3f %6.3f %6.3f %6.3f %6.3f\n", name, revenue, filled / orders, all / budgets, least,
                1 - paid / clicks, over / views }' sheet -
}

part_learning() {
    local factors
    echo 'Events: the revenue, the share of the goals that is viewed, the mean and the least share of a budget'
    echo 'that is spent, the share of the clicks that is unpaid, and the share of the views that is over a limit'
    printf '%s\n' name,basis,speed,capacity,budget,start,end,country,site \
        a,CPC,0.30,,30,2026-03-02,2026-03-15,*,* 'b,CPC,0.35,,35,2026-03-02,2026-03-15,US;GB,*' \
        c,CPC,0.28,,28,2026-03-04,2026-03-13,*,* 'd,CPC,0.32,,32,2026-03-02,2026-03-15,*,news;sport' \
        e,CPM,4,10000,,2026-03-02,2026-03-15,*,* f,CPM,3,6000,,2026-03-04,2026-03-13,US,* > sheet
    rough_log 130000 1 | for_visits 3 > log
    for factors in '*=0.5' '*=2' 'a=0.5 b=2 c=2 d=0.5'; do
        echo "A rough fortnight with 75% viewed, and real clicks at these times the estimate: $factors"
        set -f
        visited 'planned, with events' tell 0.75 '--event event' $factors
        visited 'planned, without' hide 0.75 '' $factors
        visited 'greedy, with events' tell 0.75 '--event event -a greedy' $factors
        set +f
    done
}

part_events() {
    local count=$((jobs * 7 / 200)) options="-M sheet $week_options --id id --user user" form days
    make_month 60 $count 0.12
    for_visits 1 < log > jobs.csv
    with_views < jobs.csv > events.csv
    as_json < jobs.csv > jobs.json
    as_json < events.csv > events.json
    for form in csv json; do
        echo "A month of $count jobs and 60 contracts in $form, and with a view for nine jobs of ten"
        base 'greedy, the jobs alone' "om-assign $options -a greedy jobs.$form" 3
        versus_release "om-assign $options -a greedy jobs.$form"
        timed 'greedy, with events' "om-assign $options -a greedy --event event events.$form 2> /dev/null" 3
        base 'planned, the jobs alone' "om-assign $options jobs.$form" 3
        timed 'planned, with events' "om-assign $options --event event events.$form 2> /dev/null" 3
    done
    echo 'The same in a journal'
    base 'planned, the jobs alone' "rm -f plain; om-assign $options --journal plain jobs.csv" 3
    timed 'planned, with events' "rm -f viewed; om-assign $options --event event --journal viewed events.csv 2> /dev/null" 3
    base 'om-score --by day, the jobs alone' 'om-score --by day plain' 3
    timed 'om-score --by day, with events' 'om-score --by day viewed 2> /dev/null' 3

    echo "Memory for open jobs, at $((count / 7)) jobs a day"
    printf '%s\n' name,basis,speed,capacity,country,site a,CPM,3,unlimited,US,* b,CPC,1,unlimited,*,news > sheet
    for days in 2 20; do
        week_log $((count * days / 7)) 1 2 $days | for_visits 1 | with_views > events.csv
        base "$days days" "om-assign -M sheet $week_options --id id --event event -a greedy events.csv 2> /dev/null" 1
    done
    rm -f log jobs.* events.* plain viewed
}
