# Reads om-assign's stream of a run under --contracts, in UTC and in the order of time, and prints:
#  - the mean drift of the even orders. That is the widest gap, at the end of any of an order's days,
#    between its share of what it got in all and the share of its days that are gone;
#  - the mean share that orders got of what was due to them by the last day.
# Of the hours, it knows only Mon-Fri. Under --event it counts the views, of which none may be repeated.
function day(time,    year, month) {
    month = substr(time, 6, 2) + 0; year = substr(time, 1, 4) - (month < 3)
    return 365 * year + int(year / 4) + int((153 * ((month + 9) % 12) + 2) / 5) + substr(time, 9, 2)
}
function runs(name, d) { return term[name, "hours"] == "" || (d - day("2026-03-02") + 7000) % 7 < 5 }

BEGIN { FS = "\t" }
/^#machine/ {
    for (i = 5; i <= NF; i++) if (split($i, part, /^term:|=/) == 3) term[$2, part[2]] = part[3]
    by_money[$2] = $4 == "unlimited"
    if (!by_money[$2] || term[$2, "budget"] != "") goal[$2] = by_money[$2] ? term[$2, "budget"] : $4
}
/^#size/ { for (i = 1; i <= NF; i++) if ($i == "time") column = i }
/^#om\t5.*\tevent=/ { events = 1 }
!/^#/ { last = day($column) }
events ? /^#(view|click)/ : !/^#/ {
    name = $(NF - 1); amount = by_money[name] ? $NF : !/^#click/; got[name, last] += amount; total[name] += amount
}
END {
    for (name in goal) {
        first = day(term[name, "start"]); end = day(term[name, "end"]); days = seen = gone = had = widest = 0
        for (d = first; d < end; d++) { days += runs(name, d); seen += runs(name, d) && d <= last }
        if (seen == 0) continue
        share = total[name] / (goal[name] * seen / days); filled += share < 1 ? share : 1; orders++
        if (term[name, "pacing"] !~ /^(even)?$/ || !total[name]) continue
        for (d = first; d < end && d <= last; d++) {
            had += got[name, d]; gone += runs(name, d); gap = had / total[name] - gone / seen
            if (gap * gap > widest * widest) widest = gap < 0 ? -gap : gap
        }
        drift += widest; evens++
    }
    printf "%.4f %.4f\n", evens ? drift / evens : 0, filled / orders
}
