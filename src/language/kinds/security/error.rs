//! Words what is wrong with a security game, in a script or in a file.

use crate::data::formats::FileProblem;
use crate::data::value::Fault;
use crate::theory::security::SecurityError;

impl From<SecurityError> for Fault {
    fn from(error: SecurityError) -> Self {
        let hint = match error {
            SecurityError::HurtsDefender { .. } | SecurityError::HelpsAttacker { .. } => {
                "are the two columns swapped? Each player's payoffs are gains, so write a loss \
                 with a minus"
            }
            SecurityError::RepeatedTarget { .. } => {
                "rename or remove one of them; to keep 1.10 apart from 1.1, put names in quotes"
            }
            SecurityError::DifferentTargets { .. } => {
                "give every type the same rows; `sort(t, by: \"target\")` puts them in one order"
            }
            SecurityError::DifferentResources(..) => "give each game the same `resources`",
            SecurityError::NoTargets => "give a row for each target",
            SecurityError::PayoffTooLarge { .. } | SecurityError::Game(_) => {
                return Self::new(error);
            }
        };
        Self::new(error).hint(hint)
    }
}

impl From<SecurityError> for FileProblem {
    fn from(error: SecurityError) -> Self {
        Self::InvalidGame(Box::new(error))
    }
}
