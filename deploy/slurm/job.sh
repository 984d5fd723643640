#!/usr/bin/env bash
# The batch script of every job that submit makes. It starts in the folder of the search or the campaign.
# Usage: job.sh ROLE EDEN SUBMIT_FOLDER [JOB]...
set -euo pipefail

role=$1 eden=$2 folder=$PWD
name=${SLURM_JOB_NAME%-*}
# Paths in JOB are relative to where it was submitted.
if [[ $role == coordinator || $role == shard ]]; then cd -- "$3"; fi
shift 3

# A partition may hand out whole nodes, but the job's memory is only for the processors that it asked for.
threads=${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}

# write_join replaces the join file whole, since workers may be reading it.
write_join() {
	(umask 077 && printf '%s\n' "$1" >"$folder/join.new") && mv -- "$folder/join.new" "$folder/join"
}

campaign=false
[[ $role != coordinator || ! -e $folder/campaign.json ]] || campaign=true

case $role in
coordinator)
	if $campaign; then
		# A campaign writes no join file, so the line that submit made is led to this node.
		port=7420 previous=
		for argument; do
			[[ $previous != --listen && $argument != --listen=* ]] || port=${argument##*:}
			previous=$argument
		done
		line=$(<"$folder/join")
		line=${line%#complete}
		line=${line%%@*}@$HOSTNAME:$port/${line##*/}
		write_join "$line"
		command=(campaign serve "$folder" --workers "$threads" "$@")
	else
		# Any free port will do: workers read the join file each time they connect.
		command=(coordinator --listen :0 --workers "$threads" "$@"
			--checkpoint "$folder/search.eden" --join-file "$folder/join")
	fi
	;;
worker)
	command=(worker --join-file "$folder/join" --workers "$threads" --keep-priority
		--name "$SLURMD_NODENAME:${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID")
	;;
shard)
	command=(search --shrink 0 --workers "$threads" "$@"
		--shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
		--checkpoint "$folder/shard-$SLURM_ARRAY_TASK_ID-of-$SLURM_ARRAY_TASK_COUNT.eden")
	;;
verify)
	command=(verify --workers "$threads" "$@" --checkpoint "$folder/search.eden"
		--shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT")
	;;
merge)
	command=(merge --checkpoint "$folder/search.eden" "$folder"/shard-*.eden)
	;;
esac

# An array's own number is also that of its last task, so a task is named in full.
self=$SLURM_JOB_ID
[[ -z ${SLURM_ARRAY_JOB_ID-} ]] || self=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID

# Slurm sends USR1 shortly before the time limit. To requeue or cancel a job, it
# sends TERM to each of its processes. That is not passed on, since a second
# signal would end eden before it had saved its work.
out_of_time=false stopping=false
trap 'out_of_time=true; scontrol requeue "$self" || true' USR1
# A check saves no work, so it would only run out of time again.
[[ $role != verify ]] || trap : USR1
trap 'stopping=true' TERM

echo "Starting the $role on $SLURMD_NODENAME, after ${SLURM_RESTART_COUNT:-0} restarts."
"$eden" "${command[@]}" &
child=$!
# A signal ends a wait early.
while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
status=0
wait "$child" || status=$?

if $out_of_time || $stopping || ((status > 128)); then
	exit "$status"
elif [[ $role == coordinator ]] && ((status == 0)); then
	! $campaign || write_join "$line#complete"
	scancel --user="$UID" --name="$name-worker" --state=PENDING
elif [[ $role == coordinator ]]; then
	scancel --user="$UID" --name="$name-worker"
elif [[ $role == worker ]] && ((status == 1)); then
	# A worker that tired of waiting for a coordinator makes room for it. On its way back to the
	# queue that is COMPLETING, and on its way out CONFIGURING, so any state but RUNNING counts.
	unset "${!SQUEUE_@}"
	state=$(squeue --noheader --user="$UID" --name="$name-coordinator" --format=%T)
	[[ -z $state || $state == RUNNING ]] || scontrol requeue "$self"
fi
exit "$status"
