#!/usr/bin/env bats
# The seeded property tests in tests/unit. OM_EFFORT=N makes them try N times the cases.
load helpers

@test "every algorithm agrees with its plain model, and keeps its invariants" {
    "$OM_UNIT/algorithms"
}

@test "correlated agrees with its plain model, and meets the inequalities of its guarantee" {
    "$OM_UNIT/correlated"
}

@test "the certificate holds after every job, whatever is preferred" {
    "$OM_UNIT/certificate"
}

@test "large matchings are proved optimal by their dual prices" {
    "$OM_UNIT/matching"
}

@test "the envelope, prices, ledger, sort and sample agree with plain scans" {
    "$OM_UNIT/structures"
}

@test "the optimum agrees with brute force, and the value with a recount" {
    "$OM_UNIT/optimum"
}

@test "the price solver comes near the exact optimum, with slots and with amounts" {
    "$OM_UNIT/prices"
}

@test "every algorithm keeps every limit of a contract, and none passes the bound" {
    "$OM_UNIT/contracts" 2> err || { tail -n 1 err; cat sheet; return 1; }
    same 0 "$(grep -c 'the bound holds, but' err)"
}

@test "the largest flow, and each trial from it, agree with plain augmenting paths" {
    "$OM_UNIT/flow"
}

@test "sponsorships stay within two jobs of their shares, however their audiences overlap" {
    "$OM_UNIT/shares"
}

@test "every algorithm's invoice from events is that of a plain checker, and within every limit" {
    "$OM_UNIT/events" 2> err || { tail -n 1 err; cat log; return 1; }
}

@test "a flight counts its days and minutes as a scan of every minute does" {
    "$OM_UNIT/flight"
}

@test "the clock follows the jobs through gaps and stray times" {
    "$OM_UNIT/clock"
}

@test "the timeline finds the strays of a log, but takes no outage or night for one" {
    "$OM_UNIT/timeline"
}

@test "the forecast foresees traffic whose future is known" {
    "$OM_UNIT/forecast"
}

@test "no deterministic algorithm escapes the deterministic trap" {
    "$OM_UNIT/trap"
}

@test "numbers are parsed as by strtod, and printed as by printf" {
    "$OM_UNIT/numbers"
}

@test "times are read and printed as by libc, in every spelling and across summer time" {
    "$OM_UNIT/times"
}

@test "random tables in every format are read back, by each sweep and by none" {
    "$OM_UNIT/tables" 2> err || { tail -n 1 err; return 1; }
}

@test "lists in every spelling make the machines eligible that their sets do" {
    "$OM_UNIT/lists"
}
