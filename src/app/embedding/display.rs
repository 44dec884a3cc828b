//! Renders values, plots and faults for the other language to show.

use std::any::Any;
use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::data::formats;
use crate::data::render::plot::{Figure, image};
use crate::data::render::{self, Format, Screen, Severity, page};
use crate::data::value::{
    Cause, Context, Emission, Environment, Fallible, Fault, FaultKind, Picture, Value,
};

/// Values are rendered as text this many columns wide.
const WIDTH: usize = 100;
/// Plots are rendered as text this many columns wide.
const PLOT_WIDTH: usize = 80;

pub fn text(value: &Value, context: &Context) -> Fallible<String> {
    let page = render::value(value, Format::Table, WIDTH, &context.environment.watch)?;
    Ok(page.text.trim_end_matches('\n').to_owned())
}

pub fn html(value: &Value, context: &Context) -> Fallible<Option<String>> {
    page::html::write(value, &context.environment.watch)
}

/// Writes a value as `--format json` does, so that the two always agree.
pub fn json(value: &Value, context: &Context) -> Fallible<String> {
    Ok(formats::json::of_value(value, &context.environment.watch)?.to_string())
}

/// A plot that a run showed, which can be drawn as text or as an image.
#[derive(Clone)]
pub struct Plot(pub(super) Arc<dyn Picture>);

impl Plot {
    pub fn text(&self) -> String {
        self.0.text(PLOT_WIDTH, false).trim_end().to_owned()
    }

    pub fn image(&self, format: image::ImageFormat, context: &mut Context) -> Fallible<Vec<u8>> {
        let figure = (&*self.0 as &dyn Any).downcast_ref::<Figure>();
        let figure = figure.ok_or_else(|| Fault::new("this plot has no image"))?;
        let image = image::draw(figure, format, &context.environment.watch)?;
        for warning in image.warnings {
            context.emit(Emission::Warning(warning))?;
        }
        Ok(image.bytes)
    }
}

/// A fault that has been rendered. That is done at once, while the scripts that
/// its spans point into still exist.
#[derive(Debug)]
pub struct RenderedFault {
    pub kind: FaultKind,
    pub report: String,
    pub cause: Option<Cause>,
}

impl RenderedFault {
    pub(super) fn new(fault: &Fault, environment: Option<&Environment>) -> Self {
        Self {
            kind: fault.kind(),
            report: report(fault.diagnostic(), environment),
            cause: fault.cause().cloned(),
        }
    }
}

impl From<Fault> for RenderedFault {
    fn from(fault: Fault) -> Self {
        Self::new(&fault, None)
    }
}

/// Renders a diagnostic without a leading "error:" or "warning:", since the
/// other language has its own words for those.
pub(super) fn report(diagnostic: &Diagnostic, environment: Option<&Environment>) -> String {
    let text = render::diagnostic(diagnostic, Severity::Error, environment, Screen::default());
    text.strip_prefix("error:")
        .unwrap_or(&text)
        .trim()
        .to_owned()
}
