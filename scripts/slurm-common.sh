# shellcheck shell=bash
# What the Slurm scripts share. Each takes COUNT FOLDER [SBATCH OPTION..] -- [ARGUMENT OF mpb..].

usage() {
    sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
    exit 2
}

refuse() {
    echo "$*" >&2
    exit 2
}

# Sets mpb. Debian's and conda-forge's command of that name is MIT Photonic Bands, so each one on the
# PATH is asked what it is.
find_mpb() {
    local candidates
    mapfile -t candidates < <(type -aP -- "${MPB:-mpb}")
    for mpb in "${candidates[@]}"; do
        [[ $("$mpb" --help 2>/dev/null </dev/null) != "Minimum Power Broadcast"* ]] || return 0
    done
    ((${#candidates[@]} == 0)) ||
        refuse "${candidates[0]} is not the Minimum Power Broadcast program: set MPB to the path of that"
    refuse "cannot find ${MPB:-mpb}: put it on the PATH, or set MPB to its path"
}

# Sets count, folder, logs, mpb, arguments, and the options of the array and of single jobs. Those
# share the options that say where a job may run and who pays, but not the array's time or cores.
# A dependency goes to `after`, for the first job.
read_command_line() {
    [[ $# -ge 4 && $1 =~ ^[1-9][0-9]*$ ]] || usage
    count=$1
    folder=$2
    shift 2
    array_options=()
    after=()
    read -r -a single_options <<<"${MPB_SINGLE_JOB_OPTIONS:-}"
    local shared=()
    local long='--(account|partition|qos|clusters|reservation|constraint|wckey|chdir|export)'
    while [[ $# -gt 0 && $1 != -- ]]; do
        if [[ $1 =~ ^(--dependency|-d)$ && $# -ge 2 ]]; then
            after=("$1" "$2")
            shift 2
            continue
        elif [[ $1 =~ ^(--dependency=|-d) ]]; then
            after=("$1")
            shift
            continue
        elif [[ $1 =~ ^($long|-[ApqMCD])$ && $# -ge 2 ]]; then
            shared+=("$1" "$2")
        elif [[ $1 =~ ^($long=|-[ApqMCD]) ]]; then
            shared+=("$1")
        fi
        array_options+=("$1")
        shift
    done
    single_options=("${shared[@]}" "${single_options[@]}")
    [[ $# -ge 2 ]] || usage
    shift
    arguments=("$@")

    find_mpb
    mkdir -p "$folder/logs"
    mpb=$(realpath "$mpb")
    folder=$(realpath "$folder")
    # In the name of a log, a percent sign starts a pattern and a backslash turns patterns off.
    [[ $folder != *\\* ]] || refuse "Slurm cannot write logs under a name with a backslash: $folder"
    logs=${folder//%/%%}/logs
}

# Whether the user gave mpb any of these flags.
gives() {
    local flag argument
    for flag; do
        for argument in "${arguments[@]}"; do
            [[ $argument != "$flag" && $argument != "$flag="* ]] || return 0
        done
    done
    return 1
}

# submit NAME LOG [SBATCH OPTION..] -- [ARGUMENT..] submits the script on standard input, and sets
# job to its number. The script finds its $mpb, $folder, $count and $threads set, and the arguments
# as its own, so that no shell reads them a second time. The first job waits for what the user asked
# for. Each later one waits for the one before, however that ends.
submit() {
    local options=(--parsable --job-name="$1" --output="$logs/$2") answer
    shift 2
    while [[ $1 != -- ]]; do
        options+=("$1")
        shift
    done
    shift
    options+=("${after[@]}")
    answer=$(
        {
            cat <<'HEAD'
#!/bin/bash
set -e
shopt -s nullglob
mpb=$1 folder=$2 count=$3 threads=(--threads "${SLURM_CPUS_PER_TASK:-1}")
shift 3
for argument; do
    [[ $argument != --threads && $argument != --threads=* ]] || threads=()
done
HEAD
            cat
        } | sbatch "${options[@]}" /dev/stdin "$mpb" "$folder" "$count" "$@"
    ) || return
    job=${answer%%;*}
    after=(--dependency="afterany:$job")
    # Given a choice of clusters, sbatch names the one that it took. The job's number holds only there.
    [[ $answer != *\;* ]] || after+=(--clusters="${answer#*;}")
}

# submit_array NAME LOG and submit_single do so with the user's options, and give
# the script the user's arguments.
submit_array() {
    submit "$1" "$2" --array="1-$count" "${array_options[@]}" -- "${arguments[@]}"
}

submit_single() {
    submit "$1" "$2" "${single_options[@]}" -- "${arguments[@]}"
}
