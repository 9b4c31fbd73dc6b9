# shellcheck shell=bash disable=SC2016,SC2154 # awk programs are quoted, and bench.sh sets variables
# The exact optimum beside LEMON, memory under targeting, and the pauses of a plan.

# Writes `stream`, whose jobs have audiences or lists, as a min-cost flow. Costs are in millionths.
dimacs() {
    awk -F '\t' -v jobs="$(grep -vc '^#' stream)" '
        /^#machine/ {
            number[$2] = jobs + ++machines; speed[$2] = $3
            arc[++arcs] = number[$2] " SINK 0 " $4 " 0"
            for (i = split(substr($5, index($5, "=") + 1), wanted, ";"); i > 0; i--) list[wanted[i]] = list[wanted[i]] ";" $2
        }
        !/^#/ {
            arc[++arcs] = ++job " SINK 0 1 0"
            for (i = split($3 in list ? substr(list[$3], 2) : $3, names, ";"); i > 0; i--)
                arc[++arcs] = sprintf("%d %d 0 1 -%.0f", job, number[names[i]], speed[names[i]] * $1 * 1e6)
        }
        END {
            sink = jobs + machines + 1
            print "p min", sink, arcs
            for (i = 1; i <= jobs; i++) print "n", i, 1
            print "n", sink, -jobs
            for (i = 1; i <= arcs; i++) { sub(/SINK/, sink, arc[i]); print "a", arc[i] }
        }' stream
}

versus_lemon() {
    base "om-opt, $1" 'om-opt stream' 3
    have dimacs-solver || return 0
    dimacs > problem
    local result
    result=$(measure 1 'dimacs-solver -long problem > solution 2>&1')
    near "$(awk '/^Min flow cost/ { printf "%.6f", -$NF / 1e6 }' solution)" "$(om-opt stream)" 1e-7
    row "LEMON's solve time alone" "$(sed -n 's/^Run NetworkSimplex.*real: \(.*\)s/\1/p' solution)" "${result#* }"
}

part_targeting() {
    local count=$((jobs / 100)) machines
    echo "The optimum of $count jobs under targeting"
    om-gen -n $count -m 100 --capacity 100 --audiences 50 > stream
    versus_lemon '100 machines, 50 audiences'
    for machines in 100 1000 10000; do
        om-gen -n $count -m $machines --capacity $((count * 3 / 10 / machines)) | awk -v m=$machines '
            BEGIN { srand(1) }
            /^#om/ { print "#om\t2\teligible=list"; next }
            /^#/ { print; next }
            { list = ""; for (i = 0; i < 5; i++) list = list (i ? ";m" : "m") 1 + int(rand() * m); print $1 "\t" ++n "\t" list }' > stream
        versus_lemon "$machines machines, 5 edges a job"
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
