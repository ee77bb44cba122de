//! Which instance cells a circuit uses, and who sees them.

use std::collections::HashSet;

use crate::{Error, Result};

/// The index of an instance column, and a row.
pub type InstanceCell = (usize, usize);

/// The instance cells of a circuit. Each is public, step by step, unless it belongs to a chain.
#[derive(Clone, Debug, Default)]
pub struct Instances {
    pub(crate) lengths: Vec<usize>,
    pub(crate) chains: Vec<Chain>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub name: String,
    pub enter: Vec<InstanceCell>,
    pub leave: Vec<InstanceCell>,
}

impl Instances {
    /// How many values each instance column takes. Its cells beyond those are 0 in every step.
    pub fn new(lengths: &[usize]) -> Self {
        Self {
            lengths: lengths.to_vec(),
            chains: Vec::new(),
        }
    }

    /// Each step enters with the values that the step before left with. The verifier sees only
    /// those that the first step enters with and the last one leaves with.
    #[must_use]
    pub fn chain(mut self, name: &str, enter: &[InstanceCell], leave: &[InstanceCell]) -> Self {
        self.chains.push(Chain {
            name: name.to_owned(),
            enter: enter.to_vec(),
            leave: leave.to_vec(),
        });
        self
    }

    fn chained(&self) -> impl Iterator<Item = InstanceCell> + '_ {
        let cells = self.chains.iter().flat_map(|c| [&c.enter, &c.leave]);
        cells.flatten().copied()
    }

    pub(crate) fn public_cells(&self, column: usize) -> Vec<InstanceCell> {
        let hidden: HashSet<_> = self.chained().collect();
        let cells = (0..self.lengths[column]).map(|row| (column, row));
        cells.filter(|cell| !hidden.contains(cell)).collect()
    }

    pub(crate) fn check(&self, columns: usize, usable: usize) -> Result<()> {
        if self.lengths.len() != columns {
            return Err(Error::invalid(format!(
                "the circuit has {columns} instance columns, but lengths were given for {}",
                self.lengths.len()
            )));
        }
        if let Some(column) = self.lengths.iter().position(|&length| length > usable) {
            return Err(Error::invalid(format!(
                "instance column {column} is longer than the {usable} usable rows"
            )));
        }
        if let Some(chain) = self.chains.iter().find(|c| c.enter.len() != c.leave.len()) {
            return Err(Error::invalid(format!(
                "chain {} enters with {} cells, but leaves with {}",
                chain.name,
                chain.enter.len(),
                chain.leave.len()
            )));
        }
        let is_outside = |&(column, row): &_| column >= columns || row >= self.lengths[column];
        match self.chained().find(is_outside) {
            Some((column, row)) => Err(Error::invalid(format!(
                "a chain names row {row} of instance column {column}, which takes no value"
            ))),
            None => Ok(()),
        }
    }
}

/// What statements call the public cells of an instance column.
pub(crate) fn public_name(column: usize) -> String {
    format!("instance{column}")
}
