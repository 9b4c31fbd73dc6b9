# Reads om-assign's stream of a run under --contracts, in UTC, and prints the mean hourly drift of the
# even orders. On one day, that is the widest gap, at the end of an hour, between an order's share of
# the jobs that it got that day and the share that has come of the jobs that it could have had. The
# mean is over the days on which an order got 100 jobs or more.
# The dates must be whole days. Of the hours, it knows only Mon-Fri 9-17.
function accepts(name, values,    value, i, list) {
    split(values, value, "\t")
    for (i = 1; i <= matches; i++) {
        list = lists[name, i]
        if (list !~ /^\*?$/ && !index(";" list ";", ";" value[i] ";")) return 0
    }
    return 1
}

function drift_on(name, day,    eligible, all, values, hour, had, come, gap, widest) {
    for (values in audiences)
        if (accepts(name, values))
            for (hour = 0; hour < 24; hour++)
                if (!(name in has_hours) || hour >= 9 && hour < 17) {
                    eligible[hour] += jobs[values, day, hour]
                    all += jobs[values, day, hour]
                }
    for (hour = 0; hour < 24; hour++) {
        had += got[name, day, hour]; come += eligible[hour]
        gap = had / total[name, day] - come / all
        if (gap * gap > widest * widest) widest = gap < 0 ? -gap : gap
    }
    return widest
}

BEGIN { FS = "\t" }
/^#machine/ {
    matches = 0
    for (i = 5; i <= NF; i++) if ($i ~ /^match:/) lists[$2, ++matches] = substr($i, index($i, "=") + 1)
    if (/term:hours=/) has_hours[$2]
    if (/term:start=.*term:end=/ && ($4 != "unlimited" || /term:budget=/) && !/term:pacing=[fa]/) even[$2]
}
!/^#/ {
    values = ""
    for (i = 1; i <= matches; i++) values = values $(2 + i) "\t"
    day = substr($(3 + matches), 1, 10); hour = substr($(3 + matches), 12, 2) + 0
    audiences[values]; days[day]; jobs[values, day, hour]++
    got[$(NF - 1), day, hour]++; total[$(NF - 1), day]++
}
END {
    for (name in even)
        for (day in days)
            if (total[name, day] >= 100) { sum += drift_on(name, day); count++ }
    printf "%.4f\n", count ? sum / count : 0
}
