//! Fuzzes the `.nfg` and JSON readers, and checks that what they accept can be
//! written and read back.

use super::json;
use crate::base::fuzz::fuzz;
use crate::data::formats::{decode, nfg, nfg_writer};

#[test]
fn fuzz_nfg_and_json() {
    let samples = [
        "NFG 1 R \"t\" { \"A\" \"B\" } { 2 2 } \"c\" 1 2 3/4 -4 5.5 6 7 8e1",
        "NFG 1 D \"t\" { \"A\" \"B\" \"C\" } { { \"a\" \"b\\\"\" } { \"\" } { \"x\" } } { { \"o\" 1, 2, 3 } } 1 0",
        include_str!("../../../../tests/saved/version_1/satisficing.json"),
    ];
    fuzz(&samples, |bytes, _| {
        let Ok(text) = decode(bytes, None) else {
            return false;
        };
        let Ok(game) = nfg::read(&text).or_else(|_| json::read(&text)) else {
            return false;
        };
        assert_eq!(
            json::read(&json::game_json(&game).to_string()).unwrap(),
            game
        );
        nfg_writer::write(&game, "", &mut Vec::new())
            .iter()
            .for_each(|text| assert_eq!(nfg::read(text).unwrap().payoffs(0), game.payoffs(0)));
        true
    });
}
