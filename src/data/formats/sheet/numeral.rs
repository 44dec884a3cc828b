//! Reads numbers as spreadsheets show them: with decimal commas, grouped
//! thousands, percentages and currencies.

use crate::theory::number::{Number, NumberError, is_minus};

fn is_group_space(character: char) -> bool {
    matches!(
        character,
        ' ' | '\u{A0}' | '\u{202F}' | '\u{2009}' | '\'' | '’'
    )
}

/// Reads a number or a fraction exactly. `decimal` is `.` or `,`; the other
/// mark may group thousands.
pub fn number(text: &str, decimal: char) -> Result<Number, NumberError> {
    let mark = decimal as u8;
    let is_plain = |byte: u8| {
        byte.is_ascii_digit() || byte == mark || matches!(byte, b'-' | b'+' | b'e' | b'E')
    };
    if !text.ends_with('-') && text.bytes().all(is_plain) {
        return if decimal == '.' {
            Number::parse(text)
        } else {
            Number::parse(&text.replace(',', "."))
        };
    }
    if let Some((top, bottom)) = text.split_once('/') {
        return formatted_number(top.trim(), decimal)?
            .over(&formatted_number(bottom.trim(), decimal)?);
    }
    formatted_number(text, decimal)
}

/// Reads a number that may have a currency, a percent sign, grouped thousands
/// or an accountant's sign.
fn formatted_number(text: &str, decimal: char) -> Result<Number, NumberError> {
    let is_currency = |c: char| matches!(c, '$' | '€' | '£' | '¥' | '₹');
    let is_padding = |c: char| is_currency(c) || c.is_whitespace();
    let has_currency = text.contains(is_currency);
    let text = text.trim_start_matches('\'').trim_matches(is_padding);
    // Accountants write zero as a dash and a loss in parentheses, and some
    // systems put the sign last.
    if has_currency && text.strip_prefix(is_minus) == Some("") {
        return Ok(Number::ZERO);
    }
    // With no currency, `(2,5)` is a pair.
    let bracketed = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .filter(|inner| has_currency || decimal == '.' || !inner.contains(decimal));
    let (mut is_negative, mut text) = (
        bracketed.is_some(),
        bracketed.unwrap_or(text).trim_matches(is_padding),
    );
    if let Some(rest) = text
        .strip_prefix(is_minus)
        .or_else(|| text.strip_suffix(is_minus))
        .filter(|_| !is_negative)
    {
        (is_negative, text) = (true, rest.trim_matches(is_padding));
    }
    let percent = text.strip_suffix('%').map(str::trim_end);
    let text = percent.unwrap_or(text).trim_start_matches('+');
    let (whole, fraction) = text
        .split_once(decimal)
        .map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole
        .split(|c| is_group_space(c) || matches!(c, '.' | ','))
        .collect();
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = |first: &str, rest: &[&str]| {
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && is_digits(first)
            && rest.iter().all(|g| g.len() == 3 && is_digits(g))
    };
    if text.starts_with(is_minus)
        || text.contains(['_', '/'])
        || groups.len() > 1 && !is_grouped(groups[0], &groups[1..])
    {
        return Err(NumberError::Malformed);
    }
    let size = Number::parse(
        &[groups.concat().as_str()]
            .into_iter()
            .chain(fraction)
            .collect::<Vec<_>>()
            .join("."),
    )?;
    let size = if percent.is_some() {
        size.over(&Number::integer(100))?
    } else {
        size
    };
    Ok(if is_negative { size.negated() } else { size })
}

/// Reads a cell's `count` payoffs, 1 or 2, into `out`.
pub fn payoffs(
    text: &str,
    decimal: char,
    count: usize,
    out: &mut Vec<Number>,
) -> Result<(), NumberError> {
    if count == 1 {
        out.push(number(text, decimal)?);
        return Ok(());
    }
    let inner = text
        .trim_start_matches(['\'', '(', '['])
        .trim_end_matches([')', ']'])
        .trim();
    let split = |separator: &str| {
        inner
            .split_once(separator)
            .filter(|(_, rest)| !rest.contains(separator))
    };
    let comma = if decimal == '.' { "," } else { ", " };
    let halves = [";", "|", ", ", comma, " / ", " "]
        .into_iter()
        .find_map(split)
        .ok_or(NumberError::Malformed)?;
    // Without brackets, `4,031` and `4 031` are thousands.
    if inner.len() == text.len()
        && halves.1.len() == 3
        && halves.1.starts_with('0')
        && halves.1.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Err(NumberError::Malformed);
    }
    out.extend([
        number(halves.0.trim(), decimal)?,
        number(halves.1.trim(), decimal)?,
    ]);
    Ok(())
}

/// Whether the cell is payoffs under either decimal mark, even ones too large
/// or divided by zero.
pub fn looks_numeric(text: &str, count: usize) -> bool {
    ['.', ','].into_iter().any(|decimal| {
        payoffs(text, decimal, count, &mut Vec::new()) != Err(NumberError::Malformed)
    })
}

/// Whether plain blanks group the digits of a number, each group of which would
/// be a number itself.
pub fn could_be_several(text: &str) -> bool {
    text.contains(' ')
        && text
            .split(' ')
            .all(|group| !group.starts_with('0') && group.parse::<i64>().is_ok())
}
