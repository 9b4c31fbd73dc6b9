#!/usr/bin/env bats
# Job files as users have them.
# shellcheck disable=SC2016 # dollar signs are money here
load helpers

@test "delimiters are detected, and -d overrides" {
    for d in '\t' ',' ';' ' ' '   '; do
        reads "a${d}4.5${d}x\nb${d}7${d}y\n" '4.5 7' -f 2
        reads "id${d}Size\na${d}4.5\nb${d}7\n" '4.5 7'
    done
    reads '  a \t 4\n b  7 extra\n' '4 7' -f 2 -d blank
    reads 'a|4\n"b|c"|7\n' '4 7' -f 2 -d '|'
    reads 'New York,5,a b\n' 5 -f 2
}

@test "commas and semicolons inside a log line do not make it CSV" {
    reads '2026-03-01 12:00:00,123 INFO 0.5\n' 0.5 -f 4
    reads 'h "GET /a,1,2,3 HTTP/1.1" 200 512 "x; y, z"\nh "GET / HTTP/1.1" 304 - "x"\n' '512 0' -f 6
    reads 'h "a,1,2,3" 9\n' 9 -f 3
}

@test "quoting follows RFC 4180, and breaks and tabs in ids are escaped" {
    printf 'job,size\r\n"a,""b""","4"\r\n"two\r\nlines",5\r\n"t\tab",1\r\nx\ty,1\r\n5" disk,1' > jobs
    same 'a,"b"|two\r\nlines|t\tab|x\ty|5" disk' "$(om-assign --speeds 1 jobs | rows | cut -f 2 | flat)"
    reads '"first\nrow",4\nb,5\n' '4 5' -f 2
    reads 'id,note,size\n,"\nx",4\n' 4
    refuses 'id,size\n"\n\n' 'in:2: a quote opens here and never closes'
    reads '"wrapped\nname",size\na,4\n' 4
    reads '"job"\t"size"\n"a\t"1,5"\n' 1.5
    reads '"4"\n"5"\n' '4 5'
    refuses 'id,size\n"a,4\nb,5\n' 'in:2: a quote opens here and never closes'
    refuses 'id,size\n"a,4\n"b",5\n' 'in:2: a quote opens here'
}

@test "headers are matched in any case, and skipped when repeated" {
    reads 'Id, GRÖSSE \na,4\n' 4 -f größe
    reads 'id;Gr\xf6\xdfe\na;4\n' 4 -f Größe
    reads 'id,size\na,4\n\xef\xbb\xbfid,size\nb,5\nSIZE,ID\n6,c\n' '4 5 6'
    reads 'id,bid\na,4\nid,bid\nb,5\n' '4 5' -f 2
    reads 'Top bid\n4\n5\nTop bid\n6\n' '4 5 6'
    reads ',size\n0,4\n' 4
    reads '#,name,size\n1,a,40\n' 40
    reads '# id,bid\n1,40\n' 40 -f bid
    reads 'id,size\n' ''
}

@test "each file has its own header, and needs no final newline" {
    printf 'id,size\na,4' > one
    printf 'size;job\r\n0,5;b' > two
    same '4 1 m1 4|0.5 b - 0' "$(om-assign --speeds 1 one two | flat)"
}

@test "text like a number, or a missing size, is never a header" {
    for text in nan -3 3kb inf 0x10 1e999; do
        refuses "$text\n4\n" "in:1: size '$text'"
        refuses "a,$text\nb,4\n" "in:1: size '$text'" -f 2
    done
    reads 'NA\n4\n' '0 4'
    reads 'a,\nb,4\n' '0 4' -f 2
}

@test "a header that does not name the column is refused with its columns" {
    refuses 'Report\nid,bid\na,4\n' "in:2: no column is named 'size': the columns are 'id', 'bid'.*-f"
    refuses 'id,bid\na,4\n' "no column is named 'cost'" -f cost
    refuses 'id,size\na,4\n' "no column is named 'who'" --id who
    refuses 'a,4\n' 'there is no header' -f 2 --id who
    refuses 'junk\n' "no column is named 'size'"
    refuses 'a b\n' 'no row follows' -f 2
    refuses 'a 4\n' 'there is no column 3' -f 3
}

