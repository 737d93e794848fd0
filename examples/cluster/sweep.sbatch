#!/bin/bash
# One shard of a sweep for each task of a Slurm array, which must run from 1 to SHARDS.
#
#   sbatch --wait --array=1-16 sweep.sbatch 16 run --size 3x4
#   popcheck sweep --merge run/*.json
#
# A task that is killed or runs out of time loses a few seconds of work. Submit the
# same line again, or with the unfinished tasks alone, and it resumes.
#SBATCH --job-name=popcheck-sweep
#SBATCH --requeue
set -euo pipefail

shards=$1 dir=$2
shift 2
status=0
popcheck sweep --shard "$SLURM_ARRAY_TASK_ID/$shards" --checkpoint "$dir/$SLURM_ARRAY_TASK_ID.json" \
  --workers "${SLURM_CPUS_PER_TASK:-1}" "$@" || status=$?
# A counterexample (status 1) is a result for the merge, not a failed job.
exit $((status == 1 ? 0 : status))
