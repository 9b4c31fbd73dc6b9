# shellcheck shell=sh
# A made-up publisher: orders with flights, both ways to pay and a house ad, and an exchange. All
# chance is from om-gen, so every awk makes the same files.

# shellcheck disable=SC2034 # for those who source this
week_options='--match country,site -f ctr --time time --reserve bid/1000'

# draws COUNT SEED: lines of six numbers that are uniform from 0 to 1.
draws() {
    om-gen -n $(($1 * 6)) -s "$2" --sizes uniform | sed '/^#/d' | paste - - - - - -
}

# For awk: date(N) is the N-th day, counted from 1 March 2026.
calendar='function date(n,    year, month, days) {
    year = 2026; month = 3
    for (; n > (days = substr("303232332323", month, 1) + 28); n -= days) if (++month > 12) { month = 1; year++ }
    return sprintf("%d-%02d-%02d", year, month, n)
}'

# week_sheet ORDERS JOBS [DAYS]: they book about two thirds of so many jobs. They run in the week
# from 2 March 2026, or in so many days from then.
week_sheet() {
    draws "$1" 7 | awk -v orders="$1" -v jobs="$2" -v days="${3:-7}" "$calendar"' BEGIN {
        print "name,basis,speed,capacity,start,end,country,site"
        split("US US;GB DE;FR GB;DE;JP * US;JP;BR FR;BR", countries)
        split("* * news sport;games news;food food", sites)
    } {
        first = int($1 * days); last = first + int($2 * (days - first)); flat = NR % 3
        printf "c%d,%s,%.2f,%d,%s,%s,%s,%s\n", NR, flat ? "CPM" : "CPC",
            flat ? 2.5 + int($3 * 50) / 10 : 0.25 + $3 * 0.75, 1 + jobs / orders * (0.1 + $4 * 1.1),
            date(2 + first), date(2 + last), countries[1 + int($5 * 6.999)], sites[1 + int($6 * 5.999)]
    } END { print "house,CPM,0.2,unlimited,,,*,*" }'
}

# week_log JOBS SEED [DAY [DAYS]]: a week, or so many days, from that day of March (by default the
# 2nd). Evenings are busier.
week_log() {
    draws "$1" "$2" | awk -v jobs="$1" -v first="${3:-2}" -v days="${4:-7}" "$calendar"' BEGIN {
        print "time,country,site,ctr,bid"
        split("US US US US GB GB DE FR JP BR", countries); split("news news sport games food", sites)
    } {
        day = days * (NR - 1) / jobs; part = day - int(day); second = int(86400 * part * (1.6 - 0.6 * part))
        printf "%sT%02d:%02d:%02dZ,%s,%s,%.6f,%.3g\n", date(first + int(day)), second / 3600,
            second / 60 % 60, second % 60, countries[1 + int($1 * 9.999)], sites[1 + int($2 * 4.999)],
            0.001 + 0.03 * $3 * $4 * $3, ($5 < 0.3) ? 0 : 0.2 + 5 * $6 * $6 * (0.5 + $3)
    }'
}

# rough_log JOBS SEED [DAYS]: about so many jobs with their users, in a fortnight or so many days from
# 2 March 2026. They are as rough as a news site's. Days differ threefold, and hours tenfold. Each day
# has a story that doubles the traffic for two hours. A reader sees several pages in a few minutes.
rough_log() {
    draws $((2 * $1)) "$2" | awk -v jobs="$1" -v days="${3:-14}" "$calendar"'
        function next_hour(    day) {
            day = int(++hour / 24)
            if (hour % 24 == 0) { volume = volumes[1 + (day * 3 + int(day / 7)) % 7]; story = 6 + int($6 * 15) }
            due = jobs / days * volume * shape[1 + hour % 24] / 266 * (0.75 + $5 / 2)
            due = 1 + int(due * (hour % 24 == story || hour % 24 == story + 1 ? 2 : 1)); done = 0
        }
        BEGIN {
            print "time,country,site,ctr,bid,user"; hour = -1
            split("US US US US GB GB DE FR JP BR", countries); split("news news sport games food", sites)
            split("1.5 0.7 1 0.5 1.3 1.1 0.9", volumes)
            split("5 3 2 2 2 3 6 10 15 14 13 13 14 16 15 15 17 20 14 12 11 11 9 8", shape)
        }
        done == due { next_hour() }
        hour < 24 * days {
            # Three readers are on the site at a time, and each leaves after three pages in the mean.
            seat = int($2 * 1000) % 3
            if (!(seat in reader) || $1 * 1000 % 1 < 1 / 3) reader[seat] = int(jobs / 4 * $1 * $1)
            second = 3600 * done / due; done++
            printf "%sT%02d:%02d:%02dZ,%s,%s,%.6f,%.3g,u%d\n", date(2 + int(hour / 24)), hour % 24,
                second / 60, second % 60, countries[1 + reader[seat] % 10], sites[1 + int($2 * 4.999)],
                0.001 + 0.03 * $3 * $4 * $3, ($5 < 0.3) ? 0 : 0.2 + 5 * $6 * $6 * (0.5 + $3), reader[seat]
        }'
}

