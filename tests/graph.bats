#!/usr/bin/env bats
# om-graph.
load helpers
load graph

# The best matching of the lines JOB MACHINE WEIGHT, by trying all. It takes the capacity.
brute_force() {
    awk -v capacity="$1" '
        function best(job,    machine, most, value) {
            if (job > 6) return 0
            most = best(job + 1)
            for (machine = 1; machine <= 6; machine++)
                if ((job, machine) in weight && used[machine] < capacity) {
                    used[machine]++; value = weight[job, machine] + best(job + 1); used[machine]--
                    if (value > most) most = value
                }
            return most
        }
        !(($1, $2) in weight) || $3 > weight[$1, $2] { weight[$1, $2] = $3 }
        END { print best(1) }'
}

# as_matrix SEPARATOR NONE [NAMED]: those lines as a matrix of 6 by 6.
as_matrix() {
    awk -v OFS="$1" -v none="$2" -v named="${3:-}" '$3 > weight[$1, $2] + 0 { weight[$1, $2] = $3 } END {
        if (named) print "", "a", "b", "c", "d", "e", "f"
        for (job = 1; job <= 6; job++) {
            row = named ? "j" job OFS : ""
            for (machine = 1; machine <= 6; machine++)
                row = row (machine > 1 ? OFS : "") (weight[job, machine] ? weight[job, machine] : none)
            print row
        }
    }'
}

# Those lines, with the weights of repeats summed.
summed() { awk '{ sum[$1 " " $2] += $3 } END { for (edge in sum) print edge, sum[edge] }'; }

# mtx KIND SIZE: puts a banner, a comment and a size line above its input.
mtx() { printf '%%%%MatrixMarket matrix %s\n%% made up\n%s\n' "$1" "$2" && cat; }

@test "every way to write a graph has the optimum that brute force finds" {
    optimum() { om-graph "$@" | om-opt; }
    for seed in 1 2 3 4 5 6 7 8; do
        om-gen -n 36 -s $seed --sizes uniform:1,7 | rows | paste - - - | awk '{ print int($1), int($2), int($3 * 4) / 4 }' > edges
        best=$(brute_force 1 < edges)
        same "$best" "$(optimum edges)"
        same "$best" "$(optimum --nodes 9 --shuffle -s $seed edges)"
        same "$best" "$(awk 'BEGIN { print "w,x,m,j" } { print $3 ",-,m" $2 ",j" $1 }' edges | optimum --id j --machine m -f w)"
        same "$best" "$(awk '{ printf "{\"weight\":%s,\"job\":%s,\"machine\":\"%s\"}\n", $3, $1, $2 }' edges | optimum)"
        same "$best" "$(awk '{ print $1 ";" $2 "," $3 }' edges | optimum)"
        same "$best" "$(awk '{ print $1, $2, "{\047weight\047: " $3 "}" }' edges | optimum)"
        same "$best" "$({ echo p asn 6 12 && sed 's/^/a /' edges; } | optimum)"
        same "$best" "$({ echo 6 && as_matrix ' ' 0 < edges | xargs -n 5; } | optimum --matrix)"
        same "$(summed < edges | brute_force 1)" "$(mtx 'coordinate real general' '6 6 12' < edges | optimum)"
        same "$best" "$(as_matrix ' ' 0 < edges | optimum --matrix)"
        same "$best" "$(as_matrix , '' named < edges | optimum --matrix)"
        same "$best" "$(awk '{ print $2, $1, $3 }' edges | as_matrix '\n' 0 | mtx 'array real general' '6 6' | optimum)"
        same "$(brute_force 2 < edges)" "$(optimum --capacity 2 edges)"

        plain=$(sed 's/[^ ]*$/1/' edges | brute_force 1)
        same "$plain" "$(sed 's/[^ ]*$/-&/' edges | optimum --unweighted)"
        same "$plain" "$(cut -d ' ' -f 1,2 edges | mtx 'coordinate pattern general' '6 6 12' | optimum)"

        awk '{ print; print $2, $1, $3 }' edges > mirrored
        best=$(brute_force 1 < mirrored)
        same "$(awk '{ print } $1 != $2 { print $2, $1, $3 }' edges | summed | brute_force 1)" \
            "$(mtx 'coordinate real symmetric' '6 6 12' < edges | optimum)"
        same "$best" "$(as_matrix ' ' 0 < mirrored | awk '{ for (i = NR; i <= NF; i++) print $i }' | mtx 'array real symmetric' '6 6' | optimum)"
    done
}

@test "jobs come as they first appear, with the larger weight of a repeated edge" {
    same 'b y=3;x|a x=0.5' "$(graph 'b y 2\na x 0.5\nb x 1\nb y 3\n')"
    same '1 -|2 3|3 -' "$(graph '2 3\n' --nodes 3)"
    same '5 1' "$(graph '%%MatrixMarket matrix coordinate pattern symmetric\n% 1 5\n5 1\n')"
    same '1 2|2 1=2|3 -' "$(graph ',1\n2,\n,\n' --matrix)"
}

