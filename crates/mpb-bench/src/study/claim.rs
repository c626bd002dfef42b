//! Making sure that an archive is a study's own, before the study writes into it.
//!
//! A study's first file there is the copy of its settings, which holds its id.

use super::keep::{entries, network_file, runs_in};
use crate::journal::{Journal, Lock};
use crate::manifest::{Manifest, beside};
use crate::run::Key;
use crate::traces::Traces;
use crate::{BenchError, Run, Shard, read_runs};
use mpb_core::{Message, message};
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

/// A study as it was found on the disk, before any of its rows were dropped.
pub(super) struct Claimant {
    out: PathBuf,
    /// Whether it has had an archive before.
    has_kept: bool,
    /// Of each row.
    seconds: HashMap<Key, f64>,
}

/// No other study can claim the archive while this is held.
pub(super) struct Claim {
    /// Where the copy of the runs belongs, unless they are in the archive themselves.
    copy: Option<PathBuf>,
    /// Its other copies, such as those of the shards that it was merged from.
    superseded: Vec<PathBuf>,
    /// The runs that the study's other shards have kept.
    pub(super) taken: HashSet<Key>,
    _lock: Lock,
}

/// A study that has its runs, or a copy of them, in the archive.
struct Tenant {
    path: PathBuf,
    manifest: Manifest,
    runs: Vec<Run>,
}

impl Claimant {
    pub(super) fn new(out: &Path, earlier: Option<&Manifest>, runs: &[Run]) -> Self {
        Self {
            out: out.to_owned(),
            has_kept: earlier.is_some_and(|manifest| manifest.keeps_solutions),
            seconds: runs.iter().map(|run| (run.key(), run.seconds)).collect(),
        }
    }

    /// Claims the folder `root` for the `study`, which gets an id if it has none.
    pub(super) fn claim(&self, root: &Path, study: &mut Manifest) -> Result<Claim, BenchError> {
        std::fs::create_dir_all(root).map_err(|error| BenchError::writing(root, error))?;
        let lock = Lock::wait_for(root)?;
        let tenants = tenants(root)?;
        let is_new = tenants.is_empty() && !self.has_kept;
        if is_new && entries(root)?.iter().any(|folder| network_file(folder).is_some()) {
            return Err(refusal(root, "it holds the networks of a study".into()));
        }
        let (own, others): (Vec<_>, Vec<_>) = tenants.iter().partition(|it| self.is(it, study));
        let mut taken = HashSet::new();
        for other in others {
            if is_another_shard(&other.manifest, study) {
                taken.extend(other.runs.iter().map(Run::key));
            } else if own.is_empty() || shares_files(&other.manifest, study) {
                return Err(refusal(&other.path, "the archive belongs to this study".into()));
            }
        }
        self.refuse_other_settings(&tenants, study)?;
        let is_superseded = |tenant: &&&Tenant| {
            let is_covered = tenant.runs.iter().all(|run| self.seconds.contains_key(&run.key()));
            let is_copy = tenant.manifest.is_copy && !is_same_file(&tenant.path, &self.out);
            is_copy && (is_covered || tenant.manifest.shard == study.shard)
        };
        let superseded: Vec<_> =
            own.iter().filter(is_superseded).map(|it| it.path.clone()).collect();
        if study.ids.is_empty() {
            study.ids.insert(format!("{:016x}", RandomState::new().hash_one(&self.out)));
        }
        let copy = self.place_of_copy(root, study, &superseded)?;
        Ok(Claim { copy, superseded, taken, _lock: lock })
    }

    fn is(&self, tenant: &Tenant, study: &Manifest) -> bool {
        if is_same_file(&tenant.path, &self.out) || !tenant.manifest.ids.is_disjoint(&study.ids) {
            return true;
        }
        // An earlier release wrote no id.
        let is_ours = |run: &Run| self.seconds.get(&run.key()) == Some(&run.seconds);
        tenant.manifest.ids.is_empty() && self.has_kept && tenant.runs.iter().any(is_ours)
    }

    /// The study's own rows vouch for its methods. Without any, those of the archive must.
    fn refuse_other_settings(
        &self,
        tenants: &[Tenant],
        study: &Manifest,
    ) -> Result<(), BenchError> {
        for Tenant { path, manifest, runs } in tenants {
            let is_unvouched = self.seconds.is_empty() && !runs.is_empty();
            let method_clash = || manifest.method_clash(study).filter(|_| is_unvouched);
            if let Some(difference) = manifest.network_clash(study).or_else(method_clash) {
                return Err(refusal(path, message!("it was made with {}", difference)));
            }
        }
        Ok(())
    }

    fn place_of_copy(
        &self,
        root: &Path,
        study: &Manifest,
        superseded: &[PathBuf],
    ) -> Result<Option<PathBuf>, BenchError> {
        let plain = root.join(self.out.file_name().unwrap_or_default());
        // A new study's file is not there yet.
        let folder = std::path::absolute(&self.out)?.with_file_name("");
        if is_same_file(root, &folder) || is_same_file(&plain, &self.out) {
            return Ok(None);
        }
        // Shards in folders of their own may have one name.
        let numbered = beside(&plain, &format!("{}.csv", study.shard.replace('/', "-of-")));
        let is_free = |path: &PathBuf| !path.exists() || superseded.contains(path);
        let is_copy = Manifest::read_beside(&plain).is_ok_and(|manifest| manifest.is_copy);
        let cause = "the study would keep a copy of its runs there; choose another name or folder";
        match (is_free(&plain), is_copy && is_free(&numbered)) {
            (true, _) => Ok(Some(plain)),
            (false, true) => Ok(Some(numbered)),
            (false, false) => Err(BenchError::in_file(&plain, cause)),
        }
    }
}

impl Claim {
    /// Puts the study's copy in the archive, with the rows that `is_kept`, and gives its path.
    pub(super) fn settle(
        self,
        journal: &Journal,
        is_kept: impl Fn(&Run) -> bool,
    ) -> Result<Option<PathBuf>, BenchError> {
        if let Some(path) = &self.copy {
            journal.copy_to(path, is_kept)?;
        }
        for path in self.superseded.iter().filter(|&path| Some(path) != self.copy.as_ref()) {
            std::fs::remove_file(path).map_err(|error| BenchError::writing(path, error))?;
            _ = std::fs::remove_file(Manifest::path_beside(path));
            _ = std::fs::remove_file(Traces::path_beside(path));
        }
        Ok(self.copy)
    }
}

fn tenants(root: &Path) -> Result<Vec<Tenant>, BenchError> {
    let mut tenants = Vec::new();
    for path in runs_in(root)? {
        let Ok(manifest) = Manifest::read_beside(&path) else { continue };
        tenants.push(Tenant { manifest, runs: read_runs(&path).unwrap_or_default(), path });
    }
    Ok(tenants)
}

fn is_another_shard(other: &Manifest, study: &Manifest) -> bool {
    let parts = |manifest: &Manifest| manifest.shard.parse().map(|it: Shard| it.parts).ok();
    other.shard != study.shard && parts(other) == parts(study)
}

/// Whether two studies that an earlier release let share an archive have a run in common.
fn shares_files(other: &Manifest, study: &Manifest) -> bool {
    let shares_a_method = other.methods.iter().any(|method| study.method(&method.name).is_some());
    shares_a_method && !other.networks_shared_with(study).is_empty()
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    same_file::is_same_file(one, other).unwrap_or(false)
}

fn refusal(path: &Path, cause: Message) -> BenchError {
    let remedy = "and another would replace what is kept; choose another folder";
    BenchError::in_file(path, message!("{}, {remedy}", cause))
}
