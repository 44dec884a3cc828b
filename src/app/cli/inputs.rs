//! Turns the paths and the code on the command line into a list of scripts.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::arguments::Scripts;
use crate::app::session::Input;
use crate::base::host;
use crate::base::words::nearest;
use crate::data::formats::{self, FileError};
use crate::data::value::{Fallible, Fault};

/// Messages call standard input by this name.
const STANDARD_INPUT: &str = "<stdin>";

/// Returns the scripts that the paths name, in order. All the code given with
/// `-e` makes one more script, which comes last.
pub fn gather(scripts: &Scripts) -> Fallible<Vec<Input>> {
    let mut inputs = Vec::new();
    for path in &scripts.paths {
        if path == Path::new("-") {
            inputs.push(standard_input()?);
        } else if path.is_dir() {
            let files = scripts_below(path)?;
            if files.is_empty() {
                return Err(Fault::new(format!(
                    "there is no `.stk` script in {} or below it",
                    path.display()
                )));
            }
            inputs.extend(files.into_iter().map(Input::File));
        } else {
            check_script(path)?;
            inputs.push(Input::File(path.clone()));
        }
    }
    inputs
        .extend((!scripts.code.is_empty()).then(|| Input::text("<-e>", &scripts.code.join("\n"))));
    Ok(inputs)
}

/// Returns `inputs`, or standard input as the one script if there are none. It
/// fails rather than wait for a person to type a script.
pub fn or_standard_input(inputs: Vec<Input>) -> Fallible<Vec<Input>> {
    match inputs.is_empty() {
        true if io::stdin().is_terminal() => Err(no_script()),
        true => Ok(vec![standard_input()?]),
        false => Ok(inputs),
    }
}

pub fn no_script() -> Fault {
    Fault::new("no script was given").hint("name a `.stk` file or a folder, or give code with `-e`")
}

fn standard_input() -> Fallible<Input> {
    let name = Path::new(STANDARD_INPUT);
    let text = formats::decode(formats::read_all(io::stdin(), name)?, None)
        .map_err(|problem| problem.in_file(name))?;
    Ok(Input::text(STANDARD_INPUT, &text))
}

/// Checks that `path` exists and is not a data file. A missing path may be a
/// misspelt subcommand, which the hint then names.
fn check_script(path: &Path) -> Fallible<()> {
    if let Err(error) = path.metadata() {
        let is_missing = error.kind() == io::ErrorKind::NotFound;
        let fault = Fault::from(FileError::unreadable(path, error, host::standard()));
        let command = nearest(&path.to_string_lossy(), ["run", "test", "check", "solve"])
            .filter(|_| is_missing);
        return Err(command.map_or(fault.clone(), |command| {
            fault.hint(format!("did you mean `stk {command}`?"))
        }));
    }
    match formats::extension(path).as_str() {
        "nfg" | "efg" | "json" | "csv" | "tsv" | "xlsx" => {
            Err(
                Fault::new(format!("{} is not a script", path.display())).hint(format!(
                    "for a game file, use `stk solve {}`",
                    path.display()
                )),
            )
        }
        _ => Ok(()),
    }
}

/// Returns the `.stk` files in and below `folder`, sorted. Hidden entries are
/// passed over, and so are links to folders, which could loop.
fn scripts_below(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let (mut scripts, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = folder
            .read_dir()
            .and_then(Iterator::collect::<io::Result<Vec<_>>>)
            .map_err(|error| FileError::unreadable(&folder, error, host::standard()))?;
        for path in entries
            .iter()
            .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
            .map(|entry| entry.path())
        {
            if path.is_dir() {
                folders.extend((!path.is_symlink()).then_some(path));
            } else if formats::extension(&path) == "stk" {
                scripts.push(path);
            }
        }
    }
    scripts.sort();
    Ok(scripts)
}
