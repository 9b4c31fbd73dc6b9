# What the tests of --event share.
# shellcheck disable=SC2034 # the variables are for the test files

EVENTS=(-M sheet -f ctr --id id --time time --event event)

# orders ROW...: a sheet of name, basis, speed, capacity and budget.
orders() {
    printf '%s\n' name,basis,speed,capacity,budget "$@" > sheet
}

# log ROW...: a log of 2 March 2026. Each row is "ID CLOCK [EVENT]", and each job has a ctr of 1%.
log() {
    printf '%s\n' "$@" | awk 'BEGIN { print "id,time,event,ctr" }
        { print $1 "," ($2 ~ /T/ ? "" : "2026-03-02T") $2 "," $3 ($3 == "" ? ",0.01" : "") }' > log
}

# Filters a stream to "ID MACHINE GAIN" for each job, and "#view ID MACHINE GAIN" for each event.
answers() {
    awk -F '\t' '/^#(view|click)/ { printf "%s ", $1 } /^#(view|click)|^[^#]/ { print $2, $(NF - 1), $NF }' | paste -s -d '|' -
}

# traffic JOBS SECONDS [CTR]: so many jobs from 2 March 2026, so far apart, for the tool visit.
traffic() {
    awk -v jobs="$1" -v step="$2" -v ctr="${3:-0.05}" 'BEGIN { print "id,time,ctr,user,bid"
        for (i = 0; i < jobs; i++) print "j" i "," 1772409600 + i * step "," ctr * (1 + i % 3) / 2 ",u" i * 7 % 101 "," i % 5 }'
}

# Filters such jobs to a log in which three of four are viewed, some late or twice, and some clicked.
with_events() {
    awk -F , 'function later(lines, word) { due[NR + lines] = due[NR + lines] word "," $1 ",TIME\n" }
        NR == 1 { print "event," $0; next }
        { gsub(/TIME/, $2, due[NR]); printf "%s,%s\n", due[NR], $0; delete due[NR] }
        NR % 4 { later(NR % 31 ? 1 + NR % 3 : 40, "view") }
        NR % 4 && NR % 9 == 0 { later(5, "click") }
        NR % 17 == 0 { later(4, "view") }
        NR % 23 == 0 { print "view,j" NR "," $2 }'
}
