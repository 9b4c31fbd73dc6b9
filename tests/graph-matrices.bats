#!/usr/bin/env bats
# om-graph on matrices and MatrixMarket files.
load helpers
load graph

BANNER='%%MatrixMarket matrix coordinate'

@test "numbers can head the columns" {
    gives 'ann 1=5;4=6' 'who,1,2,3,4\nann,5,0,0,6\n' --matrix
    gives 'ann 0=5' 'name,0,1\nann,5,0\n' --matrix
    gives 'ann 2019=5' ',2019,2020\nann,5,0\n' --matrix
    gives 'ann 2019=5' '"2019" "2020"\n"ann" 5 0\n' --matrix
    gives 'ann 2019=5' 'who,2019,2020\nann,5,0\n' --matrix --id who
    noted 'is read as a header' 'bo 1=5' 'ann,1,2\nbo,5,0\n' --matrix
    noted 'first row looks like ids' 'who 1=2019;2=2020|ann 1=5' 'who,2019,2020\nann,5,0\n' --matrix
}

@test "rows of one name are two jobs" {
    gives 'ann x=5|ann#2 y=6|ann#2#3 x' ',x,y\nann,5,0\nann,0,6\nann#2,1,0\n' --matrix
}

@test "--id picks the column of names" {
    gives '70 x=5;y=6' 'x,badge,y\n5,70,6\n' --matrix --id badge
    gives '70 x=5' ',badge,x\n0,70,5\n' --matrix --id badge
    gives '70 x=5' 'badge x\n1 70 5\n' --matrix --id badge
    gives '70 1=5;2=6' '70 5 6\n' --matrix --id 1
    refused 1 "no column is named 'who'" 'badge,x\n70,5\n' --matrix --id who
    refused 1 'has only 2 cells' '70 5\n' --matrix --id 3
    refused 1 "'ann' in column 2 .* --id" 'x,who\n5,ann\n' --matrix
}

@test "a column of ids that is read as weights gets a note" {
    noted 'pick it with --id' '1 badge=70;x=5|2 badge=64;x=6' 'badge,x\n70,5\n64,6\n' --matrix
    noted 'pick it with --id' '1 n;x=9|2 n=2|3 n=3|4 n=4' 'n,x\n1,9\n2,0\n3,0\n4,0\n' --matrix
    gives '1 a=70;b=5|2 a=70;b=6' 'a,b\n70,5\n70,6\n' --matrix
    gives '1 a=70.5;b=5|2 a=64;b=6' 'a,b\n70.5,5\n64,6\n' --matrix
    gives '1 a=9;b=5|2 a=8;b=6' 'a,b\n9,5\n8,6\n' --matrix
}

@test "a row or column of totals gets a note" {
    noted "column 'All'" 'a x=5;y=2;All=7|b y=3;All=3' ',x,y,All\na,5,2,7\nb,0,3,3\n' --matrix
    noted "column 'All'" 'a x;y;All|b y;All' ',x,y,All\na,5,2,7\nb,0,3,3\n' --matrix --unweighted
    noted "column 'Total'" 'a Total=5;x=5' ',Total,x\na,5,5\n' --matrix
    noted "row '3'" '1 1=5;2=2|2 2=3|3 1=5;2=5' '5 2\n0 3\n5 5\n' --matrix
    gives '1 1=5;2=2|2 2=3|3 1=5;2=5' '5 2\n0 3\n5 5\n' --matrix --keep-totals
}

@test "OR-Library's numbers may wrap anywhere, and one column is still a matrix" {
    for text in '2\n5 6\n0 8' ' 2 \r\n 5 6 0\r\n 8\r' '# made up\n2\n5\n6\n\n0\n8' '2\n5\n6\t0\t8'; do
        gives '1 1=5;2=6|2 2=8' "$text\n" --matrix
    done
    gives '1 1=2|2 1=5|3 1=6' '2\n5\n6\n' --matrix
    refused 1 'in:1: .* promises 9 numbers, but there are fewer' '3\n100 200 300\n' --matrix
    refused 1 'in:1: .* there are more' '2\n5 6 7\n8 9\n' --matrix
    refused 1 'in:1: .* passes the limit' '4294967296\n5 6\n' --matrix
}

@test "a banner and a size line are found among comments" {
    for head in "\n% made up\n# by hand\n$BANNER real symmetric\n2 2 1" "$BANNER real symmetric\n# size\n+2 +2 +1" \
        "\xef\xbb\xbf$BANNER unsigned-integer symmetric\r\n2 2 1 % size\r"; do
        gives '1 2=5|2 1=5' "$head\n2 1 5\n"
    done
    gives '1 2=5' '%%MatrixMarket matrix array real general\n1 2\n-0.000e+00\n5\n'
}

@test "a banner with a doubtful size line is not an edge list in silence" {
    noted "'2 2' is not a size line" '2 2;1' "$BANNER pattern symmetric\n2 2\n2 1\n"
    noted "'2,3,1' is not a size line" '2 3|1 1=5' "$BANNER real general\n2,3,1\n1,1,5\n"
    noted 'must start with %%MatrixMarket' '2 3|1 1=5' "Title\n$BANNER real general\n2 3 1\n1 1 5\n"
    gives '2 1' "$BANNER pattern symmetric\n2 1\n"
}

@test "entries that stand twice are summed, but the diagonal is not mirrored" {
    noted 'entry 1 2 appears twice.*summed' '1 2=7' "$BANNER real general\n1 2 2\n1 2 5\n1 2 2\n"
    noted 'count once' '1 2' "$BANNER pattern general\n1 2 2\n1 2\n1 2\n"
    gives '1 1=5' "$BANNER real symmetric\n1 1 1\n1 1 5\n"
    refused 1 'sum to over 1e150' "$BANNER real general\n1 1 2\n1 1 1e150\n1 1 1e150\n"
}