@test "up to 1000 title lines are skipped where the column is found by name" {
    titles=$(seq 1000 | sed 's/$/ May, by day/')
    reads "$titles\nid,bid\na,4\n" 4 -f bid
    refuses "x\n$titles\nid,bid\na,4\n" "no column is named 'bid'" -f bid
    reads 'Cost report\nMarch 2, 2026 - March 8, 2026\nid,cost\na,4\n' 4 -f cost
    reads 'Jobs by size\nid,size\na,4\n' 4
    reads 'sep=;\nid;bid\na;4\n' 4 -f 2
    refuses 'one,title\nid,bid\na,4\n' "in:2: size 'bid'" -f 2
}

@test "an ad platform's export" {
    same 91100 "$(om-opt --speeds 2,1 -f views "$DATA/export.csv" 2> err)"
    grep -q "export.csv:8: skipped the row 'Total: All channels'" err
    same 0.081 "$(om-opt --speeds 2,1 -f 'click rate' "$DATA/export.csv")"
    same 2531.5 "$(om-opt --speeds 2,1 -f spend "$DATA/export.csv")"
}

@test "totals are skipped under a header, and only there" {
    reads 'a,b,size\nx,y,1\nx,y,2\nTotal,,90\n, TOTAL: all,91\nGrand Total,,92\nTotal Wine,,3\nx,Total eclipse,4\n' \
        '1 2 3 4'
    reads 'Total,9\n' 9 -f 2
}

@test "encodings and line ends read as the clean file" {
    printf 'job,size\ncafé 😀,4.5\nb,7\nc,0.25\n' > clean
    om-assign --speeds 2,1 clean > expected
    check() { om-assign --speeds 2,1 | cmp - expected; }

    printf '\xef\xbb\xbf' | cat - clean | check
    sed 's/$/\r/' clean | check
    tr '\n' '\r' < clean | check
    printf '%s' "$(cat clean)" | check
    printf '\n\n,\n"",""\n  \n' | cat clean - | check
    sed G clean | check
    for order in LE BE; do
        printf '\xef\xbb\xbf' | cat - clean | sed 's/$/\r/' | iconv -f UTF-8 -t "UTF-16$order" > wide
        check < wide
        dd if=wide bs=1 2> /dev/null | check
    done
}

@test "numbers as people write them" {
    reads 'size\n2.5%\n$1.20\n0.07 %\n£3\n"218,463.5"\n-0.0\n' '0.025 1.2 0.0007 3 218463.5 0'
    reads 'id,size\na,"218,463"\nb,1.234\n' '218463 1.234'
    reads 'id;size\na;1,20 €\nb;1.234,5\nc;1.234\nd;1,234\ne;1\xc2\xa0234,5\nf;7\n' '1.2 1234.5 1234 1.234 1234.5 7'
    reads 'a\t0,5\n' 0.5 -f 2
    reads '12 %\n' 0.12
    reads '"218,463"\n7\n' '218463 7'
    reads 'a\t1.234\nb\t0.5\nc\t1,234\n' '1.234 0.5 1234' -f 2
}

@test "a number with two readings is refused, and an option settles it" {
    refuses 'a;1.234\n' 'grouped or decimal.*--decimal-point or --decimal-comma' -f 2
    reads 'a;1.234\n' 1.234 -f 2 --decimal-point
    reads 'a;1.234\n' 1234 -f 2 --decimal-comma
    refuses 'a\t1,234\n' 'grouped or decimal' -f 2 --skip-bad
    refuses 'a\t1.234\nb\t1,234\n' 'in:2: .*grouped or decimal' -f 2

    refuses '0,5\n1,5\n' 'two readings.*-d .*--decimal-comma'
    refuses '4\n1,5\n' 'in:2: .*--decimal-comma or -d'
    reads '0,5\n1,5\n' '0.5 1.5' --decimal-comma
    reads '0,5\n1,5\n' '0 1' -d ,
    refuses 'Campaign 7 north,5\n' 'two readings' -f 2
}

@test "a column has one decimal mark" {
    refuses 'a;0,5\nb;0.5\n' 'in:2: .*contradicts' -f 2
    refuses 'a;0.5\nb;0,5\n' 'in:2: .*contradicts' -f 2
    refuses 'a\t1.234\nb\t0,5\n' 'in:2: .*contradicts' -f 2
    refuses 'a;0.5\n' 'contradicts' -f 2 --decimal-comma
}

