//! Keeps the file's own text from acting as anything but text, wherever it goes.

use std::fmt::Write;

/// Control codes, and the marks that break a line or turn the direction of writing.
fn is_hidden(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub fn visible(text: &str) -> String {
    text.chars().fold(String::new(), |mut shown, letter| {
        if is_hidden(letter) {
            shown.extend(letter.escape_default())
        } else {
            shown.push(letter)
        }
        shown
    })
}

pub fn json(text: &str) -> String {
    let mut string = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => string.extend(['\\', letter]),
            // Angle brackets too, as JSON may be put inside a page.
            _ if is_hidden(letter) || "<>&".contains(letter) => {
                write!(string, "\\u{:04x}", u32::from(letter)).unwrap_or(())
            }
            _ => string.push(letter),
        }
    }
    string + "\""
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
pub fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<i64>().is_err();
    format!("{}{}", if is_formula { "'" } else { "" }, visible(text))
}

pub fn xml(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Graphviz reads entities, and escapes such as `\N`, inside a label.
pub fn dot(text: &str) -> String {
    format!("\"{}\"", visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
