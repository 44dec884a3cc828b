//! Seeded games of every awkward kind, for the property tests.

use dashu_base::Abs;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::base::stream::{Stream, StreamKey};
use crate::theory::game::{Actions, Distribution, FOLLOWER, Game, Goal, LEADER, Payoffs, Player};
use crate::theory::lp::Mix;
use crate::theory::number::{Number, nearest_float};

/// Configures a property test to run the same `cases` every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2024),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A family of test games, each awkward for solvers in its own way.
#[derive(Debug, Clone, Copy)]
pub enum GameFamily {
    /// Uniform floats, which have no ties.
    Generic,
    /// Whole payoffs from 0 to 2, so that ties abound.
    Tied,
    /// Repeated rows, and repeated columns for the follower.
    Duplicated,
    /// Small whole payoffs, some of them moved by 1e-12 or less.
    NearTied,
    /// Payoffs with an extreme scale or offset.
    Scaled,
    /// Small whole payoffs, with a penalty of 1e12 in about one cell in eight.
    Penalised,
    OneRow,
    OneColumn,
}

pub const KINDS: [GameFamily; 8] = [
    GameFamily::Generic,
    GameFamily::Tied,
    GameFamily::Duplicated,
    GameFamily::NearTied,
    GameFamily::Scaled,
    GameFamily::Penalised,
    GameFamily::OneRow,
    GameFamily::OneColumn,
];

pub fn stream(seed: u64) -> Stream {
    Stream::new(StreamKey::of_seed(seed, 0))
}

/// Makes a game with these numbers of actions, from `payoff(player, cell)`.
pub fn game_of(sizes: &[usize], mut payoff: impl FnMut(usize, usize) -> Number) -> Game {
    let cells: usize = sizes.iter().product();
    let players = sizes.iter().enumerate().map(|(player, &size)| Player {
        name: None,
        actions: Actions::Numbered(size),
        payoffs: Payoffs::new((0..cells).map(|cell| payoff(player, cell)).collect()).unwrap(),
    });
    Game::new(players.collect()).unwrap()
}

/// Draws a game of at most `most` actions a side, in which both players
/// maximise.
pub fn plain_game(kind: GameFamily, most: usize, stream: &mut Stream) -> Game {
    let rows = if matches!(kind, GameFamily::OneRow) {
        1
    } else {
        1 + stream.position(most)
    };
    let columns = if matches!(kind, GameFamily::OneColumn) {
        1
    } else {
        1 + stream.position(most)
    };
    sized_game(kind, rows, columns, stream)
}

pub fn sized_game(kind: GameFamily, rows: usize, columns: usize, stream: &mut Stream) -> Game {
    let number = |text: &str| Number::parse(text).unwrap();
    let base = Game::random(rows, columns, Distribution::UNIT, stream).unwrap();
    let copies =
        [rows, columns].map(|size| (0..size).map(|_| stream.position(size)).collect::<Vec<_>>());
    let scales = [0, 1].map(|_| number(["1e-30", "1e-9", "1", "1e9", "1e12"][stream.position(5)]));
    let offsets = [0, 1].map(|_| number(["0", "0", "-1", "1e9", "1e12"][stream.position(5)]));
    let keeps_floats = stream.position(2) == 0;
    if matches!(kind, GameFamily::Generic) {
        return base;
    }
    game_of(&[rows, columns], |player, cell| {
        let draw = base.payoffs(player).number(cell);
        match kind {
            GameFamily::Tied | GameFamily::OneRow | GameFamily::OneColumn | GameFamily::Generic => {
                Number::integer(stream.integer(0, 2))
            }
            GameFamily::Duplicated => {
                let column = if player == FOLLOWER {
                    copies[1][cell % columns]
                } else {
                    cell % columns
                };
                base.payoffs(player)
                    .number(copies[0][cell / columns] * columns + column)
            }
            GameFamily::NearTied => {
                let nudge = number(["0", "0", "1e-12", "-1e-12", "1e-25"][stream.position(5)]);
                Number::integer(stream.integer(0, 3)).plus(&nudge).unwrap()
            }
            GameFamily::Penalised => Number::integer(if stream.position(8) == 0 {
                -1_000_000_000_000
            } else {
                stream.integer(0, 9)
            }),
            GameFamily::Scaled => {
                let draw = if keeps_floats {
                    draw
                } else {
                    draw.to_places(4).unwrap()
                };
                draw.times(&scales[player])
                    .unwrap()
                    .plus(&offsets[player])
                    .unwrap()
            }
        }
    })
}

/// Gives the follower 7 less a third of the leader's payoff, plus `noise` times
/// its own. In floats that is rounded, so the game is never quite constant-sum.
pub fn opposed(game: &Game, noise: &str) -> Game {
    let [third, seven, noise] = ["1/3", "7", noise].map(|text| Number::parse(text).unwrap());
    game_of(game.shape().sizes(), |player, cell| {
        let [ours, theirs] = [LEADER, FOLLOWER].map(|each| game.payoffs(each).number(cell));
        let rest = seven.minus(&ours.times(&third).unwrap()).unwrap();
        match player {
            LEADER => ours,
            _ => rest.plus(&theirs.times(&noise).unwrap()).unwrap(),
        }
    })
}

/// Draws a game of this size. Successive seeds go through the first six kinds,
/// at each of several degrees of opposition from constant-sum to independent,
/// and then with a satisficing follower.
pub fn large_game(seed: u64, rows: usize, columns: usize) -> Game {
    let (stream, kinds) = (&mut stream(seed), 6);
    let game = sized_game(KINDS[seed as usize % kinds], rows, columns, stream);
    match ["0", "1e-13", "0.001", "0.05", "free", "satisficing"][seed as usize / kinds % 6] {
        "free" => game,
        "satisficing" => satisficing(opposed(&game, "0"), FOLLOWER, stream),
        noise => opposed(&game, noise),
    }
}

/// Makes the player satisficing, at one of its own payoffs.
pub fn satisficing(game: Game, player: usize, stream: &mut Stream) -> Game {
    let threshold = game
        .payoffs(player)
        .number(stream.position(game.shape().cells()));
    game.with_goal(player, Goal::Threshold(threshold))
}

/// Draws a game whose kind cycles with the seed. The follower is satisficing in
/// a third of the games, and the leader in a tenth.
pub fn mixed_game(seed: u64, most: usize) -> Game {
    let stream = &mut stream(seed);
    let mut game = plain_game(KINDS[seed as usize % KINDS.len()], most, stream);
    for (player, odds) in [(FOLLOWER, 3), (LEADER, 10)] {
        if stream.position(odds) == 0 {
            game = satisficing(game, player, stream);
        }
    }
    game
}

/// Returns the error that the manual's promise of accuracy allows: 1e-9 of the
/// mean size of the payoffs played, or of their range if that is less.
pub fn allowed_error(game: &Game, player: usize, joint: &Mix) -> f64 {
    let raw_objective = |cell| game.raw_objective(player, cell).to_rational();
    let raw_objectives = || (0..game.shape().cells()).map(raw_objective);
    let range = raw_objectives().max().unwrap() - raw_objectives().min().unwrap();
    1e-9 * nearest_float(
        &joint
            .exact_expectation(|cell| raw_objective(cell).abs())
            .min(range),
    )
}

/// Returns a proptest strategy for the games of [`mixed_game`].
pub fn games(most: usize) -> impl Strategy<Value = Game> {
    any::<u64>().prop_map(move |seed| mixed_game(seed, most))
}
