//! A session runs on a host that has no files, clock or threads of the
//! operating system's, as it must in a browser.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{LazyLock, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

use stk::Session;
use stk::unstable::{Host, MemoryHost, session_on};

const STACK_BYTES: usize = 16 << 20;

/// Runs a test on a thread that has the stack which its host is told of.
fn with_stack(test: fn()) {
    let thread = thread::Builder::new().stack_size(STACK_BYTES + (1 << 20));
    thread.spawn(test).unwrap().join().unwrap();
}

fn last_json(session: &mut Session, script: &str) -> String {
    let shown = session.run(script).unwrap();
    shown.last().unwrap().json().to_owned()
}

#[test]
fn files_are_read_from_the_host_and_written_to_it() {
    static HOST: MemoryHost = MemoryHost::new(|| Duration::ZERO, STACK_BYTES);
    with_stack(|| {
        let put = |path: &str, text: &str| HOST.write(Path::new(path), text.as_bytes()).unwrap();
        put("in-memory/a.csv", "2,4\n1,3\n");
        put("in-memory/b.stk", "let b = [[1, 0], [0, 1]]");
        let script = r#"import "in-memory/b.stk"
            save(bimatrix(read_matrix("in-memory/a.csv"), b), "in-memory/game.json")
            save(solve(load("in-memory/game.json")).support, "in-memory/out.csv")
            solve(load("in-memory/game.json")).leader_utility"#;
        let session = &mut session_on(&HOST, None);
        assert_eq!(last_json(session, script), "3.5");

        let mut saved = String::new();
        let mut file = HOST.open(Path::new("in-memory/out.csv")).unwrap();
        file.reader.read_to_string(&mut saved).unwrap();
        assert_eq!(saved.matches(",0.5").count(), 2, "{saved}");
        assert!(!Path::new("in-memory").exists());
        // This file is in the tests' current folder, but not in the host.
        assert!(Path::new("scripts/paper/game.stk").exists());
        assert!(session.run(r#"import "scripts/paper/game.stk""#).is_err());
    });
}

#[test]
fn an_experiment_stays_on_the_callers_thread_and_keeps_its_answer() {
    static READERS: LazyLock<Mutex<Vec<ThreadId>>> = LazyLock::new(Mutex::default);
    static HOST: MemoryHost = MemoryHost::new(
        || {
            READERS.lock().unwrap().push(thread::current().id());
            Duration::ZERO
        },
        STACK_BYTES,
    );
    with_stack(|| {
        let script = "experiment {
              seed 1
              trials 3000
              measure value = solve(random(3, 3)).leader_utility
            }";
        let session = &mut session_on(&HOST, Some(Duration::from_secs(1)));
        assert_eq!(
            last_json(session, script),
            last_json(&mut Session::new(), script)
        );
        // A run with a time limit reads the clock wherever it works.
        let mut readers = READERS.lock().unwrap().clone();
        readers.dedup();
        assert_eq!(readers, [thread::current().id()]);
    });
}

#[test]
fn the_hosts_clock_stops_a_run_with_no_thread_to_watch_it() {
    static SECONDS: AtomicU64 = AtomicU64::new(0);
    static HOST: MemoryHost = MemoryHost::new(
        || Duration::from_secs(SECONDS.fetch_add(1, Ordering::Relaxed)),
        STACK_BYTES,
    );
    with_stack(|| {
        let session = &mut session_on(&HOST, Some(Duration::from_secs(500)));
        let error = session.run("rhai { loop {} }").unwrap_err().to_string();
        assert!(error.contains("time"), "{error}");
        assert_eq!(last_json(session, "1 + 1"), "2");
    });
}

#[test]
fn recursion_ends_in_an_error_before_the_callers_stack_does() {
    static HOST: MemoryHost = MemoryHost::new(|| Duration::ZERO, STACK_BYTES);
    with_stack(|| {
        let session = &mut session_on(&HOST, None);
        let script = "fn depth(n) = if n == 0 then 0 else 1 + depth(n - 1)";
        session.run(script).unwrap();
        assert_eq!(last_json(session, "depth(100)"), "100");
        let error = session.run("depth(-1)").unwrap_err().to_string();
        assert!(error.contains("the limit of the stack"), "{error}");
    });
}
