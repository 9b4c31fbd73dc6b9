#!/usr/bin/env bats
# Logs with named fields, ruled tables, and om's own streams.
# shellcheck disable=SC2016 # dollar signs are money here, and backquotes a fence
load helpers

ids() { rows < out | cut -f 2 | flat; }

@test "JSON lines are read by key or by path" {
    quietly '{"job":"a","size":4}\n { "size" : "2.50", "job":7 }\n' '4 2.50'
    same 'a|7' "$(ids)"
    quietly '{"ads":[{"cpm":9},{"cpm":1.5e1}],"cpm":3}\n' 1.5e1 -f ads.1.cpm
    quietly '{"a":{"b":1},"a.b":2}\n{"a.b":3,"a":{"b":4}}\n{"a":{"b":5}}\n' '2 3 5' -f a.b
    quietly '{"Bid":1,"bid":2}\n{"BID":3}\n{"b\\u0069d":"$4"}\n' '2 3 4' -f bid
    quietly '{"text":"{\\"bid\\":8}","deep":{"bid":9},"bid":1.250}\n' 1.250 -f bid --decimal-comma
    quietly '{"bid":1,"id":"\\u00e9\\ud83d\\ude00\\t\\"\\/"}\n' 1 -f bid --id id
    same 'é😀\t"/' "$(ids)"
}

@test "in JSON lines, absent and null are missing, and a key that no line has is an error" {
    notes '2 jobs with a missing size' '{"event":"start"}\n{"bid":4}\n{"bid":null}\n' '0 4 0' -f bid
    refuses '{"bid":4}\n' "no line has the key 'bdi': the first is '\{\"bid\":4\}'" -f bdi
    notes "no line has the key 'who'" '{"bid":4}\n' 4 -f bid --id who
    notes 'appears twice' '{"bid":4,"bid":5}\n' 5 -f bid
    refuses '{"bid":true}\n' "size 'true' at the key 'bid'" -f bid
    refuses '{"bid":4}\n' 'have names, not numbers' -f bid --id 1
}

@test "JSON that is not one object a line is refused, with the command that mends it" {
    refuses '[{"bid":4},{"bid":5}]\n' "jq -c '\.\[\]'" -f bid
    refuses '[\n  {\n    "bid": 4\n  }\n]\n' "jq -c '\.\[\]'" -f bid
    refuses '[4,5]\n' "jq -c '\.\[\]'"
    refuses '{\n  "bid": 4\n}\n' 'jq -c \.' -f 2
    refuses '{"rows":[{"bid":4}]}\n' "jq -c '\.KEY\[\]'" -f bid
    refuses '{"bid":4}\n{"bid":5,"x":"torn\n' 'in:2: this is not a complete JSON object' -f bid
    notes '2 jobs with a bad size' '{"bid":4}\n{"bid":5}{"bid":6}\npanic\n{"bid":7}\n' '4 0 0 7' -f bid --skip-bad
}

@test "logfmt" {
    quietly 'level=info ms=4 msg="took ms=99 or \\"so\\""\n12:00 web.1: msg=ok ms=2.5\n' '4 2.5' -f ms --id msg
    same 'took ms=99 or "so"|ok' "$(ids)"
    notes 'missing size' 'level=info msg="no ms yet"\nms=4\n' '0 4' -f ms
    quietly 'from=May to=June\nid,ms\na,4\n' 4 -f ms
}

@test "#Fields lines name the columns, and may change" {
    quietly '#Software: IIS\n#Version: 1.0\n#Fields: date time-taken\nd 4\n#Fields: time-taken x date\n5 y d\n' '4 5' -f time-taken
    quietly '#Version: 1.0\n#Fields: date agent sc-bytes\nd\tMy Bot 2\t4\n' 4 -f sc-bytes
    quietly '#separator \\x09\n#fields\tuid\tbytes\n#types\tstring\tcount\nC1\t4\n#close\t2027\n' 4 -f bytes --id uid
    refuses '#Fields: date ms\nd 4\n#Fields: date\nd\n' "in:3: no column is named 'ms'" -f ms
    quietly '#who n cost\na 9 4\n#cost who n\n5 b 9\n' '4 5' -f cost
    quietly '#key\tsize\n17\t4\n' 4
}

