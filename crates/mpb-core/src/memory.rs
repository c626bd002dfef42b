//! Refusing work that will not fit in memory, where the system says how much there is.

/// Less than this is not worth asking the system about.
const SMALL: usize = 8 << 20;

/// Says that `what` needs about `bytes` more than this process may still take, if that is known:
/// on Linux, from `ulimit`, the control group and the machine's free memory.
#[doc(hidden)]
pub fn ensure_memory(what: impl std::fmt::Display, bytes: usize) -> Result<(), String> {
    if bytes < SMALL {
        return Ok(());
    }
    match rooms().into_iter().flatten().min() {
        Some((room, limit)) if room < bytes as u64 => Err(format!(
            "{what} needs about {} MB of memory, and {limit} leaves {} MB",
            bytes / 1_000_000,
            room / 1_000_000
        )),
        _ => Ok(()),
    }
}

/// The bytes that are left under each limit, and what to call that limit.
#[cfg(target_os = "linux")]
fn rooms() -> Option<Vec<(u64, &'static str)>> {
    use rustix::process::{Resource, getrlimit};
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

    let own_id = sysinfo::get_current_pid().ok()?;
    let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
    let mut system = System::new().ok()?;
    system.refresh_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own_id]), false, memory);
    let process = system.process(own_id)?;

    let mut rooms = vec![(system.available_memory() + system.free_swap(), "the machine")];
    if let Some(limit) = getrlimit(Resource::As).current {
        rooms.push((limit.saturating_sub(process.virtual_memory()), "the limit of `ulimit -v`"));
    }
    if let Some(limit) = getrlimit(Resource::Data).current {
        rooms.push((limit.saturating_sub(process.memory()), "the limit of `ulimit -d`"));
    }
    if let Some(group) = process.cgroup_limits()
        && group.total_memory < system.total_memory()
    {
        // Cached files give way when memory is short, so they do not count as used.
        let room = group.total_memory.saturating_sub(group.rss);
        rooms.push((room, "the limit of the container or job"));
    }
    Some(rooms)
}

#[cfg(not(target_os = "linux"))]
fn rooms() -> Option<Vec<(u64, &'static str)>> {
    None
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn only_what_cannot_fit_is_refused() {
        assert_eq!(ensure_memory("it", 2 * SMALL), Ok(()));
        let refusal = ensure_memory("it", 10_usize.pow(18)).unwrap_err();
        assert!(refusal.starts_with("it needs about 1000000000000 MB of memory"), "{refusal}");
    }
}
