#!/usr/bin/env bats
# Whatever om-assign writes into a journal, it reads back.
load helpers

SHEET='name,speed,capacity\nacme,2,2\n'
LOG='id,at,size\na,2026-03-02,1\nb,2026-03-03,2\n'

# reads_back SHEET LOG [OPTION]...: a restart from a pipe, which parses all of the journal, gives the
# same answers and changes nothing. The journal can also be resumed and scored.
reads_back() {
    local serve=(om-assign -M sheet -f size --id id --time at --journal journal --append --again "${@:3}")
    echo "$*"
    printf '%b' "$1" > sheet
    rm -f journal
    printf '%b' "$2" | "${serve[@]}" > first
    cp journal before
    printf '%b' "$2" | "${serve[@]}" | cmp - first
    cmp journal before
    om-assign --resume journal /dev/null
    om-score journal > score
}

@test "any time is read back, as a horizon, a machine's date or a job's" {
    for zone in UTC +14:00 -12:00; do
        for time in 9999-12-31 '9999-12-31 23:59:59.9999999' 0000-01-02 1969-12-31T23:59:59.5Z \
            '2026-03-05 10:00:00.25' 0; do
            reads_back "$SHEET" "$LOG" --zone=$zone --until "$time"
            reads_back "name,speed,start,end\nacme,2,$time,\nbolt,1,,$time\n" "${LOG}c,$time,3\n" --zone=$zone --contracts
        done
    done
}

@test "so are odd names, ids, users and values" {
    long=$(printf '%0200000d' 7)
    for text in 'caf\xe9' '#error' 'a\tb\nc' 'a\x01""\x5c' '\xef\xbb\xbfa' 'a term:since=1' 'om-list:a;b' '%41' "x$long"; do
        reads_back "name,speed,market,geo,frequency\n\"$text\",2,\"$text\",\"$text\",1/day\n" \
            "id,at,size,m,geo,who\na,0,1,,,\n\"$text\",1,2,\"$text\",\"$text\",\"$text\"\n" \
            --market m --match geo --user who --skip-bad
    done
}

@test "so are huge and tiny numbers" {
    for number in 0 5e-324 1e-160 1e150; do
        log="id,at,size,bid\na,1,$number,0\nb,2,1,$number\nc,3,,\n"
        reads_back "name,speed\nacme,$number\n" "$log" --reserve bid/3
        reads_back "name,speed,capacity,budget,penalty\nacme,$number,2,$number,$number\n" "$log" --contracts
    done
}

@test "a market that would be read back as a term is refused before a journal is made" {
    printf 'at,size,m\n' > log
    for market in term:basis=CPM term:since=1 match:geo=US; do
        printf 'name,speed,market\nacme,2,%s\n' $market > sheet
        fails 1 "market '$market' .* another name" om-assign -M sheet -f size --market m --time at --journal journal log
        [ ! -e journal ]
    done
    reads_back 'name,speed,market\nacme,2,term:a=b\n' 'id,at,size,m\na,1,1,term:a=b\n' --market m
}
