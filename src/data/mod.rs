//! Values, and their forms in files and on the screen. Nothing here knows of
//! the grammar.

pub mod formats;
pub mod render;
pub mod value;
