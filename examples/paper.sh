#!/bin/sh
# Measures each result of Charikar, Henzinger and Nguyễn, and those for AdWords and for their open
# problem, and prints it beside the claim. Exits with 1 if any fails.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
failed=0

# claim TEXT FIGURE CONDITION: the condition is awk, about x.
claim() {
    verdict=ok
    awk -v x="$2" "BEGIN { exit !(x != \"\" && $3) }" || { verdict=FAILS; failed=1; }
    printf '%-68s %-9s %s\n' "$1" "$2" $verdict
}

value_of() { awk -v key="$1" '$1 == key { print $2 }'; }
mean_of_doubling() { om-compare -a doubling -t "$1" | awk '!/^#/ { print $3 }'; }

claim 'Theorem 1: greedy gets at most 1/(2-E) = 0.505051, E = 0.02' \
    "$(om-gen greedy-trap --epsilon 0.02 | om-assign -a greedy | om-score | value_of ratio)" \
    'x <= 1 / (2 - 0.02)'

claim 'Theorem 2: the best base is 3.55829' \
    "$(om-bound --best | awk '!/^#/ { print $1 }')" 'x == 3.55829'
claim '  and it guarantees 0.5664' \
    "$(om-bound --best | awk '!/^#/ { print $4 }')" 'x >= 0.5664 && x < 0.5665'
for trap in greedy-trap deterministic-trap randomized-trap; do
    claim "  doubling averages at least 0.5664 on $trap" \
        "$(om-gen $trap | mean_of_doubling 5000)" 'x >= 0.5664'
done
# A mean of 100,000 trials is within 0.002 of its expectation, which here is the guarantee itself.
claim '  and just that on doubling-trap, where its mean is lowest' \
    "$(om-gen doubling-trap | om-compare -a doubling -t 100000 --every 250 |
        awk '!/^#/ && (least == "" || $3 < least) { least = $3 } END { print least }')" \
    '(x - 0.5664) ^ 2 < 0.002 ^ 2'

for algorithm in greedy threshold; do
    claim "Theorem 3: $algorithm falls to 0.618034 + E, E = 0.01" \
        "$(om-gen deterministic-trap | om-assign -a $algorithm | om-score --worst | value_of worst_ratio)" \
        'x <= 0.628034'
done

# The adversary stops after job i with a probability in proportion to 2^-i. A row has the mean ratio
# and the mean value of 1,000 seeds, whose quotient is the optimum.
for algorithm in greedy doubling guarded; do
    [ $algorithm = greedy ] && verb=earns || verb=expects
    claim "Theorem 4: $algorithm $verb at most 0.8 + E, E = 0.001" \
        "$(om-gen randomized-trap --levels 400 | om-compare -a $algorithm -t 1000 --every 1 --value |
            awk '!/^#/ { value += $4 / 2 ^ $1; optimum += $4 / $3 / 2 ^ $1 }
                END { printf "%.6f", value / optimum }')" 'x <= 0.801'
done

trap_ratio() { om-gen adwords-trap | om-assign -a "$1" | om-score | value_of ratio; }
claim 'AdWords: budgets hold greedy to a half' "$(trap_ratio greedy)" 'x <= 0.501'
claim '  where msvv earns 1-1/e = 0.632' "$(trap_ratio msvv)" 'x >= 0.632 && x < 0.64'
claim 'The open problem: correlated averages over 0.5086 on the triangle' \
    "$(om-gen triangle -m 200 | om-compare -a correlated -t 200 | awk '!/^#/ { print $3 }')" 'x > 0.5086'
exit $failed
