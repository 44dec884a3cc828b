use crate::support::{files_in, repository, run_in};

/// Each script in tests/errors has one slip, and a snapshot of what stk says
/// about it.
#[test]
fn each_slip_gets_its_message() {
    let (folder, out) = (repository("tests/errors"), tempfile::tempdir().unwrap());
    let scripts = files_in("tests/errors", "stk");
    assert!(!scripts.is_empty());
    for path in scripts {
        let script = path.file_name().unwrap().to_str().unwrap();
        let out = out.path().to_str().unwrap();
        let ran = run_in(&folder, &[script, "--out", out], "");
        assert!(ran.err.contains(&format!("{script}:")), "{ran:?}");
        insta::with_settings!({ snapshot_path => "../errors", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(script.trim_end_matches(".stk"), format!("status {}\n{}", ran.status, ran.err.replace(out, "[out]")));
        });
    }
}
