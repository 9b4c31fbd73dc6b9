# For week.sh: what each order has been served as the week goes on. Its dates are shaded.
set terminal svg size 900,470 font "sans-serif,13" background "white"

# The day of the week and the count so far, hour by hour.
served(run, order) = "< awk -F '\t' -v order='" . order . "' '!/^#/ { count += $(NF - 1) == order; hour = substr($5, 9, 5); " . \
    "if (hour != last) print substr(hour, 1, 2) - 2 + substr(hour, 4) / 24, count + 0; last = hour }' " . run
row(number, format) = system(sprintf("awk -F '\t' '/^#machine/ && $4 + 0 && ++n == %d { print %s }' planned", number, format))

set multiplot layout 2,3
set border 3
set tics nomirror scale 0.5 font ",11"
set xrange [0:7]
set xtics scale 0 ("Mo" 0.5, "Tu" 1.5, "We" 2.5, "Th" 3.5, "Fr" 4.5, "Sa" 5.5, "Su" 6.5)
set lmargin 7
do for [i=1:6] {
    order = row(i, "$2")
    booked = row(i, "$4") + 0
    opens = row(i, "substr($6, 20, 2) - 2") + 0
    closes = row(i, "substr($7, 18, 2) - 2") + 0
    set title order . ", " . row(i, "substr($5, 12)") offset 0,-0.7
    set yrange [0:booked * 1.1]
    set ytics 0, booked / 2
    set object 1 rectangle from opens, graph 0 to closes, graph 1 behind fc "#f0f0f0" fs solid noborder
    if (i == 6) { set key top left Left reverse samplen 2 } else { unset key }
    even(x) = x < opens ? 0 : x > closes ? booked : booked * (x - opens) / (closes - opens)
    plot even(x) dt 2 lc "#555555" title "even", \
        served("unpaced", order) with lines lw 2 lc "#d55e00" title "greedy, no contracts", \
        served("planned", order) with lines lw 2 lc "#0072b2" title "planned, contracts"
}
unset multiplot
