# Writes a random world, which the variable `seed` chooses: a sheet of contracts to `sheet`, a week of
# traffic to `history`, and to `log` the two weeks from 2 March 2026, which repeat it exactly. Many
# sheets book more than there is. They have up to four orders of at least four days, and each pays a
# fifth less than the one before. With wide=1 they have up to six orders of any length and rate, and
# some have hours; om-forecast(1) says how its figures may then err.

function random() {
    seed = seed * 48271 % 2147483647
    return seed / 2147483647
}

function below(limit) { return int(random() * limit) }
function date(day) { return sprintf("2026-03-%02d", 2 + day) }

# Half of the worlds have an exchange. Half have days that differ threefold, with busier evenings.
function make_week(    has_exchange, is_rough, day, count, i, part) {
    has_exchange = below(2); is_rough = below(2)
    for (day = 0; day < 7; day++) {
        count = is_rough ? 500 + below(1000) : 1000
        for (i = 0; i < count; i++) {
            part = i / count * (is_rough ? 1.6 - 0.6 * i / count : 1)
            seconds[++jobs] = int(86400 * (day + part))
            cells[jobs] = substr("aabc", 1 + below(4), 1)
            cells[jobs] = cells[jobs] "," (2 + below(17)) / 1000
            cells[jobs] = cells[jobs] "," has_exchange * below(21) ^ 2 / 100
        }
    }
}

function write_weeks(file, first, last,    week, i) {
    print "time,site,ctr,bid" > file
    for (week = first; week <= last; week++)
        for (i = 1; i <= jobs; i++)
            printf "%d,%s\n", 1772409600 + 604800 * week + seconds[i], cells[i] > file
}

function write_order(number, share,    first, last, sites, hours, daily, is_flat, rate, end, pacing, cap) {
    first = below(2) ? 0 : below(10)
    last = below(2) ? 13 : wide ? first + below(14 - first) : first + 3 + below(11 - first)
    end = date(last) (last > first && below(6) == 0 ? " 06:00" : "")
    sites = 1 + below(5)
    hours = wide && last - first > 2 && below(8) == 0 ? "Mon-Fri 9-17" : ""
    daily = jobs / 7 * share * (0.4 + 1.2 * random()) * reaches[sites] * (hours ? 0.3 : 1)
    is_flat = below(3) > 0
    rate = wide ? 2 + 7 * random() : 9 * 0.8 ^ number
    pacing = pacings[1 + below(6)]
    cap = below(8) ? "" : 1 + int(1.2 * daily)
    printf "c%d,%s,%.3f,%d,%s,%s,%s,%s,%s,%s\n", number, is_flat ? "CPM" : "CPC",
        rate / (is_flat ? 1 : 10), 1 + daily * (last - first + 1), date(first), end,
        lists[sites], pacing, hours, cap > "sheet"
}

BEGIN {
    split("* * a;b a b;c", lists); split("1 1 0.75 0.5 0.5", reaches)
    split("even even even free free frontloaded", pacings)
    random(); random()
    make_week()
    write_weeks("history", -1, -1)
    write_weeks("log", 0, 1)
    orders = 2 + below(wide ? 5 : 3); booked = 0.8 + 1.4 * random()
    print "name,basis,speed,capacity,start,end,site,pacing,hours,daily_cap" > "sheet"
    for (number = 1; number <= orders; number++) write_order(number, booked / orders)
}
