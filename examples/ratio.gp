# The ratio as the stream goes on, on ordinary traffic and on the greedy trap. Seed 1 throughout.
set terminal svg size 900,380 font "sans-serif,13" background "white"
algorithms = "greedy threshold guarded doubling"
colours = "#d55e00 #009e73 #56b4e9 #000000"
widths = "2 2 4 1"
table(instance, algorithm, every) = \
    sprintf("< om-gen %s | om-assign -a %s | om-score --every %d", instance, algorithm, every)

set multiplot layout 1,2
set xlabel "jobs"
set ylabel "value / optimum"
set yrange [0.4:1.01]
set border 3
set tics nomirror
set grid ytics lc "#dddddd" lt 1
set for [i=1:4] linetype i lc rgb word(colours, i) lw word(widths, i) + 0

set label 1 "0.5664: the guaranteed mean over seeds" at graph 0.98, first 0.54 right tc "#555555"
set title "Ordinary traffic: lognormal sizes, 100 machines"
set key at graph 0.98, first 0.82 samplen 3
set xtics 2500
plot for [a in algorithms] table("-n 10000 -m 100", a, 50) using 1:4 with lines title (a eq "greedy" ? "greedy = exponential" : a), \
    0.5664 dt 2 lw 1 lc "#777777" notitle

set title "The greedy trap"
unset key
unset label 1
set xrange [0:401]
set xtics 100
plot for [a in algorithms] table("greedy-trap", a, 2) using 1:4 with lines, \
    0.5664 dt 2 lw 1 lc "#777777"
unset multiplot
