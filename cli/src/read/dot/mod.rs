//! Graphviz's DOT language, by the grammar in its manual.
//!
//! No crate will do: dot-parser is under the GPL, and graphviz-rust and layout-rs refuse `a -> {b c}` and know no lines.

mod tokens;
mod weights;

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use self::tokens::{Token, Tokens};
use self::weights::Wanted;
use super::builder::Builder;
use crate::{Outcome, refuse};

const DEEPEST_NESTING: usize = 100;
/// Subgraphs at the ends of edges multiply. This many edges, and mentions of vertices, may come of a short text.
const FREE_EXPANSION: usize = 1 << 22;

pub fn is_one(text: &str) -> bool {
    Tokens::new(text).and_then(|mut tokens| read_heading(&mut tokens)).is_ok()
}

type Text<'a> = Cow<'a, str>;

/// The value of each attribute that is wanted, under its key.
type Attributes<'a> = Vec<(usize, Text<'a>)>;

struct Edge {
    line: usize,
    ends: [u32; 2],
    /// A position in `Parser::attribute_sets`.
    attributes: usize,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    wanted: Wanted<'a>,
    /// `->`, or `--` in an undirected graph.
    arrow: &'static str,
    names: Vec<Text<'a>>,
    numbers: HashMap<Text<'a>, u32>,
    edges: Vec<Edge>,
    attribute_sets: Vec<Attributes<'a>>,
    is_strict: bool,
    /// The edges that may be stated again: in a strict graph all, and else those with a key.
    known: HashMap<([u32; 2], Option<Text<'a>>), usize>,
    allowance: usize,
}

#[derive(Default)]
struct Scope<'a> {
    /// A subgraph with a name may be opened again, within the same graph.
    subgraphs: HashMap<Text<'a>, Scope<'a>>,
    vertices: Vec<u32>,
    /// The edge attributes set here, which hide those set further out.
    defaults: Attributes<'a>,
}

/// Returns whether the graph is strict, and whether it is directed.
fn read_heading(tokens: &mut Tokens) -> Outcome<(bool, bool)> {
    let is_strict = tokens.next.is_keyword("strict");
    if is_strict {
        tokens.take()?;
    }
    let kind = tokens.take()?;
    if matches!(tokens.next, Token::Bare(_) | Token::Quoted(_)) {
        tokens.take()?;
    }
    if !(kind.is_keyword("digraph") || kind.is_keyword("graph")) || tokens.next != Token::Sign("{") {
        refuse!(tokens.line => "expected 'digraph NAME {{'");
    }
    Ok((is_strict, kind.is_keyword("digraph")))
}

pub fn read<'a>(text: &'a str, builder: &mut Builder<'a>) -> Outcome<()> {
    let mut tokens = Tokens::new(text)?;
    let (is_strict, is_directed) = read_heading(&mut tokens)?;
    if !is_directed && !builder.request.reading.undirected {
        refuse!(tokens.line => "the graph is undirected, and no digraph; --undirected reads each edge both ways");
    }
    let (names, numbers, edges, attribute_sets, known) = Default::default();
    let (wanted, arrow) = (Wanted::new(&builder.request), if is_directed { "->" } else { "--" });
    let allowance = FREE_EXPANSION + text.len();
    let mut parser =
        Parser { tokens, wanted, arrow, names, numbers, edges, attribute_sets, is_strict, known, allowance };
    parser.body(&mut Scope::default(), &Vec::new(), 0)?;
    parser.tokens.accept(";")?;
    if parser.tokens.next != Token::End {
        refuse!(parser.tokens.line => "{} follows the graph, but a file holds one", parser.tokens.next.describe());
    }
    let Parser { wanted, mut names, edges, attribute_sets, .. } = parser;
    let sets = || edges.iter().map(|edge| (edge.line, &attribute_sets[edge.attributes]));
    let chosen = wanted.choose(sets, &builder.request, &mut builder.report)?;
    // Each name is looked up once, as it may be long. They go in the order of the edges.
    let (mut places, mut used) = (vec![u32::MAX; names.len()], Vec::new());
    for end in edges.iter().flat_map(|edge| edge.ends).map(|end| end as usize) {
        if places[end] == u32::MAX {
            places[end] = used.len() as u32;
            used.push(std::mem::take(&mut names[end]));
        }
    }
    let vertices = builder.declare(used);
    for Edge { line, ends, attributes } in &edges {
        let [cost, time] = chosen.map(|choice| choice?.value(&attribute_sets[*attributes]));
        builder.add(*line, ends.map(|end| vertices[places[end as usize] as usize]), cost, time)?;
    }
    Ok(())
}

