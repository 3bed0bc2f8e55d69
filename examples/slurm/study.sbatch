#!/usr/bin/env bash
# One task of a study, as an element of a Slurm job array. The arguments are those of hif-study, with a
# --task-directory that all nodes share. ITOOLS names the launcher where it is not on the PATH.
#
#   job=$(sbatch --parsable --array=1-8 study.sbatch OPTIONS)
#   sbatch --dependency=afterany:$job study.sbatch OPTIONS --merge --output-file study.json
#
# Submit the same array again after a failure: finished tasks return at once.
#SBATCH --job-name=hif-study
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
set -euo pipefail

task=()
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
    task=(--task "$SLURM_ARRAY_TASK_ID/${TASK_COUNT:-$SLURM_ARRAY_TASK_MAX}")
fi
exec "${ITOOLS:-itools}" hif-study "$@" ${task[@]+"${task[@]}"} --threads "${SLURM_CPUS_PER_TASK:-1}"
