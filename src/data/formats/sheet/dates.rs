//! Turns a workbook's dates and times into texts, in ISO 8601's form. A
//! workbook may store them as numbers, but a label needs its text.

use calamine::{ExcelDateTime, ExcelDateTimeType};

use super::cell::Cell;

/// The serial number of 31 December 9999, the last date that Excel shows.
const LAST_DAY: f64 = 2_958_465.0;
const SECONDS_PER_DAY: u64 = 86_400;

/// Returns a time such as `08:30`, with its seconds only if it has any.
fn clock(seconds: u64) -> String {
    let text = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds.is_multiple_of(60) {
        text
    } else {
        format!("{text}:{:02}", seconds % 60)
    }
}

/// Converts a date, a time or a duration that Excel stores as a number of days.
pub fn of_serial(moment: &ExcelDateTime) -> Cell<'static> {
    let days = moment.as_f64();
    if !(0.0..=LAST_DAY).contains(&days) {
        // A spreadsheet shows `###` for a date that is out of range.
        return Cell::Text("###".into());
    }
    let seconds = (days * SECONDS_PER_DAY as f64).round() as u64;
    if moment.is_duration() || days < 1.0 {
        return Cell::Text(clock(seconds).into());
    }
    // The rounding may have passed midnight. Only the date shows from which
    // year the workbook counts its days.
    let at = |days, is_1904| {
        ExcelDateTime::new(days, ExcelDateTimeType::DateTime, is_1904).to_ymd_hms_milli()
    };
    let is_1904 = at(days, false) != moment.to_ymd_hms_milli();
    let (year, month, day, ..) = at((seconds / SECONDS_PER_DAY) as f64, is_1904);
    let date = format!("{year:04}-{month:02}-{day:02}");
    Cell::Date(if seconds.is_multiple_of(SECONDS_PER_DAY) {
        date
    } else {
        format!("{date} {}", clock(seconds % SECONDS_PER_DAY))
    })
}

/// Converts a date or a time such as `2024-01-02T08:30:00`, and drops a time of
/// midnight from a date, or seconds that are zero.
pub fn of_iso(moment: &str) -> Cell<'static> {
    let short = |time: &str| {
        time.strip_suffix(":00")
            .filter(|rest| rest.contains(':'))
            .unwrap_or(time)
            .to_owned()
    };
    match moment.split_once('T') {
        Some((date, "00:00:00")) => Cell::Date(date.into()),
        Some((date, time)) => Cell::Date(format!("{date} {}", short(time))),
        None if moment.contains(':') => Cell::Text(short(moment).into()),
        None => Cell::Date(moment.into()),
    }
}

/// Converts a duration such as `PT08H30M00S`, which is how `.ods` stores a time
/// of day.
pub fn of_iso_duration(duration: &str) -> Cell<'static> {
    let parts = duration
        .trim_start_matches("PT")
        .split_terminator(['H', 'M', 'S'])
        .map(|part| part.parse::<u32>().ok());
    Cell::Text(match parts.collect::<Option<Vec<_>>>().as_deref() {
        Some(&[hours, minutes, seconds]) => {
            clock(3600 * u64::from(hours) + 60 * u64::from(minutes) + u64::from(seconds)).into()
        }
        _ => duration.to_owned().into(),
    })
}
