#!/usr/bin/env bats
# Nothing is misread in silence: shifts, lost rows, totals, and faults around a file.
load helpers

@test "a column that may have shifted is noted" {
    shifted() { notes 'the columns may have shifted' "$@"; }
    shifted 'a "PUT /x v1" 201 4\nb "PUT /x y v1" 201 5\n' '4 201' -f 6
    shifted 'a "PUT /x v1" 201 4 "p q"\nb "PUT /x y v1" 201 5 "p"\n' '4 201' -f 6
    shifted 'city n bid\nRome 9 4\nNew York 8 5\n' '4 8' -f bid
    shifted 'city n bid note\nRome 9 4 ok\nNew York 8 5 ok\n' '4 8' -f bid
    shifted '  n  bid\n0  9  4\n' 9 -f bid
    shifted 'Full name  bid  n\nx  4  9\n' 9 -f bid
    shifted 'name n bid m\na 9 4 7\nb   5 7\n' '4 7' -f bid
    shifted 'a,b,9,4\nc,d,e,8,5\n' '4 8' -f 4
    shifted 'bid,name,job\n4,Lee, Ann,x\n' 4 -f bid --id job
    notes "columns 2 and 3 are both named 'bid'" 'id,bid,Bid\na,4,5\n' 4 -f bid
    notes 'one line of numbers is read as one job' '7 8 9\n' 7
}

@test "free text after the last picked column is no shift" {
    quietly 'ms text\n4 it went well\n5 3 retries\n6\n' '4 5 6' -f ms
    quietly 'host ms n text\na 4 9 ok\nb 5 8 not so good\nc 6 7\n' '4 5 6' -f ms
    quietly 'a 4 ok\nb 5 failed 3 times\n' '4 5' -f 2
    quietly 'id,bid,note\na,4,x,y\nb,5\nc,6,,\n' '4 5 6' -f bid
}

@test "a skipped line that could have been a job is counted" {
    skipped() { notes "^om-assign: $1 lines? shaped like a row, but skipped" "${@:2}"; }
    skipped 1 'O.5\n4\n' 4
    skipped 1 '2027-01-01,n.a.\n2027-01-02,4\n' 4 -f 2
    skipped 2 '#ads,7\nx,4\n#tips,9\n' 4 -f 2
    skipped 1 'id,bid,note\n#7,9\nx,4,y\n' 4 -f bid
    skipped 1 'short\nx 4\n' 4 -f 2
    skipped 1 'x,9\nid,bid\ny,4\n' 4 -f bid
}

@test "true headers, rules and comments stay quiet" {
    quietly 'p95\n4\n' 4
    quietly 'col1,col2\n1,4\n' 4 -f 2
    quietly '# day 1\nx y 4\n# day 2\n' 4 -f 3
    quietly 'Report\n======\nid bid\n# later on\nx 4\n' 4 -f bid
}

@test "a total is skipped wherever its mark is the first text, in many languages" {
    for mark in Total 'Total : compte' 'GESAMT: Konto' 'Totale complessivo' 'Итого' '合計：全体' 'Łącznie'; do
        notes 'which is a total.*--keep-totals' "day,n,name,bid\n1,2,a,4\n--,6,$mark,9\n" 4 -f bid
        quietly "day,n,name,bid\n1,2,a,4\n--,6,$mark,9\n" '4 9' -f bid --keep-totals
    done
    quietly 'n,who,text,bid\n1,Ann,Total: 2 hats,4\n2,Summer,x,5\n' '4 5' -f bid
}

@test "a row that sums the others is noted if it lacks a label, or has a total's" {
    sums() { notes 'sums the rows' "$@"; }
    sums 'name,bid\na,4\nb,5\n,9\n' '4 5 9' -f bid
    sums 'area,name,bid\nn,a,4\nn Total,,4\ns,b,1\ns,c,2\ns Total,,3\n' '4 4 1 2 3' -f bid
    same 2 "$(grep -c '' err)"
    sums 'day,name,bid\n1,,9\n1,a,4\n1,b,5\n' '9 4 5' -f bid
    sums 'a,4\nb,5\nTotal,9\n' '4 5 9' -f 2
    quietly 'name,bid\na,4\nb,5\nc,9\n,7\n' '4 5 9 7' -f bid
    quietly 'name,bid\na,4\nb,5\n,9\n' '4 5 9' -f bid --keep-totals
    { echo name,bid; seq 50000 | sed 's/^/x,/'; echo ,1250025000; } > export
    fails 0 'export:50002: .* sums the rows above it' om-opt --speeds 1 -f bid export
}

@test "the other cells of a row settle or question a decimal mark" {
    notes 'other cells have a decimal point' 'n\tcost\n7,250\t0.5\n' 7250 -f n
    notes 'other cells have a decimal comma' 'n;cost\n7.250;0,5\n' 7250 -f n
    notes "decimal comma, and '7.250' is read as 7.25" 'n\tcost\n3\t0,5\n7.250\t1\n' '3 7.250' -f n
}

