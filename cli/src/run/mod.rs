//! One run: read, ask, write. Each kind of question has a file.

pub mod cycles;
mod dataflow;
pub mod files;
mod input;
mod schedule;

use std::path::Path;

use cyclemean_cli::answer::Answer;
use cyclemean_cli::arguments::Arguments;
use cyclemean_cli::graph::Graph;
use cyclemean_cli::stop::Stop;
use cyclemean_cli::{Outcome, refuse};

use self::files::{print, say};
use self::input::Input;

/// `given` are the arguments on the command line. Returns the exit status.
pub fn run(arguments: &Arguments, given: &[String], path: &Path) -> Outcome<u8> {
    let stop = Stop::new(arguments.question.time_limit)?;
    let last_words = || {
        say("note: stopped while reading");
        // The program is about to end, with the status of a stop.
        let _ = print(|out| {
            cycles::write_answer(out, arguments, &Graph::default(), &Answer::unread(arguments.question.max))
        });
    };
    match stop.watch(|| input::read(arguments, path), last_words)? {
        Input::Dataflow(file) => match given.iter().find(|flag| !dataflow::FLAGS.contains(&flag.as_str())) {
            Some(flag) => refuse!(
                "{}: --{} has no meaning for a dataflow graph, whose question is its period",
                path.display(),
                flag.replace('_', "-")
            ),
            None => dataflow::run(arguments, path, file, &stop),
        },
        Input::Graph(_) if arguments.dataflow.no_overlap || arguments.dataflow.memory_limit.is_some() => {
            refuse!(
                "{}: --no-overlap and --memory-limit are for SDF3 files, and this is none",
                path.display()
            )
        }
        Input::Graph(graph) if arguments.timing.schedule => schedule::run(arguments, path, *graph, &stop),
        Input::Graph(graph) => cycles::run(arguments, path, *graph, &stop),
    }
}
