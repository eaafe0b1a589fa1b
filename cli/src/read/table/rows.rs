//! The rows of a table, without blank ones and comments.

use std::borrow::Cow;

use crate::arguments::Delimiter;
use crate::read::text::{Lines, split_words};
use crate::{Outcome, refuse};

pub type Fields<'a> = Vec<Cow<'a, str>>;

pub struct Rows<'a> {
    pub lines: Lines<'a>,
    pub delimiter: u8,
    words: Vec<&'a str>,
    /// Built for the first row with quotes, which takes far longer than reading one.
    unquoter: Option<csv_core::Reader>,
    /// The first comment that was passed with no space after its `#`.
    pub close_comment: Option<usize>,
}

pub fn is_comment(line: &str) -> bool {
    matches!(line.trim_start().as_bytes(), [b'#' | b'%', ..] | [b'/', b'/', ..])
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        let delimiter = match delimiter {
            Delimiter::Tab => b'\t',
            Delimiter::Semicolon => b';',
            Delimiter::Bar => b'|',
            Delimiter::Comma => b',',
            Delimiter::Space => b' ',
        };
        Rows { lines: Lines::new(text), delimiter, words: Vec::new(), unquoter: None, close_comment: None }
    }

    /// Puts the next row into `fields`, trimmed and without empty ones at the end. Returns its line.
    #[inline]
    pub fn next(&mut self, fields: &mut Fields<'a>) -> Outcome<Option<usize>> {
        loop {
            let start = self.lines.rest;
            let Some((line, content)) = self.lines.next() else { return Ok(None) };
            fields.clear();
            if !content.starts_with(|first: char| first.is_ascii_alphanumeric()) && is_comment(content) {
                let is_close =
                    content.trim_start().strip_prefix('#').is_some_and(|rest| !rest.starts_with(' '));
                self.close_comment = self.close_comment.or(is_close.then_some(line));
            } else if memchr::memchr(b'"', content.as_bytes()).is_some() {
                self.split_quoted(line, start, content, fields)?;
            } else if self.delimiter == b' ' {
                split_words(content, &mut self.words);
                fields.extend(self.words.iter().map(|&word| Cow::Borrowed(word)));
            } else {
                split_plain(content, self.delimiter, fields);
            }
            while fields.pop_if(|last| last.is_empty()).is_some() {}
            if !fields.is_empty() {
                return Ok(Some(line));
            }
        }
    }

    /// A field in quotes may hold delimiters, and go on over several lines.
    fn split_quoted(
        &mut self,
        line: usize,
        start: &'a str,
        first: &str,
        fields: &mut Fields<'a>,
    ) -> Outcome<()> {
        let (mut quotes, mut row) = (Quotes::default(), String::new());
        let mut part = first;
        while quotes.copy(part, self.delimiter, &mut row) {
            let Some((_, more)) = self.lines.next().filter(|_| start.len() - self.lines.rest.len() < 1 << 16)
            else {
                refuse!(line => "a quote here is never closed; double a quote that is part of a name");
            };
            row.push('\n');
            part = more;
        }
        row.push('\n');
        let unquoter = self
            .unquoter
            .get_or_insert_with(|| csv_core::ReaderBuilder::new().delimiter(self.delimiter).build());
        let (mut rest, mut field) = (row.as_bytes(), vec![0; row.len()]);
        while !rest.is_empty() {
            let (_, read, written) = unquoter.read_field(rest, &mut field);
            if self.delimiter != b' ' || written > 0 {
                fields.push(str::from_utf8(&field[..written])?.trim().to_string().into());
            }
            rest = &rest[read..];
        }
        Ok(())
    }
}

#[inline]
fn split_plain<'a>(line: &'a str, delimiter: u8, fields: &mut Fields<'a>) {
    let (bytes, mut start) = (line.as_bytes(), 0);
    for end in (0..=bytes.len()).filter(|&at| bytes.get(at).is_none_or(|&byte| byte == delimiter)) {
        let field = &line[start..end];
        let is_bare = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_graphic());
        fields.push(
            if is_bare(field.bytes().next()) && is_bare(field.bytes().next_back()) {
                field
            } else {
                field.trim()
            }
            .into(),
        );
        start = end + 1;
    }
}

/// Follows the quotes of a row, to find where it ends.
#[derive(Default)]
struct Quotes {
    is_inside: bool,
    has_text: bool,
    is_quoted: bool,
}

impl Quotes {
    /// Copies a line without the blanks before each field, which would make its quotes part of it.
    /// Returns whether a quote is still open.
    fn copy(&mut self, line: &str, delimiter: u8, row: &mut String) -> bool {
        for mut letter in line.chars() {
            if delimiter == b' ' && letter == '\t' && !self.is_inside {
                letter = ' ';
            }
            match letter {
                '"' if self.is_quoted || !self.has_text => {
                    *self = Quotes { is_inside: !self.is_inside, has_text: true, is_quoted: true }
                }
                _ if self.is_inside => (),
                _ if letter == char::from(delimiter) => *self = Quotes::default(),
                _ if letter.is_whitespace() && !self.has_text => continue,
                _ => (self.has_text, self.is_quoted) = (true, false),
            }
            row.push(letter);
        }
        self.is_inside
    }
}