@test "a header is told from an edge" {
    same 'ann bob' "$(graph 'ann bob\n')"
    same 'root 1|2 3' "$(graph 'root 1\n2 3\n')"
    same 'a b=1.5' "$(graph 'a b 1,5\n')"
    for text in 'Source,Target\n1,2' 'u v\n1 2' 'machine,job\n2,1' '# FromNodeId\tToNodeId\n1\t2' '% bip\n1 2' \
        'My graph\n1,2' 'Title,,\nu,v,w\n1,2,1\nTotal,,1' '| a | b |\n|---|---|\n| 1 | 2 |' '┌─┬─┐\n│ a │ b │\n│ int32 │ int32 │\n├─┼─┤\n│ 1 │ 2 │\n└─┴─┘'; do
        same '1 2' "$(graph "$text\n")"
    done
    same 'x a;b=2' "$(graph '"a" "b"\n"x" 1 2\n' --matrix)"
    same 'x a=2' "$(graph ',a,\nx,2,\nTotal,2,\n' --matrix)"
    same '0 1=5' "$(graph ',0,1\n0,0,5\n' --matrix)"
    same 'a b=1999' "$(graph 'u,v,year\na,b,1999\n')"
    grep -q "'year' is read as the weights" err
    same 'a b=2;c' "$(graph 'a b 2\na c\n')"
    grep -q '1 edge with no weight' err
}

@test "names stay text" {
    printf '%s\t%s\t%s\n' 'a,1' 'x;y' 2 b 'x;y=2' 3 c '*' 4 d '["q\"' 5 e '!a|b' 6 > edges
    same 20 "$(om-graph edges | om-opt)"
    same "$(cut -f 1,2 edges | flat)" "$(om-graph edges | om-assign | rows | cut -f 2,4 | flat)"
}

@test "draws are seeded, even, and have ids of their own; a shuffle keeps all jobs" {
    seq 5 | sed 's/$/ m/' > edges
    om-graph --draw 5000 edges | rows | cut -f 2 > ids
    same 5000 "$(sort -u ids | grep -c '')"
    same 5 "$(cut -d '#' -f 1 ids | sort | uniq -c | awk '$1 > 900 && $1 < 1100' | grep -c '')"
    same '4#1|3#2|3#3' "$(om-graph --draw 3 -s 7 edges | rows | cut -f 2 | flat)"
    same '1|2|3|4|5' "$(om-graph --shuffle edges | rows | cut -f 2 | sort | flat)"
    holds "$(for seed in $(seq 20); do om-graph --shuffle -s "$seed" edges | flat; done | sort -u | grep -c '') > 12"
}

@test "a bad graph is refused, and a vast promise before it takes memory" {
    banner='%%MatrixMarket matrix coordinate real'
    refused 1 "in:2: the weight '-1' is negative.*--unweighted" 'a b 1\na c -1\n'
    same '#error' "$(cut -f 1 out)"
    refused 1 "in:2: 'c' has 1 field" 'a b\nc\n'
    refused 1 "in:1: the machine '0' is not a number from 1 to 3" '1 0\n' --nodes 3
    refused 1 'in:1: this machine has no name' 'a -\n'
    refused 1 'the graph is empty' '# nothing\n'
    refused 1 'in:2: this row has 1 cells, but the first has 2' '1 2\n3\n' --matrix
    refused 1 "two columns are named 'a'" 'a,a\n1,2\n' --matrix
    refused 1 'in:2: .*promises 2 entries, but there are fewer' "$banner general\n2 2 2\n1 1 1\n"
    refused 1 'in:2: .*there are more' "$banner general\n2 2 1\n1 1 1\n2 2 1\n"
    refused 1 "in:3: the job '3'" "$banner general\n2 2 1\n3 1 1\n"
    refused 1 'must be square' "$banner symmetric\n2 3 0\n"
    refused 1 "'hermitian' is not a graph" "$banner hermitian\n2 2 0\n"
    refused 2 'both in column 2' 'a b\n' --id 2
    refused 2 'shuffle' 'a b\n' --draw 1 --shuffle
    need_memory_limits
    ulimit -v 16000
    for size in '999999999999999999999 1 1' '1 10000001 1' '9 9 1000000001'; do
        refused 1 'in:2: .* the limit' "$banner general\n$size\n"
    done
    refused 1 'fewer' "$banner general\n100000000 10000000 1000000000\n"
}

@test "with a history of the kinds, planned is ahead of ranking, however that is ordered" {
    om-gen -n 6000 --sizes uniform | rows | paste - - | awk '{ print 1 + int(300 * $1 ^ 2), 1 + int(300 * $1 ^ 2 * $2) + int(9 * $2) }' > edges
    "$ROOT/examples/graph.sh" 8 --nodes 310 edges > out
    holds "$(key planned < out) >= $(key ranking < out) + 0.02"
    om-graph --nodes 310 edges > once
    for seed in 1 2 3 4 5 6 7 8; do
        om-graph --nodes 310 --draw 310 -s $seed edges | om-compare -a planned --history once | rows | cut -f 3
    done > ratios
    holds "$(awk '{ sum += $1 } END { print sum / NR }' ratios) >= $(key planned < out) - 0.02"
}
