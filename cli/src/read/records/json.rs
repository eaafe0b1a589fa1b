//! Node-link JSON, as NetworkX and D3 have it, or a bare list of its edges. Numbers keep their digits.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{MOST_ATTRIBUTES, Record, Visit};
use crate::read::builder::Builder;
use crate::read::text::{line_of, quoted};
use crate::{Failure, Outcome, refuse};

const DEEPEST_NESTING: usize = 100;
const SHAPE: &str = r#"{"directed": true, "edges": [{"source": "a", "target": "b", "weight": 1}, ...]}"#;

pub fn is_one(text: &str) -> bool {
    let mut marks = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'[' | b']'))
    )
}

pub fn read<'a>(text: &'a str, builder: &mut Builder<'a>) -> Outcome<()> {
    let (text, reading) = (standard(text)?, builder.request.reading);
    let broken = |error: serde_json::Error| Failure(format!("the JSON is broken: {error}"));
    let (mut list, mut is_undirected) =
        (serde_json::from_str::<&RawValue>(&text).map_err(broken)?.get(), false);
    if list.starts_with('{') {
        let top = members(list).map_err(broken)?;
        let mut lists =
            top.iter().filter(|(name, value)| matches!(&**name, "edges" | "links") && value.starts_with('['));
        let (Some(only), None) = (lists.next(), lists.next()) else {
            refuse!(
                "this JSON is not in node-link form, with one list of \"edges\" or \"links\"; write it as {SHAPE}"
            );
        };
        (list, is_undirected) =
            (only.1, top.iter().any(|(name, value)| name == "directed" && *value == "false"));
    }
    let ends = [reading.source.as_deref(), reading.target.as_deref()];
    super::read(builder, |visit| {
        let mut edges = Edges { counted: (&text, 1), ends, is_undirected, visit, failure: None };
        let outcome = serde_json::Deserializer::from_str(list).deserialize_seq(&mut edges);
        edges.failure.map_or(outcome.map_err(broken), Err)
    })
}

/// Checks the nesting, and puts quotes round the `Infinity` and `NaN` that Python writes.
fn standard(text: &str) -> Outcome<Cow<'_, str>> {
    let (bytes, mut mended) = (text.as_bytes(), String::new());
    let (mut at, mut copied, mut depth, mut is_in_string) = (0, 0, 0, false);
    while let Some(&byte) = bytes.get(at) {
        match (is_in_string, byte) {
            (true, b'\\') => at += 1,
            (_, b'"') => is_in_string = !is_in_string,
            (false, b'[' | b'{') if depth == DEEPEST_NESTING => {
                refuse!(line_of(bytes, at) => "the JSON nests deeper than the limit of {DEEPEST_NESTING}")
            }
            (false, b'[' | b'{') => depth += 1,
            (false, b']' | b'}') => depth = depth.saturating_sub(1),
            (false, b'-' | b'I' | b'N') => {
                if let Some(word) =
                    ["-Infinity", "Infinity", "NaN"].into_iter().find(|word| text[at..].starts_with(word))
                {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    (copied, at) = (at + word.len(), at + word.len() - 1);
                }
            }
            _ => (),
        }
        at += 1;
    }
    Ok(if copied == 0 { text.into() } else { (mended + &text[copied..]).into() })
}

/// A string's own text, nothing for `null`, and any other value as it is written.
fn content(value: &str) -> serde_json::Result<Cow<'_, str>> {
    Ok(match value.strip_prefix('"') {
        Some(rest) if !rest.contains('\\') => rest[..rest.len() - 1].into(),
        Some(_) => serde_json::from_str::<String>(value)?.into(),
        None if value == "null" => "".into(),
        None => value.into(),
    })
}

type Members<'t> = Vec<(Cow<'t, str>, &'t str)>;

fn members(object: &str) -> serde_json::Result<Members<'_>> {
    struct Object;
    impl<'t> Visitor<'t> for Object {
        type Value = Members<'t>;

        fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
            out.write_str("an object")
        }

        fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Members<'t>, A::Error> {
            let mut members = Vec::new();
            while let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                if members.len() == MOST_ATTRIBUTES {
                    return Err(Error::custom(format!(
                        "an object passes the limit of {MOST_ATTRIBUTES} members"
                    )));
                }
                members.push((content(name.get()).map_err(Error::custom)?, value.get()));
            }
            Ok(members)
        }
    }
    serde_json::Deserializer::from_str(object).deserialize_map(Object)
}

struct Edges<'a, 't, 'v> {
    /// The text from the last edge on, and the line that it starts on.
    counted: (&'t str, usize),
    /// The members that the flags name.
    ends: [Option<&'t str>; 2],
    is_undirected: bool,
    visit: Visit<'a, 'v>,
    failure: Option<Failure>,
}

impl<'t> Edges<'_, 't, '_> {
    fn take(&mut self, edge: &'t str) -> Outcome<()> {
        let (rest, line) = self.counted;
        let offset = edge.as_ptr() as usize - rest.as_ptr() as usize;
        let line = line + line_of(rest.as_bytes(), offset) - 1;
        self.counted = (&rest[offset..], line);
        if !edge.starts_with('{') {
            refuse!(line => "this JSON is not in node-link form, as {} is no object; write it as {SHAPE}", quoted(edge));
        }
        let contents =
            |all: Members<'t>| all.into_iter().map(|(name, value)| Ok((name, content(value)?))).collect();
        let mut attributes: Vec<_> =
            members(edge).and_then(contents).map_err(|error| Failure::from(error).at_line(line))?;
        let mut end = |role: usize| {
            let usual = [["source", "from"], ["target", "to"]][role];
            let names = self.ends[role].map_or(usual, |name| [name; 2]);
            match names.iter().find_map(|name| attributes.iter().position(|member| member.0 == *name)) {
                Some(at) => Ok(Cow::Owned(attributes.remove(at).1.into_owned())),
                None => {
                    refuse!(line => "this JSON edge has no member \"{}\"; --{} names another", names[0], usual[0])
                }
            }
        };
        let ends = [end(0)?, end(1)?];
        (self.visit)(Record { line, ends, attributes: &attributes, is_undirected: self.is_undirected })
    }
}

impl<'t> Visitor<'t> for &mut Edges<'_, 't, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list of edges")
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut list: A) -> Result<(), A::Error> {
        while self.failure.is_none()
            && let Some(edge) = list.next_element::<&RawValue>()?
        {
            self.failure = self.take(edge.get()).err();
        }
        Ok(())
    }
}
