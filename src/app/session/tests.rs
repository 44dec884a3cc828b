//! Fuzzes whole scripts, from parsing to rendering. Every failure must be an
//! error with a place in the script.

use std::sync::Arc;
use std::time::Duration;

use super::{Budget, Input, Runner, Setup};
use crate::base::fuzz::fuzz;
use crate::data::formats::decode;
use crate::data::render::{self, Format, Severity};
use crate::data::value::{Console, Destination, Emission, Environment, Fallible};

/// A console that renders values, plots and warnings, and discards the text.
struct RenderOnlyConsole;

impl Console for RenderOnlyConsole {
    fn emit(&self, emission: Emission, environment: &Environment) -> Fallible<()> {
        match emission {
            Emission::Value(value, _) => {
                [Format::Table, Format::Json, Format::Latex]
                    .into_iter()
                    .try_for_each(|f| render::value(&value, f, 40, &environment.watch).map(drop))?;
            }
            Emission::Picture(picture) => drop(picture.text(40, false)),
            Emission::Warning(warning) | Emission::Note(warning) => drop(render::diagnostic(
                &warning,
                Severity::Warning,
                Some(environment),
                render::Screen::default(),
            )),
            Emission::Line(..) | Emission::Saved(_) => {}
        }
        Ok(())
    }
}

#[test]
fn fuzz_scripts() {
    let samples = [
        include_str!("../../../scripts/examples/market_entry.stk"),
        include_str!("../../../scripts/examples/patrol.stk"),
        include_str!("../../../tests/saved/games.stk"),
        "let x = [1, 2/3] * -2^2 // c\nfn f(a, b = 1) = if a < b then \"é\\n\" else 0 to 1 step .5\nf(1); assert x == x within 1, \"m\"",
        "experiment e { seed 1; sweep t in [0, 1]; trials 3; let g = random(2, 3); group r = solve(g with follower satisfied at t).response\n measure m = t as max; measure u = uniform(0, 1) }\nplot(e, y: \"u\", log: \"y\")",
        "let g = random(2, 2, payoffs: \"integer\")\nnash(g); learn(g, rounds: 20); discover(g); plot(threshold_curve(g)); solve(types([g, g], [1/2, 1/2]))",
        "let t = table([{n: x, u: [x, 1/x]} for x in 1 to 3 if x > 1])\nfn f(a) = { let b = t[-1, \"u\"]; (c, d) => dot(b, [a, c]) }\nsort(t[t.n > 0], by: r => -f(1)(r.n, 0)); pivot(t, \"n\", \"u\", \"n\"); sample(subsets(1 to 4, 2), 3)[0 to -1, 1]; assert t == t within 0",
        "let k = 1/2\nrhai { fn f(x) { `${x}}` + '}' } /* } */ let t = table([\"a\"]); t.push([f(k)]); show(sweep(\"x\", 0..2, 2, |x| #{ y: x * k })); }\nt",
    ];
    let out = tempfile::tempdir().unwrap();
    let destination = Destination {
        folder: out.path().into(),
        is_confined: true,
    };
    let setup = Setup {
        destination,
        budget: Budget {
            time: Some(Duration::from_millis(300)),
            memory: None,
            ..Budget::default()
        },
        ..Setup::new(Arc::new(RenderOnlyConsole))
    };
    fuzz(&samples, |bytes, _| {
        let Ok(text) = decode(bytes, None) else {
            return false;
        };
        let mut runner = Runner::new(&setup);
        let Err(fault) = runner.run_or_roll_back(&Input::text("fuzz", &text)) else {
            return true;
        };
        let report = render::diagnostic(
            fault.diagnostic(),
            Severity::Error,
            Some(runner.environment()),
            render::Screen::default(),
        );
        assert!(
            report.contains("fuzz:") && !report.contains("a fault in stk"),
            "{report}"
        );
        false
    });
}
