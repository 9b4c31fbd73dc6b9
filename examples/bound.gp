# Theorem 2: the guarantee is the lower of two curves, so the best base is where they cross.
set terminal svg size 600,380 font "sans-serif,13" background "white"
curves = "< awk 'BEGIN { for (c = 200; c <= 600; c += 4) print c / 100 }' | om-bound"
best = "< om-bound --best"

set datafile missing "-"
set xlabel "base c"
set ylabel "expected ratio"
set border 3
set tics nomirror
set key top center
plot curves using 1:4 with lines lw 9 lc "#dddddd" title "guarantee, from c = e", \
    curves using 1:2 with lines lw 2 lc "#0072b2" title "FIRST", \
    curves using 1:3 with lines lw 2 lc "#d55e00" title "H", \
    best using 1:4:(sprintf("c = %.5f: %.6f", $1, $4)) with labels left offset 3,0 point pt 7 notitle
