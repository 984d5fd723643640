#!/usr/bin/env bash
# Times the cover and the check of its certificates on one core, in Life.
#
#   bench/cover.sh
#
# A "whole" row is searched and verified to the end. A "sample" row is projected
# from SECONDS_EACH seconds of random tiles. ROWS is a regular expression that picks rows.
# If PEER names another build, its 8x8 is projected first, as the unit of the last column.
set -euo pipefail
eden=${EDEN:-./eden}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# cpu prints the processor seconds of a command, start-up and checkpoint included.
cpu() {
  local TIMEFORMAT='%U %S'
  { time "$@" >/dev/null 2>&1; } 2>&1 | awk '{ printf "%.1f", $1 + $2 }'
}

# project PROGRAM JOB...
project() { "$1" estimate "${@:2}" --seconds "${SECONDS_EACH:-20}" --json 2>/dev/null; }
field() { sed -E "s/.*\"$1\": ?([0-9]+).*/\1/"; }

unit=
if [ -n "${PEER:-}" ]; then unit=$(project "$PEER" --size 8 --workers 1 | field core_seconds); fi

printf 'box\tsearch_seconds\tverify_seconds\ttimed\tunits\n'
while read -r size symmetry how; do
  [[ "$size $symmetry" =~ ${ROWS:-.} ]] || continue
  job=(--size "$size" --symmetry "$symmetry" --engine cover --workers 1)
  if [ "$how" = whole ]; then
    file=$scratch/$size-$symmetry.eden
    search=$(cpu "$eden" search "${job[@]}" --checkpoint "$file")
    verify=$(cpu "$eden" verify --checkpoint "$file" --workers 1)
  else
    estimate=$(project "$eden" "${job[@]}")
    search=$(field core_seconds <<<"$estimate")
    verify=$(field verify_core_seconds <<<"$estimate")
  fi
  units=$(awk -v s="$search" -v u="$unit" 'BEGIN { if (u == "") print "-"; else printf "%.3g", s / u }')
  printf '%s\t%s\t%s\t%s\t%s\n' "$size $symmetry" "$search" "$verify" "$how" "$units"
done <<'ROWS'
6x6 none whole
7x7 none whole
8x8 none sample
9x7 none sample
9x8 none sample
9x9 none sample
8x8 v whole
9x9 v sample
11x8 v sample
12x7 h sample
ROWS
