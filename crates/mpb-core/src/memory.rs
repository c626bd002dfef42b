//! Refusing work that will not fit in memory, where the system says how much there is.

use std::fs::read_to_string;
use std::path::Path;

/// Less than this is not worth asking the system about.
const SMALL: usize = 8 << 20;
const KILOBYTE: u64 = 1024;

/// Says that `what` needs about `bytes` more than this process may still take, if that is known:
/// on Linux, from `ulimit`, the control group and the machine's free memory.
#[doc(hidden)]
pub fn ensure_memory(what: impl std::fmt::Display, bytes: usize) -> Result<(), String> {
    if bytes < SMALL {
        return Ok(());
    }
    let system = System { read: &|path| read_to_string(path).ok() };
    match system.tightest_room() {
        Some(room) if room.bytes < bytes as u64 => Err(format!(
            "{what} needs about {} MB of memory, and {} leaves {} MB",
            bytes / 1_000_000,
            room.limit,
            room.bytes / 1_000_000
        )),
        _ => Ok(()),
    }
}

/// The bytes that are left under a limit, and what to call that limit.
struct Room {
    bytes: u64,
    limit: &'static str,
}

/// The files in which Linux tells of memory.
struct System<'r> {
    read: &'r dyn Fn(&Path) -> Option<String>,
}

/// Where a version of control groups keeps its figures. Cached files give way when memory is short,
/// so only anonymous memory counts as used.
struct GroupFiles {
    root: &'static str,
    limit_file: &'static str,
    used_key: &'static str,
}

const VERSION_1: GroupFiles = GroupFiles {
    root: "/sys/fs/cgroup/memory",
    limit_file: "memory.limit_in_bytes",
    used_key: "total_rss ",
};
const VERSION_2: GroupFiles =
    GroupFiles { root: "/sys/fs/cgroup", limit_file: "memory.max", used_key: "anon " };

impl System<'_> {
    fn tightest_room(&self) -> Option<Room> {
        let rooms = [
            (self.under_ulimit("Max address space", "VmSize:"), "the limit of `ulimit -v`"),
            (self.under_ulimit("Max data size", "VmData:"), "the limit of `ulimit -d`"),
            (self.in_control_groups(), "the limit of the container or job"),
            (self.on_machine(), "the machine"),
        ];
        let known =
            rooms.into_iter().filter_map(|(bytes, limit)| Some(Room { bytes: bytes?, limit }));
        known.min_by_key(|room| room.bytes)
    }

    fn under_ulimit(&self, limit_key: &str, used_key: &str) -> Option<u64> {
        let limit = self.number(Path::new("/proc/self/limits"), limit_key)?;
        let used = self.number(Path::new("/proc/self/status"), used_key)?;
        Some(limit.saturating_sub(used * KILOBYTE))
    }

    fn on_machine(&self) -> Option<u64> {
        let path = Path::new("/proc/meminfo");
        let available = self.number(path, "MemAvailable:")?;
        let swap = self.number(path, "SwapFree:").unwrap_or(0);
        Some((available + swap) * KILOBYTE)
    }

    /// The least room in the process's own groups, and in those that hold them.
    fn in_control_groups(&self) -> Option<u64> {
        let mut rooms = Vec::new();
        for line in (self.read)(Path::new("/proc/self/cgroup"))?.lines() {
            let fields: Vec<&str> = line.splitn(3, ':').collect();
            let [_, controller, own_group] = fields[..] else { continue };
            let files = match controller {
                "memory" => VERSION_1,
                "" => VERSION_2,
                _ => continue,
            };
            for group in Path::new(own_group.trim_start_matches('/')).ancestors() {
                let folder = Path::new(files.root).join(group);
                let used = self.number(&folder.join("memory.stat"), files.used_key).unwrap_or(0);
                if let Some(limit) = self.number(&folder.join(files.limit_file), "") {
                    rooms.push(limit.saturating_sub(used));
                }
            }
        }
        rooms.into_iter().min()
    }

    /// The number after `key`, in the first line of the file that starts with it.
    fn number(&self, path: &Path, key: &str) -> Option<u64> {
        let text = (self.read)(path)?;
        let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
        rest.split_whitespace().next()?.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_given(files: &[(&str, &str)]) -> Option<u64> {
        let find = |path: &Path| files.iter().find(|file| Path::new(file.0) == path);
        let system = System { read: &|path| find(path).map(|file| file.1.to_owned()) };
        system.tightest_room().map(|room| room.bytes)
    }

    #[test]
    fn the_tightest_of_the_limits_that_can_be_read_holds() {
        assert_eq!(room_given(&[]), None);
        let mut files = vec![
            ("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   4000 kB\nSwapFree: 1000 kB\n"),
            (
                "/proc/self/limits",
                "Max data size  unlimited  unlimited\nMax address space  9000000  unlimited\n",
            ),
            ("/proc/self/status", "VmSize:\t 1000 kB\nVmData:\t 500 kB\n"),
        ];
        assert_eq!(room_given(&files), Some(5_120_000));
        assert_eq!(room_given(&files[1..]), Some(7_976_000));
        files.extend([
            ("/proc/self/cgroup", "0::/job/step\n"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "3000000\n"),
            ("/sys/fs/cgroup/job/memory.stat", "anon_thp 7\nanon 1000000\nfile 999999\n"),
        ]);
        assert_eq!(room_given(&files), Some(2_000_000));
    }
}
