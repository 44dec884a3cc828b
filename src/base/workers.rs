//! Provides the pool of threads that experiments and large solves share.

use std::sync::OnceLock;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::host::{Host, Threads};
use super::stack;

/// A pool of threads, which is started when something first needs it.
pub struct Workers {
    host: &'static dyn Host,
    jobs: usize,
    /// The pool is kept with the id of the process that started it, since a
    /// fork copies no threads.
    pool: OnceLock<Option<(ThreadPool, u32)>>,
}

impl Workers {
    /// Prepares for `jobs` threads, or by default one for each core. A host
    /// without threads always has one job.
    pub fn new(host: &'static dyn Host, jobs: Option<usize>) -> Self {
        let jobs = match host.threads() {
            Threads::Spawned(spawner) => jobs.unwrap_or_else(|| spawner.cores()),
            Threads::Callers { .. } => 1,
        };
        Self {
            host,
            jobs,
            pool: OnceLock::new(),
        }
    }

    /// Returns the pool, and starts it if necessary. There is none for one job,
    /// on a host with no threads to give, or in a fork of the process that
    /// started it. Results are the same either way.
    pub fn pool(&self) -> Option<&ThreadPool> {
        let spawner = match self.host.threads() {
            Threads::Spawned(spawner) if self.jobs > 1 => spawner,
            _ => return None,
        };
        let start = || {
            ThreadPoolBuilder::new()
                .num_threads(self.jobs)
                .spawn_handler(|worker| stack::spawn(spawner, || worker.run()).map(drop))
                .build()
        };
        let process = spawner.process_id();
        let pool = self.pool.get_or_init(|| Some((start().ok()?, process)));
        let (pool, owner) = pool.as_ref()?;
        (*owner == process).then_some(pool)
    }

    /// Returns the result of `work` on each item in order, or the error of the
    /// earliest item that fails. Within an experiment every thread is busy
    /// already, so a thread of the pool does all the items itself.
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
