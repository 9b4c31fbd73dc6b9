# For week.sh: each order's pace at the end of each of its days, from om-score --by day.
set terminal svg size 900,470 font "sans-serif,13" background "white"
set datafile separator tab

# The rows of one order, and the day of the week of a row, from 0.
rows_of(order, report) = sprintf("< awk -F '\t' -v order='%s' '$2 == order' %s", order, report)
weekday(period) = (int(tm_wday(strptime("%Y-%m-%d", period))) + 6) % 7
order_number(n) = system(sprintf("awk -F , 'NR == %d { print $1 }' sheet.csv", n + 1))

set multiplot layout 2,3
set border 3
set tics nomirror scale 0.5 font ",11"
set xrange [-0.5:6.5]
set yrange [0:4]
set xtics scale 0 ("Mo" 0, "Tu" 1, "We" 2, "Th" 3, "Fr" 4, "Sa" 5, "Su" 6)
set ytics 1
set lmargin 5
do for [i=1:6] {
    order = order_number(i)
    set title "Pace of " . order offset 0,-0.7
    if (i == 6) { set key top left Left reverse samplen 2 } else { unset key }
    plot 1 dt 2 lc "#555555" title "on time", \
        rows_of(order, "unpaced.days") using (weekday(strcol(1))):7 with linespoints \
            pt 7 ps 0.5 lw 2 lc "#d55e00" title "greedy, no contracts", \
        rows_of(order, "planned.days") using (weekday(strcol(1))):7 with linespoints \
            pt 7 ps 0.5 lw 2 lc "#0072b2" title "planned, contracts"
}
unset multiplot
