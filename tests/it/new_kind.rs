//! A kind of game can be added from outside the crate, with no change to any
//! built-in, renderer or format.
//!
//! In this kind, the follower hides in one of several boxes and the leader
//! searches one. Finding the follower in box i wins `prizes[i]`. The leader's
//! best commitment searches each box in inverse proportion to its prize.

use std::hash::Hasher;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use stk::Session;
use stk::unstable::kind::*;
use stk::unstable::{
    ArrayCells, Context, Fallible, Fault, Host, MemoryHost, Number, Table, Value, bimatrix,
    bind_in, session_on,
};

#[derive(PartialEq)]
struct HideAndSeek {
    prizes: Vec<f64>,
}

impl HideAndSeek {
    /// Returns the leader's payoffs, row by row.
    fn matrix(&self) -> Vec<Vec<f64>> {
        let boxes = 0..self.prizes.len();
        let payoff = |searched, hidden| {
            if searched == hidden {
                self.prizes[hidden]
            } else {
                0.0
            }
        };
        let row = |searched| {
            boxes
                .clone()
                .map(|hidden| payoff(searched, hidden))
                .collect()
        };
        boxes.clone().map(row).collect()
    }

    fn best_search(self: Arc<Self>, options: SolveOptions) -> Fallible<Value> {
        let total: f64 = self.prizes.iter().map(|prize| prize.recip()).sum();
        let strategy = self
            .prizes
            .iter()
            .map(|prize| prize.recip() / total)
            .collect();
        self.answer(strategy, options)
    }

    fn answer(self: Arc<Self>, strategy: Vec<f64>, options: SolveOptions) -> Fallible<Value> {
        match options.follower {
            // The game is zero-sum, so ties do not matter to the leader.
            Follower::BestResponse(Ties::Optimistic | Ties::Pessimistic) => {}
            Follower::Logit { .. } | Follower::Robust { .. } => {
                return Err(unsupported(options.follower.name()));
            }
        }
        if options.commit != Commit::Mixed || options.precision() == Precision::Exact {
            return Err(unsupported("pure or exact commitments"));
        }
        Ok(Value::solution(Search {
            game: self,
            strategy,
        }))
    }
}

fn unsupported(what: &str) -> Fault {
    Fault::new(format!("hide and seek has no {what}"))
}

impl FieldTable for HideAndSeek {
    const FIELDS: &'static [Field<Self>] = &[Field::new("prizes", |game, _| {
        Value::reals(game.prizes.clone())
    })];
}

impl Model for HideAndSeek {
    fn kind(&self) -> &'static str {
        "a game of hide and seek"
    }

    fn describe(&self) -> String {
        format!("hide and seek in {} boxes", self.prizes.len())
    }

    fn properties(&self) -> GameProperties {
        GameProperties {
            has_interval: false,
            has_types: false,
            holds_code: false,
            is_record_like: false,
        }
    }

    fn player_names(&self) -> Vec<&str> {
        vec!["leader", "follower"]
    }

    fn weight(&self) -> usize {
        self.prizes.len()
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast() == Some(self)
    }

    fn fingerprint(&self, hasher: &mut dyn Hasher) {
        hasher.write_usize(self.prizes.len());
    }

    fn with_goal(&self, _: &str, _: Goal) -> Fallible<Value> {
        Err(unsupported("thresholds"))
    }

    fn with_followers_goal(&self, _: Goal) -> Fallible<Value> {
        Err(unsupported("thresholds"))
    }

    fn swap(self: Arc<Self>) -> Fallible<Value> {
        self.strategic_form()?.swap()
    }

    fn strategic_form(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        let cells = self.matrix().concat();
        let signed = |sign: f64| ArrayCells::Floats(cells.iter().map(|it| sign * it).collect());
        bimatrix([self.prizes.len(); 2], [signed(1.0), signed(-1.0)])?.to_matrix_game()
    }

    fn expand(self: Arc<Self>, _: &dyn GameCall, _: &Watch) -> Fallible<Value> {
        Ok(Value::Game(self.strategic_form()?))
    }

    fn combine_types(&self, _: &[Value], _: &[Number]) -> Fallible<Option<Value>> {
        Ok(None)
    }
}

