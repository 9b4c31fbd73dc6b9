#!/usr/bin/env bats
# om-graph on the edge lists that other programs write.
load helpers
load graph

@test "usual headings are found wherever they stand" {
    gives 'ann dig=5' 'weight,target,source\n5,dig,ann\n'
    gives 'ann dig=5' '\xef\xbb\xbfId;Label;Source;Target;Type;Weight\r\n7;;ann;dig;Directed;5\r\n'
    gives 'ann dig=5' 'to\tyear\tfrom\tvalue\ndig\t1999\tann\t5\n'
    gives 'ann dig=5' '{"target":"dig","source":"ann","value":5}\n'
    gives 'ann dig|bo saw' 'src,dst\nann,dig\ndst,src\nsaw,bo\n'
    gives 'dig ann' 'task,worker\ndig,ann\n'
    gives 'dig ann' 'source,target\nann,dig\n' --id target
    gives 'ann dig=5' 'job,tool,weight,from,to\nann,dig,5,May,June\n'
    noted 'first two columns lack.*--id' 'May June' 'who,tool,from,to\nann,dig,May,June\n'
    noted 'only one other column' 'dig 5' 'target,weight\ndig,5\n'
}

@test "V1 and V2 are R's headings, unless the nodes have such names" {
    gives 'ann dig' '"V1","V2"\n"ann","dig"\n'
    noted --undirected 'V1 V2|V2 V3' 'V1 V2\nV2 V3\n'
    gives 'v1 v2|a b' 'v1 v2\na b\n'
}

@test "a first column that numbers the rows is passed over" {
    gives 'ann dig=5|bo dig=6' '"","from","to","weight"\n"1","ann","dig",5\n"2","bo","dig",6\n'
    gives 'ann dig|bo dig' ',who,what\n2,ann,dig\n9,bo,dig\n'
    gives 'ann dig|bo dig' ',0,1\n0,ann,dig\n1,bo,dig\n'
    gives '7 8=5' 'Unnamed: 0,u,v,w\n0,7,8,5\n'
    noted 'only to number the rows' 'ann dig|bo dig' 'id,who,what\n1,ann,dig\n2,bo,dig\n'
    noted 'lack its first' 'ann lee dig=5' '"from" "to" "weight"\n"1" "ann lee" "dig" 5\n'
    noted 'lack its first' '7 8|7b 9' 'from,to\n1,7,8\n2,7b,9\n'
}

@test "a first column of ids names the jobs if nothing else can" {
    gives '1 dig=5|2 saw=6' 'id,tool,weight\n1,dig,5\n2,saw,6\n'
    gives '1 dig=5|2 saw=6' 'id,tool,day,weight\n1,dig,Mon,5\n2,saw,Mon,6\n' --machine tool
    noted "'pay' is read as the weights" '1 dig=5|2 saw=6' 'id,tool,pay\n1,dig,5\n2,saw,6\n'
    noted "'pay' is read as the weights" '1 7=5;8=6' 'id,tool,pay\n1,7,5\n1,8,6\n'
    noted "'pay' is read as the weights" '70 dig=5|90 saw=6' ',tool,pay\n70,dig,5\n90,saw,6\n'
    noted 'lack its last' '1 dig=5' 'job machine weight\n1 dig 5 urgent\n'
}

@test "further columns of words are ignored, but bad weights are not" {
    gives 'ann dig' 'Source,Target,Type,Id\nann,dig,Directed,0\n'
    noted 'holds no numbers' 'ann dig' 'ann,dig,2026-03-02\n'
    noted 'give -f 4' 'ann dig' 'source,target,kind,pay\nann,dig,paid,5\n'
    refused 1 "in:2: the weight 'five'" 'bo dig 6\nann dig five\n'
    refused 1 "in:2: the weight 'five'" 'source,target,weight\nann,dig,five\n'
    refused 1 'in:2: the weight' "source,target,more\nann,dig,{'weight': 5}\n"
}

@test "networkx's attributes hold the weights" {
    gives 'ann dig=5|bo dig=0.5' "ann dig {'tag': 'a, b}', 'weight': 5}\nbo dig {'weight': np.float64(0.5)}\n"
    gives 'ann lee dig=5' "# made up\nann lee,dig,{'old': {'weight': 9}, 'say': \"it's\", 'weight': 5}\r\n"
    gives '0 1;2' '0\t1\t{}\n0\t2\t{}\n'
    gives 'ann dig=3' "ann dig {'weight': ' 3'}\n"
    gives '0 1=5' "0 1 {'pay': 5, 'weight': 2}\n" -f pay
    gives '0 1' "0 1 {'weight': -2}\n" --unweighted
    noted '-f names the attribute' '0 1' "0 1 {'pay': 5}\n"
    refused 1 'in:1: .* more than two names' 'ann lee dig {}\n'
}

@test "DIMACS files are edge lists" {
    gives '1 3=5;4=2|2 3=6' 'c made up\nc\np asn 4 3\nn 1\nn 2\na 1 3 5\na 1 4 2\nc more\na 2 3 6\n'
    noted --undirected '1 2|2 3' 'p edge 3 2\r\ne 1 2\r\ne 2 3\r\n'
    gives 'c dig=5|p saw=6' 'c dig 5\np saw 6\n'
    noted 'promises 2 edges, but there are 1' '1 2' 'p edge 3 2\ne 1 2\n'
    refused 1 "in:2: 'e 1' is not a DIMACS edge" 'p edge 3 1\ne 1\n'
    refused 2 'no columns to pick' 'p edge 3 1\ne 1 2\n' -f 3
}

@test "under a header of CSV, a name may start with %" {
    gives '%C3%A9 dig=5|%41 dig=6' 'u,v,w\n%C3%A9,dig,5\n% so, a comment\n%another\n%41,dig,6\n'
    gives '1 2' 'u v\n1 2\n%3 4\n'
}

@test "a blank line or a comment does not decide whether the line above it is a header" {
    gives 'ann dig' 'ann,dig\n'
    gives 'ann dig|bo saw' 'ann,dig\n\nbo,saw\n'
    gives '1 2' 'u,v\n\n% made up\n1,2\n'
}

@test "a file that looks like a matrix gets a note, but edges with times do not" {
    noted 'give --matrix' '4 1=2|3 5=6' '4 1 2 8\n3 5 6 7\n'
    noted 'give --matrix' '4 1=2|3 5=6|9 8=7' '4 1 2\n3 5 6\n9 8 7\n'
    noted 'give --matrix' 'ann 1=2' ',dig,saw\nann,1,2\n'
    gives '1 1=5;2|2 1=6' '% bip\n1 1 5 1234567890\n1 2 1 1234567891\n2 1 6 1234567892\n'
    noted 'if it holds times' '1 2=1234567890' '1 2 1234567890\n'
}
