# shellcheck shell=bash disable=SC2154 # bench.sh sets variables
# The algorithms for budgets and for general weights.

part_adwords() {
    local algorithm count=$((jobs / 20))
    echo "AdWords: $count arrivals of 1,000 keywords, with 8 bids on each from 200 advertisers"
    draws 8000 1 | awk -v count="$count" 'BEGIN { print "keyword,advertiser,bid,budget" }
        { printf "k%d,a%d,%.2f,%d\n", NR % 1000, 200 * $1, 0.1 + $2, count / 300 }' > bids
    om-gen -n "$count" --sizes uniform | awk '!/^#/ { print "k" int(1000 * $1 * $1) }' > queries
    om-graph --id keyword --machine advertiser -f bid --budget budget --arrivals queries bids > log
    base 'om-assign -a greedy' 'om-assign -a greedy log' 3
    for algorithm in balance msvv; do
        timed "om-assign -a $algorithm" "om-assign -a $algorithm log" 3
    done

    echo "A sparse graph: $((count / 5)) jobs and as many machines, with five weighted edges a job"
    draws "$count" 2 | awk -v nodes=$((count / 5)) '{ printf "%d %d %.3f\n", NR % nodes, nodes * $1, 0.1 + $2 }' |
        om-graph > log
    base 'om-assign -a greedy' 'om-assign -a greedy log' 3
    timed 'om-assign -a correlated' 'om-assign -a correlated log' 3
    rm -f log queries
}
