#!/bin/sh
# traffic.sh [SEED]: a made-up day of 6,000 ad impressions, as JSON lines.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"

om-gen -n 6000 -s "${1:-1}" --sizes lognormal:-4,0.8 --audiences 16 | awk '
    BEGIN { split("US GB DE FR", country); split("news sport travel games", site) }
    !/^#/ {
        n = substr($3, 2) - 1
        printf "{\"id\":\"i%d\",\"country\":\"%s\",\"site\":\"%s\",\"ctr\":%.4f}\n",
            $2, country[1 + n % 4], site[1 + int(n / 4)], $1
    }'
