//! The machine on which runs were timed.

use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// It holds no name of a host or a user, since study files are published.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub(crate) processor: String,
    architecture: String,
    logical_cores: usize,
    memory_gib: u64,
    system: String,
    runs_at_a_time: usize,
}

impl Machine {
    pub(crate) fn this(runs_at_a_time: usize) -> Self {
        let details = RefreshKind::nothing()
            .with_cpu(CpuRefreshKind::nothing())
            .with_memory(MemoryRefreshKind::nothing().with_ram());
        let system = System::new_with_specifics(details).ok();
        let cores = system.as_ref().map_or(&[][..], System::cpus);
        let bytes = system.as_ref().map_or(0, System::total_memory);
        Self {
            processor: cores.first().map(|core| core.brand().trim().to_owned()).unwrap_or_default(),
            architecture: std::env::consts::ARCH.to_owned(),
            logical_cores: cores.len(),
            memory_gib: bytes.div_ceil(1 << 30),
            system: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned()),
            runs_at_a_time,
        }
    }
}
