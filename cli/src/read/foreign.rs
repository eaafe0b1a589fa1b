//! Text formats that are known by their first lines, and not read.

use super::text::{Lines, is_comment, leading_comments, quoted};
use crate::{Failure, Outcome, refuse};

const ADVICE: &str = "save the graph as GraphML, or its edges as CSV";

pub fn xml(root: &str) -> Failure {
    Failure(match root.to_lowercase().as_str() {
        "gexf" => format!("this is GEXF, which is not read; {ADVICE}"),
        "gxl" => format!("this is GXL, which is not read; {ADVICE}"),
        "html" | "table" => {
            "this is HTML, which is not read; download the file itself, or save the table as CSV".into()
        }
        "workbook" | "document" => {
            "this is a spreadsheet as XML, which is not read; save it as .xlsx or CSV".into()
        }
        _ => format!("this is XML with the root {}, which is not read; {ADVICE}", quoted(root)),
    })
}

pub fn check_text(text: &str) -> Outcome<()> {
    let mut lines =
        Lines::new(text).map(|line| line.1.trim()).filter(|line| !line.is_empty() && !is_comment(line));
    let start = |line: &str| line.chars().take(60).flat_map(char::to_lowercase).collect::<String>();
    let top: Vec<String> = lines.by_ref().take(6).map(start).collect();
    let words: Vec<Vec<&str>> = top.iter().map(|line| line.split_whitespace().collect()).collect();
    let has = |is_it: &dyn Fn(&[&str]) -> bool| words.iter().any(|line| is_it(line));
    let comments = || leading_comments(text).map(|line| line.1);
    let name = match words.first().map_or(&[][..], Vec::as_slice) {
        _ if has(&|line| matches!(line, ["graph" | "node" | "edge", "[", ..] | ["["] | ["graph["])) => "GML",
        _ if has(&|line| matches!(line, ["*vertices", ..] | ["*arcs" | "*edges"])) => "a Pajek file",
        ["@nodes" | "@arcs" | "@edges" | "@attributes", ..] => "LEMON's LGF",
        ["leda.graph"] => "a LEDA file",
        ["dl", size, ..] if size.starts_with("n=") || *size == "n" => "UCINET's DL",
        [first, ..] if first.starts_with("nodedef>") => "GDF",
        [first, ..]
            if ["(tlp", ">>graph6<<", ">>digraph6<<", ">>sparse6<<"]
                .iter()
                .any(|mark| first.starts_with(mark)) =>
        {
            "a Tulip or graph6 file"
        }
        ["flowchart" | "graph", "td" | "tb" | "lr" | "rl" | "bt"] => "a Mermaid diagram",
        _ if has(&|line| {
            line.first().is_some_and(|word| word.trim_end_matches(':') == "edge_weight_type")
        }) =>
        {
            "TSPLIB"
        }
        ["version", address] if address.contains("git-lfs") => {
            refuse!("this is a Git LFS pointer, and not the file itself; fetch that with git lfs pull")
        }
        _ if comments().take(3).any(|line| line.starts_with("# GMT ")) => {
            refuse!(
                "this is a NetworkX adjacency list, which is not read; use write_weighted_edgelist or write_graphml"
            )
        }
        _ if comments().any(|line| line.starts_with("# name: ")) => return check_octave(text),
        _ => return Ok(()),
    };
    refuse!("this is {name}, which is not read; {ADVICE}")
}

/// One real matrix, full or sparse, reads as a table does.
fn check_octave(text: &str) -> Outcome<()> {
    let is_plain = |kind: &str| {
        ["matrix", "sparse matrix", "float matrix"].contains(&kind.trim_start_matches("global "))
    };
    let mut kinds =
        Lines::new(text).filter_map(|(line, content)| Some(line).zip(content.strip_prefix("# type: ")));
    match (kinds.next(), kinds.next()) {
        (Some((line, kind)), None) if !is_plain(kind.trim()) => {
            refuse!(line => "Octave's text form of a {} is not read; save it with csvwrite", quoted(kind))
        }
        (_, Some((line, _))) => {
            refuse!(line => "this Octave file holds a second variable; save one matrix alone")
        }
        _ => Ok(()),
    }
}
