//! A sheet of an `.xlsx` workbook as tab-separated text, with a line for each row, for the table reader.

use std::fmt::Write;
use std::io::{Cursor, Read, copy, sink};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxCellFormula};
use cyclemean_files::bytes::check_size;

use super::headings::listing;
use super::text::quoted;
use crate::{Failure, Outcome, refuse};

const MOST_PARTS: usize = 10_000;
/// Excel's own limits.
const LAST_CELL: (u32, u32) = (1 << 20, 1 << 14);

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub struct Sheet {
    pub name: String,
    pub text: String,
    pub warning: Option<String>,
}

fn broken(error: impl std::error::Error) -> Failure {
    Failure(format!("this zip archive or workbook is broken: {error}"))
}

/// The one that is `wanted`, or else the first that holds anything.
pub fn sheet(bytes: &[u8], wanted: Option<&str>, has_decimal_comma: bool) -> Outcome<Sheet> {
    check_archive(bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(broken)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    if names.len() > 1000 {
        refuse!("the workbook passes the limit of 1000 sheets");
    }
    if let Some(wanted) = wanted {
        let by_name = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let by_number = wanted.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
        match by_name.or(by_number.map(|number| number - 1)) {
            Some(at) => names = vec![names.swap_remove(at)],
            None => refuse!("--sheet is {}, but the sheets are {}", quoted(wanted), listing(&names)),
        }
    }
    let mut filled = names.into_iter().filter(|name| has_cells(&mut workbook, name));
    let (Some(name), other) = (filled.next(), filled.next()) else {
        refuse!("there is no cell with anything in it")
    };
    let warning = other.map(|other| {
        format!("the sheet {} is read, and not {}; --sheet decides", quoted(&name), quoted(&other))
    });
    let text = text_of(&mut workbook, &name, bytes.len() as u64, has_decimal_comma)?;
    Ok(Sheet { name, text, warning })
}

/// Unpacks every part once without keeping it, as the sizes that an archive declares may be false.
fn check_archive(bytes: &[u8]) -> Outcome<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let has = |part: &str| archive.index_for_name(part).is_some();
    match () {
        _ if archive.len() > MOST_PARTS => refuse!("the archive passes the limit of {MOST_PARTS} parts"),
        _ if has("xl/workbook.xml") => (),
        _ if has("xl/workbook.bin") => {
            refuse!("this is a binary workbook (.xlsb), which is not read; save it as .xlsx")
        }
        _ if has("content.xml") => {
            refuse!("this is an OpenDocument file (.ods), which is not read; save it as .xlsx or CSV")
        }
        _ if memchr::memmem::find(&bytes[..bytes.len().min(300)], b".npy").is_some() => {
            refuse!(
                "this is a NumPy or SciPy archive (.npz), which is not read; load it in Python and call cyclemean.solve"
            )
        }
        _ => refuse!("this is a zip archive but no workbook; unpack it first"),
    }
    let mut size = 0;
    for at in 0..archive.len() {
        let mut part = archive.by_index(at).map_err(broken)?;
        while let more @ 1.. = copy(&mut part.by_ref().take(1 << 20), &mut sink()).map_err(broken)? {
            size += more;
            check_size(size, bytes.len() as u64)?;
        }
    }
    Ok(())
}

/// A sheet that cannot be read counts, so that the fault is told.
fn has_cells(workbook: &mut Workbook, name: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(name) else { return true };
    let mut all = std::iter::from_fn(|| cells.next_cell().transpose());
    all.any(|cell| !cell.is_ok_and(|cell| *cell.get_value() == DataRef::Empty))
}

fn text_of(workbook: &mut Workbook, name: &str, packed: u64, has_decimal_comma: bool) -> Outcome<String> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(broken)?;
    // Where each row's text ends, with its number, and its first and last columns.
    let (mut text, mut rows) = (String::new(), Vec::<(usize, u32, [u32; 2])>::new());
    while let Some(XlsxCellFormula { pos: (row, column), value, formula }) =
        cells.next_cell_with_formula().map_err(broken)?
    {
        let line = row as usize + 1;
        match (&value, rows.last_mut()) {
            (DataRef::Empty, _) if formula.is_some() => {
                refuse!(line => "a formula has no stored value; open the workbook in a spreadsheet and save it again")
            }
            (DataRef::Empty, _) => continue,
            _ if row >= LAST_CELL.0 || column >= LAST_CELL.1 => {
                refuse!(line => "a cell lies beyond the limits of a sheet")
            }
            (_, Some((_, last, [_, end]))) if (*last, *end) >= (row, column) => {
                refuse!(line => "the cells are out of order")
            }
            (_, Some((_, last, [_, end]))) if *last == row => {
                text.extend((std::mem::replace(end, column)..column).map(|_| '\t'))
            }
            _ => rows.push((0, row, [column; 2])),
        }
        write_cell(&mut text, &value, has_decimal_comma)?;
        rows.last_mut().into_iter().for_each(|row| row.0 = text.len());
        check_size(text.len() as u64, packed)?;
    }
    // Rows get one width, as a blank cell of a matrix counts.
    let (left, right) =
        rows.iter().fold((u32::MAX, 0), |(left, right), row| (left.min(row.2[0]), right.max(row.2[1])));
    let (mut table, mut start, mut next_row) = (String::new(), 0, rows.first().map_or(0, |row| row.1));
    let tabs = |count: u32| "\t".repeat(count as usize);
    table.push_str(&"\n".repeat(next_row as usize));
    for (end, row, [first, last]) in rows {
        check_size(table.len() as u64 + u64::from(row - next_row + 1) * u64::from(right - left + 1), packed)?;
        table.push_str(&(tabs(right - left) + "\n").repeat((row - next_row) as usize));
        table.extend([&tabs(first - left), &text[start..end], &tabs(right - last), "\n"]);
        (start, next_row) = (end, row + 1);
    }
    Ok(table)
}

/// A date is no number here, as its unit would be a guess.
fn write_cell(text: &mut String, value: &DataRef, has_decimal_comma: bool) -> std::fmt::Result {
    let mut in_quotes =
        |cell: &str| write!(text, "\"{}\"", cell.replace('"', "\"\"").replace(['\n', '\r'], " "));
    match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) if has_decimal_comma => text.write_str(&number.to_string().replace('.', ",")),
        DataRef::Float(number) => write!(text, "{number}"),
        DataRef::String(cell) | DataRef::DateTimeIso(cell) | DataRef::DurationIso(cell) => in_quotes(cell),
        DataRef::SharedString(cell) => in_quotes(cell),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::DateTime(date) => in_quotes(&format!("date or time {}", date.as_f64())),
        DataRef::Error(error) => in_quotes(&error.to_string()),
        DataRef::Empty => Ok(()),
    }
}
