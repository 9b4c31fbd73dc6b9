#!/bin/sh
# plot.sh [ratio|bound]: writes one of the pictures as SVG to standard output.
set -eu
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"
need gnuplot
gnuplot "$here/${1:-ratio}.gp"
