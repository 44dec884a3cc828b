use std::sync::Arc;

use super::named;
use crate::base::source::Span;
use crate::base::watch::Watch;
use crate::data::value::{
    Block, Call, Callable, Console, Context, Emission, Fallible, Field, FieldTable, HasFields,
    Host, MatrixGame, Medium, Model, Presentation, Value,
};
use crate::theory::game::Goal;
use crate::theory::number::Number;
use crate::theory::testing;

struct Silence;

impl Console for Silence {
    fn emit(&self, _: Emission, _: &Host) -> Fallible<()> {
        Ok(())
    }
}

/// Calls a built-in as another language would: with values, and no script or
/// interpreter.
fn call(name: &str, argument: Value, options: &[(&str, Value)]) -> Fallible<Value> {
    let host = Host::new(Arc::new(Silence), Arc::default());
    let named_arguments = options
        .iter()
        .map(|(name, value)| (Arc::from(*name), value.clone()))
        .collect();
    let call = Call {
        named: named_arguments,
        ..Call::with(argument, Span::NOWHERE)
    };
    named(name)
        .unwrap()
        .call(call, &mut Context::new(Arc::new(host)))
}

/// A kind of game from outside: one guard, and targets that are all worth 1.
#[derive(PartialEq)]
struct Patrol {
    targets: usize,
}

impl FieldTable for Patrol {
    const FIELDS: &'static [Field<Self>] =
        &[Field::new("targets", |patrol, _| Ok(patrol.targets.into()))];
}

impl Model for Patrol {
    fn kind(&self) -> &'static str {
        "a patrol"
    }

    fn describe(&self) -> String {
        format!("patrol of {}", self.targets)
    }

    fn equals(&self, other: &dyn Model) -> bool {
        other.downcast() == Some(self)
    }

    fn fingerprint(&self, _: &mut dyn std::hash::Hasher) {}

    fn with_goal(&self, _: &str, _: Goal) -> Fallible<Value> {
        unreachable!()
    }

    fn present(&self, _: Medium, watch: &Watch) -> Fallible<Presentation<'_>> {
        Ok(Block::Fields(self.listed_fields(watch)?).into())
    }

    fn expand(self: Arc<Self>) -> Fallible<Arc<MatrixGame>> {
        let game = testing::game_of(&[self.targets; 2], |player, cell| {
            let is_caught = cell / self.targets == cell % self.targets;
            Number::integer((is_caught == (player == 0)).into())
        });
        Ok(Arc::new(MatrixGame::new(game)))
    }
}

#[test]
fn a_new_kind_of_game_needs_only_its_model() {
    let (patrol, watch) = (
        Value::Game(Arc::new(Patrol { targets: 3 })),
        &Default::default(),
    );
    let solution = call("solve", patrol.clone(), &[("exact", true.into())]).unwrap();
    assert_eq!(
        solution.field("leader_utility", watch).unwrap().to_string(),
        "1/3"
    );
    assert_eq!(
        call("nash", patrol.clone(), &[]).unwrap().to_string(),
        "table of 1 row"
    );
    let json = crate::data::formats::json::of_value(&patrol, watch).unwrap();
    assert_eq!(json.to_string(), r#"{"targets":3}"#);
    let refusal = call("solve", patrol, &[("ties", "pesimistic".into())])
        .err()
        .unwrap();
    assert_eq!(
        refusal.diagnostic().hint.as_deref(),
        Some("did you mean \"pessimistic\"?")
    );
}
