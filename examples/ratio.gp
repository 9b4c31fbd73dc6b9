# The ratio as the stream goes on, on ordinary traffic and on the greedy trap. Seed 1 throughout.
set terminal svg size 900,380 font "sans-serif,13" background "white"
colours = "#0072b2 #d55e00 #000000 #009e73"
widths = "3 4 1 2"
table(instance, policy, every) = \
    sprintf("< om-gen %s | om-assign %s | om-score --every %d", instance, policy, every)

set multiplot layout 1,2
set xlabel "jobs"
set ylabel "value / optimum so far"
set border 3
set tics nomirror
set grid ytics lc "#dddddd" lt 1
set for [i=1:4] linetype i lc rgb word(colours, i) lw word(widths, i) + 0

day = "-n 6000 -m 30 --capacity 100"
set title "An ordinary day: the plan pays at its end"
set yrange [0.7:1.005]
set xtics 2000
set key bottom right samplen 3
plot table(day, "--expect 6000", 30) using 1:4 with lines title "planned", \
    for [a in "greedy certified guarded"] table(day, "-a " . a, 30) using 1:4 with lines title a

set title "The trap that holds greedy to a half"
set yrange [0.4:1.01]
set xrange [0:401]
set xtics 100
set key top right
set label 1 "0.5664 is guaranteed as a mean over seeds" at graph 0.02, first 0.44 font ",11" tc "#555555"
plot table("greedy-trap", "-a greedy", 2) using 1:4 with lines lt 2 title "greedy", \
    table("greedy-trap", "-a guarded", 2) using 1:4 with lines lt 4 title "guarded", \
    0.5664 dt 2 lw 1 lc "#777777" notitle
unset multiplot