@test "the Common and Combined log formats" {
    log='10.0.0.1 - ann lee [01/Mar/2027:08:00:00 +0100] "GET /a b \\"c\\" HTTP/1.1" 200 512 "-" "Bot 1.0"\n'
    log+='::1 - - [01/Mar/2027:08:00:01 +0100] "-" 400 0\n'
    quietly "$log" '512 0' -f bytes --id request
    same 'GET /a b "c" HTTP/1.1|-' "$(ids)"
    quietly "$log" '200 400' -f status --id user
    same 'ann lee|-' "$(ids)"
    quietly "$log" '512 0' -f bytes --id agent
    same 'Bot 1.0|' "$(ids)"
    refuses "$log" "the columns are 'host', .*'bytes'" -f length
    refuses "${log}restarting\n" 'in:3: this is not a line of the Common' -f bytes
}

@test "ruled tables" {
    quietly 'name|bid\nred shoe|4\n' 4 -f bid
    quietly 'red shoe|4\n' 4 -f 2
    quietly '   name   | bid | note\n----------+-----+-----\n red shoe |   4 | a|b\n          |   5 |\n(2 rows)\n\n' '4 5' -f bid --id name
    same 'red shoe|' "$(ids)"
    quietly '+------+-----+\n| name | bid |\n+------+-----+\n| a    |   4 |\n+------+-----+\n1 row in set (0.00 sec)\n' 4 -f bid
    quietly '```text\n|name|bid|\n|:-|-:|\n|a \\| b|4|\n```\n' 4 -f 2
    quietly '```csv\nname,bid\na,4\n```\n' 4 -f bid
    quietly 'Job name  Queue  Max RSS\n--------- ------ -------\nmy job           4\nb         long   5\n' '4 5' -f 'max rss' --id 'job name'
    same 'my job|b' "$(ids)"
}

@test "a row that starts like a fence or a count of rows is still a row" {
    for OM_SCAN in off best; do
        export OM_SCAN
        quietly '```csv\nname,bid\n2 rows of seats,3\na,4\n```b,5\n3 rows,6\n```\n' '3 4 5 6' -f bid
        quietly 'name\tbid\n---\t---\na\t4\n2 rows\t5\n```b\t6\n(3 rows)\n' '4 5 6' -f bid
        quietly 'name|bid\na|4\n```b|5\n(2 rows)\n' '4 5' -f bid
        quietly 'name             bid\n--------------- ----\na                  4\n2 rows of seats    5\n2 rows selected.\n' '4 5' -f bid
        quietly 'bid name\n--- ----\n  4 a\n  5 b\n2 rows selected.\n' '4 5' -f bid
    done
}

@test "quotes join words and lines only where the width bears that out" {
    quietly 'name n bid\n"red shoe" 9 4\n' 4 -f bid --id name
    same 'red shoe' "$(ids)"
    quietly 'name\tbid\tn\n"a\tb"\t4\t9\n"c\n\nd"\t5\t9\ne\t6\t"f\ng"\n"h\t7\t9\ni"\t8\t9\n' '4 5 6 7 8' -f bid
}

@test "preambles and footers" {
    quietly '; Computer: big, 64 nodes\n;\n% 3 4 5\n1 0 4\n' 4 -f 3
    quietly 'Report\nname,bid\na,4\n' 4 -f 2
    notes 'shaped like a row' '2027 rates\nname,size\na,4\n' 4
    notes 'looks like a footer' 'name,bid\na,4\n\nAll rights reserved\nPage 1 of 1\n' 4 -f bid
    refuses 'name,bid\na,4\nred shoe\n' 'the size is in column 2' -f bid
    notes 'read as a CSV header' 'Last 7 days,Cost\nday 1,4\n' 4 -f 2
}

@test "more ways to write money, and nothing" {
    quietly 'id;bid\na;R$ 1.200,50\nb;US$3\nc;4 EUR\nd;CHF 5\ne;6 zł\n' '1200.5 3 4 5 6' -f bid
    quietly 'id,bid\na,"12,34,567.5"\n' 1234567.5 -f bid
    notes '3 jobs with a missing size' 'id,bid\na,€ -\nb,\\N\nc,—\n' '0 0 0' -f bid
    refuses 'id,bid\na,5 MIN\n' 'not a decimal number' -f bid
    refuses 'id,bid\na,"1,234,56,789"\n' 'not a decimal number' -f bid
}

