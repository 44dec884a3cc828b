//! Writes the verdicts of `stk test` as JUnit XML.

use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::verdict::{ScriptFailure, Verdict};
use crate::data::render::printable;
use crate::data::value::{Fallible, Fault, FaultKind};

type Xml = Writer<Vec<u8>>;

pub fn report(verdicts: &[Verdict]) -> Fallible<Vec<u8>> {
    let count = |wanted| {
        verdicts
            .iter()
            .flat_map(|verdict| &verdict.failure)
            .filter(|failure| element_name(failure) == wanted)
            .count()
            .to_string()
    };
    let (tests, failures, errors) = (verdicts.len().to_string(), count("failure"), count("error"));
    let time = seconds(verdicts.iter().map(|verdict| verdict.time).sum());
    let totals = [
        ("name", "stk"),
        ("tests", &tests),
        ("failures", &failures),
        ("errors", &errors),
        ("time", &time),
    ];
    let cases = |xml: &mut Xml| verdicts.iter().try_for_each(|verdict| case(xml, verdict));
    let suite = |xml: &mut Xml| {
        xml.create_element("testsuite")
            .with_attributes(totals)
            .write_inner_content(cases)
            .map(drop)
    };
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))
        .map_err(Fault::new)?;
    xml.create_element("testsuites")
        .with_attributes(totals)
        .write_inner_content(suite)
        .map_err(Fault::new)?;
    Ok([xml.into_inner(), b"\n".to_vec()].concat())
}

fn case(xml: &mut Xml, verdict: &Verdict) -> std::io::Result<()> {
    let (name, time) = (printable(&verdict.name), seconds(verdict.time));
    let case = xml.create_element("testcase").with_attributes([
        ("name", name.as_str()),
        ("classname", "stk"),
        ("time", &time),
    ]);
    let Some(failure) = &verdict.failure else {
        return case.write_empty().map(drop);
    };
    let (message, report) = (
        printable(&failure.fault.diagnostic().message),
        printable(&failure.report),
    );
    let detail = |xml: &mut Xml| {
        xml.create_element(element_name(failure))
            .with_attribute(("message", message.as_str()))
            .write_text_content(BytesText::new(&report))
            .map(drop)
    };
    case.write_inner_content(detail).map(drop)
}

/// Returns the name of the element for a failure. JUnit calls a failed
/// assertion a `failure`, and anything else an `error`.
fn element_name(failure: &ScriptFailure) -> &'static str {
    if failure.fault.kind() == FaultKind::FailedAssertion {
        "failure"
    } else {
        "error"
    }
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}
