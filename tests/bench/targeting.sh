# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# The exact optimum beside its peers, memory under targeting, and the pauses of a plan.

# dimacs SCALE: writes `stream`, whose jobs have audiences or lists, as a min-cost flow.
dimacs() {
    awk -F '\t' -v scale="$1" -v jobs="$(grep -vc '^#' stream)" '
        /^#machine/ {
            number[$2] = jobs + ++machines; speed[$2] = $3
            arc[++arcs] = number[$2] " SINK 0 " $4 " 0"
            for (i = split(substr($5, index($5, "=") + 1), wanted, ";"); i > 0; i--) list[wanted[i]] = list[wanted[i]] ";" $2
        }
        !/^#/ {
            arc[++arcs] = ++job " SINK 0 1 0"
            for (i = split($3 in list ? substr(list[$3], 2) : $3, names, ";"); i > 0; i--) {
                factor = split(names[i], entry, "=") > 1 ? entry[2] : 1
                arc[++arcs] = sprintf("%d %d 0 1 -%.0f", job, number[entry[1]], speed[entry[1]] * $1 * factor * scale)
            }
        }
        END {
            sink = jobs + machines + 1
            print "p min", sink, arcs
            for (i = 1; i <= jobs; i++) print "n", i, 1
            print "n", sink, -jobs
            for (i = 1; i <= arcs; i++) { sub(/SINK/, sink, arc[i]); print "a", arc[i] }
        }' stream
}

# Builds `or-tools`, which solves such a problem from standard input and prints its cost and time.
build_or_tools() {
    if [ ! -f "${OM_ORTOOLS:-}/include/ortools/graph/min_cost_flow.h" ]; then
        echo '  OM_ORTOOLS does not name a prefix that has the OR-Tools library: skipped'
        return 1
    fi
    [ -x or-tools ] || c++ -std=c++17 -O2 -w -o or-tools -x c++ - -I "$OM_ORTOOLS/include" \
        -L "$OM_ORTOOLS/lib" -Wl,-rpath,"$OM_ORTOOLS/lib" -lortools <<'END'
#include <chrono>
#include <cstdio>
#include <ortools/graph/min_cost_flow.h>

int main()
{
    operations_research::SimpleMinCostFlow flow;
    long a, b, capacity, cost;

    for (char line[99]; fgets(line, sizeof line, stdin);)
        if (sscanf(line, "n %ld %ld", &a, &b) == 2)
            flow.SetNodeSupply(a - 1, b);
        else if (sscanf(line, "a %ld %ld 0 %ld %ld", &a, &b, &capacity, &cost) == 4)
            flow.AddArcWithCapacityAndUnitCost(a - 1, b - 1, capacity, cost);
    const auto start = std::chrono::steady_clock::now();
    if (flow.Solve() != flow.OPTIMAL)
        return 1;
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    printf("%ld %f\n", (long)flow.OptimalCost(), time.count());
}
END
}

# versus_peers SCALE ERROR: they need whole costs, so theirs are om's worths times the scale.
versus_peers() {
    local result optimum
    optimum=$(om-opt stream)
    dimacs "$1" > problem
    if have dimacs-solver; then
        result=$(measure 1 'dimacs-solver -long problem > solution 2>&1')
        near "$(awk -v scale="$1" '/^Min flow cost/ { printf "%.15g", -$NF / scale }' solution)" "$optimum" "$2"
        row "LEMON's solving alone" "$(sed -n 's/^Run NetworkSimplex.*real: \(.*\)s/\1/p' solution)" "${result#* }"
    fi
    if build_or_tools; then
        result=$(measure 1 './or-tools < problem > solution')
        near "$(awk -v scale="$1" '{ printf "%.15g", -$1 / scale }' solution)" "$optimum" "$2"
        row "OR-Tools' solving alone" "$(cut -d ' ' -f 2 solution)" "${result#* }"
    fi
}

# optimum NAME: times it for `stream`, and in any earlier release.
optimum() {
    base "om-opt, $1" 'om-opt stream' 3
    have_release || return 0
    local result
    result=$(measure 1 "$OM_RELEASE/om-opt stream > solution")
    near "$(cat solution)" "$(om-opt stream)" 1e-9
    row "$(release_name)" "${result% *}" "${result#* }"
}

part_optimum() {
    local count=$((jobs / 20)) instance
    echo 'The optimum, where machines share audiences'
    while read -r instance; do
        # shellcheck disable=SC2086 # several words
        om-gen $instance > stream
        optimum "$instance"
    done <<END
-n $count -m 100 --capacity $((count / 200)) --audiences 200 --reach 0.2
-n $((5 * count)) -m 100 --capacity $((count / 40)) --audiences 200 --reach 0.2
-n $((count / 5)) -m 1000 --capacity 100 --audiences 200 --reach 0.2
-n $((count / 5)) -m 10000 --capacity 10 --audiences 1000 --reach 0.01
END
}

part_targeting() {
    local count=$((jobs / 100)) machines
    echo "The optimum of $count jobs under targeting"
    om-gen -n $count -m 100 --capacity 100 --audiences 50 > stream
    optimum '100 machines, 50 audiences'
    versus_peers 1e6 1e-7
    for machines in 100 1000 10000; do
        om-gen -n $count -m $machines --capacity $((count * 3 / 10 / machines)) | awk -v m=$machines '
            BEGIN { srand(1) }
            /^#om/ { print "#om\t2\teligible=list"; next }
            /^#/ { print; next }
            { list = ""; for (i = 0; i < 5; i++) list = list (i ? ";m" : "m") 1 + int(rand() * m); print $1 "\t" ++n "\t" list }' > stream
        optimum "$machines machines, 5 edges a job"
        versus_peers 1e6 1e-7
    done

    echo "$jobs jobs, 100 machines of capacity 1000, 50 audiences"
    om-gen -n "$jobs" -m 100 --capacity 1000 --audiences 50 > stream
    base 'om-assign' 'om-assign stream' 1
    om-assign stream > assigned
    timed 'om-score' 'om-score assigned' 1
    rm -f stream assigned problem
}

part_pauses() {
    local count=$((jobs / 100)) instance
    echo "The longest pause of planned, in $count jobs"
    while read -r instance; do
        # shellcheck disable=SC2086 # several words
        om-gen -n $count $instance > stream
        printf '  %-60s %8.3f s\n' "$instance" "$(pause $count < stream)"
    done <<'END'
-m 100 --capacity 1000 --audiences 100
-m 10000 --capacity 10
-m 10000 --capacity 10 --audiences 100
-m 10000 --capacity 10 --audiences 3000 --reach 0.001
END
}
