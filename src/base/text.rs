//! Classifies, quotes and unescapes characters, in the same way for scripts and
//! for data files.

/// Returns whether the character is a space of any kind, even an invisible one.
/// The line end `\n` is not a blank.
pub fn is_blank(character: char) -> bool {
    character != '\n' && (character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}'))
}

pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Replaces each `\r\n` and each lone `\r` by `\n`.
pub fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

/// Returns `text` in double quotes, with the escapes that scripts and messages
/// use.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' | '\t' | '\r' => literal.extend(character.escape_default()),
            _ if character.is_control() => literal.extend(character.escape_unicode()),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// Reads an escape from `characters`, which start after its backslash, and
/// returns the character that it stands for. An unknown escape gives `None`.
pub fn unescaped(characters: &mut std::str::Chars) -> Option<char> {
    match characters.next()? {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        'u' if characters.next() == Some('{') => {
            let code: String = characters.take_while(|&digit| digit != '}').collect();
            u32::from_str_radix(&code, 16).ok().and_then(char::from_u32)
        }
        other => matches!(other, '"' | '\\' | '“' | '”').then_some(other),
    }
}
