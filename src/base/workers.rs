//! The threads that experiments and large solves share.

use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::stack;

/// They are started when something first needs them.
pub struct Workers {
    jobs: usize,
    /// With the process that started it, since a fork copies no threads.
    pool: OnceLock<Option<(ThreadPool, u32)>>,
}

impl Default for Workers {
    fn default() -> Self {
        Self::new(Some(1))
    }
}

impl Workers {
    /// With no number, one for each core.
    pub fn new(jobs: Option<usize>) -> Self {
        let jobs =
            jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        Self {
            jobs,
            pool: OnceLock::new(),
        }
    }

    /// `None` for one job, or if the system has no threads to give; results are
    /// the same either way.
    pub fn pool(&self) -> Option<&ThreadPool> {
        if self.jobs < 2 {
            return None;
        }
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.jobs)
                .stack_size(stack::BYTES)
                .start_handler(|_| stack::mark_base())
        };
        let process = std::process::id();
        let pool = self
            .pool
            .get_or_init(|| Some((start().build().ok()?, process)));
        let (pool, owner) = pool.as_ref()?;
        (*owner == process).then_some(pool)
    }

    /// The result of `work` on each item, or the first item's error. Within an
    /// experiment every thread is busy already, and this one does it all.
    pub fn map<T: Sync, R: Send, E: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> Result<R, E> + Sync,
    ) -> Result<Vec<R>, E> {
        let is_shared = items.len() > 1 && rayon::current_thread_index().is_none();
        match is_shared.then(|| self.pool()).flatten() {
            Some(pool) => {
                let each = items.par_iter().with_max_len(1).map(&work);
                let results: Vec<_> = pool.install(|| each.collect());
                results.into_iter().collect()
            }
            None => items.iter().map(work).collect(),
        }
    }
}
