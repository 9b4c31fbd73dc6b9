#!/usr/bin/env bats
# om-gen's random traffic.
load helpers

@test "the defaults" {
    om-gen > jobs
    same '#om 1 machines=10 jobs=1000 sizes=lognormal speeds=uniform order=random capacity=1 seed=1' \
        "$(head -n 1 jobs | tr '\t' ' ')"
    same '10 1000' "$(grep -c '^#machine' jobs) $(grep -vc '^#' jobs)"
}

@test "each distribution has its mean and its median, in every order" {
    while read -r sizes mean median; do
        for order in random ascending descending; do
            om-gen -n 40000 --sizes "$sizes" --order $order | rows > jobs
            holds "$(awk -v mean="$mean" -v median="$median" '{ sum += $1; below += $1 < median }
                END { print (sum / NR / mean - 1) ^ 2, "< 0.03 ^ 2 &&", (below / NR - 0.5) ^ 2, "< 0.01 ^ 2" }' jobs)"
            [ $order != ascending ] || LC_ALL=C sort -cn jobs
            [ $order != descending ] || LC_ALL=C sort -cnr jobs
        done
    done <<'END'
uniform 0.5 0.5
uniform:2,10 6 6
exp 1 0.693147
exp:1e-9 1e-9 6.93147e-10
lognormal 1.648721 1
lognormal:-3,0.5 0.056416 0.049787
lognormal:20,0.5 5.49764e8 4.85165e8
pareto:3 1.5 1.259921
END
}

@test "draws are plain decimals of at least six significant digits" {
    om-gen -n 5000 --sizes lognormal:0,20 | rows > jobs
    same '<>' "<$(grep -Ev '^[0-9]+(\.[0-9]+)?$' jobs)>"
    same '<>' "<$(tr -d . < jobs | sed 's/^0*//' | grep -Ev '.{6}')>"
    holds "$(om-gen --sizes uniform:1000000,1000001 | rows | sort -u | wc -l) > 990"
}

@test "const and geometric" {
    same '0.1|0.1' "$(om-gen -n 2 --sizes const:0.1 | flat)"
    same '1|1.5|2.25' "$(om-gen -n 3 --sizes geometric:1.5 | flat)"
    same '2.25|1.5|1' "$(om-gen -n 3 --sizes geometric:1.5 --order descending | flat)"
    same '0.25|0.5|1' "$(om-gen -n 3 --sizes geometric:0.5 --order ascending | flat)"
    same '1|0.5|0.25' "$(om-gen -n 3 --sizes geometric:0.5 --order descending | flat)"
}

@test "machines do not change the sizes, and more jobs extend fewer" {
    om-gen -n 300 -m 2 | rows > short
    om-gen -n 1000 -m 50 --capacity 3 --markets 4 | rows | cut -f 1 | sed 301,\$d | cmp - short
    om-gen -n inf | rows | head -n 300 > endless || :
    cmp endless short
    [ "$(om-gen -n 300 -s 2 | flat)" != "$(flat < short)" ]
}

@test "speeds from a list or a distribution, with capacities and markets" {
    machines() { om-gen -n 0 "$@" | sed -n 's/^#machine.//p' | flat; }
    same 'm1 1|m2 2.5' "$(machines --speeds 1,2.5)"
    same 'm1 1 4|m2 2 4' "$(machines -m 2 --speeds geometric:2 --capacity 4)"
    same 'm1 7 1 k1|m2 7 1 k2|m3 7 1 k1' "$(machines -m 3 --speeds const:7 --markets 2)"
    same 'm1 7 1 k1|m2 7 1 k2' "$(machines -m 1 --speeds const:7 --markets 2)"
}

@test "bad parameters are refused" {
    for sizes in normal const uniform:1 uniform:2,1 exp:-1 exp:1,2 pareto:0 geometric:0 const:1e151 exp:nan; do
        fails 2 "sizes '$sizes'" om-gen --sizes $sizes
    done
    fails 2 'cannot be sorted' om-gen -n inf --order ascending
    fails 2 'make them agree' om-gen -m 3 --speeds 2,1
    fails 2 'does not apply' om-gen --epsilon 0.1
    fails 1 'limit of 1e150' om-gen --sizes lognormal:0,400
    fails 1 'limit of 1e150' om-gen --sizes geometric:10
    same 1e+150 "$(rows < out | tail -n 1)"
}

@test "every trap takes a seed" {
    for trap in greedy-trap doubling-trap deterministic-trap randomized-trap triangle adwords-trap; do
        om-gen $trap > plain
        om-gen $trap --seed 3 | cmp - plain
    done
}
