#!/usr/bin/env bats
# Graphs as pandas, networkx and the published collections write them.
load helpers
load graph

@test "a name on both sides gets a note, and --undirected makes it one node" {
    edges='amy oak 2\noak ben 5\nelm cat 1\ncat fir 3\n'
    noted "'oak' names both a job and a machine, .* --undirected" 'amy oak=2|oak ben=5|elm cat|cat fir=3' "$edges"
    gives 'amy oak=2|ben oak=5|elm cat|fir cat=3' "$edges" --undirected
    gives '1 2|2 1' '1 2\n2 1\n' --nodes 2
}

@test "when two parts join, the name that came first is still a job" {
    gives 'a b|d b;c' 'a b\nc d\nb d\n' --undirected
    gives 'a b;d|c b;d' 'a b\nc d\nb c\nd a\n' --undirected
    gives '2 1=7|3 1' '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 7\n3 1 1\n' --undirected
    gives '2 3|1 -' '2 3\n' --undirected --nodes 3
}

@test "--undirected finds the sides of a random graph, or else an odd cycle" {
    for seed in 1 2 3 4 5; do
        awk -v seed=$seed 'function draw(n) { seed = seed * 16807 % 2147483647; return seed % n }
            BEGIN { for (i = 0; i < 60; i++) print "j" draw(30), "m" draw(30), 1 + draw(9) }' > directed
        awk 'NR % 3 == 0 { print $2, $1, $3; next } 1' directed > mixed
        same "$(om-graph directed | om-opt)" "$(om-graph --undirected mixed | om-opt)"
    done
    refused 1 "no two sides, as the edge from 'e' to 'a' closes a cycle of odd" 'a b\nc d\nb c\nd e\ne a\n' --undirected
    refused 1 'no two sides' 'a a\n' --undirected
    refused 2 'budget' 'a b\n' --undirected --budget 3
}

@test "the headings 0, 1, 2 get a note, and --header or --no-header settles them" {
    noted 'counts from 0, .* --header' '0 1=2|amy oak=4' '0,1,2\namy,oak,4\n'
    noted 'counts from 0' '0 1|amy oak' '0,1\namy,oak\n'
    gives '0 1|2 3' '0 1\n2 3\n'
    gives 'amy oak' '0,1\namy,oak\n' --header
    gives 'amy oak' 'Report,,\n0,1,2\namy,oak,4\n' --header --unweighted
    gives 'from to|amy oak' 'from,to\namy,oak\n' --no-header
    noted 'counts from 0' '1 2|2 1=0.5;2=3' '0,1\n0.5,3\n' --matrix
    gives '1 0=0.5;1=3' '0,1\n0.5,3\n' --matrix --header
    gives 'amy 1;2=2|ben 1=3' 'amy,1,2\nben,3,0\n' --matrix --no-header
}

@test "a pivot table whose index is numbers gets a note" {
    for table in 'student,r1,r2\n4,5,1\n2,2,4\n' 'student,Art,Law\n4,5,1\n2,2,4\n' 'who,art,law\n4,0.5,1\n2,2,4\n'; do
        graph "$table" --matrix > out
        grep -q 'the first column of numbers looks like ids, .* --id' err
    done
    gives '1 Art=4;Law;Gym=2|2 Art=2;Law=3' 'Art,Law,Gym\n4,1,2\n2,3,0\n' --matrix
}

@test "names that start with digits name the rows, under a heading of another kind" {
    gives '2026-03-02 a=2;b|2026-03-03 b=4' 'day,a,b\n2026-03-02,2,1\n2026-03-03,0,4\n' --matrix
    refused 1 "'1..5' in column 1 .* --id" 'x,y,z\n1..5,2,1\n' --matrix
}

@test "an edge list with an index is no matrix" {
    noted "'rating' is read as the weights" '7 9=4|8 6=5' ',who,what,rating\n0,7,9,4\n1,8,6,5\n'
    same 0 "$(grep -c matrix err)"
}

@test "a key in the same case is preferred, and unknown keys are listed" {
    gives 'a b=2' "a b {'WEIGHT': 7, 'weight': 2}\n"
    refused 1 "no key 'job': its keys are 'who', 'what', 'fit'; .* --id" '{"who":"a","what":"b","fit":2}\n'
    noted "a number at 'fit'; .* -f" 'a b' '{"who":"a","what":"b","fit":2}\n' --id who --machine what
}

@test "other kinds of DIMACS and OR-Library are read or refused" {
    gives '1 3|2 4' 'p mat 4 2\na 1 3\na 2 4\n'
    for file in 'p max 4 1\nn 1 s\na 1 3 5\n' 'c x\np cnf 2 1\n1 -2 0\n' 'p new 4 1\ne 1 3\n'; do
        refused 1 'a DIMACS problem of the kind' "$file"
    done
    gives 'p q|a q=3' 'p q 1 2\na q 3 4\n'
    refused 1 'OR-Library, .* --no-header' '2 5\n1 2 3 4 5\n5 4 3 2 1\n'
    refused 1 'this row has 5 cells' '2 5\n1 2 3 4 5\n5 4 3 2 1\n' --matrix
}

@test "an unknown arrival keeps its name" {
    printf 'shoes\nred\thats\n' > queries
    noted '1 arrival of a kind' 'shoes#1 a|red\thats#2 -' 'shoes a\n' --arrivals queries
    same 'red\thats shoes' "$(graph 'shoes a\n' --arrivals queries --draw 9 | tr '|' '\n' | sed 's/#.*//' | sort -u | paste -s -d ' ' -)"
}
