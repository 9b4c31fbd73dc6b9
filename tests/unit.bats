#!/usr/bin/env bats
# The seeded property tests in tests/unit. OM_EFFORT=N makes them try N times the cases.
load helpers

@test "every algorithm agrees with a plain scan, and keeps its invariants" {
    "$OM_UNIT/algorithms"
}

@test "the envelope and the exponential price agree with plain scans" {
    "$OM_UNIT/structures"
}

@test "the optimum agrees with brute force, and the value with a recount" {
    "$OM_UNIT/optimum"
}

@test "no deterministic algorithm escapes the deterministic trap" {
    "$OM_UNIT/trap"
}

@test "numbers are parsed as by strtod, and printed as by printf" {
    "$OM_UNIT/numbers"
}

@test "the vector scanner equals the portable one" {
    "$OM_UNIT/scan"
}
