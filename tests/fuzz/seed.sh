#!/bin/bash
# seed.sh DIRECTORY: writes a first input in each format for the fuzzer of the reader. Each starts
# with the three bytes of options that read it: see reader.c.
set -eu
n=0
while read -r options head row; do
    n=$((n + 1))
    printf '%b' "$options${head#-}$row$row$row$row" > "$1/seed-$n"
done <<'END'
\x04\x40\x02 id,bid,x\n "a,b",1.5,"c""d"\nb,0.1,e\n
\x0c\x40\x1a id;bid\r\n a;0,10\x20€\r\nb;1.200,5\x20€\r\n
\x04\x48\x02 id\tbid\tx\n a\t0.1%\t"c\nd"\nTotal\t7\t\n
\x04\x40\x02 #Fields:\x20id\x20bid\x20x\n a\x200.1\x20"c\x20d"\n
\x0b\x40\x00 - h\x200.1\x20"a\x20b"\x207\nh\x20i\x200.2\n
\x04\x40\x1a |\x20id\x20|\x20bid\x20|\n|---|---|\n |\x20a\x20|\x205\x20|\n
\x04\x40\x02 id\x20\x20bid\n---\x20---\n a\x20\x20\x20\x20\x205\n
\x06\x40\x1c - {"bid":"\\u00e9","a":[{"b":0.1},7],"c":null}\n{"bid":"x","a":[{"b":0.1},7],"c":1}\n
\x04\x40\x18 - at=x\x20bid=0.1\x20msg="a\x20\\"b"\n
\x07\x40\x00 - h\x20-\x20-\x20[t\x20z]\x20"GET\x20/"\x20200\x2050\x20"-"\x20"x"\n
\x0c\x20\x20 bid,c,e\n 0.1,a,m1=0.5;m2\n0.1,b,"[""m1""]"\n
\x00\x32\x00 #om\t2\tmachines=1\tmatch=c\n#machine\tm\t1\t1\tmatch:c=a\n 0.1\t1\ta\tm\t1\n0.1\t2\ta\t-\t0\n
\x00\x00\x00 name,speed,capacity\n a,$1.5,"1,000"\n
\x04\x40\x18 - ads\x20|\x20{"bid":0.1,"x":"a"}\nads\x20|\x20{"bid":7,"x":"b"}\n
\x04\x40\x1c - x:a\tbid:0.1\nbid:7\tx:b:c\n
\x04\x40\x1a ┌──┬──┐\n│\x20id\x20│\x20bid\x20│\n│\x20t\x20│\x20int\x20│\n├──┼──┤\n │\x20a\x20│\x205\x20│\n
\x0c\x40\x02 #separator\x20\\x09\n#fields\tid\tbid\n a\t0.1\n(empty)\t0.1\nb\\x41\t7\n
\x0c\x28\x20 bid,c,e\n 0.1,a|b,"{m1,x}"\n0.1,"['b']",(m2)\n
\x00\x08\x00 name,speed,capacity,x\n a,€1,2K,Paused\nb,,0,2027-02-01\n
\x01\x00\x00 name,speed,basis,start,end\n a,1,CPM,3/4/2026,"Mar\x2027,\x202026\x2011:59\x20PM"\nb,2,,13.3.2026,\n
\x00\x58\x20 t,r,bid\n 2026-03-12T10:00:00Z,1.5,2\n1773360000.5,,3\n[06/Sep/2015:05:58:05\x20+0900],$2,x\n
END
