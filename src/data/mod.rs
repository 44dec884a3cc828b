//! The data layer: values (`value`), their forms in files (`formats`) and their
//! forms on screens, in documents and in plots (`render`). Nothing here knows
//! of the grammar.

pub mod formats;
pub mod render;
pub mod value;
