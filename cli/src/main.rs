//! The `cyclemean` command: read, ask, write.

#[cfg(target_os = "linux")]
mod huge_pages;

mod files;

use std::io::{self, IsTerminal, Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use cyclemean::Status;
use cyclemean_cli::answer::Answer;
use cyclemean_cli::arguments::{Arguments, Method, Reading};
use cyclemean_cli::graph::Graph;
use cyclemean_cli::meter::Meter;
use cyclemean_cli::read::{self, Content, Request};
use cyclemean_cli::report::Report;
use cyclemean_cli::stop::Stop;
use cyclemean_cli::write::escape::visible;
use cyclemean_cli::{Failure, Outcome, ask, draw, refuse, write};

use self::files::{about, load, print, save};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(conflict) = conflict(&arguments) {
        Arguments::command().error(ErrorKind::ArgumentConflict, conflict).exit();
    }
    let outcome = match &arguments.file {
        Some(path) if !arguments.man && arguments.completions.is_none() => run(&arguments, path),
        _ => print(|out| describe_the_command(out, &arguments)).map(|()| 0),
    };
    outcome.map(ExitCode::from).unwrap_or_else(|Failure(message)| {
        say(&message);
        ExitCode::FAILURE
    })
}

/// What is wrong with the flags, beyond what their declarations say.
fn conflict(arguments: &Arguments) -> Option<&'static str> {
    let Arguments { question, reading, output, .. } = arguments;
    let has_times = reading.time.is_some() || reading.times.is_some() || reading.default_time.is_some();
    match () {
        _ if output.csv && tables_asked_for(arguments) > 1 => {
            Some("--csv prints one table; ask for one at a time, or use --json")
        }
        _ if has_times && !question.ratio => {
            Some("--time, --times and --default-time need --ratio, as a mean has no times")
        }
        _ => None,
    }
}

fn say(message: &str) {
    // There is nowhere to report a failure to write to standard error.
    let _ = writeln!(stderr(), "cyclemean: {}", visible(message));
}

fn tables_asked_for(Arguments { question, .. }: &Arguments) -> usize {
    [question.components, question.critical_cycles.is_some(), question.margins, question.potentials]
        .into_iter()
        .filter(|&is_asked| is_asked)
        .count()
}

fn describe_the_command(out: &mut dyn Write, arguments: &Arguments) -> io::Result<()> {
    let mut text = Vec::new();
    match arguments.completions {
        Some(shell) => clap_complete::generate(shell, &mut Arguments::command(), "cyclemean", &mut text),
        None => clap_mangen::Man::new(Arguments::command()).render(&mut text)?,
    }
    out.write_all(&text)
}

fn run(arguments: &Arguments, path: &Path) -> Outcome<u8> {
    let Arguments { question, output, .. } = arguments;
    let stop = Stop::new(question.time_limit)?;
    let last_words = || {
        say("note: stopped while reading");
        // The program is about to end, with the status of a stop.
        let _ = print(|out| write_answer(out, arguments, &Graph::default(), &Answer::unread(question.max)));
    };
    let mut graph = stop.watch(|| read_graph(arguments, path), last_words)?;
    note_unused_flags(arguments, &mut graph.input);
    tell(arguments, path, &graph.input, || write::input::counts(&graph))?;
    if let Some(file) = &output.mps {
        save(file, arguments, |out| ask::write_program(&graph, question, out).map_err(io::Error::other))?;
    }
    let answer = ask::find(&graph, question, &stop).map_err(|error| about(path)(error.into()))?;
    let status = stop.finish();
    let may_be_undirected =
        answer.status == Status::NoCycle && graph.input.format == "edges" && !question.negative_cycle;
    if may_be_undirected && !graph.has_cycle() && graph.has_undirected_ring() {
        say("note: there would be a cycle if each edge ran both ways, as --undirected reads them");
    }
    print(|out| write_answer(out, arguments, &graph, &answer))?;
    if output.svg.is_some() || output.dot.is_some() {
        let scene = draw::Scene::new(&graph, question, &answer);
        output.svg.iter().try_for_each(|file| save(file, arguments, |out| draw::svg::write(out, &scene)))?;
        output.dot.iter().try_for_each(|file| save(file, arguments, |out| draw::dot::write(out, &scene)))?;
    }
    Ok(status)
}

fn read_graph(Arguments { question, reading, .. }: &Arguments, path: &Path) -> Outcome<Graph> {
    let meter = Meter::default();
    let read = |path: &Path, request: Request| {
        load(path, &meter)
            .and_then(Content::of)
            .and_then(|content| read::read(&content, request))
            .map_err(about(path))
    };
    let ratio = question.ratio && reading.times.is_none();
    let request = Request {
        reading,
        meter: &meter,
        ratio,
        maximize: question.max,
        has_signed_times: false,
        holds_times: false,
    };
    let mut graph = read(path, request)?;
    if let Some(path) = &reading.times {
        let reading = Reading { absent: None, sheet: None, ..reading.clone() };
        let times = read(path, Request { reading: &reading, holds_times: true, ..request })?;
        read::times::join(&mut graph, times, &request).map_err(about(path))?;
    }
    if reading.undirected && !graph.input.is_symmetric {
        graph.mirror();
    }
    Ok(graph)
}

fn note_unused_flags(Arguments { question, .. }: &Arguments, input: &mut Report) {
    if question.max_slack.as_ref().is_some_and(|cap| cap.0.is_some())
        && !question.margins
        && question.critical_cycles.is_none()
    {
        input.unused("max-slack", "neither cycles nor margins are asked for");
    }
    if question.negative_cycle && !matches!(question.algorithm, Method::Auto) {
        input.unused("algorithm", "--negative-cycle has one method");
    }
}

/// Says on standard error what was read, and what is in doubt.
fn tell(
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

fn write_answer(
    out: &mut dyn Write,
    arguments: &Arguments,
    graph: &Graph,
    answer: &Answer,
) -> io::Result<()> {
    let Arguments { question, output, .. } = arguments;
    if output.json {
        return write::json::write(out, graph, answer);
    }
    if !output.csv {
        return write::text::write(out, graph, question, answer, stdout().is_terminal() && !output.full);
    }
    // A table has no place for the status.
    if answer.status != Status::Found {
        say(&format!("note: the status is {}", write::status_name(answer.status)));
    }
    let cycle = (tables_asked_for(arguments) == 0)
        .then(|| write::edge_table(graph, answer.best.edges.iter().copied()));
    write::tables(graph, answer).pop().or(cycle).map_or(Ok(()), |table| write::csv::write(out, graph, table))
}
