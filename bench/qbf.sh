#!/usr/bin/env bash
# Times eden qbf on one core beside GrayQBF on MiniSat, in CPU seconds.
#
#   bench/qbf.sh [FILE.qdimacs...]     with no file, the 4x4 and 5x5 boxes of Life, and random formulas
#
# MiniSat is timed on BLOCKS random runs of 2^14 states (default 32) and projected.
# BLOCKS=0 runs it to the end. Needs g++ and MiniSat's headers (Debian: minisat, zlib1g-dev).
set -euo pipefail
eden=${EDEN:-./eden}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
g++ -O2 -fpermissive -w "$(dirname "$0")/grayqbf.cc" -lminisat -o "$scratch/grayqbf"

# random UNIVERSALS EXISTENTIALS CLAUSES U E writes a formula whose clauses each have U
# universals and E existentials. Its generator is Park and Miller's, the same in any awk.
random() {
	awk -v a="$1" -v e="$2" -v clauses="$3" -v u="$4" -v k="$5" '
		function draw(n) { seed = seed * 16807 % 2147483647; return int(seed / 2147483647 * n) }
		function literals(count, first, n,   v, taken) {
			while (count > 0) if (!taken[v = first + draw(n)]++) { printf "%d ", draw(2) ? v : -v; count-- }
		}
		BEGIN {
			seed = 2013
			printf "p cnf %d %d\na", a + e, clauses
			for (v = 1; v <= a + e; v++) printf " %d%s", v, v == a ? " 0\ne" : ""
			print " 0"
			while (clauses--) { literals(u, 1, a); literals(k, a + 1, e); print 0 }
		}' >"$scratch/$1-$2-$3-$4+$5.qdimacs"
}

if [ $# -eq 0 ]; then
	random 18 80 400 1 3
	random 16 300 1700 1 3
	random 14 2000 10000 1 3
	random 13 200 1400 1 3
	random 17 120 1200 2 3
	random 14 80 1150 1 4
	for side in 4 5; do
		"$eden" search --size "$side" --export "$scratch/life$side.qdimacs" >/dev/null
	done
	set -- "$scratch"/*.qdimacs
fi

TIMEFORMAT='%U %S'
printf '%-26s %-8s %8s %-10s %9s %7s\n' file verdict eden MiniSat seconds ratio
for file in "$@"; do
	{ time "$eden" qbf --workers 1 "$file" >"$scratch/answer" 2>/dev/null; } 2>"$scratch/time"
	echo "$(head -1 "$scratch/answer" | cut -d: -f1) $(cat "$scratch/time") $("$scratch/grayqbf" "$file" "${BLOCKS:-32}")" |
		name=$(basename "$file") awk '{ own = $2 + $3; printf "%-26s %-8s %8.3f %-10s %9.3f %7.1f\n", ENVIRON["name"], $1, own, $4, $5, $5 / (own ? own : 0.001) }'
done
