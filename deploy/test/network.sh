#!/usr/bin/env bash
# Runs a campaign of three jobs over a bad network, with five workers of three people, and
# compares the counts with the oracle's. Needs root, iproute2, nftables and jq.
set -euo pipefail

here=$(dirname -- "$(realpath -- "$0")")
EDEN=$(realpath -- "${EDEN:-./eden}")
export EDEN PATH=$PATH:/usr/sbin

# The test gets a network, mounts and processes of its own, which therefore all end with it.
if [[ ${1-} != --inside ]]; then
	((EUID == 0)) || { echo "network namespaces need root: run this with sudo" >&2 && exit 2; }
	for tool in ip tc nft jq unshare; do
		command -v "$tool" >/dev/null || { echo "$tool is not installed" >&2 && exit 2; }
	done
	home=$(mktemp -d)
	trap 'rm -rf "$home"' EXIT
	trap : INT TERM # Wait for the campaign to end before removing its files.
	unshare --net --pid --mount-proc --kill-child "$0" --inside "$home"
	exit
fi
cd "$2"
trap 'exit 130' INT TERM
trap '(($? == 0)) || tail -n 20 ./*.log' EXIT

# shellcheck source=deploy/test/claims.sh
source "$here/claims.sh" 0.1

# These test what the files say, and what the coordinator does.
on_disk() { "$EDEN" campaign status boxes --json | jq --exit-status "$1"; }
served() { "$EDEN" status --join-file alice.join --json | jq --exit-status "$1"; }
verified() { "$EDEN" verify --checkpoint "$1" &>>verify.log; }

# Each worker has a namespace, which a link joins to the coordinator's bridge.
owners=('' alice alice bob bob carol)
mount -t tmpfs tmpfs /run
ip link set lo up
ip link add name hub type bridge
ip address add 10.0.0.100/24 dev hub
ip link set hub up
for i in 1 2 3 4 5; do
	ip netns add "host$i"
	ip link add name "link$i" type veth peer name wire netns "host$i"
	ip link set "link$i" master hub up
	ip -n "host$i" address add "10.0.0.$i/24" dev wire
	ip -n "host$i" link set wire up
	# Slow links make the jobs last, however fast the machine is.
	tc -n "host$i" qdisc add dev wire root tbf rate 48kbit burst 2k latency 2s
	ip netns exec "host$i" nft -f - <<-RULES
		table inet faults {
			set cut { type ipv4_addr; }
			chain arriving {
				type filter hook input priority 0;
				ip saddr @cut drop
				numgen random mod 100 < 5 counter drop
			}
			chain leaving {
				type filter hook postrouting priority 0;
				ip daddr @cut drop
			}
		}
	RULES
done
nft -f - <<-RULES
	table inet faults {
		chain arriving {
			type filter hook input priority 0;
			iifname hub numgen random mod 100 < 5 counter drop
		}
	}
RULES
cut_off() { ip netns exec "host$1" nft add element inet faults cut '{ 10.0.0.100 }'; }
mend() { ip netns exec "host$1" nft flush set inet faults cut; }

serve() {
	"$EDEN" campaign serve boxes --stay --listen 10.0.0.100:7420 --lease 3s &>>coordinator.log &
	coordinator=$!
}

work() {
	ip netns exec "host$1" "$EDEN" worker --join-file "${owners[$1]}.join" --workers 1 --keep-priority &>>"worker$1.log" &
	workers[$1]=$!
}

# The size, symmetry, rule and engine of each job.
jobs=('7x7 90 B3/S012345678 sieve' '5x3 none B2/S cover' '5x5 d B3/S012345678 sat')

# begin N adds a job, and returns in the middle of its work.
begin() {
	read -r size symmetry rule engine <<<"${jobs[$1]}"
	"$EDEN" campaign add boxes --size "$size" --symmetry "$symmetry" --rule "$rule" --engine "$engine" >/dev/null
	await "job $1 has begun" on_disk ".jobs[$1].searched_share > 0"
}

for person in alice bob carol; do
	"$EDEN" campaign invite boxes $person --advertise 10.0.0.100:7420 >$person.join 2>/dev/null
done
serve
workers=()
for i in 1 2 3 4 5; do
	work $i
done
await 'five workers have joined, and lose 5% of their packets each way' served '.workers | length == 5'

begin 0
cut_off 1
cut_off 3
check 'two workers are cut off before its end' on_disk '.jobs[0].state != "done"'
await 'the other three finish it' on_disk '.jobs[0].checked'
mend 1
mend 3

begin 1
acknowledged=$(served '.jobs[1].searched_share')
kill -9 $coordinator "${workers[2]}"
wait $coordinator "${workers[2]}" 2>/dev/null || true
check 'the coordinator and a worker are killed before its end' on_disk '.jobs[1].state != "done"'
check 'what it had acknowledged is on disk' on_disk ".jobs[1].searched_share >= $acknowledged"
serve
work 2
await 'it is finished after a restart' on_disk '.jobs[1].checked'
await 'all five workers are back' served '.workers | length == 5'

begin 2
"$EDEN" campaign revoke boxes carol >/dev/null
check 'carol is revoked before its end' on_disk '.jobs[2].state != "done"'
await 'her worker is told so' grep -q withdrawn worker5.log
await 'the others finish it' on_disk '.jobs[2].checked'
kill $coordinator
wait $coordinator || true

check 'nobody is caught, and all have credit' on_disk '.people | all(.caught == false and .credit > 0)'
check 'packets were lost' grep -q 'packets [1-9]' <(nft list ruleset)
for n in 0 1 2; do
	read -r size symmetry rule _ <<<"${jobs[n]}"
	read -r _ _ _ _ gardens classes < <(grep -P "^$size\t$symmetry\t$rule\t" "$here/../../internal/oracle/gardens.tsv")
	check "job $n has the oracle's $gardens Gardens in $classes classes" \
		on_disk ".jobs[$n] | .complete and .gardens == $gardens and .garden_classes == $classes"
	check 'eden verify agrees' verified "$(on_disk ".jobs[$n].checkpoint" | jq --raw-output .)"
done
