//! Characters by their LaTeX names. Each name works with no package, so the
//! tables serve both to read a label and to write LaTeX.

/// The symbols, by name. Where a character has several names, the first is the
/// one that is written.
#[rustfmt::skip]
const SYMBOLS: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ϵ'),
    ("varepsilon", 'ε'), ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'),
    ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'),
    ("pi", 'π'), ("varpi", 'ϖ'), ("rho", 'ρ'), ("varrho", 'ϱ'), ("sigma", 'σ'),
    ("varsigma", 'ς'), ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'ϕ'), ("varphi", 'φ'),
    ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("ell", 'ℓ'), ("infty", '∞'), ("partial", '∂'), ("nabla", '∇'), ("emptyset", '∅'),
    ("times", '×'), ("cdot", '·'), ("cdot", '⋅'), ("div", '÷'), ("pm", '±'), ("mp", '∓'),
    ("ast", '∗'), ("star", '⋆'), ("circ", '∘'), ("bullet", '•'), ("dagger", '†'),
    ("oplus", '⊕'), ("otimes", '⊗'), ("surd", '√'), ("sum", '∑'), ("prod", '∏'), ("int", '∫'),
    ("le", '≤'), ("leq", '≤'), ("ge", '≥'), ("geq", '≥'), ("ne", '≠'), ("neq", '≠'),
    ("ll", '≪'), ("gg", '≫'), ("approx", '≈'), ("sim", '∼'), ("simeq", '≃'), ("equiv", '≡'),
    ("propto", '∝'), ("prec", '≺'), ("succ", '≻'), ("perp", '⊥'), ("top", '⊤'), ("mid", '∣'),
    ("in", '∈'), ("notin", '∉'), ("subset", '⊂'), ("subseteq", '⊆'), ("supset", '⊃'),
    ("cup", '∪'), ("cap", '∩'), ("wedge", '∧'), ("vee", '∨'), ("neg", '¬'),
    ("forall", '∀'), ("exists", '∃'), ("langle", '⟨'), ("rangle", '⟩'), ("Vert", '‖'),
    ("lfloor", '⌊'), ("rfloor", '⌋'), ("lceil", '⌈'), ("rceil", '⌉'),
    ("to", '→'), ("rightarrow", '→'), ("leftarrow", '←'), ("leftrightarrow", '↔'),
    ("uparrow", '↑'), ("downarrow", '↓'), ("Rightarrow", '⇒'), ("Leftrightarrow", '⇔'),
    ("ldots", '…'), ("dots", '…'), ("cdots", '⋯'), ("vdots", '⋮'), ("prime", '′'),
];

/// The names of functions, which are set upright.
pub const FUNCTIONS: &[&str] = &[
    "log", "ln", "exp", "min", "max", "sup", "inf", "arg", "sin", "cos", "Pr",
];

pub struct Accent {
    /// The combining character.
    pub mark: char,
    /// The name of LaTeX's command for the accent in text.
    pub in_text: &'static str,
    /// The name of its command in a formula, if it has one.
    pub in_formula: Option<&'static str>,
}

const fn accent(mark: char, in_text: &'static str, in_formula: Option<&'static str>) -> Accent {
    Accent {
        mark,
        in_text,
        in_formula,
    }
}

pub const ACCENTS: &[Accent] = &[
    accent('\u{300}', "`", Some("grave")),
    accent('\u{301}', "'", Some("acute")),
    accent('\u{302}', "^", Some("hat")),
    accent('\u{303}', "~", Some("tilde")),
    accent('\u{304}', "=", Some("bar")),
    accent('\u{306}', "u", Some("breve")),
    accent('\u{307}', ".", Some("dot")),
    accent('\u{308}', "\"", Some("ddot")),
    accent('\u{30A}', "r", Some("mathring")),
    accent('\u{30B}', "H", None),
    accent('\u{30C}', "v", Some("check")),
    accent('\u{323}', "d", None),
    accent('\u{326}', "textcommabelow", None),
    accent('\u{327}', "c", None),
    // The ogonek is not in LaTeX's default encoding.
    accent('\u{328}', "UseTextAccent{T1}{\\k}", None),
    accent('\u{331}', "b", None),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    SYMBOLS.iter().map(|&(name, _)| name)
}

pub fn named(name: &str) -> Option<char> {
    SYMBOLS
        .iter()
        .find(|entry| entry.0 == name)
        .map(|entry| entry.1)
}

pub fn name_of(symbol: char) -> Option<&'static str> {
    SYMBOLS
        .iter()
        .find(|entry| entry.1 == symbol)
        .map(|entry| entry.0)
}