@test "a stream is not guessed at" {
    head='#om\t1\tmachines=0\n'
    quietly "${head}1.500\ta\n0,5\tb\n" '1.500 0.5' --decimal-comma
    quietly "${head}4\tx,size,9\n5\tTotal\n" '4 5'
    quietly "${head}4 a 7\n5 b 8\n" '7 8' -f 3
    refuses "${head}4,a\n" "size '4,a'"
    refuses "${head}junk\n4\n" "size 'junk'"
    om-gen -n 3 > jobs
    same 6 "$(om-assign jobs | cat jobs - | om-assign | om-score | key jobs)"
    same 1.5 "$(printf '1.500\ta\n#machine m 1\n#om 1 machines=1\n' | om-opt --decimal-comma)"
}

@test "a stream that is cut short gets a note" {
    om-gen > jobs
    head -n 52 jobs > short
    fails 0 'promises 1000 jobs, but there are 41' om-opt short
    head -c 500 jobs > torn
    fails 0 'torn:[0-9]+: the stream ends in the middle of this line' om-opt torn
    cat jobs jobs | om-assign 2> err | om-score > out 2>> err
    empty err
}

@test "--explain shows the layout and the first jobs, with or without machines" {
    printf 'Report\nwho;Bid\nAda;1,5\n' > a.csv
    printf '{"bid":%d,"who":"x"}\n' 1 2 3 4 5 6 7 > b.jsonl
    for program in om-assign om-opt om-compare; do
        $program --explain -f bid --id who a.csv b.jsonl > out
        same 'file a.csv|format CSV|delimiter ;|header line 2|size column 2: Bid|job column 1: who|decimal comma|1.5 Ada' \
            "$(head -n 9 out | flat)"
        same 'file b.jsonl|format JSON lines|size key bid|job key who|decimal point|1 x|2 x|3 x|4 x|5 x' \
            "$(tail -n +10 out | flat)"
    done
    om-gen | om-assign > run
    om-score --explain run | has -x 'format	om stream'
    printf 'Who,Rate\nx,3\n' > machines
    om-opt --explain -M machines --columns speed=rate run | grep -x 'speed	column 2: Rate'
}

@test "JSON lines may follow a prefix" {
    for prefix in 'ads-2   | ' 'Dec  1 09:00:0N host ads[7]: ' '2027-01-01T00:00:0NZ stderr F ' '[pod/ads-N/main] ' \
        '{main} no bid yet ' 'level=info t=N ' '\033[32mads |\033[0m' '<13>1 - h - - - @cee:'; do
        [ "${prefix:0:1}" != '{' ] || prefix="N $prefix"
        quietly "${prefix//N/1}"'{"a":{"bid":9},"bid":4}\n'"${prefix//N/2}"'{ "bid": 5 } \n{"bid":6}\n' '4 5 6' -f bid
    done
    notes 'missing size' 'ads | {"up":1}\nads | {"bid":4,"msg":"a bid came"}\n' '0 4' -f bid
    notes 'skipped as a header, title' 'Attaching to ads\nads | {"bid":4}\n' 4 -f bid
    refuses 'ads | {"bid":4}\nads | {"bid":\n' 'in:2: .*not a complete JSON' -f bid
    refuses '{"bid":4}\n"x":{"bid":5}}\n' 'in:2: .*not a complete JSON' -f bid
}

@test "JSON in a cell, a pair or a title does not make JSON lines" {
    quietly '3\t{"size":9}\n' 3
    quietly 'bid=3 body {"bid":9}\n' 3 -f bid
    quietly 'Query {"bid":9}\nid,bid\na,3\n' 3 -f bid
}

@test "LTSV" {
    quietly 'host:h\ttime:[10:00:01]\tBid:4\nbid:5\tua:a b\n' '4 5' -f bid --id time
    same '[10:00:01]' "$(rows < out | sed -n 1p | cut -f 2)"
    notes 'missing size' 'a:1\tb:2\nbid:-\nbid:5\n' '0 0 5' -f bid
    quietly 'bid:4\nbid:5\n' '4 5' -f bid
    quietly 'bid:4\tsays: hi\n' 4 -f bid
    quietly 'day:1\tbid:9\nid,bid\na,3\n' 3 -f bid
    quietly 'a:b\tc:d\n1\t3\n' 3 -f c:d
}

