//! A built-in's parameters. One declaration gives the name, the type, any
//! choices, the default and the help:
//!
//! ```text
//! const ROUNDS: Parameter<Defaulted<Owned<usize>>> =
//!     Parameter::named("rounds", COUNT, "{default} by default.").or(10_000);
//! let rounds: usize = arguments.get(&ROUNDS)?;
//! ```
//!
//! A *reader*, such as `COUNT`, checks an argument and converts it to a Rust
//! type. An *option* is a parameter that may be left out. A *choice* is one of
//! the fixed texts that some parameters take.

use crate::base::words::{listed, nearest};
use crate::data::value::{Fallible, Fault, Value};

/// A parameter of a built-in, with its reader `R`. The registry holds these as
/// `Parameter<dyn Accepts>`, while a built-in's body uses the declared type.
pub struct Parameter<R: ?Sized = dyn Accepts> {
    pub name: &'static str,
    pub presence: Presence,
    /// The help text, in which `{default}` stands for the default.
    help: &'static str,
    pub reader: R,
}

/// Whether a parameter needs an argument, and how that may be given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub enum Presence {
    Required,
    /// The argument may be given by position or by name, or left out.
    Optional,
    /// The argument may be given by name, or left out.
    Named,
    /// The parameter takes all the arguments of the call.
    Variadic,
}

/// The kind of value that a parameter takes, or a built-in gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
pub enum Type {
    Any,
    Truth,
    Integer,
    Number,
    Text,
    /// A text that names a file.
    Path,
    List,
    Record,
    Table,
    Game,
    Solution,
    Run,
    Function,
    /// One of the texts in [`Accepts::choices`].
    Choice,
    /// A learning rule: a choice, a function or a list of probabilities.
    Rule,
    Nothing,
    /// The built-in returns nothing, and draws a plot.
    Picture,
}

impl Type {
    /// Returns whether `value` is of this type. It serves to check a built-in's
    /// result against the type that the built-in declares.
    pub(super) fn includes(self, value: &Value) -> bool {
        match value {
            _ if self == Self::Any => true,
            Value::Nothing => matches!(self, Self::Nothing | Self::Picture),
            Value::Bool(_) => self == Self::Truth,
            Value::Number(number) if self == Self::Integer => number.as_count().is_some(),
            Value::Number(_) => self == Self::Number,
            Value::Text(_) => self == Self::Text,
            Value::List(_) => self == Self::List,
            Value::Record(_) => self == Self::Record,
            Value::Table(_) => self == Self::Table,
            Value::Game(_) => self == Self::Game,
            Value::Solution(_) => self == Self::Solution,
            Value::Run(_) => self == Self::Run,
            Value::Function(_) => self == Self::Function,
            Value::None | Value::Foreign(_) => false,
        }
    }
}

/// What help, completion and checks may know of a parameter without calling
/// anything.
pub trait Accepts: Sync {
    fn accepted_type(&self) -> Type;

    fn choices(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Returns whether `none` may be given, even if the argument may not be
    /// left out.
    fn takes_none(&self) -> bool {
        false
    }

    /// Returns the default as the help writes it.
    fn default_text(&self) -> Option<String> {
        None
    }
}

/// Turns an argument into what the built-in works with. An argument that was
/// left out is read as `none`.
pub trait Reader: Accepts {
    type Output<'a>;

    fn read<'a>(&self, value: &'a Value) -> Fallible<Self::Output<'a>>;
}

/// A reader whose parameter can have a default.
pub trait HasDefault: Reader {
    type Default: Copy + Sync;

    /// Returns the default as the built-in receives it.
    fn output<'a>(default: Self::Default) -> Self::Output<'a>;
    /// Returns the default as the help writes it.
    fn text(default: Self::Default) -> String;
}

/// A reader that gives `None` for `none`, and passes any other value to `R`.
#[derive(Clone, Copy)]
pub struct Optional<R>(R);

/// A reader that gives the default for `none`, and passes any other value to
/// `R`.
pub struct Defaulted<R: HasDefault> {
    reader: R,
    default: R::Default,
}

impl<R: Copy> Parameter<R> {
    pub const fn required(name: &'static str, reader: R) -> Self {
        Self {
            name,
            presence: Presence::Required,
            help: "",
            reader,
        }
    }

