# A plain model of om-forecast's room, for a random world that the variable `seed` chooses.
# With write=1 it writes the world as the files `sheet` and `log`. Otherwise it reads the forecast,
# and prints a line for each figure that is wrong.

function draw(limit) {
    seed = seed * 16807 % 2147483647
    return int(seed / 2147483647 * limit)
}

# Day 0 is Monday, 9 March 2026. The log is of the week before.
function make_world(    day, site, order) {
    draw(1); draw(1)
    for (day = 0; day < 7; day++)
        for (site = 0; site < SITES; site++)
            jobs[day, site] = draw(9)
    for (order = 1; order <= orders; order++) {
        first[order] = draw(DAYS); last[order] = first[order] + draw(DAYS - first[order])
        goal[order] = draw(6) ? draw(8 * (last[order] - first[order] + 1)) : "unlimited"
        paced[order] = goal[order] != "unlimited" && draw(2)
        daily[order] = draw(4) ? "" : 1 + draw(6)
        accepts[order, draw(SITES)] = accepts[order, draw(SITES)] = 1
    }
}

function write_world(    day, site, order, n, sites) {
    print "name,basis,speed,capacity,start,end,pacing,daily_cap,site" > "sheet"
    for (order = 1; order <= orders; order++) {
        sites = ""
        for (site = 0; site < SITES; site++)
            if ((order, site) in accepts) sites = sites (sites ? ";s" : "s") site
        printf "%d,CPM,%d,%s,2026-03-%02d,2026-03-%02d,%s,%s,%s\n", order, 1 + draw(5), goal[order],
            9 + first[order], 9 + last[order], paced[order] ? "even" : "free", daily[order], sites > "sheet"
    }
    print "time,site" > "log"
    for (day = 0; day < 7; day++) {
        printf "2026-03-%02dT12:00:00Z,other\n", 2 + day > "log"
        for (site = 0; site < SITES; site++)
            for (n = 0; n < jobs[day, site]; n++)
                printf "2026-03-%02dT%02d:30:00Z,s%d\n", 2 + day, 9 + draw(8), site > "log"
    }
}

function eligible(order, day,    site, count) {
    for (site = 0; site < SITES; site++)
        if (day >= first[order] && day <= last[order] && (order, site) in accepts) count += jobs[day % 7, site]
    return count + 0
}

function arc(from, to, capacity) {
    spare[from, to] = capacity
    next_to[from, ++degree[from]] = to; next_to[to, ++degree[to]] = from
}

function add_order(name, order, total, is_paced, daily_cap,    day, site, days, most) {
    for (day = 0; day < DAYS; day++) days += eligible(order, day) > 0
    arc("start", name, total)
    for (day = 0; day < DAYS; day++) {
        if (!eligible(order, day)) continue
        most = daily_cap == "" ? MANY : daily_cap
        arc(name, name " " day, is_paced && total / days < most ? total / days : most)
        for (site = 0; site < SITES; site++)
            if ((order, site) in accepts) arc(name " " day, "jobs " day " " site, MANY)
    }
}

# Sends flow along any one path, and returns how much.
function augment(from, most,    i, to, sent) {
    if (from == "end") return most
    seen[from] = 1
    for (i = 1; i <= degree[from]; i++) {
        to = next_to[from, i]
        if (to in seen || spare[from, to] < 1e-9) continue
        if ((sent = augment(to, most < spare[from, to] ? most : spare[from, to])) > 0) {
            spare[from, to] -= sent; spare[to, from] += sent
            return sent
        }
    }
    return 0
}

# The largest flow with all orders but `absent`, and an unpaced one like `model` with that goal.
function flow(absent, model, total, daily_cap,    order, day, site, sum, sent) {
    split("", spare); split("", degree)
    for (day = 0; day < DAYS; day++)
        for (site = 0; site < SITES; site++) arc("jobs " day " " site, "end", jobs[day % 7, site])
    for (order = 1; order <= orders; order++)
        if (order != absent && goal[order] != "unlimited") add_order(order, order, goal[order], paced[order], daily[order])
    if (model) add_order("extra", model, total, 0, daily_cap)
    do { split("", seen); sum += sent = augment("start", MANY) } while (sent > 0)
    return sum
}

BEGIN {
    SITES = 3; DAYS = 10; MANY = 1e6; orders = 2 + seed % 5
    make_world()
    if (write) { write_world(); exit }
}

!/^#/ {
    rows++
    for (day = count = 0; day < DAYS; day++) count += eligible($1, day)
    if ($3 != count) print "order " $1 " has " count " eligible jobs, not " $3
    room = int(flow($1, $1, MANY, daily[$1]) - flow($1) + 1e-6)
    if ($6 != room) print "order " $1 " has room for " room ", not " $6
    offer = $2 == "unlimited" ? $6 : $6 - $2
    if (offer > 0 && flow(0, $1, offer, "") < flow(0) + offer - 1e-6) print "an offer like " $1 " harms another"
}

END { if (!write && rows != orders) print rows " rows for " orders " orders" }