# with_terms JOBS SHARE: gives the orders of a sheet within March budgets, frequency caps, hours, daily
# caps and ways of pacing. Each books that share of its part of so many jobs a day.
with_terms() {
    awk -F , -v OFS=, -v jobs="$1" -v share="$2" '
        function part(list, each,    n, values, sum) {
            for (n = split(list, values, ";"); n > 0; n--) sum += each * (values[n] == "US" ? 4 : values[n] ~ /GB|news/ ? 2 : 1)
            return list == "*" ? 1 : sum
        }
        BEGIN { split("3/day,,5/lifetime,1/day,", caps) }
        NR == 1 { print $0, "budget,frequency,hours,daily_cap,pacing"; next }
        $1 == "house" { print $0, ",,,,"; next }
        { daily = jobs * share * part($7, 0.1) * part($8, 0.2) * (NR % 11 ? 1 : 0.3); budget = "" }
        { $4 = 1 + int(daily * (substr($6, 9) - substr($5, 9) + 1)) }
        $2 == "CPC" && NR % 2 { budget = sprintf("%.2f", 0.01 + $4 * $3 / 100); $4 = "" }
        { print $0, budget, caps[1 + NR % 5], NR % 11 ? "" : "Mon-Fri 9-17", NR % 7 ? "" : int(2 * daily) + 1, NR % 4 ? "even" : "free" }'
}

# with_users COUNT: half of a log's jobs are of strangers, and the rest of so many regular readers,
# of whom a few come very often.
with_users() {
    awk -v count="$1" '{ share = NR * 0.618034 % 1 }
        { print $0 "," (NR == 1 ? "user" : NR % 2 ? "s" NR : "u" int(count * share * share * share)) }'
}

# in_markets COUNT: gives each of so many markets its own copy of a sheet's orders.
in_markets() {
    awk -v count="$1" 'NR == 1 { print $0 ",market"; next } { for (i = 1; i <= count; i++) print "m" i "-" $0 ",m" i }'
}

# over_markets COUNT: deals the jobs of a log to so many markets in turn.
over_markets() {
    awk -v count="$1" '{ print $0 "," (NR == 1 ? "market" : "m" NR % count + 1) }'
}

with_ids() {
    awk '{ print (NR == 1 ? "id" : "r" NR - 1) "," $0 }'
}

# as_lists: turns om-assign's stream of a week into one with no orders. Each job has the size 1, and
# lists what it is worth on each machine. The exchange is one of those.
as_lists() {
    awk -F '\t' '
        function accepts(list, value) { return list ~ /^(\*|om-list:All)$/ || index(";" list ";", ";" value ";") }
        /^#machine/ {
            name[++n] = $2; speed[n] = $3; capacity[n] = $4; end[n] = "9"
            for (i = 5; i <= NF; i++) {
                value = substr($i, index($i, "=") + 1)
                if ($i == "term:basis=CPM") flat[n] = 1
                if ($i ~ /^term:start/) start[n] = value
                if ($i ~ /^term:end/) end[n] = value
                if ($i ~ /^match:/) lists[n, ++matches[n]] = value
            }
        }
        !/^#/ {
            time = $(3 + matches[1]); list = "exchange=" $(4 + matches[1]) / 1000
            for (i = 1; i <= n; i++)
                if (time >= start[i] && time < end[i] && accepts(lists[i, 1], $3) && (matches[i] < 2 || accepts(lists[i, 2], $4)))
                    list = list sprintf(";%s=%.12g", name[i], flat[i] ? speed[i] / 1000 : speed[i] * $1)
            row[++jobs] = "1\t" $2 "\t" list
        }
        END {
            print "#om\t2\teligible=list\n#machine\texchange\t1\t" jobs
            for (i = 1; i <= n; i++) print "#machine\t" name[i] "\t1\t" (capacity[i] + 0 ? capacity[i] : jobs)
            for (i = 1; i <= jobs; i++) print row[i]
        }'
}

# Filters a log to lines of JSON, without its empty cells.
as_json() {
    awk -F , 'NR == 1 { split($0, keys); next }
        { line = ""; for (i = 1; i <= NF; i++) if ($i != "") line = line ",\"" keys[i] "\":" (keys[i] ~ /ctr|bid/ ? $i : "\"" $i "\"")
          print "{" substr(line, 2) "}" }'
}
