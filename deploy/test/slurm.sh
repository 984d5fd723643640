#!/usr/bin/env bash
# Runs deploy/slurm on a real Slurm, requeues its jobs in mid-run, and compares
# the counts with the oracle's. Needs root, slurm-wlm, munge, iproute2 and jq.
set -euo pipefail

here=$(dirname -- "$(realpath -- "$0")")
EDEN=$(realpath -- "${EDEN:-./eden}")
export EDEN PATH=$PATH:/usr/sbin

# Slurm's daemons listen on every interface, so the test gets a network with
# loopback alone. It gets its own processes too, which therefore all end with it.
if [[ ${1-} != --inside ]]; then
	((EUID == 0)) || { echo "slurmd needs root: run this with sudo" >&2 && exit 2; }
	for tool in munged slurmctld slurmd sbatch ip jq unshare; do
		command -v "$tool" >/dev/null || { echo "$tool is not installed" >&2 && exit 2; }
	done
	home=$(mktemp -d)
	trap 'rm -rf "$home"' EXIT
	trap : INT TERM # Wait for the cluster to end before removing its files.
	unshare --net --pid --mount-proc --kill-child "$0" --inside "$home"
	exit
fi
home=$2
trap 'exit 130' INT TERM
trap '(($? == 0)) || find "$home" -name "*.log" -exec tail -n 20 {} +' EXIT
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}"

# shellcheck source=deploy/test/claims.sh
source "$here/claims.sh" 0.3

# holds FLAG FILE CONDITION tests what eden status says.
holds() {
	local status
	status=$("$EDEN" status --json "$1" "$2") && jq --exit-status "$3" <<<"$status"
}

in_state() { [[ $(squeue --noheader --states=all --jobs="$2" --format=%T | sort -u) == "$1" ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
refused() { ! "$@" 2>/dev/null; }

# submit sets first and second to the numbers of the jobs.
submit() {
	local reply
	reply=$("$here/../slurm/submit" "$@")
	read -r _ first _ second <<<"${reply//$'\n'/ }"
}

# check_counts SIZE SYMMETRY RULE
check_counts() {
	local gardens classes
	read -r gardens classes < <(awk -v job="$*" '$1 " " $2 " " $3 == job { print $5, $6 }' "$here/../../internal/oracle/gardens.tsv")
	check "complete, with the oracle's $gardens Gardens in $classes classes" holds --checkpoint "$folder/search.eden" \
		".complete and (.gardens | tonumber) == $gardens and (.garden_classes | tonumber) == $classes"
}

test_requeueing() {
	folder="$home/it's \"a\" \$(run) 100%j *"
	printf '+++++++\n%.0s' 1 2 3 4 5 >"a 'box' \$HOME"
	submit -n 2 "$folder" --template "a 'box' \$HOME" --symmetry 180 --rule B3/S012345678 --engine sat --listen 127.0.0.1:0
	local coordinator=$first workers=$second
	await "workers report" holds --join-file "$folder/join" '.progress > 0 and (.workers | length) == 2'

	scontrol requeue "$coordinator,${workers}_1"
	await "scontrol requeues the coordinator" in_state PENDING "$coordinator"
	check "it stopped in mid-run" holds --checkpoint "$folder/search.eden" '.progress > 0 and .progress < 1'
	check "it had time to save" grep 'finished work is saved' "$folder/coordinator.log"
	check "a second coordinator is refused" refused "$here/../slurm/submit" "$folder" --size 4
	await "the other worker finds it again" holds --join-file "$folder/join" \
		"any(.workers[]; .connected and (.name | endswith(\"_0\")))"

	scancel --batch --signal=USR1 "$coordinator" "${workers}_0"
	await "warned of its time limit, it requeues itself" in_state PENDING "$coordinator"
	check "it stopped in mid-run" holds --checkpoint "$folder/search.eden" '.progress < 1'

	await "the queue empties" queue_is_empty
	check "the coordinator succeeded" in_state COMPLETED "$coordinator"
	check "it ran three times" grep 'after 2 restarts' "$folder/coordinator.log"
	check "worker 0 ran twice" grep 'after 1 restarts' "$folder/worker-${workers}_0.log"
	check "worker 1 ran twice" grep 'after 1 restarts' "$folder/worker-${workers}_1.log"
	check "the workers succeeded" in_state COMPLETED "$workers"
	check_counts 7x5 180 B3/S012345678
}

test_resuming() {
	folder=$home/resumed
	# shellcheck disable=SC2016 # This is the text of a script.
	printf '#!/bin/bash\n[[ $1 != worker ]] || set -- "$@" --patience 2\nexec %q "$@"\n' "$EDEN" >impatient
	chmod +x impatient
	EDEN=./impatient submit -n 1 "$folder" --size 7 --symmetry h180 --rule B2/S --engine sat --listen 127.0.0.1:0
	await "a worker reports" holds --join-file "$folder/join" '.progress > 0'
	scontrol requeuehold "$first"
	await "a worker that tires of waiting requeues itself" grep 'after 1 restarts' "$folder/worker-${second}_0.log"
	scancel "$first" "$second"
	await "scancel stops everything" queue_is_empty
	check "it stopped in mid-run" holds --checkpoint "$folder/search.eden" '.progress < 1'

	submit -n 1 -a --hold "$folder" --listen 127.0.0.1:0
	submit -n 1 "$folder"
	await "resumed, an added worker finishes it, and a queued one is cancelled" queue_is_empty
	check_counts 7x7 h180 B2/S
}

test_shards() {
	folder="$home/the shards"
	submit -S -n 2 "$folder" --size 7 --symmetry h180 --rule B4/S4 --engine sat
	await "a shard starts" test -e "$folder/shard-0-of-2.eden"
	scontrol requeue "${first}_0"
	await "the queue empties" queue_is_empty
	check "the shard ran twice" grep 'after 1 restarts' "$folder/shard-0.log"
	check_counts 7x7 h180 B4/S4
}

test_verifying() {
	folder=$home/verified
	mkdir "$folder"
	check "there is nothing to verify yet" refused "$here/../slurm/submit" -V "$folder"
	"$EDEN" search --size 6 --checkpoint "$folder/search.eden" >/dev/null 2>&1
	submit -V -n 2 "$folder"
	await "the queue empties" queue_is_empty
	check "both parts succeeded" in_state COMPLETED "$first"
	check "part 0 checked certificates" grep 'certificates  in [1-9]' "$folder/verify-0.log"
	check "part 1 found no mismatch" grep 'No mismatch' "$folder/verify-1.log"
}

test_mistakes() {
	folder=$home/mistakes
	check "a mistyped flag is refused" refused "$here/../slurm/submit" "$folder" --sise 4
	check "so is an array that Slurm will not take" refused "$here/../slurm/submit" -a --partition=none "$folder" --size 4
	await "neither leaves a job" queue_is_empty
	submit -n 1 "$folder" --template missing --listen 127.0.0.1:0
	await "a coordinator that fails takes its workers with it" queue_is_empty
	check "Slurm shows the failure" in_state FAILED "$first"
}

# shellcheck source-path=SCRIPTDIR source=cluster.sh
source "$here/cluster.sh"
cd "$home"
start_cluster "$home"
test_requeueing
test_resuming
test_shards
test_verifying
test_mistakes
echo PASS
