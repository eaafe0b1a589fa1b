//! GraphML. Vertices go by their ids, and the edges of nested graphs count with the rest.

use std::borrow::Cow;

use cyclemean_files::xml::{Element, Step, Walk};

use super::{MOST_ATTRIBUTES, Record, Visit};
use crate::read::text::quoted;
use crate::{Outcome, refuse};

/// No number is longer, and each edge would copy a long default.
const LONGEST_VALUE: usize = 1000;

struct Key {
    id: String,
    name: String,
    default: Option<String>,
}

/// An open element.
enum Within {
    Key(usize),
    Default(usize),
    Graph { is_undirected: bool },
    Edge,
    Data,
    Other,
}

#[derive(Default)]
struct Edge {
    line: usize,
    ends: [String; 2],
    is_undirected: bool,
    /// Each key's position, and its value.
    data: Vec<(usize, String)>,
}

#[derive(Default)]
struct Reader {
    keys: Vec<Key>,
    open: Vec<Within>,
    edge: Edge,
    has_graph: bool,
}

pub fn edges<'a>(text: &'a str, visit: Visit<'a, '_>) -> Outcome<()> {
    let (mut walk, mut reader) = (Walk::new(text), Reader::default());
    while let Some(step) = walk.step()? {
        match step {
            Step::Open(element) => {
                let within = reader.enter(&element)?;
                reader.open.push(within);
            }
            Step::Text(text) => reader.append(text.trim()),
            Step::Close(_) => {
                if let Some(Within::Edge) = reader.open.pop() {
                    let Edge { line, ends, is_undirected, data } = std::mem::take(&mut reader.edge);
                    let defaults =
                        reader.keys.iter().filter_map(|key| Some((&key.name, key.default.as_ref()?)));
                    let all =
                        defaults.chain(data.iter().map(|(key, value)| (&reader.keys[*key].name, value)));
                    let attributes: Vec<_> = all.map(|(name, value)| (name.into(), value.into())).collect();
                    visit(Record {
                        line,
                        ends: ends.map(Cow::Owned),
                        attributes: &attributes,
                        is_undirected,
                    })?;
                }
            }
        }
    }
    if reader.has_graph { Ok(()) } else { refuse!("this GraphML has no <graph>") }
}

impl Reader {
    fn enter(&mut self, element: &Element) -> Outcome<Within> {
        Ok(match (element.name(), self.open.last()) {
            ("key", _) if element.depth == 1 => self.declare(element)?,
            ("default", Some(&Within::Key(key))) => Within::Default(key),
            ("graph", _) if self.open.iter().any(|within| matches!(within, Within::Edge)) => {
                refuse!(element.line => "a graph within an edge is not read; move it out")
            }
            ("graph", _) if element.depth == 1 && std::mem::replace(&mut self.has_graph, true) => {
                refuse!(element.line => "a second graph starts here, but a file holds one")
            }
            ("graph", _) => {
                let [default] = element.attributes(["edgedefault"])?;
                Within::Graph { is_undirected: default.as_deref() == Some("undirected") }
            }
            (kind @ ("hyperedge" | "locator"), Some(Within::Graph { .. })) => {
                refuse!(element.line => "a <{kind}> is not read; write out plain edges")
            }
            ("edge", Some(&Within::Graph { is_undirected })) => {
                let [source, target, directed] = element.attributes(["source", "target", "directed"])?;
                let ends =
                    [element.needed("source", source)?.into(), element.needed("target", target)?.into()];
                let is_undirected =
                    directed.map_or(is_undirected, |directed| matches!(&*directed, "false" | "0"));
                self.edge = Edge { line: element.line, ends, is_undirected, data: Vec::new() };
                Within::Edge
            }
            ("edge", _) => refuse!(element.line => "this <edge> is in no <graph>"),
            ("data", Some(Within::Edge)) => {
                let [id] = element.attributes(["key"])?;
                let id = element.needed("key", id)?;
                let Some(key) = self.keys.iter().position(|key| key.id == id) else {
                    refuse!(element.line => "no <key> for edges has the id {}", quoted(&id));
                };
                self.edge.data.push((key, String::new()));
                Within::Data
            }
            _ => Within::Other,
        })
    }

    fn declare(&mut self, element: &Element) -> Outcome<Within> {
        let [id, domain, name] = element.attributes(["id", "for", "attr.name"])?;
        if !matches!(domain.as_deref(), None | Some("edge" | "all")) {
            return Ok(Within::Other);
        }
        let id = element.needed("id", id)?.into_owned();
        let name = name.map_or(id.clone(), Cow::into_owned);
        if self.keys.len() == MOST_ATTRIBUTES || name.len() > LONGEST_VALUE {
            refuse!(element.line => "the keys pass the limit of {MOST_ATTRIBUTES}, or of {LONGEST_VALUE} bytes a name");
        }
        self.keys.push(Key { id, name, default: None });
        Ok(Within::Key(self.keys.len() - 1))
    }

    fn append(&mut self, text: &str) {
        let value = match (self.open.last(), self.edge.data.last_mut()) {
            (Some(&Within::Default(key)), _) => self.keys[key].default.get_or_insert_default(),
            (Some(Within::Data), Some((_, value))) => value,
            _ => return,
        };
        if value.len() + text.len() <= LONGEST_VALUE {
            value.push_str(text)
        } else {
            *value = "(a long text)".into()
        }
    }
}