@test "under --skip-bad a stray quote costs one row" {
    notes '2 jobs with a bad size' 'id,size\n"a,4\nb,5\n"c",6\nd,"7\ne,8\n' '0 5 6 0 8' --skip-bad
    notes '2 jobs with a bad size' 'id,size,x\na",1,"b\na",1,"b\n"c\nd",6,e\n' '0 0 6' --skip-bad
    quietly "id,size\n\"$(seq 3000)\n$(seq -f 'b,%g' 999)\n\",4\n" 4 --skip-bad
    for row in 'a",1,"b' 'a"\t"b'; do # in quadratic time these would take hours
        awk -v row="$row" 'BEGIN { print row ~ /,/ ? "id,size,x" : "id\tx\tsize"; while (n++ < 300000) print row }' > log
        same 300000 "$(om-assign --speeds 1 --skip-bad -f size log 2> err | rows | grep -c '')"
    done
}

@test "an input that is also the output is refused, and left as it is" {
    printf '4\n5\n' > a.tsv
    sh -c 'om-assign --speeds 1 *.tsv > out.tsv'
    fails 1 'out.tsv: this input is also standard output' sh -c 'om-assign --speeds 1 *.tsv > out.tsv'
    empty out.tsv
    for command in 'om-assign --speeds 1 < a.tsv' 'om-opt --assignment -M a.tsv /dev/null'; do
        fails 1 'also standard output' sh -c "$command >> a.tsv"
        same '4|5' "$(paste -s -d '|' a.tsv)"
    done
}

@test "a file that shrinks while it is read is an error" {
    om-gen -n 1000000 > jobs
    fails 1 'jobs: the file shrank' bash -c 'set -o pipefail; om-assign jobs | { read -r _; : > jobs; cat > /dev/null; }'
}

@test "closed standard descriptors, and thousands of operands" {
    om-gen > jobs
    same "$(om-opt jobs)" "$(om-opt jobs <&- 2>&-)"
    fails 1 'cannot write standard output' sh -c 'om-assign jobs >&-'
    fails 1 'cannot read' sh -c 'om-opt -M jobs <&-'
    om-assign --journal journal jobs 2>&- <&- > out
    cmp out journal

    seq 3000 | split -l 1 -a 3 - part.
    printf '#machine m 2\n' > machines
    same 6000 "$(ulimit -n 32; om-opt part.* machines)"
}

@test "no message quotes much of the input" {
    wide=$(seq 5000 | sed 's/^/column/' | paste -s -d , -)
    refuses "$wide\n" "'column1', .* and 49[0-9][0-9] more"
    holds "$(wc -c < err) < 320"
    refuses "4\n${wide//,/}\n" 'column1.*\.\.\.'
    holds "$(wc -c < err) < 320"
}

@test "a last row that sums three or more is noted, whatever its label" {
    notes 'in:5: this last row sums' 'who,bid\na,1.5\nb,7\nc,2\nKokku,10.5\n\n' '1.5 7 2 10.5' -f bid
    notes 'in:5: this last row sums' 'a 1\nb 7\nc 2\nd 3\nIfanyi 13\n' '1 7 2 3 13' -f 2
    quietly 'who,bid\na,1\nb,7\nc,2\nd,10\ne,1\n' '1 7 2 10 1' -f bid
    quietly 'who,bid\na,1\nb,7\nc,8\n' '1 7 8' -f bid
    quietly 'who,bid\na,1\nb,7\nc,2\nKokku,10\n' '1 7 2 10' -f bid --keep-totals
}

@test "a graph is not taken for jobs in silence" {
    notes "in:4: the id 'u' is repeated.*edges" 'u,m1,4\nv,m1,1\nw,m2,1\nu,m2,3\nv,m2,2\n' '4 1 1 3 2' -f 3 --id 1 --eligible 2
    same 1 "$(grep -c '' err)"
    seq -f '{"u":%g,"v":"m1","w":0.5}' 3000 | sed '1s/0.5/9/; $s/3000/2999/' > edges
    fails 0 "edges:3000: the id '2999'" om-opt --speeds 1 -f w --id u --eligible v edges
    quietly 'u,m1,4\nu,m2,3\n' '4 3' -f 3 --id 1
    for banner in '%%MatrixMarket matrix coordinate real symmetric' '%MatrixMarket matrix array integer general'; do
        notes 'in:1: this is a MatrixMarket file' "$banner\n3 3 1\n2 1 4\n" '1 4' -f 3
    done
    for rows in '3 0 1\n4 2 0\n' '3,NA,-1\n4,2,0\n' '3;0;0,5\n4;2;0\n'; do
        notes 'in:1: these rows look like a matrix' "$rows" '3 4'
        quietly "$rows" '3 4' -f 1
    done
    quietly '3 1 x\n4 2 y\n' '3 4'
}
