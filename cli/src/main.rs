//! The `cyclemean` command: read, ask, write.

#[cfg(target_os = "linux")]
mod huge_pages;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write, stderr, stdin, stdout};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use cyclemean::Status;
use cyclemean_cli::answer::{self, Answer};
use cyclemean_cli::arguments::Arguments;
use cyclemean_cli::graph::Graph;
use cyclemean_cli::meter::Meter;
use cyclemean_cli::read::{self, Request};
use cyclemean_cli::write::escape::visible;
use cyclemean_cli::{Failure, Outcome, draw, write};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

const INTERRUPTED: u8 = 130;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.output.csv && tables_asked_for(&arguments) > 1 {
        Arguments::command()
            .error(
                ErrorKind::ArgumentConflict,
                "--csv prints one table; ask for one at a time, or use --json",
            )
            .exit();
    }
    let outcome = match &arguments.file {
        Some(path) if !arguments.man && arguments.completions.is_none() => run(&arguments, path),
        _ => print(|out| describe_the_command(out, &arguments)).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|Failure(message)| {
        say(&message);
        ExitCode::FAILURE
    })
}

fn say(message: &str) {
    // There is nowhere to report a failure to write to standard error.
    let _ = writeln!(stderr(), "cyclemean: {}", visible(message));
}

fn about(path: &Path) -> impl Fn(Failure) -> Failure {
    move |Failure(cause)| Failure(format!("{}: {cause}", path.display()))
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

fn run(arguments: &Arguments, path: &Path) -> Outcome<ExitCode> {
    let Arguments { question, output, .. } = arguments;
    let graph = load(arguments, path).map_err(about(path))?;
    graph.notes.iter().for_each(|note| say(&format!("{}: note: {note}", path.display())));
    if let Some(file) = &output.mps {
        save(file, path, |out| answer::write_program(&graph, question, out).map_err(io::Error::other))?;
    }
    // The first Ctrl-C stops the solve, and the next ends the program.
    let interrupted = Arc::new(AtomicBool::new(false));
    flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), interrupted.clone())?;
    flag::register(SIGINT, interrupted.clone())?;
    let answer = answer::find(&graph, question, &interrupted).map_err(|error| about(path)(error.into()))?;
    let was_interrupted = interrupted.swap(true, Ordering::Relaxed);
    print(|out| write_answer(out, arguments, &graph, &answer))?;
    if output.svg.is_some() || output.dot.is_some() {
        let scene = draw::Scene::new(&graph, question, &answer);
        output.svg.iter().try_for_each(|file| save(file, path, |out| draw::svg::write(out, &scene)))?;
        output.dot.iter().try_for_each(|file| save(file, path, |out| draw::dot::write(out, &scene)))?;
    }
    Ok(if was_interrupted { INTERRUPTED.into() } else { ExitCode::SUCCESS })
}

fn load(Arguments { question, reading, .. }: &Arguments, path: &Path) -> Outcome<Graph> {
    let meter = Meter::default();
    let text = if path == "-" {
        read::text::load(stdin().lock(), 0, &meter)
    } else {
        read::text::load(File::open(path)?, path.metadata()?.len(), &meter)
    }?;
    read::read(&text, &Request { reading, ratio: question.ratio, maximize: question.max }, &meter)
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

/// A reader that has gone away has seen all that it wants.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    let mut out = BufWriter::new(stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}

fn save(path: &Path, input: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
    if path.is_file() && path.canonicalize().ok() == input.canonicalize().ok() {
        return Err(about(path)(Failure("this is the graph's own file; write to another".into())));
    }
    let written =
        File::create(path).map(BufWriter::new).and_then(|mut out| write(&mut out).and_then(|()| out.flush()));
    written.map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))
}