    pub const fn variadic(name: &'static str, reader: R) -> Self {
        Self {
            name,
            presence: Presence::Variadic,
            help: "",
            reader,
        }
    }

    /// Declares an option whose reader has a default of its own. The default of
    /// a list of choices is the first of them.
    pub const fn choice(name: &'static str, reader: R, help: &'static str) -> Self {
        Self {
            name,
            presence: Presence::Named,
            help,
            reader,
        }
    }

    /// Lets an option be given by position too.
    pub const fn or_by_position(self) -> Self {
        Self {
            presence: Presence::Optional,
            ..self
        }
    }
}

impl<R: Copy> Parameter<Optional<R>> {
    /// Declares an option that is given by name, and is read as `None` if it is
    /// left out.
    pub const fn named(name: &'static str, reader: R, help: &'static str) -> Self {
        Self {
            name,
            presence: Presence::Named,
            help,
            reader: Optional(reader),
        }
    }

    /// Declares a parameter that must be given, but may be `none`.
    pub const fn nullable(name: &'static str, reader: R) -> Self {
        Self::required(name, Optional(reader))
    }
}

impl<R: Copy + HasDefault> Parameter<Optional<R>> {
    /// Gives an option a default.
    pub const fn or(self, default: R::Default) -> Parameter<Defaulted<R>> {
        let Self {
            name,
            presence,
            help,
            reader: Optional(reader),
        } = self;
        Parameter {
            name,
            presence,
            help,
            reader: Defaulted { reader, default },
        }
    }
}

impl<R: Accepts + ?Sized> Parameter<R> {
    /// Returns the help text with the default filled in. It is empty for a
    /// parameter that the built-in's own help explains.
    pub fn help(&self) -> String {
        match self.reader.default_text() {
            Some(default) => self.help.replace("{default}", &default),
            None => self.help.to_owned(),
        }
    }

    pub fn has_choices(&self) -> bool {
        matches!(self.reader.accepted_type(), Type::Choice | Type::Rule)
    }

    /// Returns whether a value that was refused can only have been meant as a
    /// choice.
    pub fn wants_choice_for(&self, value: &Value) -> bool {
        match self.reader.accepted_type() {
            Type::Rule => matches!(value, Value::Text(_)),
            other => other == Type::Choice,
        }
    }

    /// Returns the error for a value that is none of the choices.
    #[cold]
    pub fn wrong_choice(&self, value: &Value) -> Fault {
        not_among(&self.reader.choices(), self.name, value)
    }
}

/// Makes the error for a `value` of the parameter `name` that is none of its
/// `choices`. As a method, this would be compiled for every type of reader.
fn not_among(choices: &[&str], name: &str, value: &Value) -> Fault {
    let near = value
        .as_text()
        .ok()
        .and_then(|text| nearest(text, choices.iter().copied()));
    let hint = match near {
        Some(near) => format!("did you mean \"{near}\"?"),
        None => {
            let quoted = choices.iter().map(|choice| format!("\"{choice}\""));
            format!("it takes {}", listed(quoted, "or"))
        }
    };
    Fault::new(format!("`{name}` cannot be {value}")).hint(hint)
}

impl<R: Accepts> Accepts for Optional<R> {
    fn accepted_type(&self) -> Type {
        self.0.accepted_type()
    }

    fn choices(&self) -> Vec<&'static str> {
        self.0.choices()
    }

    fn takes_none(&self) -> bool {
        true
    }
}

impl<R: Reader> Reader for Optional<R> {
    type Output<'a> = Option<R::Output<'a>>;

    #[inline]
    fn read<'a>(&self, value: &'a Value) -> Fallible<Self::Output<'a>> {
        if value.is_none() {
            Ok(None)
        } else {
            self.0.read(value).map(Some)
        }
    }
}

impl<R: HasDefault> Accepts for Defaulted<R> {
    fn accepted_type(&self) -> Type {
        self.reader.accepted_type()
    }

    fn default_text(&self) -> Option<String> {
        Some(R::text(self.default))
    }
}

impl<R: HasDefault> Reader for Defaulted<R> {
    type Output<'a> = R::Output<'a>;

    #[inline]
    fn read<'a>(&self, value: &'a Value) -> Fallible<Self::Output<'a>> {
        if value.is_none() {
            Ok(R::output(self.default))
        } else {
            self.reader.read(value)
        }
    }
}