fn overridden<'a>(base: &Attributes<'a>, changes: &Attributes<'a>) -> Attributes<'a> {
    let kept = base.iter().filter(|entry| changes.iter().all(|change| change.0 != entry.0));
    kept.chain(changes).cloned().collect()
}

impl<'a> Parser<'a> {
    fn expect(&mut self, sign: &str) -> Outcome<()> {
        if self.tokens.accept(sign)? {
            Ok(())
        } else {
            refuse!(self.tokens.line => "expected '{sign}', not {}", self.tokens.next.describe())
        }
    }

    fn spend(&mut self, amount: usize) -> Outcome<()> {
        let Some(left) = self.allowance.checked_sub(amount) else {
            refuse!(self.tokens.line => "the subgraphs expand past the limit of {FREE_EXPANSION} edges; list the edges one by one");
        };
        self.allowance = left;
        Ok(())
    }

    fn name(&mut self) -> Outcome<Text<'a>> {
        let line = self.tokens.line;
        match self.tokens.take()? {
            Token::Bare(word) => Ok(word.into()),
            Token::Quoted(mut text) => {
                while self.tokens.accept("+")? {
                    let Token::Quoted(more) = self.tokens.take()? else {
                        refuse!(line => "a string must follow '+'")
                    };
                    text.to_mut().push_str(&more);
                }
                Ok(text)
            }
            other => refuse!(line => "expected a name, not {}", other.describe()),
        }
    }

    /// `{ statements }`. Recursion is bounded by the limit on nesting.
    fn body(&mut self, scope: &mut Scope<'a>, inherited: &Attributes<'a>, depth: usize) -> Outcome<()> {
        if depth > DEEPEST_NESTING {
            refuse!(self.tokens.line => "subgraphs nest deeper than the limit of {DEEPEST_NESTING}");
        }
        self.expect("{")?;
        while !self.tokens.accept("}")? {
            if ["graph", "node", "edge"].iter().any(|keyword| self.tokens.next.is_keyword(keyword)) {
                let (is_for_edges, attributes) = (self.tokens.take()?.is_keyword("edge"), self.attributes()?);
                if is_for_edges {
                    scope.defaults = overridden(&scope.defaults, &attributes);
                }
            } else if !self.tokens.accept(";")? {
                self.chain(scope, &overridden(inherited, &scope.defaults), depth)?;
            }
        }
        Ok(())
    }

    /// A vertex, a subgraph or `name = value`; or several vertices and subgraphs joined by edges.
    fn chain(&mut self, scope: &mut Scope<'a>, defaults: &Attributes<'a>, depth: usize) -> Outcome<()> {
        let mut groups = Vec::new();
        loop {
            let (line, group) = (self.tokens.line, self.group(scope, defaults, depth)?);
            self.spend(group.len())?;
            scope.vertices.extend(&group);
            groups.push((line, group));
            match self.tokens.next {
                Token::Sign("--") if self.arrow == "->" => {
                    refuse!(self.tokens.line => "'--' is an undirected edge; write '->'")
                }
                Token::Sign("->") if self.arrow == "--" => {
                    refuse!(self.tokens.line => "'->' is a directed edge; write 'digraph'")
                }
                _ => (),
            }
            if !self.tokens.accept(self.arrow)? {
                break;
            }
        }
        let (own, attributes) = (self.attributes()?, self.attribute_sets.len());
        self.attribute_sets.push(overridden(defaults, &own));
        let key = self.wanted.key_of(&own).filter(|_| !self.is_strict);
        for ((line, sources), (_, targets)) in groups.iter().zip(&groups[1..]) {
            self.spend(sources.len().saturating_mul(targets.len()))?;
            for ends in sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target]))
            {
                let next = self.edges.len();
                let pair =
                    if self.arrow == "--" { [ends[0].min(ends[1]), ends[0].max(ends[1])] } else { ends };
                let may_repeat = self.is_strict || key.is_some();
                match may_repeat
                    .then(|| *self.known.entry((pair, key.clone())).or_insert(next))
                    .filter(|&at| at < next)
                {
                    Some(at) => {
                        self.attribute_sets
                            .push(overridden(&self.attribute_sets[self.edges[at].attributes], &own));
                        self.edges[at].attributes = self.attribute_sets.len() - 1;
                    }
                    None => self.edges.push(Edge { line: *line, ends, attributes }),
                }
            }
        }
        Ok(())
    }

    /// The vertices at one end of an edge.
    fn group(&mut self, outer: &mut Scope<'a>, defaults: &Attributes<'a>, depth: usize) -> Outcome<Vec<u32>> {
        if self.tokens.next.is_keyword("subgraph") || self.tokens.next == Token::Sign("{") {
            return self.subgraph(outer, defaults, depth);
        }
        let mut vertices = Vec::new();
        while vertices.is_empty() || self.tokens.accept(",")? {
            let name = self.name()?;
            if self.tokens.accept("=")? {
                return self.name().map(|_| Vec::new());
            }
            while self.tokens.accept(":")? {
                self.name()?;
            }
            let next = self.names.len() as u32;
            vertices.push(*self.numbers.entry(name.clone()).or_insert(next));
            self.names.extend(Some(name).filter(|_| vertices.last() == Some(&next)));
        }
        Ok(vertices)
    }

    fn subgraph(
        &mut self,
        outer: &mut Scope<'a>,
        defaults: &Attributes<'a>,
        depth: usize,
    ) -> Outcome<Vec<u32>> {
        let has_keyword = self.tokens.next.is_keyword("subgraph") && self.tokens.take()? != Token::End;
        let name = (has_keyword && self.tokens.next != Token::Sign("{")).then(|| self.name()).transpose()?;
        let mut scope = name.as_ref().and_then(|name| outer.subgraphs.remove(name)).unwrap_or_default();
        if name.is_none() || self.tokens.next == Token::Sign("{") {
            self.body(&mut scope, defaults, depth + 1)?;
        }
        let mut seen = HashSet::default();
        scope.vertices.retain(|&vertex| seen.insert(vertex));
        let vertices = scope.vertices.clone();
        outer.subgraphs.extend(name.map(|name| (name, scope)));
        Ok(vertices)
    }

    /// Any number of `[name = value, ...]`.
    fn attributes(&mut self) -> Outcome<Attributes<'a>> {
        let mut attributes = Vec::new();
        while self.tokens.accept("[")? {
            while !self.tokens.accept("]")? {
                let name = self.name()?;
                self.expect("=")?;
                let value = self.name()?;
                let keys = self.wanted.keys(&name);
                // A label may be long, and each edge would copy it. No number is.
                let value: Text = if value.len() > 1000 {
                    value.chars().take(40).chain("...".chars()).collect()
                } else {
                    value
                };
                attributes = overridden(&attributes, &keys.map(|key| (key, value.clone())).collect());
                let _ = self.tokens.accept(",")? || self.tokens.accept(";")?;
            }
        }
        Ok(attributes)
    }
}
