//! What was read, for the user to check.

use crate::arguments::Delimiter;

/// No list says more than this.
const LONGEST_LIST: usize = 20;

#[derive(Debug, Default)]
pub struct Report {
    pub format: String,
    pub sheet: Option<String>,
    pub delimiter: Option<Delimiter>,
    /// That of a matrix.
    pub order: Option<usize>,
    /// Whether the format itself gave each edge both ways.
    pub is_symmetric: bool,
    /// Each role, and the column or attribute that had it.
    pub roles: Vec<(&'static str, String)>,
    pub skipped: Vec<String>,
    /// What the user should know, though it is not in doubt.
    pub notes: Vec<String>,
    /// Each names the flag that decides.
    pub warnings: Vec<String>,
}

impl Report {
    pub fn skip(&mut self, part: String) {
        match self.skipped.len() {
            ..LONGEST_LIST => self.skipped.push(part),
            LONGEST_LIST => self.skipped.push("and more".into()),
            _ => (),
        }
    }

    /// For a flag that earlier releases took, and that does no harm here.
    pub fn unused(&mut self, flag: &str, reason: &str) {
        self.warnings.push(format!("--{flag} has no effect, as {reason}; leave it out"));
    }
}
