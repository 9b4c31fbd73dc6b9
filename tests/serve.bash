# What the tests of om-serve share.
# shellcheck disable=SC2034 # the variables are for the test files

T=1772409600 # 2026-03-02

teardown() {
    local pid
    for pid in $(jobs -p); do { kill -9 "$pid" && wait "$pid"; } 2> /dev/null || :; done
    rm -rf "$SCRATCH"
}

write_files() {
    printf '%s\n' name,speed,capacity a,2,1000000 b,1,1000000 > sheet
    printf '%s\n' 'machine-file sheet' 'field size' 'time at' 'id id' contracts 'algorithm greedy' \
        'journal journal' > options
}

# requests PREFIX COUNT [SECONDS]: so many sound lines, with times from so many seconds after T.
requests() {
    awk -v prefix="$1" -v count="$2" -v time=$((T + ${3:-0})) 'BEGIN {
        for (i = 1; i <= count; i++) printf "{\"id\":\"%s%d\",\"at\":%d,\"size\":%d}\n", prefix, i, time + i, 1 + i % 7 }'
}

# Filters answers to lines of "ID MACHINE", and a journal to those of its jobs that have a machine.
decided() { sed 's/^{"id":"\([^"]*\)".*"machine":"*\([^",]*\).*/\1 \2/'; }
billed() { awk -F '\t' '!/^#/ && $(NF - 1) != "-" { print $2, $(NF - 1) }' "$@"; }

# machine_for ID [SECONDS]: the machine that one request gets, or null.
machine_for() {
    requests "$1" 1 "${2:-0}" | call pour 1 socket | decided | cut -d ' ' -f 2
}

launch() {
    om-serve socket --options options "$@" 2>> notes 3>&- &
    server=$!
}

is_up() {
    machine_for probe 2> /dev/null | has -v null
}

serve() {
    launch "$@"
    eventually is_up
}

noted() {
    [ "$(grep -c -e "$1" notes)" -ge "${2:-1}" ]
}

stop() {
    kill "$server"
    wait "$server"
}

# Puts a stand-in for om-assign on PATH. Unless it is a check, it writes its process id to
# assigner$server, and then waits for as long as the file `hold` exists.
stand_in() {
    mkdir stand-in
    cat > stand-in/om-assign <<END
#!/bin/sh
case "\$*" in *--check*) ;; *) echo \$\$ > assigner\$PPID; while [ -e hold ]; do sleep 0.01; done ;; esac
exec '$(command -v om-assign)' "\$@"
END
    chmod +x stand-in/om-assign
    PATH=$PWD/stand-in:$PATH
}
