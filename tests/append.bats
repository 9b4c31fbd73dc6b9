#!/usr/bin/env bats
# om-assign --append.
load helpers

# appends TEXT LINES [OPTION]...
appends() {
    printf '%b' "$1" | om-assign --speeds 2 --append "${@:3}" > out 2> err
    same "$(printf '%b' "$2")" "$(cat out)"
}

hostile() {
    printf '%s\n' name,speed '"a, ""b""",6' 'c d;e|f,5' '=1+2,4' '"""g\",3' 'é={},2' > sheet
    printf '%s\n' 'a, "b"' 'c d;e|f' '=1+2' "\"g\\" 'é={}' '' > names
    sed "s/^=/'=/" names > guarded
}

@test "each format gets its two fields, and lines that are no jobs are left out" {
    appends 'Title\nid,bid\r\n"a\nb",4\n\n# note\nTotal,4\nid,bid\nc,3\n' 'id,bid,machine,gain\n"a\nb",4,m1,8\nc,3,,0' -f bid
    appends 'a\t4\nb\t3\n' 'a\t4\tm1\t8\nb\t3\t\t0' -f 2
    appends 'id  bid\na   4\nb   3\n' 'id  bid machine gain\na   4 m1 8\nb   3 - 0' -f bid
    appends 'bid\n4 %\n' 'bid\tmachine\tgain\n4 %\tm1\t0.08'
    appends '#Fields: id bid\na\t4\n' '#Fields: id bid machine gain\na\t4\tm1\t8' -f bid
    appends '| id | bid |\n|--|--|\n| a | 4 |\n' '| id | bid | machine | gain |\n| a | 4 | m1 | 8 |' -f bid
    appends '{"bid":4 } \n{}\n' '{"bid":4,"machine":"m1","gain":8}\n{"machine":null,"gain":0}' -f bid
    appends 'bid=4\nbid=3\n' 'bid=4 machine=m1 gain=8\nbid=3 machine= gain=0' -f bid
    appends 'h - - [t] "GET /" 200 4\n' 'h - - [t] "GET /" 200 4 m1 8' -f bytes
    appends 'id:a\tbid:4\nbid:3\n' 'id:a\tbid:4\tmachine:m1\tgain:8\nbid:3\tmachine:\tgain:0' -f bid
    appends 'ads | {"bid":4}\nads | { }\n' 'ads | {"bid":4,"machine":"m1","gain":8}\nads | {"machine":null,"gain":0}' -f bid
    appends '┌─────┐\n│ bid │\n├─────┤\n│ 4   │\n└─────┘\n' '│ bid │ machine │ gain │\n│ 4   │ m1 │ 8 │' -f bid
    appends 'id,bid\n' 'id,bid,machine,gain' -f bid
}

@test "the gain has the table's decimal mark" {
    appends 'id;bid\na;0,75\nb;1\n' 'id;bid;machine;gain\na;0,75;m1;1,5\nb;1;m1;0,5' -f bid
    appends 'id,bid\na,"0,75"\n' 'id,bid,machine,gain\na,"0,75",m1,"1,5"' -f bid
    appends 'cost;bid\n1,5;4%\n' 'cost;bid;machine;gain\n1,5;4%;m1;0,08' -f bid
    appends 'a\t4%\n' 'a\t4%\tm1\t0,08' -f 2 --decimal-comma
    appends 'id;bid\na;0.75\n' 'id;bid;machine;gain\na;0.75;m1;1.5' -f bid
    appends 'ads,bid\n"1,5",4%\n' 'ads,bid,machine,gain\n"1,5",4%,m1,0.08' -f bid
    appends '{"bid":"0,75"}\n' '{"bid":"0,75","machine":"m1","gain":1.5}' -f bid
}

@test "the new cells stay under their names, whatever the row's width" {
    appends 'bid,x,y\n4\n5,a,b,,\n6,a,b,"c"\n' 'bid,x,y,machine,gain\n4,,,m1,8\n5,a,b,m1,2\n6,a,b,m1,2,"c"' -f bid
    appends 'x,bid\n"a,4\nb,5\n' 'x,bid,machine,gain\n"""a,4",,,0\nb,5,m1,10' -f bid --skip-bad
    appends '{"bid":4}\n{"bid\n' '{"bid":4,"machine":"m1","gain":8}\n{"line":"{\\"bid","machine":null,"gain":0}' -f bid --skip-bad
}

@test "om reads hostile names back from every format" {
    hostile
    for case in 'guarded id,bid "x,""y",N' 'guarded id;bid "x;y";N' 'guarded id\tbid x"y\tN' 'guarded id\x20bid "x\x20y"\x20N' \
        'guarded id\x20|\x20bid x\x20|\x20N' 'names # {"id":"}\\"","bid":N}' 'names # id="x\x20bid=1"\x20bid=N'; do
        read -r expected head row <<< "$case"
        { printf '%b\n' "$head"; for _ in 1 2 3 4 5 6; do printf '%b\n' "${row/N/7}"; done; } > log
        om-assign -M sheet -a greedy -f bid --append log > joined
        om-assign --speeds 1 -f gain --id machine joined > run 2> err
        rows < run | cut -f 2 | sed 's/^-$//' | diff "$expected" -
        same '42 35 28 21 14 0' "$(rows < run | cut -f 1 | paste -s -d ' ' -)"
        empty err
    done
}