impl Solvable for HideAndSeek {
    fn solve(
        self: Arc<Self>,
        options: SolveOptions,
        _: &dyn GameCall,
        _: &mut Context,
    ) -> Fallible<Value> {
        self.best_search(options)
    }

    fn respond(
        self: Arc<Self>,
        strategy: &Value,
        options: SolveOptions,
        call: &dyn GameCall,
        _: &mut Context,
    ) -> Fallible<Value> {
        let weights = strategy.as_list()?;
        if weights.len() != self.prizes.len() {
            return Err(call.blame(
                GameArgument::Strategy,
                Fault::new("give a probability for each box"),
            ));
        }
        let weights = weights
            .iter()
            .map(|weight| Ok(weight.as_number()?.to_f64()));
        self.answer(weights.collect::<Fallible<_>>()?, options)
    }

    fn maximin(self: Arc<Self>, options: SolveOptions, _: &Watch) -> Fallible<Value> {
        self.best_search(options)
    }

    fn threshold_curve(self: Arc<Self>, watch: &Watch) -> Fallible<Vec<ThresholdInterval>> {
        self.strategic_form()?.threshold_curve(watch)
    }
}

impl Presentable for HideAndSeek {
    fn present(&self, _: Medium, _: &Watch) -> Fallible<Presentation<'_>> {
        let table = Block::whole_table(by_box("prize", &self.prizes)?);
        Ok(Presentation::from(table).with_headline(self.describe()))
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        Ok(None)
    }
}

fn by_box(heading: &str, numbers: &[f64]) -> Fallible<Table> {
    let row =
        |(at, number): (usize, &f64)| Ok(vec![box_name(at).as_str().into(), (*number).into()]);
    Table::new(["box", heading])?.with_rows(numbers.iter().enumerate().map(row))
}

fn box_name(at: usize) -> String {
    format!("box {at}")
}

impl Savable for HideAndSeek {
    fn json(&self) -> Option<serde_json::Value> {
        None
    }

    fn save(self: Arc<Self>, file: GameFile, context: &mut Context) -> Fallible<String> {
        match file.format {
            Some(GameFormat::Script) => self.strategic_form()?.save(file, context),
            Some(GameFormat::Json | GameFormat::Gambit) | None => {
                Err(Fault::new("hide and seek is saved as `.stk`"))
            }
        }
    }

    fn snapshot(&self) -> Fallible<GameSnapshot> {
        Err(unsupported("pickles"))
    }
}

/// A commitment in hide and seek.
struct Search {
    game: Arc<HideAndSeek>,
    strategy: Vec<f64>,
}

impl Search {
    /// The leader's expected prize if the follower hides in this box.
    fn risk(&self, at: usize) -> f64 {
        self.strategy[at] * self.game.prizes[at]
    }

    fn response(&self) -> usize {
        let boxes = 0..self.strategy.len();
        boxes
            .min_by(|&a, &b| self.risk(a).total_cmp(&self.risk(b)))
            .unwrap()
    }
}

impl FieldTable for Search {
    const FIELDS: &'static [Field<Self>] = &[
        Field::new("leader_utility", |this, _| {
            Ok(this.risk(this.response()).into())
        }),
        Field::new("strategy", |this, _| Value::reals(this.strategy.clone())),
        Field::new("response", |this, _| {
            Ok(box_name(this.response()).as_str().into())
        }),
    ];
}

impl Solution for Search {
    fn precision(&self) -> Precision {
        Precision::Float
    }

    fn gap(&self) -> Option<Gap> {
        None
    }

    fn holds_code(&self) -> bool {
        false
    }

    fn sample(&self, _: usize, _: &mut Stream, _: &Watch) -> Fallible<Option<Value>> {
        Err(unsupported("samples"))
    }

