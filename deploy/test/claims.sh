# shellcheck shell=bash
# The assertions of the tests in this folder.
#
# Usage: source claims.sh PAUSE, where PAUSE is the seconds between the tries of await.
pause=$1

fail() { echo "FAIL: $1" >&2 && exit 1; }
pass() { echo "ok ${SECONDS}s: $1"; }

# check CLAIM COMMAND...
check() {
	"${@:2}" >/dev/null || fail "$1"
	pass "$1"
}

# await CLAIM COMMAND... tries for up to three minutes.
await() {
	local deadline=$((SECONDS + 180))
	until "${@:2}" &>/dev/null; do
		((SECONDS < deadline)) || fail "$1"
		sleep "$pause"
	done
	pass "$1"
}
