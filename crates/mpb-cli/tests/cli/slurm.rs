//! What the Slurm scripts ask of `sbatch`, against a stand-in that only notes it.

use crate::Scratch;

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts");

/// Numbers the jobs from 1. Of several clusters it takes the first for one job, and the last for
/// the next. As in Slurm, the last of each option holds.
const SBATCH: &str = r#"#!/bin/bash
cat > /dev/null
while [[ $1 != /dev/stdin ]]; do
    case $1 in
        --clusters=*) clusters=${1#*=} ;;
        --dependency=*) dependency=${1#*=} ;;
        -d) dependency=$2 ;;
    esac
    shift
done
job=$(($(wc -l < jobs) + 1))
if ((job % 2)); then cluster=${clusters%%,*}; else cluster=${clusters##*,}; fi
echo "$cluster $dependency" >> jobs
echo "$job${cluster:+;$cluster}"
"#;

fn with_stand_ins() -> Scratch {
    let scratch = Scratch::new();
    scratch.succeed("mkdir bin; touch jobs");
    scratch.write("bin/sbatch", SBATCH);
    scratch.write("bin/mpb", "#!/bin/sh\necho MIT Photonic Bands");
    scratch.succeed("chmod +x bin/*");
    scratch
}

#[test]
fn the_first_job_has_the_users_dependency_and_the_rest_follow_it_on_its_cluster() {
    for (script, options, jobs) in [
        ("proof", "--clusters=a,b -d afterok:9", "a afterok:9\na afterany:1\na afterany:2\n"),
        ("proof", "--dependency=singleton", " singleton\n afterany:1\n afterany:2\n"),
        ("study", "--clusters=a,b --dependency=afterok:9", "a afterok:9\na afterany:1\n"),
    ] {
        let scratch = with_stand_ins();
        let command =
            format!("PATH=bin:$PATH '{SCRIPTS}/slurm-{script}.sh' 2 f {options} -- line.csv");
        let last_job = scratch.succeed(&command).out;
        assert_eq!(scratch.read("jobs"), jobs);
        assert_eq!(last_job.trim(), jobs.lines().count().to_string());
    }
}

#[test]
fn another_program_that_is_called_mpb_is_refused() {
    let scratch = with_stand_ins();
    let command = format!("PATH=bin:$PATH MPB=bin/mpb '{SCRIPTS}/slurm-proof.sh' 2 f -- line.csv");
    scratch.expect(&command, 2, "is not the Minimum Power Broadcast program");
    assert_eq!(scratch.read("jobs"), "");
}

/// Runs each job at once, with each of its tasks in turn, and notes how the last one ended.
const EAGER_SBATCH: &str = r#"#!/bin/bash
cat > job
tasks=1
while [[ $1 != /dev/stdin ]]; do
    [[ $1 != --array=* ]] || tasks=${1#*1-}
    shift
done
for task in $(seq "$tasks"); do
    SLURM_ARRAY_TASK_ID=$task bash job "${@:2}" >&2
    echo $? > code
done
echo 1
"#;

#[test]
fn shards_that_refused_the_command_are_not_merged_with_their_old_rows() {
    let scratch = with_stand_ins();
    scratch.write("bin/sbatch", EAGER_SBATCH);
    let study =
        format!("PATH=bin:$PATH '{SCRIPTS}/slurm-study.sh' 2 f -- -n 6 --networks 2 -m bip");
    for (change, code) in [("", "0\n"), ("--kappa 3", "1\n"), ("", "0\n")] {
        scratch.succeed(&format!("{study} {change}"));
        assert_eq!(scratch.read("code"), code);
    }
}
