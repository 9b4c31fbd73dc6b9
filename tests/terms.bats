#!/usr/bin/env bats
# No term of a sheet is lost in silence, and the usual spellings are read.
# shellcheck disable=SC2016 # dollars are money
load helpers

MONDAY=1772409600 # 2 March 2026

# A log of two days, with a job every ten minutes from one of three users.
make_log() {
    awk -v monday="$MONDAY" 'BEGIN {
        print "id,time,user,ctr"
        for (i = 0; i < 288; i++) printf "r%d,%d,u%d,0.5\n", i, monday + i * 600, i % 3
    }' > log
}

assign() { om-assign -a greedy -M sheet --contracts --time time --id id --user user "$@"; }

# gets HEADINGS CELLS [OPTION]...: how many jobs an order of $10 for a thousand gets. Keeps `err`.
gets() {
    [ -f log ] || make_log
    printf 'name,basis,speed,%s\na,CPM,10,%s\n' "$1" "$2" > sheet
    assign "${@:3}" log 2> err | om-score | key assigned
}

said() { grep -Eq -e "$1" err || { echo "no '$1' in: $(cat err)"; return 1; }; }

@test "an order with a daily limit and no goal is unlimited" {
    same 14 "$(gets daily_cap 7)"
    same 10 "$(gets daily_budget 0.05)"
    same 14 "$(gets capacity,daily_cap ,7)"
    empty err
    same 1 "$(gets frequency 7/day)"
}

@test "a journal that gave such an order one job restarts, and goes on without that limit" {
    same 1 "$(gets capacity,daily_cap 1,7)"
    head -n 9 log | assign --journal journal > out
    printf 'name,basis,speed,daily_cap\na,CPM,10,7\n' > sheet
    assign --journal journal log > out 2> err
    said "'a' has a new capacity"
    same 14 "$(om-score journal | key assigned)"
}

@test "it keeps the one job if no edit could lift that, and a note says so" {
    same 1 "$(gets capacity,daily_cap,penalty 1,7,2)"
    head -n 9 log | assign --journal journal > out
    printf 'name,basis,speed,daily_cap,penalty\na,CPM,10,7,2\n' > sheet
    assign --journal journal log > out 2> err
    said 'sheet:2: this machine keeps the capacity of 1 .* write a larger number'
}

@test "an unread column that looks like a term is named, whatever --columns maps" {
    for heading in 'Freq. cap' lifetimeBudget 'Day parts' FLIGHT_SCHEDULE Tagesbudget 'Pacing type'; do
        same 288 "$(gets "capacity,$heading" inf,3 --columns name=name)"
        said "no limit is kept for '$heading', .* --columns daily_budget=COL"
    done
    printf '%s\n' '{"name":"a","basis":"CPM","speed":10,"capacity":5,"caps":{"frequencyCap":"1/day"}}' > sheet
    assign log > out 2> err
    said "no limit is kept for 'frequencyCap'"
}

@test "other columns, empty ones and waived ones get no such note" {
    gets 'capacity,Caption,Spacing,Total budget,Frequency cap,budget' 'inf,x,2,,No cap,7' \
        --columns name=name,budget= > out
    empty err
}

@test "money in a column of counts, and a count in one of money, get a note" {
    same 6 "$(gets capacity,daily_cap 'inf,€3')"
    said "sheet:2: daily_cap '€3' is money, .* daily_budget"
    same 6 "$(gets capacity,delivered '10,$4')"
    said "sheet:2: delivered '.4' is money, .* write the count"
    same 0 "$(gets budget,delivered 2,150)"
    said "sheet:2: delivered '150' is read as money, .* give the machine a capacity"
}

@test "what was delivered has spent its part of the budget" {
    same 30 "$(gets capacity,budget,delivered 200,1,70)"
    empty err
    printf 'name,speed,unit,capacity,budget,delivered\na,2,clicks,100,20,7\n' > sheet
    same 6 "$(assign -f ctr log | om-score | key value)"
    printf 'name,speed,capacity,budget,delivered\na,2,100,20,7\n' > sheet
    same 20 "$(assign -f ctr log 2> err | om-score | key value)"
    said '1 budget still whole, as om cannot know .* write only what is left'
}

@test "that part is carried through edits and into the next journal" {
    same 30 "$(gets capacity,budget,delivered 200,1,70)"
    head -n 11 log | assign --journal old > out
    sed -i.bak 's/,1,70/,1.1,70/' sheet
    head -n 21 log | assign --journal old > out 2> err
    same 20 "$(assign --journal new --after old log 2> err | om-score | key assigned)"
    sed -i.bak 's/,70/,60/' sheet
    fails 1 "'a' has another delivered" assign --journal old log
}

@test "a run from before that part counted goes on as it began, with a note" {
    same 30 "$(gets capacity,budget,delivered 200,1,70)"
    for times in '--time time --id id' ''; do
        # shellcheck disable=SC2086 # the options are words
        run_on() { om-assign -a greedy -M sheet --contracts -f ctr $times "$@"; }
        head -n 9 log | run_on | sed 's/.term:spent=0.7//' > journal
        run_on --journal journal log > out 2> err
        said 'sheet:2: the budget does not count the 0.7 .* lower it by that much'
        same 100 "$(om-score journal | key assigned)"
    done
}

@test "a cap of 0 and a rate of 0 get a note" {
    for cells in 0,1/day '9,"2/week, 0/day"'; do
        same 0 "$(gets capacity,frequency "$cells")"
        said '1 limit of 0, .* write unlimited .at sheet:2'
    done
    printf 'name,basis,speed,capacity\na,CPM,5,1\nhouse,CPM,0,inf\n' > sheet
    assign log > out 2> err
    said '1 machine with a speed of 0, .* tiny rate.* .at sheet:3'
}

