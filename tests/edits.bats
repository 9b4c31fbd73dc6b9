#!/usr/bin/env bats
# A journal whose sheet changes, and whose input starts anywhere.
# shellcheck disable=SC2030,SC2031,SC2086,SC2154 # each test sets $serve, of several words
# shellcheck disable=SC2016 # for sed and sh to expand
load helpers

# make_week ORDERS JOBS
make_week() {
    # shellcheck source=tests/bench/weeks.sh
    . "$ROOT/tests/bench/weeks.sh"
    week_sheet "$1" "$2" | sed '1s/$/,status/; 2,$s/$/,active/' > sheet
    week_log "$2" 1 | with_ids > log
    serve="om-assign -M sheet $week_options --id id --journal journal"
}

# edit SEED KINDS: changes some rows of the sheet, and adds one. The last kind is a new capacity.
edit() {
    om-score --delivery whole 2> /dev/null | awk -F '[,\t]' -v OFS=, -v seed="$1" -v kinds="$2" '
        BEGIN { srand(seed); split("US GB;DE * !US JP;BR;FR", countries, " ") }
        FILENAME == "-" { billed[$1] = $4; next }
        FNR > 1 && rand() < 0.4 {
            kind = int(rand() * kinds)
            if (kind == 0 && FNR > 4) next
            if (kind == 1) $9 = $9 == "active" ? "paused" : "active"
            if (kind == 2) { $5 = "2026-03-0" (2 + int(rand() * 3)); $6 = "2026-03-0" (5 + int(rand() * 4)) }
            if (kind == 3) $7 = countries[1 + int(rand() * 5)]
            if (kind == 4) $4 = rand() < 0.2 ? "unlimited" : billed[$1] + int(rand() * 3) * 50
        }
        { print }
        END { print "new" seed, seed % 2 ? "CPM,6" : "CPC,0.6", 70 + seed % 50, ",,US,*,active" }' - sheet > edited
    mv edited sheet
}

# some_lines SEED LAST: the log from anywhere up to that line, with some lost and some repeated.
some_lines() {
    awk -v seed="$1" -v last="$2" 'BEGIN { srand(seed); first = seed % 3 ? rand() * (last - 400) : 0 }
        NR == 1 { print; next }
        NR >= first && NR <= last && rand() > 0.05 { print; if (rand() < 0.05) print seen[NR - int(rand() * 9)] }
        { seen[NR] = $0 }' log | grep .
}

# by_hand: the journal's decisions, each with the machines that the sheet of its time allows it.
by_hand() {
    awk -F '[,\t]' 'function has(list, value) { return list == "*" || (list ~ /^!/ ? list != "!" value : index(";" list ";", ";" value ";")) }
        FILENAME == "sheets" && $1 == "after" { after[++sheets] = $2; next }
        FILENAME == "sheets" { if ($1 != "name") { row[sheets, ++rows[sheets]] = $0; last[$1] = $1 "," $2 "," $3 "," $4 }; next }
        !/^#/ {
            for (s = sheets; after[s] >= $5; s--) continue
            list = ""; day = substr($5, 1, 10)
            for (r = 1; r <= rows[s]; r++) {
                split(row[s, r], m, ",")
                if (m[9] == "active" && day >= m[5] && (m[6] == "" || day <= m[6]) && has(m[7], $3) && has(m[8], $4)) list = list ";" m[1]
            }
            print $1 "," $6 "," substr(list, 2) "," $7
        }
        END { print "name,basis,speed,capacity" > "last"; for (name in last) print last[name] > "last" }' sheets journal
}

