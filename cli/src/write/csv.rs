//! One table as CSV.

use std::io::{Error, Result, Write};

use super::text::of_cell;
use super::{Cell, Table, escape};
use crate::graph::Graph;

pub fn write(out: &mut dyn Write, graph: &Graph, table: Table) -> Result<()> {
    // The kind of an error must survive, as a closed pipe is none.
    let unwrapped = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => Error::other(format!("{other:?}")),
    };
    let field = |cell: &Cell| match cell {
        Cell::Vertex(_) | Cell::Vertices(_) => escape::cell(&of_cell(graph, cell, false)),
        _ => of_cell(graph, cell, false),
    };
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(&table.headings).map_err(unwrapped)?;
    for row in table.rows {
        writer.write_record(row.iter().map(field)).map_err(unwrapped)?;
    }
    writer.flush()
}
