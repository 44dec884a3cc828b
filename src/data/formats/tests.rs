//! Random tests, which feed the readers damaged copies of sample files. No
//! reader may panic, and whatever one accepts must have a consistent shape.

use super::{decode, sheet};
use crate::base::fuzz::fuzz;

#[test]
fn fuzz_tables() {
    let samples = [
        "Title,,\n,a,b\n0,1.5,\"x, y\"\n1,NA,'=1\nTotal,1.5,\n\nSource: us\n",
        "sep=;\r\na;a;\r\n;EUR\r\n\"1\";1,5;[1, {b: \"\\u{e9}\"}]\r\n% c;2;3\r\n",
        "   x  y z\n0  1  true\n1  2  false\n",
        "# a b\n1 2\n3 4\n",
    ];
    fuzz(&samples, |bytes, stream| {
        let options = sheet::SheetOptions {
            header: [None, None, Some(true), Some(false)][stream.position(4)],
            ..Default::default()
        };
        let Ok(text) = decode(bytes, None) else {
            return false;
        };
        let contents = sheet::Contents::Text {
            text,
            is_csv: false,
        };
        let Ok(table) = sheet::read_table(contents, &options, &mut Vec::new()) else {
            return false;
        };
        assert!(
            table
                .cells
                .iter()
                .all(|cells| cells.len() == table.cells[0].len())
        );
        assert!(crate::data::value::Table::new(table.names).is_ok());
        true
    });
}

#[test]
fn fuzz_sheets() {
    let samples = [
        "Title,,\n,a,b\nx,1.5,-2\ny,\"3,000.5\",4%\nTotal,1,2\n",
        "sep=;\n;a;b\r\nx;1,5;2\r\ny;3;1/4\r\n",
        "       Target 1  Target 2\nRoute 1   $(1.00)   5\nRoute 2   2   3\nSource: us\n",
        "#,a,b,notes\n,EUR,EUR\n1,1,2,x\n% cut,3,4,y\n,,,\nAll,4,6\n",
        "0 1;\n300 700;\n\n5 6;\n",
        "# c\n 1e0  2e0\n 3e0  4e0\n",
        ",l,r\nu,\"(1, 2)\",(3,4)\nd,5 6,\"7;8\"\n",
    ];
    fuzz(&samples, |bytes, stream| {
        let mut flag = || [None, None, Some(true), Some(false)][stream.position(4)];
        let options = sheet::SheetOptions {
            header: flag(),
            labels: flag(),
            ..Default::default()
        };
        let Ok(text) = decode(bytes, None) else {
            return false;
        };
        let contents = |is_csv| sheet::Contents::Text {
            text: text.clone(),
            is_csv,
        };
        let _ = sheet::read_game(contents(false), &options, &mut Vec::new());
        let Ok(matrix) = sheet::read(contents(true), &options, 1, &mut Vec::new()) else {
            return false;
        };
        assert_eq!(matrix.numbers.len(), matrix.rows * matrix.columns);
        assert!(
            matrix
                .headings
                .rows
                .is_none_or(|actions| actions.len() == matrix.rows)
        );
        assert!(
            matrix
                .headings
                .columns
                .is_none_or(|actions| actions.len() == matrix.columns)
        );
        true
    });
}

#[test]
fn fuzz_other_programs_files() {
    let samples: [&[u8]; _] = [
        include_bytes!("../../../tests/files/rows.npy"),
        include_bytes!("../../../tests/files/several.npz"),
        include_bytes!("../../../tests/files/level4.mat"),
        include_bytes!("../../../tests/files/one.mat"),
        include_bytes!("../../../tests/files/several.mat"),
        include_bytes!("../../../tests/files/several.txt"),
        include_bytes!("../../../tests/files/one.txt"),
        include_bytes!("../../../tests/files/members6.mat"),
        include_bytes!("../../../tests/files/members.txt"),
        b"2 2\n\n1 2\n3 4\n\n5 6\n7 8/9\n",
        b"# c\n[1 1] : [ 1 2 ]\n[2 1] : [ 3 4.5 ]\n",
    ];
    fuzz(&samples, |bytes, stream| {
        let (path, options) = (
            std::path::Path::new("m.mat"),
            &sheet::SheetOptions::default(),
        );
        let wanted = [None, Some("A"), Some("I"), Some("game.A")][stream.position(4)];
        let Ok(super::FileKind::Variables(variables)) =
            super::identify(bytes.clone(), path, options, wanted)
        else {
            return super::decode_game(bytes, path, options, &mut Vec::new()).is_ok();
        };
        let matrix = variables.choose(&mut Vec::new());
        matrix
            .inspect(|matrix| assert_eq!(matrix.numbers.len(), matrix.rows * matrix.columns))
            .is_ok()
    });
}