@test "tables in a box" {
    duck='┌──────┬─────────┐\n│ who  │   bid   │\n│ text │ decimal │\n├──────┼─────────┤\n│ a|b  │     4.5 │\n│      │    NULL │\n│ c, d │       5 │\n'
    for end in '└──────┴─────────┘\n' '├──────┴─────────┤\n│ 3 rows 2 columns │\n└────────────────┘\n' '└──┴──┘\n  3 rows   2 columns\n'; do
        for columns in '-f bid --id who' '-f 2 --id 1'; do
            # shellcheck disable=SC2086 # several words
            notes '^om-assign: 1 job with a missing size' "$duck$end" '4.5 0 5' $columns
            same 'a|b||c, d' "$(rows < out | cut -f 2 | paste -s -d '|' -)"
            same 1 "$(grep -c '' err)"
        done
    done
    quietly '╭─────╮\n│ bid │\n╞═════╡\n│ 4   │\n╰─────╯\n' 4 -f bid
    quietly ' id │ bid\n────┼─────\n a  │   4\n(1 row)\n' 4 -f bid
    quietly '┌───┬───┐\n│ a │ 4 │\n│ b │ 5 │\n└───┴───┘\n' '4 5' -f 2
    refuses '┌─────┐\n│ bid │\n├─────┤\n│ ·   │\n└─────┘\n' "in:4: size '·'" -f bid
    refuses "$duck" "no column is named 'cost': the columns are 'who', 'bid'" -f cost
}

@test "sqlite's own box is read" {
    need sqlite3
    same 14 "$(sqlite3 -box :memory: "select 'a b' as id, 4 as bid union select '', 5" | om-opt --speeds 2,1 -f bid)"
}

@test "% comments above a table are never its header" {
    for comments in '% from, to, weight' '% one; two; three\n% four\tfive\tsix' '%\n%% x, y, z\n% u v' '% 9 9 9'; do
        for row in '1 2 4' '1\t2\t4'; do
            quietly "$comments\n$row\n" 4 -f 3
        done
        quietly "$comments\nid,x,bid\na,b,4\n" 4 -f 3 --id id
        quietly "$comments\n4\n" 4
    done
    refuses '% id weight\n7 4 9\n' "no column is named 'weight'" -f weight
    quietly '% share,bid\n7,4\n' 4 -f bid
    quietly '% clicked\n4\n' 4 -f '% clicked'
    quietly '% time  calls\n------ ------\n  7.5       4\n' 4 -f calls
}

@test "a format's escapes are decoded before a cell is used" {
    ids() { rows < out | cut -f 2 | paste -s -d '|' -; }
    notes '1 job with a missing' '{"bid":"\\u00a34"}\n{"bid":"n\\/a"}\n{"bid":"\\u0035"}\n' '4 0 5' -f bid
    quietly '{"bid":"1.000\\u00a0\\u20ac"}\n{"bid":1.5}\n{"bid":"2.000"}\n' '1000 1.5 2000' -f bid --decimal-comma
    quietly 'bid="\\u00244"\n' 4 -f bid
    quietly 'h - \\xc3\\xa9 [t] "GET /\\x22\\xC3\\xA9\\\\x41\\x09\\xZZ" 200 4\n' 4 -f bytes --id request
    same 'GET /"é\x41\t\xZZ' "$(ids)"
    for head in '#separator \\x09\n#fields\tid\tbid\n' '#fields\tid\tbid\n'; do
        for columns in '-f bid --id id' '-f 2 --id 1'; do
            # shellcheck disable=SC2086 # several words
            notes '1 job with a missing' "${head}a\t1\n(empty)\t2\n\\\\x28empty)\t3\nb\\\\x09\\\\\\\\c\\\\foo\t\\\\x34\nd\t(empty)\n" '1 2 3 4 0' $columns
            same 'a||(empty)|b\t\c\foo|d' "$(ids)"
        done
    done
    quietly 'id\tbid\n(empty)\\x41\t4\n' 4 -f bid --id id
    same '(empty)\x41' "$(ids)"
}