@test "a missing size is a job of size 0, counted in one note" {
    reads 'id,size\na,\nb,-\nc, --\nd,NA\ne,N/A\nf,#N/A\ng,null\nh,4\n' '0 0 0 0 0 0 0 4'
    same 'om-assign: 7 jobs with a missing size, taken as 0 (the first at in:2)' "$(cat err)"
}

@test "junk is an error with its text escaped, unless --skip-bad" {
    refuses 'a,4\nb,1\x1b[2J\n' "in:2: size '1.x1b\[2J' in column 2" -f 2
    refuses '4\n-2\n' 'is negative'
    refuses '4\n1e151\n' 'larger than 1e150'
    reads '4\nnan\ntwo words\n-2\n5\n' '4 0 0 0 5' --skip-bad
    grep -q '3 jobs with a bad size' err
    reads 'starting\na 4\nshort\nb 5\n' '0 4 0 5' -f 2 --skip-bad
}

@test "a row of the wrong width is refused where it could be misread" {
    refuses '4 a\n5\n' 'in:2: .* has 1 field, but the first row has 2'
    refuses 'id,size\na,4\nb\n' 'in:3: .*the size is in column 2'
    refuses 'id,size\na,4\nb,1,234\n' 'in:3: .*the header has 2'
    reads 'id,size,note\na,4\nb,5,x,y\n' '4 5'
}

@test "a # line is data only under a header of its width" {
    reads 'id,size\n#1001,25\n# a comment\nb,4\n' '25 4'
    reads 'a,4\n#b,25\n' 4 -f 2
    reads '#N/A\n4\n#N/A\n' '0 4 0'
}

@test "ids are opaque" {
    printf 'id,size\n9007199254740993,4\n007,1\n1e5,2\n' > jobs
    same '9007199254740993|007|1e5' "$(om-assign --speeds 1 --id id jobs | rows | cut -f 2 | flat)"
    same '1|2|3' "$(om-assign --speeds 1 -f size jobs | rows | cut -f 2 | flat)"
}

@test "binary input is refused by name" {
    refuses '\x1f\x8b\x08\x00rest' 'gzip.*zcat'
    refuses 'PK\x03\x04rest' 'zip'
    refuses '4\x00\n\x00' 'binary.*UTF-16'
    refuses '\xff\xfe4\x00\n' 'ends inside a character'
    fails 1 'cannot read' om-opt --speeds 1 .
}

@test "a very long line is read whole" {
    head -c 3000000 /dev/zero | tr '\0' x > id
    { printf '4\ta\n5\t'; cat id; printf '\n6\tb\n'; } | om-assign --speeds 1 > run
    rows < run | sed -n 2p | cut -f 2 | tr -d '\n' | cmp - id
    same 3 "$(om-score run | key jobs)"
}

@test "the locale changes nothing" {
    locale -a | has -i '^de_DE.utf' || skip 'no German locale is installed'
    pipeline() { om-gen | om-assign | tee run | om-score --worst; cat run; om-bound 3.5; om-compare run; }
    LC_ALL=C pipeline > expected
    LC_ALL=de_DE.UTF-8 pipeline > got
    cmp expected got
}

@test "--progress reports lines, rate and percent on standard error" {
    om-gen > jobs
    same "$(om-opt jobs)" "$(om-opt --progress jobs 2> err)"
    grep -Eq '1011 lines, [0-9]+ lines/s, 100% of jobs' err
}

@test "--header and --no-header settle what the first row is, but not in the sheet" {
    notes 'in:1: the first row counts from 0, .* --header' '0,1,2\na,5,x\n' '1 5' -f 2
    quietly '0,1,2\na,5,x\n' 5 -f 2 --header
    quietly '0,1,2\na,5,x\n' '1 5' -f 2 --no-header
    quietly 'Report,,\n0,1,2\na,5,x\n' 5 -f 2 --header
    quietly '0,1\n' '' -f 2 --header
    notes 'skipped as a header, .* --no-header .at in:1' 'r1,oops\nr2,5\n' 5 -f 2
    refuses 'r1,oops\nr2,5\n' "size 'oops' in column 2" -f 2 --no-header
    notes '1 job with a bad size' 'size\n5\n' '0 5' --no-header --skip-bad
    refuses 'id,size\na,5\n' "there is no header, so no column is named 'size'" -f size --no-header
    printf 'name,speed\na,2\n' > sheet
    same 6 "$(echo 3 | om-opt -M sheet --no-header)"
    fails 2 'header' om-opt --speeds 1 --header --no-header in
}
