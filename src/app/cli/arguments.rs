//! Declares the command line's arguments for `clap`. The doc comments on the
//! structs, variants and fields here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use strum::VariantNames;

use crate::data::render::Format;
use crate::theory::number::Number;

/// `--jobs` accepts at most this many threads.
const MOST_JOBS: i64 = 1024;
/// `--memory` counts in decimal gigabytes.
const BYTES_PER_GIGABYTE: f64 = 1e9;
const EXAMPLES: &str = "\
Examples:
  stk                                   start the REPL
  stk model.stk --set t=0.8             run a script, overriding its `param t`
  stk -e 'solve(random(3, 3))'          run one line
  stk run sweep.stk --format csv        write the results as CSV
  stk solve game.nfg --threshold 1/2    solve a game file
  stk solve targets.csv --resources 3   cover targets with three guards
  stk test scripts --junit report.xml   run every script in a folder, for CI

Exit status: 0 success, 1 a failed assert (or any failed script under `test`), 2 any other error, \
                        130 interrupted.";

/// Solves leader-follower (Stackelberg) games, and runs experiments on them.
#[derive(Parser)]
#[command(name = "stk", version, after_help = EXAMPLES, override_usage = "stk [OPTIONS] [PATH]...\n       stk [OPTIONS] <COMMAND>")]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,

    #[command(flatten)]
    pub scripts: Scripts,

    #[command(flatten)]
    pub flags: Flags,

    /// Serve an editor, by the Language Server Protocol
    #[arg(long, conflicts_with_all = ["paths", "code", "interactive"])]
    pub lsp: bool,

    /// Some editors add this to a server's arguments.
    #[arg(long, hide = true, requires = "lsp")]
    pub stdio: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run scripts, each in a fresh state, stopping at the first failure
    Run(Scripts),
    /// Run every script, go on after failures, and count them
    Test {
        #[command(flatten)]
        scripts: Scripts,
        /// Also write a JUnit XML report
        #[arg(long, value_name = "FILE")]
        junit: Option<PathBuf>,
    },
    /// Check syntax, names and options without running
    Check(Scripts),
    /// Solve a game file: .nfg, .json, .stk, lrsnash's or GAMUT's, a sheet with
    /// two payoffs a cell, or a table of targets
    Solve(Solve),
}

#[derive(Args)]
pub struct Scripts {
    /// A .stk or .rhai file, a folder (every .stk below it), or - for standard
    /// input
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Run this code
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "CODE",
        allow_hyphen_values = true
    )]
    pub code: Vec<String>,
}

#[derive(Args)]
pub struct Solve {
    pub file: PathBuf,
    /// Read the file as a table of targets, of which N can be covered at once
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = resources, conflicts_with = "labels")]
    pub resources: Option<usize>,
    /// Make the follower seek a payoff of at least T
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub threshold: Option<String>,
    /// What several followers play among themselves: correlated or pure_nash
    #[arg(long, value_name = "KIND")]
    pub equilibrium: Option<String>,
    /// The workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Whether a row of column names comes first
    #[arg(long, value_name = "BOOL")]
    pub header: Option<bool>,
    /// Whether a column of row names comes first
    #[arg(long, value_name = "BOOL")]
    pub labels: Option<bool>,
    /// The character between cells
    #[arg(long, value_name = "CHAR")]
    pub delimiter: Option<String>,
    /// The decimal mark: . or ,
    #[arg(long, value_name = "CHAR")]
    pub decimal: Option<String>,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

#[derive(Args)]
pub struct Flags {
    /// How values are written
    #[arg(long, global = true, default_value_t, value_parser = format_parser())]
    pub format: Format,
    /// Mixed into every seed, for a fresh replication
    #[arg(
        long,
        global = true,
        value_name = "N",
        default_value_t = 0,
        hide_default_value = true
    )]
    pub seed: u64,
    /// Threads for experiments and large solves; the results do not depend on
    /// it [default: one a core]
    #[arg(short, long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_JOBS))]
    pub jobs: Option<u16>,
    /// Override a `param`; VALUE is an expression, or else a text
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// Where `save` and `plot` write [default: here; under `test`, a temporary
    /// folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Stop any script that runs longer than this
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop any script that needs more memory than this [default: half of the
    /// machine's]
    #[arg(long, global = true, value_name = "GB", value_parser = gigabytes)]
    pub memory: Option<u64>,
    /// No progress, warnings or notes; under `test`, only failures and the
    /// count
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Stay in the REPL afterwards
    #[arg(short, long, global = true)]
    pub interactive: bool,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().into(), value.into()))
}

fn resources(text: &str) -> Result<usize, &'static str> {
    let whole = Number::parse(text.trim())
        .ok()
        .and_then(|number| number.to_i64());
    whole
        .and_then(|whole| usize::try_from(whole).ok())
        .ok_or("give a whole number from 0 up")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds| seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a positive number of seconds")
}

/// Parses a number of gigabytes, and returns it in bytes.
fn gigabytes(text: &str) -> Result<u64, &'static str> {
    let bytes = text
        .parse()
        .ok()
        .map(|gigabytes: f64| (gigabytes * BYTES_PER_GIGABYTE) as u64);
    bytes
        .filter(|&bytes| bytes > 0)
        .ok_or("give a positive number of gigabytes")
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::VARIANTS).try_map(|name| name.parse::<Format>())
}