@test "words are read whatever signs and labels an export puts around them" {
    term() {
        gets "capacity,start,end,$1" "9,2026-03-02,2026-03-03,$2" > out && assign log > run || return
        sed -n "s/^#machine.*term:$1=\([a-zA-Z]*\).*/\1/p" run | grep . || echo default
    }
    for word in Standard PACING_MODE_SMOOTH 'Standard delivery'; do same default "$(term pacing "$word")"; done
    for word in PACING_TYPE_EVEN PaceEvenly 'Flight Even'; do same even "$(term pacing "$word")"; done
    for word in Ahead PACING_TYPE_AHEAD front-loaded; do same frontloaded "$(term pacing "$word")"; done
    for word in Accelerated PACING_MODE_FAST no_pacing; do same asap "$(term pacing "$word")"; done
    for word in ENABLE ENTITY_STATUS_ACTIVE; do same default "$(term status "$word")"; done
    for word in STATUS_DISABLE CAMPAIGN_PAUSED Complete; do same paused "$(term status "$word")"; done
    for word in NOT_ACTIVE STATUS 'active or paused'; do
        printf 'name,speed,status\na,1,%s\n' "$word" > sheet
        fails 1 'is unknown; write active or paused' assign -f ctr log
    done
}

@test "no limit may be said in words" {
    for words in 'No cap' no_frequency_cap Uncapped 'Not set'; do
        same 288 "$(gets capacity,frequency,daily_cap "No goal,$words,$words")"
    done
}

@test "a frequency cap may have a period of minutes" {
    same 144 "$(gets capacity,frequency 'inf,1 per 60 min')"
    same 96 "$(gets capacity,frequency 'inf,1/90 minutes')"
    same 192 "$(gets capacity,frequency 'inf,2/90min')"
}

@test "hours may come before their days, in brackets, or in words" {
    for hours in '9am-5pm Mon' '09:00-17:00 (Mondays)' '(Monday[09:00-17:00])' '9 a.m. to 5 p.m. on Sat-Mon' \
        '9-noon Mon, noon-5pm Tue' '(Monday[09:00-13:00]);(Tuesday[20:00-24:00])' 'Mon 09:00:00—17:00:00'; do
        same 48 "$(gets capacity,hours "inf,\"$hours\"")"
        empty err
    done
    for hours in 24/7 24x7 'all day' 'Every day' 'Mon all day, Tue 24h'; do
        same 288 "$(gets capacity,hours "inf,\"$hours\"")"
    done
    same 144 "$(gets capacity,hours 'inf,all day Tue')"
}

@test "hours that probably mean something else get a note" {
    same 192 "$(gets capacity,hours 'inf,Mon; 9-17')"
    said "sheet:2: hours 'Mon; 9-17' are read as whole days, .* drop the semicolon"
    for hours in '9-12, 1-4' '08:00-12:00, 01:00-04:00' 2-6; do
        gets capacity,hours "inf,\"$hours\"" > out
        said 'read as one in the morning; write pm'
    done
    gets capacity,hours inf,08:30-04:30 > out
    said 'run on until the next morning; write pm'
    for hours in 22:00-06:00 '18-24, 0-2' 9am-5am '2am-5am' '14-17, 9-11' 'Mon 9-17; Sun'; do
        gets capacity,hours "inf,\"$hours\"" > out
        empty err
    done
}

@test "hours beside a log of bare dates get a note" {
    printf 'id,time,user\na,2026-03-02,ann\n' > log
    same 0 "$(gets capacity,hours 9,9-17)"
    said "log:2: '2026-03-02' has no time of day, .* --time DAY.CLOCK"
    gets capacity 9 > out
    empty err
}

@test "a user of all zeros gets a note, but not the user 0" {
    printf 'id,time,user\na,1772409600,0\nb,1772409600,%s\n' 00000000-0000-0000-0000-000000000000 > log
    same 2 "$(gets capacity,frequency 9,1/day)"
    said '^om-assign: 1 job with a user of all zeros, .* empty those cells .* .at log:3'
}

# invoice HEADINGS CELLS [OPTION]...: what om-score bills for two jobs that another server gave to a.
invoice() {
    printf 'time,site,ad\n2026-03-02 10:00,news,a\n2026-03-02 11:00,blog,a\n' > served
    printf 'name,basis,speed,capacity,%s\na,CPM,1000,9,%s\n' "$1" "$2" > sheet
    om-score -M sheet --contracts --time time --machine ad "${@:3}" served 2> err | key value
}

@test "an invoice of 0 for a completed order says how to bill it" {
    same 0 "$(invoice status Completed)"
    said '2 jobs not billed, .* completed; to bill such jobs, give --columns status= .the first at served:2'
    same 2 "$(invoice status Completed --columns status=)"
}

@test "a job that is not eligible is told why" {
    why() { invoice "${@:2}" > out || :; said "served:.: machine 'a' in column 3 is not eligible for this job.*$1"; }
    why 'of 2026-03-02T11:00:00Z, as its dates end at 2026-03-02T10:30:00Z' end '2026-03-02 10:30'
    why 'its dates start at 2026-03-03T00:00:00Z' start 2026-03-03
    why 'outside its hours' hours 9-11
    why "its list for 'sites' does not accept" sites news --match site=sites
    printf 'size,to,ad\n1,m1,m2\n' > served
    fails 1 'whose own list of machines does not name it' om-score --speeds 2,1 -f size --eligible to --machine ad served
}