@test "a week of random edits, kills and broken inputs leaves one whole journal" {
    make_week 8 4000
    cp sheet first
    round=0
    for way in '4 -aplanned' '5 -aplanned' '4 -acertified' '5 -aexponential' '4 -agreedy' '5 --cap'; do
        cp first sheet
        rm -f journal given sheets
        : > whole
        for end in 400 800 1200 1600 2000 2400 2800 3200 3600 4001; do
            RANDOM=$((++round))
            [ $end = 400 ] || edit $round "${way% *}"
            { echo "after,$(rows < whole | cut -f 5 | sort | tail -n 1)"; cat sheet; } >> sheets
            some_lines $round $end | tee -a given > input
            cp whole before

            # A limit on files stops it at any byte, of the renewal too; a kill, at any line.
            (ulimit -f $((RANDOM % (end / 12))); exec $serve ${way#* } input) 2>&1 | cat > /dev/null || :
            mkfifo pipe
            $serve ${way#* } --again input > pipe 2> /dev/null 3>&- &
            { head -n $((RANDOM % end)) > /dev/null; kill -9 $!; } < pipe 2> /dev/null || :
            wait $! 2> /dev/null || :
            rm pipe

            $serve ${way#* } --again --append input 2> err > answers || { cat err; return 1; }
            sed 1d answers | cut -d , -f 1 | sort | cmp - <(sed 1d input | cut -d , -f 1 | sort -u)
            cp journal whole
            rows < journal | awk -v lines="$(rows < before | wc -l)" 'NR <= lines' | cmp - <(rows < before)
        done
        rows < journal | cut -f 2 | sort | cmp - <(grep -v ^id given | cut -d , -f 1 | sort -u)
        om-score journal > score
        sort -r journal | om-score | cmp - score
        by_hand > listed
        om-score -M last -f 1 --reserve 2/1000 --eligible 3 --machine 4 listed | cmp - score
        [ "${way% *}" = 5 ] || holds "$(om-score --worst journal | key worst_ratio) >= 0.5664"
    done
}

# A sheet and a journal of two jobs, both on acme.
small() {
    printf 'name,basis,speed,capacity,geo\nacme,CPC,3,2,US\nbolt,CPC,2,1,\n' > sheet
    printf 'id,at,geo,size\na,2026-03-02 10:00,US,4\nb,2026-03-02 11:00,US,5\n' > log
    serve='om-assign -M sheet --match geo -f size --time at --journal journal'
    $serve "$@" log > out
    cp sheet sheet.0
    cp journal before
}

@test "an edit is noted, and holds for times after the journal's latest, with or without ids" {
    for ids in '--id id' ''; do
        rm -f journal
        small $ids
        sed '/^acme/d' sheet.0 > sheet
        echo 'cove,CPC,9,1,' >> sheet
        printf 'c,2026-03-02 11:00,US,6\nd,2026-03-02 11:01,US,7\ne,2026-03-02 11:02,US,6\n' >> log
        fails 0 "after 2026-03-02T11:00:00Z: 'acme' is removed, 'cove' is added" $serve $ids log
        same 'bolt|cove|-' "$(rows < out | cut -f 5 | flat)"
        cp journal edited
        $serve $ids log > out 2> err
        same 0 "$(grep -c changed err)"
        cmp journal edited
        printf 'id,at,geo,size\nf,2026-03-02 10:30,US,6\n' | om-assign --resume journal -f size $ids > out
        same acme "$(cut -f 5 out)"
    done
}

@test "a machine may be added that jobs have listed before" {
    for ids in '--id id' ''; do
        rm -f journal
        printf 'name,speed\nold,2\n' > sheet
        printf 'id,at,ads,size\na,2026-03-02,new,4\nb,2026-03-03,old;new,5\n' > log
        serve="om-assign -M sheet --eligible ads --skip-bad -f size --time at --journal journal $ids log"
        $serve > out 2> err
        echo new,3 >> sheet
        echo c,2026-03-04,new,1 >> log
        same new "$($serve 2> err | rows | cut -f 5)"
        same '-|old|new' "$(rows < journal | cut -f 5 | flat)"
    done
}

@test "a job of 2099 does not put off an edit" {
    small --id id
    echo 'c,2099-01-01,GB,1' >> log
    $serve --id id log > out
    echo 'cove,CPC,9,1,' >> sheet
    echo 'd,2026-03-02 12:00,GB,7' >> log
    same cove "$($serve --id id log 2> err | rows | cut -f 5)"
}

@test "a refusal says what to do instead, and leaves the journal as it was" {
    small --id id
    refused() { sed "$3" sheet.0 > sheet && fails "$1" "$2" $serve "${@:4}" && cmp journal before && [ ! -e journal.om-new ]; }
    refused 1 'another speed.*add a row with another name' 's/CPC,3/CPC,4/' --id id log
    refused 1 'another basis.*add a row with another name' 's/CPC,3/CPM,3/' --id id log
    refused 1 'another market.*add a row with another name' '1s/$/,market/; 2,$s/$/,US/' --id id --market geo log
    refused 1 'billed for 2 jobs already.*or pause it' 's/3,2/3,1/' --id id log
    refused 1 'repeat its options' '$d' log
    refused 1 'repeat its options' '$d' --id id --reserve size log
    refused 2 'algorithm differs' '$d' --id id -a greedy log
    refused 1 "job 'b' .* size 5, not 6; give each job an id" '' --id id <(sed 's/5$/6/' log)

    rm journal
    om-assign -M sheet.0 --match geo -f size --journal journal log > out
    cp journal before
    serve=${serve/--time at/}
    refused 1 'with --time' 's/3,2/3,3/' log
    refused 1 'with --time and --id' '' <(sed 2d log)
}

@test "a gain that was changed in a journal is refused, with or without ids" {
    for ids in '--id id' ''; do
        rm -f journal
        small $ids
        sed 's/acme	12$/acme	13/' before > journal
        fails 1 'the replay makes another decision' $serve $ids log
    done
}

@test "jobs are known again in any order, long after they were decided" {
    make_week 4 40000
    { cat log; sed 1d log | sort -t , -k 5; } > twice
    fails 0 'passed over 40000 jobs .* decided 40000 new' $serve -a greedy twice
    om-assign -M sheet $week_options --id id -a greedy log | cmp - journal
}

@test "a job is known by both its time and its id, and a note counts the known and the new" {
    small --id id
    printf 'id,at,geo,size\nb,2026-03-02T12:00+01:00,US,5.0\nb,2026-03-03,US,1\nc,2026-03-02 11:00,US,1\nb,2026-03-03,US,1\n' > log
    fails 0 'passed over 2 jobs .* decided 2 new' $serve --id id log
    same 'a|b|b|c' "$(rows < journal | cut -f 2 | flat)"
}

@test "a last line that was half written is decided anew" {
    small --id id
    printf 'c,2026-03-02 12:00,US,1' >> log
    fails 0 'half written' $serve --id id log
    echo 25 >> log
    fails 0 'decided anew' $serve --id id <(sed 2,3d log)
    om-assign -M sheet --match geo -f size --time at --id id log | cmp - journal
}

@test "the history may be replaced, and --until moved" {
    small --id id --history log --until 2026-03-05
    sed 's/4$/7/' log > other
    fails 0 'history differs' $serve --id id --history other --until 2026-03-09 log
    grep -q 'until=2026-03-10T00:00:00Z.history=other' journal
    same "$(flat < before)" "$(flat < journal)"
}

@test "all through a renewal the journal is the old or the new, and a second writer is refused" {
    make_week 4 60000
    $serve -a greedy log > out
    cp journal old
    sed 2d sheet > edited
    mv edited sheet
    $serve /dev/null > out 2> err
    mv journal new
    mkfifo input
    exec 7<> input

    # Stops a restart as soon as it begins to renew. That may come too late, and is then tried again.
    caught() {
        rm -f journal same
        install -m 640 old journal
        ln journal same
        head -n 2 log >&7
        $serve input > out 2> err 3>&- 7>&- &
        pid=$!
        bash -c 'while [ ! -e journal.om-new ] && [ journal -ef same ] && kill -0 $0; do :; done; kill -STOP $0' $pid
        [ -e journal.om-new ] || { kill -9 $pid; wait $pid; return 1; } 2> /dev/null
    }
    eventually caught
    kill -9 $pid
    wait $pid 2> /dev/null || :
    cmp -s journal old || cmp journal new
    $serve /dev/null > out 2> err
    cmp journal new
    [ ! -e journal.om-new ]

    eventually caught
    for ((after = 0; after < 3; )); do
        cmp -s journal old || cmp journal new
        fails 1 'another om-assign' $serve /dev/null
        [ journal -ef same ] || after=$((after + 1))
        sh -c 'kill -CONT $0; sleep 0; kill -STOP $0' $pid
    done
    kill -9 $pid
    wait $pid 2> /dev/null || :
    same journal "$(find journal -perm 640)"
}

@test "a campaign that is added in mid-week is planned for from its first job" {
    make_week 16 14000
    week_log 14000 2 9 | with_ids > history
    head -n 7001 log | $serve --history history > out
    echo 'late,CPC,0.9,300,2026-03-02,2026-03-08,*,*,active' >> sheet
    $serve log > out 2> err
    holds "$(om-score journal | key ratio) >= 0.98"

    # With no plan, it would take the first jobs that came.
    holds "$(rows < out | head -n 300 | grep -c late) < 40"
    holds "$(om-score --delivery journal | awk '$1 == "late" { print $4 " >= 295 && " $3 }') < 330"
}

@test "a head with an #error joined to one of its lines is refused" {
    small --id id
    sed 's/gain$/ga#error	om-assign: stopped/' before > journal
    fails 1 'journal:4: this line is torn' $serve --id id log
}

@test "a job that is over a year from the rest does not put off an edit" {
    small --id id
    echo 'c,2027-03-05,GB,1' >> log
    $serve --id id log > out
    echo 'cove,CPC,9,1,' >> sheet
    fails 0 'for jobs after 2026-03-02T11:00:00Z' $serve --id id log
}

# stray_jobs COUNT TIME...: adds so many jobs of each time to the log.
stray_jobs() {
    local time n
    for time in "${@:2}"; do
        for ((n = 0; n < $1; n++)); do echo "w$((++strays)),$time,US,1"; done
    done >> log
}

# Hindsight would give any of the logged jobs to the machine that is added, if it could.
@test "however many times are stray, an edit holds at once and changes no logged job" {
    many=$(seq 2100 2 2300 | sed 's/$/-01-01/')
    for times in '1 2099-01-01' '9 1970-01-01' '9 2099-01-01' '9 0001-01-01 1970-01-01 2099-01-01 2099-06-01' \
        '9 2000-01-01' '3 9999-12-31T23:59:59.999999Z' "1 $many"; do
        for options in '--id id' '' '--id id --contracts'; do
            rm -f journal
            small $options
            sed 's/bolt,CPC,2,1/bolt,CPC,2,unlimited/' sheet.0 > sheet
            for hour in 12 13 14; do
                stray_jobs $times
                $serve $options log > out 2> err
                om-score journal | sed 1d > score

                # The stray jobs went to the machine that is now removed.
                sed '/^bolt/d' sheet.0 > sheet
                echo "cove$hour,CPC,$hour,unlimited," >> sheet
                fails 0 'the sheet has changed' $serve $options log
                om-score journal | sed 1d | diff score -
                echo "c$hour,2026-03-02 $hour:00,GB,7" >> log
                same "cove$hour" "$($serve $options log 2> err | rows | cut -f 5)"
                same 0 "$(grep -c changed err)"
            done
        done
    done
}

@test "a machine that has had a job of 2099 is paused at once" {
    small --id id
    echo 'c,2099-01-01,GB,1' >> log
    same bolt "$($serve --id id log 2> err | rows | cut -f 5)"
    sed '/^bolt/d' sheet.0 > sheet
    echo 'd,2026-03-02 12:00,GB,7' >> log
    fails 0 'much later times, from 2099-01-01T00:00:00Z on' $serve --id id log
    same - "$(rows < out | cut -f 5)"
}

@test "the note on an edit has the latest time, even if most times are stray" {
    for time in 1970-01-01 2099-01-01; do
        rm -f journal
        small
        stray_jobs 9 $time
        $serve log > out
        echo 'cove,CPC,9,1,' >> sheet
        fails 0 'for jobs after 2026-03-02T11:00:00Z' $serve log
    done
}

@test "under contracts, jobs on both sides of an edit keep the capacity that they had" {
    printf 'name,speed,capacity,unit\nacme,2,3,clicks\n' > sheet
    printf 'at,size\n2026-03-02,2\n2099-01-01,2\n' > log
    serve='om-assign -a greedy -M sheet -f size --time at --contracts --journal journal log'
    $serve > out
    for capacity in 5 6; do
        printf 'name,speed,capacity,unit\nacme,2,%d,clicks\n' $capacity > sheet
        echo "2026-03-0$capacity,9" >> log
        $serve > out 2> err
    done
    same '4|2|4|2' "$(rows < journal | cut -f 5 | flat)"
    same 12 "$(om-score journal | key value)"
}
