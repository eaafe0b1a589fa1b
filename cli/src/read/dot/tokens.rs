//! The tokens of Graphviz's DOT language.

use std::borrow::Cow;

use crate::read::text::{line_of, quoted};
use crate::{Outcome, refuse};

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// A word or a number, which may be a keyword.
    Bare(&'a str),
    Quoted(Cow<'a, str>),
    /// One of `{}[];,=:+`, or `->` or `--`.
    Sign(&'a str),
    End,
}

impl Token<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Token::Bare(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn describe(&self) -> String {
        match self {
            Token::Bare(text) | Token::Sign(text) => quoted(text),
            Token::Quoted(text) => quoted(text),
            Token::End => "the end of the file".into(),
        }
    }
}

pub struct Tokens<'a> {
    rest: &'a str,
    /// Where `rest` starts.
    rest_line: usize,
    pub next: Token<'a>,
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Outcome<Self> {
        let mut tokens = Tokens { rest: text, rest_line: 1, next: Token::End, line: 1 };
        tokens.take()?;
        Ok(tokens)
    }

    pub fn take(&mut self) -> Outcome<Token<'a>> {
        self.skip_blanks()?;
        self.line = self.rest_line;
        let following = self.scan()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// Takes the next token if it is this sign.
    pub fn accept(&mut self, sign: &str) -> Outcome<bool> {
        if self.next == Token::Sign(sign) { self.take().map(|_| true) } else { Ok(false) }
    }

    fn advance(&mut self, length: usize) -> &'a str {
        self.rest_line += line_of(self.rest.as_bytes(), length) - 1;
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn skip_blanks(&mut self) -> Outcome<()> {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => self.rest.find(['\n', '\r']).unwrap_or(self.rest.len()),
                [b'/', b'*', ..] => match self.rest[2..].find("*/") {
                    Some(end) => end + 4,
                    None => refuse!(self.rest_line => "this comment never ends; close it with */"),
                },
                _ => return Ok(()),
            };
            self.advance(length);
        }
    }

    fn scan(&mut self) -> Outcome<Token<'a>> {
        let is_inner = |letter: char| {
            letter.is_ascii_alphanumeric() || letter == '_' || !letter.is_ascii() && !letter.is_whitespace()
        };
        Ok(match self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'>' | b'-', ..] => Token::Sign(self.advance(2)),
            [b'{' | b'}' | b'[' | b']' | b';' | b',' | b'=' | b':' | b'+', ..] => {
                Token::Sign(self.advance(1))
            }
            [b'"', ..] => Token::Quoted(self.string()?),
            [b'<', ..] => Token::Quoted(self.markup()?.into()),
            bytes @ [b'0'..=b'9' | b'.' | b'-', ..] => {
                // Graphviz would split 1e-3 in two, but people write it.
                let is_part = |at: usize| {
                    bytes[at].is_ascii_alphanumeric()
                        || b"._".contains(&bytes[at])
                        || b"+-".contains(&bytes[at])
                            && bytes[at - 1] | 32 == b'e'
                            && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
                };
                Token::Bare(self.advance((1..bytes.len()).find(|&at| !is_part(at)).unwrap_or(bytes.len())))
            }
            _ => match self.rest.find(|letter| !is_inner(letter)).unwrap_or(self.rest.len()) {
                0 => {
                    refuse!(self.line => "{} has no place here; put a name that holds it in quotes", quoted(&self.rest[..1]))
                }
                length => Token::Bare(self.advance(length)),
            },
        })
    }

    /// Only a quote and a line's end are escaped. Any other backslash stays.
    fn string(&mut self) -> Outcome<Cow<'a, str>> {
        let (bytes, mut end) = (self.rest.as_bytes(), 1);
        while bytes.get(end) != Some(&b'"') {
            if end >= bytes.len() {
                refuse!(self.line => "this string never ends; close it with \"");
            }
            end += 1 + usize::from(bytes[end] == b'\\');
        }
        let inner = &self.advance(end + 1)[1..end];
        let unescaped = || {
            ["\\\r\n", "\\\n", "\\\r"]
                .iter()
                .fold(inner.replace("\\\"", "\""), |text, ending| text.replace(ending, ""))
        };
        Ok(if inner.contains('\\') { unescaped().into() } else { inner.into() })
    }

    fn markup(&mut self) -> Outcome<&'a str> {
        let mut depth = 0;
        let closes = |byte: u8| {
            depth += i64::from(byte == b'<') - i64::from(byte == b'>');
            depth == 0
        };
        match self.rest.bytes().position(closes) {
            Some(end) => Ok(&self.advance(end + 1)[1..end]),
            None => refuse!(self.line => "this HTML string never ends; close it with >"),
        }
    }
}
