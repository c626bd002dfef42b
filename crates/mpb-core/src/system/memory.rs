//! Refusing work that will not fit in memory, where the system says how much there is.

use std::fs::read_to_string;
use std::path::Path;

/// Less than this is not worth asking the system about.
const SMALL: usize = 8 << 20;

/// Says that `what` needs about `bytes` more than this process may still take, if that is known:
/// on Linux, from `ulimit`, the control group and the machine's free memory.
pub fn ensure_memory(what: impl std::fmt::Display, bytes: usize) -> Result<(), String> {
    if bytes < SMALL {
        return Ok(());
    }
    match room(&|path| read_to_string(path).ok()) {
        Some((room, limit)) if room < bytes as u64 => Err(format!(
            "{what} needs about {} MB of memory, and {limit} leaves {} MB",
            bytes / 1_000_000,
            room / 1_000_000
        )),
        _ => Ok(()),
    }
}

/// The bytes left under the tightest limit, and its name. `read` gives a file's text.
fn room(read: &dyn Fn(&Path) -> Option<String>) -> Option<(u64, &'static str)> {
    let field = |path: &Path, key: &str| -> Option<u64> {
        let text = read(path)?;
        text.lines()
            .find_map(|line| line.strip_prefix(key))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    let kilobytes = |path: &str, key| field(Path::new(path), key).map(|count| count * 1024);
    let under_ulimit = |limit, used| {
        let limit = field(Path::new("/proc/self/limits"), limit)?;
        Some(limit.saturating_sub(kilobytes("/proc/self/status", used)?))
    };
    let free = kilobytes("/proc/meminfo", "MemAvailable:")
        .map(|free| free + kilobytes("/proc/meminfo", "SwapFree:").unwrap_or(0));
    let mut rooms = vec![
        (under_ulimit("Max address space", "VmSize:"), "the limit of `ulimit -v`"),
        (under_ulimit("Max data size", "VmData:"), "the limit of `ulimit -d`"),
        (free, "the machine"),
    ];
    for line in read(Path::new("/proc/self/cgroup")).unwrap_or_default().lines() {
        // Versions 2 and 1. Cached files give way, so only anonymous memory counts as used.
        let (root, limit, used, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", "anon ", group),
            [_, "memory", group] => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", group)
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = Path::new(root).join(group);
            let used = field(&folder.join("memory.stat"), used).unwrap_or(0);
            let left = field(&folder.join(limit), "").map(|limit| limit.saturating_sub(used));
            rooms.push((left, "the limit of the container or job"));
        }
    }
    rooms.into_iter().filter_map(|(room, name)| Some((room?, name))).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_given(files: &[(&str, &str)]) -> Option<u64> {
        let find = |path: &Path| files.iter().find(|file| Path::new(file.0) == path);
        room(&|path| find(path).map(|file| file.1.to_owned())).map(|room| room.0)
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
