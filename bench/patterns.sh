#!/usr/bin/env bash
# Times eden reverse --minimize beside CaDiCaL on the same clauses, then eden check
# and eden orphan on any Gardens given. Times are CPU seconds.
#
#   bench/patterns.sh [GARDEN...]
#
# WORKERS sets Eden's threads (default 1). FLAGS are added for the Gardens, such as
# "--generations 2 --history-orphan". Needs cadical.
# shellcheck disable=SC2016 # In RLE a dollar ends a row.
set -euo pipefail
eden=${EDEN:-./eden}
workers=${WORKERS:-1}
read -ra flags <<<"${FLAGS:-}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Hickerson's fumarole, Norton's figure eight and Conway's pulsar.
echo '3b2o$bo4bo$bo4bo$bo4bo$2bo2bo$obo2bobo$2o4b2o!' >"$scratch/fumarole"
echo '2o$2obo$4bo$bo$2bob2o$4b2o!' >"$scratch/figure-eight"
bar='2b3o3b3o' posts='o4bobo4bo$o4bobo4bo$o4bobo4bo'
echo "${bar}2\$$posts\$${bar}2\$$bar\$${posts}2\$$bar!" >"$scratch/pulsar"

# cpu runs a command, keeps its output as the answer, and prints its CPU time.
cpu() {
	local TIMEFORMAT='%U %S'
	{ time "$@" >"$scratch/answer" 2>/dev/null || true; } 2>&1 | awk '{ printf "%.2f", $1 + $2 }'
}
field() { grep -o "\"$1\":[^,}]*" "$scratch/answer" | cut -d: -f2 | tr -d '"'; }
row() { printf '%-34s %-22s %7s %8s %s\n' "$@"; }
peer() {
	"$eden" "$@" --export "$scratch/problem.cnf" >/dev/null 2>&1
	cpu cadical -q -n "$scratch/problem.cnf"
}
peer_said() { sed 's/^s //' "$scratch/answer" | tr '[:upper:]' '[:lower:]'; }

row problem answer eden CaDiCaL ''

# Eden finds the optimum and proves it. CaDiCaL only refutes one cell fewer.
for name in figure-eight fumarole pulsar; do
	problem=(reverse "$scratch/$name" --margin 2)
	own=$(cpu "$eden" "${problem[@]}" --minimize --workers "$workers" --json)
	least=$(field population)
	row "$name, smallest" "$least, optimal $(field optimal)" "$own" "$(peer "${problem[@]}" --bound $((least - 1)))" "$(peer_said)"
done

for file in "$@"; do
	own=$(cpu "$eden" check "$file" "${flags[@]}" --workers "$workers" --json)
	row "$(basename "$file"), check" "$(field verdict)" "$own" "$(peer check "$file" "${flags[@]}")" "$(peer_said)"
	own=$(cpu "$eden" orphan "$file" "${flags[@]}" --workers "$workers" --json)
	row "$(basename "$file"), orphan" "$(field defined), minimal $(field minimal)" "$own" '' ''
done
