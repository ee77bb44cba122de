//! The synthesis that records what all steps share: fixed cells, selectors and copies.

use halo2_axiom::circuit::Value;
use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::{
    self, Advice, Any, Assigned, Assignment, Challenge, Circuit, Column, ConstraintSystem, Fixed,
    FloorPlanner, Instance, Selector,
};

use crate::witness::{known, past_usable};
use crate::{Error, Result};

const MAX_K: u32 = 26;

pub type Place = (Column<Any>, usize);

/// A circuit without its witness. Columns have the usable rows only.
pub struct Layout {
    pub system: ConstraintSystem<Fr>,
    pub rows: usize,
    pub usable: usize,
    pub selectors: Vec<Vec<bool>>,
    pub copies: Vec<(Place, Place)>,
    fixed: Vec<Vec<Option<Fr>>>,
    /// Most of `Assignment` cannot return an error, so the first one waits here.
    fault: Option<Error>,
}

impl Layout {
    pub fn new<C: Circuit<Fr>>(k: u32, circuit: &C) -> Result<Self> {
        let mut system = ConstraintSystem::default();
        let config = C::configure_with_params(&mut system, circuit.params());
        let least = system.minimum_rows().next_power_of_two().ilog2();
        if !(least..=MAX_K).contains(&k) {
            return Err(Error::invalid(format!(
                "k is {k}, but this circuit needs one from {least} to {MAX_K}"
            )));
        }
        let rows = 1 << k;
        let usable = rows - system.blinding_factors() - 1;
        let constants = system.constants().clone();
        let mut layout = Self {
            rows,
            usable,
            selectors: vec![vec![false; usable]; system.num_selectors()],
            copies: Vec::new(),
            fixed: vec![vec![None; usable]; system.num_fixed_columns()],
            fault: None,
            system,
        };
        let outcome = C::FloorPlanner::synthesize(&mut layout, circuit, config, constants);
        layout.fault.take().map_or(Ok(()), Err)?;
        outcome?;
        layout.check_copies()?;
        Ok(layout)
    }

    /// On any row, usable or not.
    pub fn fixed(&self, column: usize, row: usize) -> Fr {
        let cell = self.fixed[column].get(row).copied().flatten();
        cell.unwrap_or_default()
    }

    /// On any row, usable or not.
    pub fn selector(&self, index: usize, row: usize) -> Fr {
        Fr::from(self.selectors[index].get(row) == Some(&true))
    }

    fn check_copies(&self) -> Result<()> {
        let permuted = self.system.permutation().get_columns();
        let is_unassigned = |(column, row): Place| {
            *column.column_type() == Any::Fixed && self.fixed[column.index()][row].is_none()
        };
        for &(a, b) in &self.copies {
            for (this, other) in [(a, b), (b, a)] {
                let cause = if !permuted.contains(&this.0) {
                    "equality is not enabled for that column"
                } else if is_unassigned(this) && !is_unassigned(other) {
                    "that cell is never assigned" // For MockProver it equals no value, not even 0.
                } else {
                    continue;
                };
                let (column, row) = (column_name(this.0), this.1);
                return Err(Error::invalid(format!(
                    "a copy names row {row} of {column}, but {cause}"
                )));
            }
        }
        Ok(())
    }

    fn admits(&mut self, row: usize, what: impl FnOnce() -> String) -> bool {
        if row >= self.usable && self.fault.is_none() {
            self.fault = Some(past_usable(&what(), row, self.usable));
        }
        row < self.usable
    }
}

pub fn column_name(column: impl Into<Column<Any>>) -> String {
    let column = column.into();
    let kind = match column.column_type() {
        Any::Advice(_) => "advice",
        Any::Fixed => "fixed",
        Any::Instance => "instance",
    };
    format!("{kind} column {}", column.index())
}

impl Assignment<Fr> for Layout {
    fn enable_selector<A, AR>(
        &mut self,
        _: A,
        selector: &Selector,
        row: usize,
    ) -> std::result::Result<(), plonk::Error> {
        if self.admits(row, || format!("selector {}", selector.index())) {
            self.selectors[selector.index()][row] = true;
        }
        Ok(())
    }

    fn query_instance(
        &self,
        _: Column<Instance>,
        _: usize,
    ) -> std::result::Result<Value<Fr>, plonk::Error> {
        Ok(Value::unknown())
    }

    fn assign_advice<'v>(
        &mut self,
        column: Column<Advice>,
        row: usize,
        _: Value<Assigned<Fr>>,
    ) -> Value<&'v Assigned<Fr>> {
        self.admits(row, || column_name(column));
        Value::unknown()
    }

    fn assign_fixed(&mut self, column: Column<Fixed>, row: usize, to: Assigned<Fr>) {
        if self.admits(row, || column_name(column)) {
            self.fixed[column.index()][row] = Some(to.evaluate());
        }
    }

    fn copy(&mut self, a: Column<Any>, a_row: usize, b: Column<Any>, b_row: usize) {
        if self.admits(a_row, || column_name(a)) && self.admits(b_row, || column_name(b)) {
            self.copies.push(((a, a_row), (b, b_row)));
        }
    }

    fn fill_from_row(
        &mut self,
        column: Column<Fixed>,
        row: usize,
        to: Value<Assigned<Fr>>,
    ) -> std::result::Result<(), plonk::Error> {
        if self.admits(row, || column_name(column)) {
            let value = known(to).ok_or(plonk::Error::Synthesis)?;
            self.fixed[column.index()][row..].fill(Some(value.evaluate()));
        }
        Ok(())
    }

    fn get_challenge(&self, _: Challenge) -> Value<Fr> {
        Value::unknown()
    }

    fn enter_region<NR, N>(&mut self, _: N) {}
    fn exit_region(&mut self) {}
    fn annotate_column<A, AR>(&mut self, _: A, _: Column<Any>) {}
    fn push_namespace<NR, N>(&mut self, _: N) {}
    fn pop_namespace(&mut self, _: Option<String>) {}
}
