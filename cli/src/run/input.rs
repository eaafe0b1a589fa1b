//! Reads what the command line names, and says what was read.

use std::io::{IsTerminal, Write, stderr};
use std::path::Path;

use cyclemean_cli::arguments::{Arguments, Reading};
use cyclemean_cli::graph::Graph;
use cyclemean_cli::meter::Meter;
use cyclemean_cli::read::{self, Content, Request};
use cyclemean_cli::report::Report;
use cyclemean_cli::write::escape::visible;
use cyclemean_cli::{Outcome, refuse, write};
use cyclemean_dataflow::sdf3;
use cyclemean_files::xml;

use super::files::{about, load, say};

pub enum Input {
    Graph(Box<Graph>),
    Dataflow(sdf3::File),
}

pub fn read(arguments: &Arguments, path: &Path) -> Outcome<Input> {
    let (Arguments { question, reading, timing, .. }, meter) = (arguments, Meter::default());
    let content = |path: &Path| load(path, &meter).and_then(Content::of).map_err(about(path));
    let own = content(path)?;
    if let Content::Text(text) = &own
        && xml::root(text).is_ok_and(|root| root.as_deref() == Some("sdf3"))
    {
        return sdf3::read(text).map(Input::Dataflow).map_err(about(path));
    }
    let (ratio, maximize) = (
        (question.ratio || timing.schedule && !question.mean) && reading.times.is_none(),
        question.max || timing.schedule,
    );
    let request = Request {
        reading,
        meter: &meter,
        ratio,
        maximize,
        has_signed_times: timing.schedule,
        holds_times: false,
    };
    let mut graph = read::read(&own, request)
        .or_else(|failure| {
            // A schedule takes the file's times if it has any, and else 1 for each edge.
            let has_nothing_more =
                |graph: &Graph| {
                    !graph.input.skipped.iter().any(|part| {
                        ["column", "attribute", "field"].iter().any(|kind| part.starts_with(kind))
                    })
                };
            let plain = (ratio && !question.ratio && reading.time.is_none())
                .then(|| read::read(&own, Request { ratio: false, ..request }));
            match plain {
                Some(Ok(graph)) if has_nothing_more(&graph) => Ok(graph),
                Some(Ok(_)) => refuse!(
                    "{}; or --mean gives each edge the time 1",
                    failure.0.replace("--ratio", "--schedule")
                ),
                _ => Err(failure),
            }
        })
        .map_err(about(path))?;
    drop(own);
    if let Some(path) = &reading.times {
        let reading = Reading { absent: None, sheet: None, ..reading.clone() };
        let times = read::read(&content(path)?, Request { reading: &reading, holds_times: true, ..request });
        times.and_then(|times| read::times::join(&mut graph, times, &request)).map_err(about(path))?;
    }
    if reading.undirected && !graph.input.is_symmetric {
        graph.mirror();
    }
    Ok(Input::Graph(Box::new(graph)))
}

/// Says on standard error what was read, and what is in doubt.
pub fn tell(
    arguments: &Arguments,
    path: &Path,
    input: &Report,
    counts: impl FnOnce() -> [usize; 2],
) -> Outcome<()> {
    let path = path.display();
    if arguments.output.verbose || stderr().is_terminal() {
        say(&format!("{path}: {}", write::input::text(input, counts())));
    }
    input.notes.iter().for_each(|note| say(&format!("{path}: note: {note}")));
    for warning in &input.warnings {
        // There is nowhere to report a failure to write to standard error.
        let _ = writeln!(stderr(), "warning: {}", visible(&format!("{path}: {warning}")));
    }
    if arguments.reading.strict && !input.warnings.is_empty() {
        refuse!("{path}: the reading is in doubt, and --strict makes that an error");
    }
    Ok(())
}