    fn hint_for_missing(&self, field: &str) -> Option<&'static str> {
        (field == "follower_utility").then_some("the follower loses what the leader wins")
    }
}

impl Presentable for Search {
    fn present(&self, medium: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        if let Medium::Data = medium {
            return Ok(Block::whole_table(by_box("probability", &self.strategy)?).into());
        }
        let entry = |(at, weight): (usize, &f64)| (box_name(at), Number::Float(*weight));
        let mix = NamedMix {
            field: "strategy",
            entries: self.strategy.iter().enumerate().map(entry).collect(),
        };
        Ok(Summary::of(self, medium)
            .with_mix(mix)
            .finish(watch)?
            .into())
    }

    fn chart(&self, _: ChartOptions, _: &Watch) -> Fallible<Option<Chart>> {
        let table = by_box("probability", &self.strategy)?;
        Ok(Some(Chart::Bars {
            table,
            heights: None,
        }))
    }
}

/// The scripts here do not recurse, so they are allowed little of the stack.
static HOST: MemoryHost = MemoryHost::new(|| Duration::ZERO, 13 << 20);

/// Starts a session in which `g` is hide and seek with the prizes 1, 2 and 2.
fn session() -> Session {
    let mut session = session_on(&HOST, None);
    let prizes = vec![1.0, 2.0, 2.0];
    bind_in(
        &mut session,
        "g",
        Value::Game(Arc::new(HideAndSeek { prizes })),
    );
    session
}

fn json(script: &str) -> Vec<String> {
    let shown = session().run(script).unwrap();
    shown.iter().map(|output| output.json().into()).collect()
}

fn error(script: &str) -> String {
    session().run(script).unwrap_err().to_string()
}

fn saved(path: &str) -> String {
    let mut text = String::new();
    let mut file = HOST.open(Path::new(path)).unwrap();
    file.reader.read_to_string(&mut text).unwrap();
    text
}

#[test]
fn it_is_solved_by_its_own_method() {
    assert_eq!(
        json("solve(g)"),
        [r#"{"leader_utility":0.5,"strategy":[0.5,0.25,0.25],"response":"box 0"}"#]
    );
    assert_eq!(json("maximin(g).strategy"), ["[0.5,0.25,0.25]"]);
    // The linear programs agree, and the built-ins for matrices take it too.
    assert_eq!(json("solve(expand(g)).strategy"), ["[0.5,0.25,0.25]"]);
    assert_eq!(json("len(nash(g))"), ["1"]);
}

#[test]
fn it_responds() {
    assert_eq!(
        json("let r = respond(g, [0.5, 0.375, 0.125])\nr.response\nr.leader_utility"),
        [r#""box 2""#, "0.25"]
    );
}

#[test]
fn it_is_shown() {
    let shown = session().run("g\n[g]\nsolve(g)").unwrap();
    let texts: Vec<String> = shown.iter().map(ToString::to_string).collect();
    insta::assert_snapshot!(texts.join("\n"));
}

#[test]
fn it_is_saved_and_drawn() {
    let script = r#"save(g, "g.stk")
        solve(load("g.stk")).strategy
        save(g, "g.md")
        save(solve(g), "s.csv")
        save(solve(g), "s.tex")
        plot(solve(g), to: "s.svg")"#;
    assert_eq!(json(script)[0], "[0.5,0.25,0.25]");
    assert_eq!(
        saved("s.csv"),
        "box,probability\nbox 0,0.5\nbox 1,0.25\nbox 2,0.25\n"
    );
    insta::assert_snapshot!(["g.md", "s.tex"].map(saved).concat());
    assert!(saved("s.svg").contains("box 2"));
}

#[test]
fn its_refusals_reach_the_user() {
    let scripts = [
        "solve(g, logit: 2)",
        "solve(g, exact: true)",
        "solve(g, points: 5)",
        "respond(g, [1, 0])",
        "solve(g).follower_utility",
        r#"save(g, "g.nfg")"#,
    ];
    insta::assert_snapshot!(scripts.map(error).join("\n"));
}
