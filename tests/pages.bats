#!/usr/bin/env bats
# Pages with several slots, and the categories that keep rivals apart.
# shellcheck disable=SC2154 # events.bash sets variables
load helpers
load events

PAGES=(-M sheet -f ctr --id id --time time --page page)

rivals() {
    printf '%s\n' name,basis,speed,capacity,Category 'audi,CPM,9000,9,Fast cars' 'bmw,CPM,8000,9,fast CARS' \
        cola,CPM,7000,9,none deli,CPM,6000,9,none > sheet
}

# slots PAGE...: a log with a job for each, a minute apart.
slots() {
    printf '%s\n' "$@" | awk 'BEGIN { print "id,time,ctr,page" } { print "j" NR "," 1772409600 + 60 * NR ",0.01," $1 }' > log
}

# Filters jobs of `traffic` to pages of three slots.
with_pages() { awk '{ print $0 "," (NR == 1 ? "page" : "p" int(NR / 3)) }'; }

machines() { rows | awk '{ print $(NF - 1) }' | paste -s -d ' ' -; }

@test "no machine and no category gets two slots of a page, and a job with no page stands alone" {
    rivals
    slots x y x '' x - y x
    om-assign "${PAGES[@]}" -a greedy log > run 2> err
    empty err
    same 'audi audi cola audi deli audi cola -' "$(machines < run)"
    same '#om 5' "$(head -n 1 run | cut -f 1,2 | tr '\t' ' ')"
    same '0.01 j4 2026-03-02T00:04:00Z - audi 9' "$(grep j4 run | flat)"
    same 56 "$(om-score run | key value)"
    holds "$(om-opt run) >= 56 && $(om-opt run) <= 56.056"
    om-assign -a greedy run | cmp - run
}

@test "each of many machines gets one slot of a long page" {
    { echo name,speed,capacity && seq 70 | sed 's/.*/m&,&,9/'; } > sheet
    # shellcheck disable=SC2046 # one word for each slot
    slots $(seq 150 | awk '{ print "p" $1 % 2 }')
    same '2 71' "$(om-assign "${PAGES[@]}" -a greedy log | rows | cut -f 5 | sort | uniq -c |
        awk '$2 != "-" { twice[$1] } END { for (n in twice) print n, NR }')"
}

@test "without --page, a column named category changes nothing, and --match may use one" {
    rivals
    slots x x
    om-assign -M sheet -f ctr --time time --contracts -a greedy log > with 2> err
    same 0 "$(grep -c 'kept only' err)"
    cut -d , -f 1-4 sheet > plain
    om-assign -M plain -f ctr --time time --contracts -a greedy log | cmp - with
    printf '%s\n' name,speed,capacity,category a,2,9,x b,1,9,x > sheet
    same 'a b' "$(om-assign "${PAGES[@]}" --match page=category -a greedy log | machines)"
    same 'a -' "$(om-assign "${PAGES[@]}" --match page=category --columns name=name,speed=speed,capacity=capacity,category=category -a greedy log | machines)"
}

@test "a category is the same whatever its capitals, in other alphabets too" {
    slots x x
    for pair in Getränke/GETRÄNKE Авто/авто Straße/STRASSE Ταξίδια/ταξίδια; do
        printf '%s\n' name,speed,capacity,category "a,2,9,${pair%/*}" "b,1,9,${pair#*/}" > sheet
        same 'a -' "$(om-assign "${PAGES[@]}" -a greedy log | machines)"
    done
    printf '%s\n' name,speed,capacity,category a,2,9,Bär b,1,9,Bar > sheet
    same 'a b' "$(om-assign "${PAGES[@]}" -a greedy log | machines)"
}

@test "a note says that a category does not reach across markets" {
    printf '%s\n' name,speed,market,category a,1,top,cars b,1,top,cars c,1,side,Cars > sheet
    printf '%s\n' ctr,slot,page 1,top,x 1,side,x > log
    same 'a c' "$(om-assign -M sheet -f ctr --market slot --page page -a greedy log 2> err | machines)"
    grep -q "sheet:4: category 'Cars' is in another market" err
}

@test "om-score counts a second slot of a machine or a category as over" {
    rivals
    slots x x x y
    printf '%s\n' machine audi audi bmw bmw | paste -d , log - > served
    same 'audi 9 2 1 8 1 9|bmw 9 2 1 8 1 8' \
        "$(om-score "${PAGES[@]}" --machine machine --delivery served | grep -e audi -e bmw | flat)"
}

@test "a slot stays taken though nobody views it, and the views of a page are billed" {
    rivals
    printf '%s\n' id,time,event,ctr,page a,2026-03-02T10:00,,0.01,x b,2026-03-02T12:00,,0.01,x b,2026-03-02T12:01,view > log
    same 'a audi 9|b cola 7|#view b cola 7' "$(om-assign "${PAGES[@]}" --event event -a greedy log 2> err | answers)"
}

@test "a page goes on across a restart, an edit of a category, and --after" {
    rivals
    slots x y x x y z z
    head -n 3 log | om-assign "${PAGES[@]}" -a greedy --journal journal > /dev/null
    cp journal old
    same 'cola deli cola audi cola' "$(om-assign "${PAGES[@]}" -a greedy --journal new --after old log 2> err | machines)"
    sed -i.bak 's/Fast cars/drinks/' sheet
    same 'cola deli cola audi bmw' "$(om-assign "${PAGES[@]}" --journal journal log 2> err | machines)"
    grep -q "'audi' has a new category" err
    same 0 "$(om-score --delivery journal | rows | awk '{ over += $6 } END { print over }')"
    fails 1 'targeting|other' om-assign -M sheet -f ctr --id id --time time --contracts --journal journal log
}

@test "cut anywhere, a journal with pages, a sponsorship and events restarts to the unbroken one" {
    printf '%s\n' name,basis,speed,capacity,category,start,end a,CPM,900,150,cars,2026-03-02,2026-03-04 \
        b,CPC,9,200,cars,2026-03-02,2026-03-04 c,CPD,5,30%,cars,, d,CPM,1,20%,,, > sheet
    traffic 600 400 | with_pages | with_events > log
    for algorithm in greedy planned; do
        om-assign "${PAGES[@]}" --event event -a $algorithm log > run 2> err
        for bytes in $(seq 1 2311 "$(wc -c < run)"); do
            head -c "$bytes" run > journal
            om-assign "${PAGES[@]}" --event event -a $algorithm --journal journal log > /dev/null 2> err
            cmp journal run
        done
    done
}

@test "the forecast gives a machine one slot of each page" {
    printf '%s\n' name,basis,speed,capacity,end a,CPM,1,9000,2026-03-03 > sheet
    traffic 1440 60 | with_pages > log
    same 'a 9000 1440 481 8519 481' "$(om-forecast "${PAGES[@]}" log | flat)"
}
