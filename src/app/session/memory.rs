//! Watches the process's memory. Each value has a limit of its own, and this
//! file bounds their total.

use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

/// The default limit is the available memory divided by this.
const DEFAULT_LIMIT_DIVISOR: u64 = 2;
/// A run may always add the limit divided by this, even if the process is past
/// the limit already.
const ALLOWED_GROWTH_DIVISOR: u64 = 16;

/// Compares the process's resident memory with one run's limit.
pub struct Gauge {
    system: System,
    /// The process may hold this many bytes.
    limit: u64,
    /// A run may add this many bytes, however much the process held before.
    allowed_growth: u64,
    /// The process held this many bytes when the gauge first measured it.
    initial: Option<u64>,
}

impl Gauge {
    /// Makes a gauge for `limit` bytes. By default the limit is half of what
    /// the machine, its container or `ulimit -v` allows. If stk is embedded in
    /// another program, a given limit bounds only what the run adds. Returns
    /// `None` on a system that does not report its memory.
    pub fn new(limit: Option<u64>, is_embedded: bool) -> Option<Self> {
        let growth = limit.filter(|_| is_embedded);
        let mut system = System::new().ok()?;
        let limit = limit.unwrap_or_else(|| {
            system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
            let container = system
                .cgroup_limits()
                .map(|limits| limits.total_memory)
                .filter(|&bytes| bytes > 0);
            container
                .into_iter()
                .chain(address_space())
                .fold(system.total_memory(), u64::min)
                / DEFAULT_LIMIT_DIVISOR
        });
        (limit > 0).then_some(Self {
            system,
            limit,
            allowed_growth: growth.unwrap_or(limit / ALLOWED_GROWTH_DIVISOR),
            initial: None,
        })
    }

    /// Returns whether the process is past the limit, and the run has also
    /// added more than it is allowed. Freed memory may stay with the process,
    /// so only a run that is still growing is to blame.
    pub fn is_exceeded(&mut self) -> bool {
        let Some(resident) = self.resident() else {
            return false;
        };
        let initial = *self.initial.get_or_insert(resident);
        resident > self.limit.max(initial.saturating_add(self.allowed_growth))
    }

    fn resident(&mut self) -> Option<u64> {
        let process = sysinfo::get_current_pid().ok()?;
        let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
        self.system
            .refresh_processes_specifics(ProcessesToUpdate::Some(&[process]), false, wanted);
        self.system.process(process).map(sysinfo::Process::memory)
    }
}

/// Returns the limit that `ulimit -v` sets, in bytes.
#[cfg(target_os = "linux")]
fn address_space() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::As).current
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<u64> {
    None
}
