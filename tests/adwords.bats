#!/usr/bin/env bats
# balance, msvv and correlated, and om-graph's --budget and --arrivals.

load helpers

machines() { rows | awk -F '\t' '{ print $(NF - 1) }' | paste -s -d ' ' -; }

@test "the trap holds greedy to a half, and msvv and balance earn 1 - 1/e on it" {
    same 'greedy 0.500000|balance 0.633700|msvv 0.633700' \
        "$(om-gen adwords-trap | om-compare | grep -v ranking | cut -f 1,3 | flat)"
    same 0.660000 "$(om-gen triangle --capacity 100 | om-assign --cap -a balance | om-score | key ratio)"
    same 'greedy|ranking' "$(om-gen triangle | om-compare --cap | cut -f 1 | flat)"
}

@test "under a plain cap, balance evens the shares out, and msvv weighs them against the worth" {
    printf '%s\n' name,speed,capacity a,2,2 b,1.5,4 > sheet
    seq 7 | sed 's/.*/1/' > log
    same 'a b b a b b -' "$(om-assign -M sheet --cap -a balance log | machines)"
    same 'a b b a b b -' "$(om-assign -M sheet --contracts -a balance log | machines)"
    # The bids of a are 1.26 and 0.79, and those of b are 0.95, 0.79, 0.59 and 0.33.
    same 'a b b a b b -' "$(om-assign -M sheet --cap -a msvv log | machines)"
    printf '%s\n' name,speed,capacity a,3,2 b,1.5,4 > sheet
    same 'a a b b b b -' "$(om-assign -M sheet --cap -a msvv log | machines)"
    fails 2 'give --cap, or --contracts' om-assign -M sheet -a msvv log
}

@test "to msvv the reserve is a machine with no goal, and balance only asks that it be beaten" {
    printf '%s\n' name,speed,budget a,1,4 > sheet
    printf '%s\n' size,bid 1,0.7 1,0.7 1,0.7 1,1 > log
    same 'a a - -' "$(om-assign -M sheet --contracts -f size --reserve bid -a msvv log | machines)"
    same 'a a a -' "$(om-assign -M sheet --contracts -f size --reserve bid -a balance log | machines)"
}

@test "each of the three goes on from a journal or a log as if it had never stopped" {
    om-gen -n 400 -m 60 --audiences 5 > single
    om-gen -n 400 -m 9 --capacity 30 > capped
    om-gen adwords-trap -m 9 --capacity 30 > budgets
    for case in 'single -a correlated' 'capped -a balance --cap' 'capped -a msvv --cap' 'budgets -a msvv'; do
        read -r -a options <<< "$case"
        om-assign "${options[@]}" > whole
        rm -f journal
        head -n 130 "${options[0]}" | om-assign "${options[@]:1}" --journal journal > first 2> err
        om-assign "${options[@]}" --journal journal > second 2> err
        rows < journal | cmp - <(rows < whole)
        same "$(rows < second | cut -f 1,3-)" "$(sed 1,130d "${options[0]}" | om-assign --resume first | rows | cut -f 1,3-)"
    done
}

@test "correlated beats a half on the triangle, runs only if named, and needs single slots" {
    om-gen triangle -m 200 > stream
    holds "$(om-compare -a correlated -t 200 stream | rows | cut -f 3) > 0.52"
    same 'greedy|exponential|ranking|certified' "$(om-compare -t 1 stream | cut -f 1 | flat)"
    om-gen --capacity 2 > wide
    fails 2 "needs capacities of 1, but 'm[0-9]+' has more" om-assign -a correlated wide
    fails 2 'counts on displacing' om-assign -a correlated --cap stream
    fails 2 'cannot heed' om-assign -a correlated --speeds 1 --reserve 2 <<< '1 1'
    om-gen -m 20 --markets 2 > both
    same "$(om-assign -a correlated both | grep '	k1	' | machines)" \
        "$(grep -v '	k2$' both | om-assign -a correlated 2> err | machines)"
}

# shellcheck disable=SC2016 # the dollar is money
@test "a budget may stand on any row of its machine, and arrivals name their kinds" {
    printf '%s\n' who,word,bid,budget 'a,red hats,2,' 'a,shoes,1,$5' 'b,shoes,3,"1,000.50"' b,caps,1,1000.5 c,caps,1, > bids
    printf '\xef\xbb\xbfred hats\r\n\r\n shoes \r\nboots\r\nred hats\r\nred hats' > queries
    om-graph --machine who --id word -f bid --budget budget --arrivals queries bids > stream 2> err
    same '1 red hats#1 a=2|1 shoes#2 a;b=3|1 boots#3 -|1 red hats#4 a=2|1 red hats#5 a=2' "$(flat < stream)"
    grep -q '1 arrival of a kind that the graph lacks.*queries:4' err
    grep -q "no budget.*such as 'c'" err
    same 'a unlimited 3 3 0 0 5|b unlimited 1 1 0 0 3|c unlimited 0 0 0 0 0' "$(om-assign -a msvv stream | om-score --delivery | flat)"
    same 5 "$(om-graph --machine who --id word -f bid --budget budget --capacity 1 --arrivals queries bids 2> err |
        om-assign -a greedy | om-score | key value)"
    same 1 "$(printf 'job,machine,budget\nx,a,7\n' | om-graph --budget budget 2> err | om-opt)"
}

@test "a bad budget, or two for one machine, is refused with its line" {
    for case in "-5|:3: .*'-5'.* negative" "lots|:3: .*'lots'.* not a decimal number" "8|:3: machine 'a' has the budget 8 here, but 7"; do
        printf 'job,machine,weight,budget\nx,a,1,7\ny,a,1,%s\n' "${case%|*}" > bids
        fails 1 "bids${case#*|}" om-graph --budget budget bids
    done
    fails 1 "no column is named 'money'" om-graph --budget money bids
    fails 2 'do not go together' om-graph --matrix --budget 2 bids
    fails 2 'both come from standard input' om-graph --arrivals -
    fails 1 'absent' om-graph --arrivals absent bids
}

@test "arrivals can be shuffled or drawn from, and otherwise flow through in constant memory" {
    printf '%s\n' '1 1' '2 2' '3 3' > edges
    printf '%s\n' 1 1 1 2 > queries
    kinds() { om-graph --nodes 3 --arrivals queries "$@" edges | rows | cut -f 3; }
    same '1|1|1|2' "$(kinds --shuffle -s 3 | sort | flat)"
    holds "($(kinds --draw 4000 | grep -c 1) - 3000) ^ 2 < 100 ^ 2 && $(kinds --draw 4000 | grep -c '[12]') == 4000"
    start 'om-graph --arrivals - edges'
    ask '2\n' '1 2#1 2'
    finish
    need_memory_limits
    ulimit -v 16000
    same 5000000 "$(awk 'BEGIN { for (i = 0; i < 5000000; i++) print 2 }' | om-graph --arrivals - edges | grep -c '^1')"
}