@test "so does Miller" {
    need mlr
    hostile
    { echo id,bid; printf '"x,""y%d",7\n' 1 2 3 4 5 6; } | om-assign -M sheet -a greedy -f bid --append > joined
    # shellcheck disable=SC2016 # Miller's own dollar
    mlr --icsv put -q 'print $machine' joined | diff guarded -
}

@test "so does jq" {
    need jq
    hostile
    printf 'caf\xe9\x01,1\n' >> sheet
    printf '{"id":"}\\"%d","bid":7}\n' 1 2 3 4 5 6 7 | om-assign -M sheet -a greedy -f bid --append > joined
    { sed '$d' names; printf 'café\x01\n\n'; } | diff - <(jq -r '.machine // ""' joined)
    same 147 "$(jq -s 'map(.gain) | add' joined)"
}

@test "a long log stays in step with its decisions" {
    om-gen -n 50000 | rows | awk 'BEGIN { print "n,bid" } { print NR "," $1 } NR % 999 == 0 { print "" }' > log
    om-assign --speeds 3,2,1 -f bid --id n --append --journal journal log > joined
    rows < journal | awk '{ print $2 "," $1 "," ($3 == "-" ? "" : $3) "," $4 }' | cmp - <(sed 1d joined)
    om-assign --speeds 3,2,1 -f bid --id n log | cmp - journal
}

@test "a failure adds no line of another format" {
    printf '{"bid":4}\n{"bid":"x"}\n' > log
    om-assign --speeds 2 /dev/null > earlier
    for more in --speeds=2 '--speeds=2 --journal=journal' --resume=earlier; do
        # shellcheck disable=SC2086 # several words
        fails 1 "log:2: size 'x'" om-assign -f bid --app $more log
        same '{"bid":4,"machine":"m1","gain":8}' "$(cat out)"
    done
    for slip in --nonsense --algorithm=none; do
        fails 2 . om-assign $slip --append log
        empty out
    done
}

@test "a key that the line has already is noted, once" {
    for text in '{"bid":1,"x":"gain"}\n{"bid":4,"machine":[1]}\n{"bid":4,"gain":1}\n' 'bid=1 x=gain\nbid=4 gain=1\nbid=4 gain=1\n' \
        'bid:1\tregain:1\nbid:4\tmachine:web\n'; do
        printf '%b' "$text" > log
        fails 0 'log:2: the line has a machine or a gain already' om-assign --speeds 2 -f bid --append log
        same 1 "$(grep -c '' err)"
    done
}

@test "om-score --machine finds the names that --append wrote, in Latin-1 too" {
    hostile
    printf '%b,1\n' 'caf\xe9' 'cr\xe8me br\xfbl\xe9e' '=\xc3\xa9 \xe9' '\xc3\xa0' >> sheet
    for case in 'id,bid a,7' 'id\tbid a\t7' 'id\x20bid a\x207' '# {"bid":7}' '# id=a\x20bid=7' '# id:a\tbid:7'; do
        { printf '%b\n' "${case% *}"; for _ in 1 2 3 4 5 6 7 8 9 10; do printf '%b\n' "${case#* }"; done; } > log
        om-assign -M sheet -a greedy -f bid --append log > joined
        same 168 "$(om-score -M sheet -f bid --machine machine joined | key value)"
    done
}

@test "--machine reads what --append wrote into a web server's log, and notes an empty column" {
    printf '%s\n' name,speed '"a ""b"" c",3' plain,2 > sheet
    for agent in '' ' "-" "curl 8"' ' "-" "cut off' ' "-" "curl" 0.003'; do
        printf "h - - [13/Mar/2026:10:00:00 +0000] \"GET / HTTP/1.1\" 200 %d$agent\n" 5 4 1 > log
        om-assign -a greedy -M sheet -f bytes --append log > served
        same 23 "$(om-score -M sheet -f bytes --machine machine served 2> err | key value)"
        empty err
    done
    same 0 "$(om-score -M sheet -f bytes --machine ident served 2> err | key value)"
    grep -q "no job has a machine in the column 'ident'" err
}

@test "a name is quoted wherever a spreadsheet might part it, but a gain is not" {
    printf 'name\tspeed\nx,=1+1\t3\ny;=2+2\t2\n' > sheet
    printf 'id;size\na;0,5\n' | om-assign -M sheet --append > out
    same 'a;0,5;"x,=1+1";1,5' "$(tail -n 1 out)"
    printf 'id,size\na,2\nb,1\n' | om-assign -a greedy -M sheet --append > out
    same 'b,1,"y;=2+2",2' "$(tail -n 1 out)"
}
