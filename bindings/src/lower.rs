//! States a halo2 circuit as an Origami circuit.
//!
//! Constraints carry over as they are written, with one fixed column for each selector. The library
//! lets none read an unusable cell, so on the few rows where one would, its residue stands in.

use std::cell::{Cell as Counter, OnceCell};
use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::{Any, Expression};

use crate::builder::Builder;
use crate::ffi::{self, Cell, Challenge, Column, Expr, Handle};
use crate::instances::{public_name, InstanceCell, Instances};
use crate::keygen::{Layout, Place};
use crate::residue::{edge_rows, never_holds, Polynomial, Residue};
use crate::{Error, Result};

/// The library's numbers for halo2's columns and challenges, by their indices there.
#[derive(Default)]
pub struct Numbers {
    pub advice: Vec<Column>,
    pub instance: Vec<Column>,
    pub challenges: Vec<Challenge>,
    fixed: Vec<Column>,
    selectors: Vec<Column>,
}

/// By row.
type Residues = BTreeMap<usize, Residue>;

struct Lowering<'a> {
    layout: &'a Layout,
    builder: Builder,
    numbers: Numbers,
    edge: BTreeSet<usize>,
    first_row: OnceCell<Column>,
    masks: Counter<usize>,
}

pub fn lower(layout: &Layout, instances: &Instances) -> Result<(Handle<ffi::Circuit>, Numbers)> {
    let builder = Builder::new(layout.rows, layout.system.blinding_factors())?;
    let lowering = Lowering {
        layout,
        numbers: declare(&builder, layout),
        builder,
        edge: edge_rows(layout),
        first_row: OnceCell::new(),
        masks: Counter::new(0),
    };
    for (index, gate) in layout.system.gates().iter().enumerate() {
        for (place, polynomial) in gate.polynomials().iter().enumerate() {
            let name = format!(
                "{} #{index}.{place} {}",
                gate.name(),
                gate.constraint_name(place)
            );
            lowering.gate(name.trim(), polynomial)?;
        }
    }
    for (index, lookup) in layout.system.lookups().iter().enumerate() {
        let name = format!("{} #{index}", lookup.name());
        lowering.lookup(
            name.trim(),
            lookup.input_expressions(),
            lookup.table_expressions(),
        )?;
    }
    lowering.copies();
    lowering.instances(instances);
    Ok((lowering.builder.finish()?, lowering.numbers))
}

/// The order of declaration makes the rounds: each phase's advice, then its challenges.
fn declare(builder: &Builder, layout: &Layout) -> Numbers {
    let system = &layout.system;
    let mut numbers = Numbers::default();
    for index in 0..system.num_fixed_columns() {
        let values = (0..layout.usable).map(|row| layout.fixed(index, row));
        (numbers.fixed).push(builder.fixed(&format!("fixed_{index}"), values));
    }
    for index in 0..system.num_selectors() {
        let values = (0..layout.usable).map(|row| layout.selector(index, row));
        (numbers.selectors).push(builder.fixed(&format!("selector_{index}"), values));
    }
    for index in 0..system.num_instance_columns() {
        (numbers.instance).push(builder.witness(&format!("instance_{index}")));
    }
    numbers.advice.resize(system.num_advice_columns(), 0);
    numbers.challenges.resize(system.num_challenges(), 0);
    for phase in 0..3 {
        for index in in_phase(&system.advice_column_phase(), phase) {
            let name = format!("advice_{index}");
            numbers.advice[index] = match phase {
                0 => builder.witness(&name),
                _ => builder.deferred(&name),
            };
        }
        for index in in_phase(&system.challenge_phase(), phase) {
            numbers.challenges[index] = builder.challenge(&format!("challenge_{index}"));
        }
    }
    numbers
}

/// The indices of the columns or challenges of one phase.
pub fn in_phase(phases: &[u8], phase: u8) -> impl Iterator<Item = usize> + '_ {
    (0..phases.len()).filter(move |&index| phases[index] == phase)
}

impl Lowering<'_> {
    /// halo2 demands a gate on every row, the unusable ones too.
    fn gate(&self, name: &str, polynomial: &Polynomial) -> Result<()> {
        let usable = self.layout.usable;
        let residues = self.residues(name, polynomial, self.layout.rows)?;
        let gaps = residues.range(..usable).map(|(&row, _)| row);
        let starts = iter::once(0).chain(gaps.clone().map(|row| row + 1));
        let rows = iter::zip(starts, gaps.chain([usable])).map(|(start, end)| start..end);
        self.builder.gate(name, rows, self.expr(polynomial, 0));
        for (&row, residue) in &residues {
            self.demand(name, row, &residue.vanishes())?;
        }
        Ok(())
    }

    /// An input must be free of poison, and only a row of the table that is can match it.
    fn lookup(&self, name: &str, input: &[Polynomial], table: &[Polynomial]) -> Result<()> {
        let zero = self.builder.constant(Fr::zero());
        let mut places = Vec::new();
        for (place, (input, table)) in iter::zip(input, table).enumerate() {
            let of_input = self.residues(name, input, self.layout.usable)?;
            let of_table = self.residues(name, table, self.layout.usable)?;
            for (&row, residue) in &of_input {
                self.demand(&format!("{name}, place {place}"), row, &residue.guards)?;
            }
            places.push((
                self.patched(input, &of_input),
                self.patched(table, &of_table),
            ));
            // The table's guards become further places, where every input is 0.
            let guards = of_table.values().map(|residue| residue.guards.len()).max();
            for index in 0..guards.unwrap_or(0) {
                let terms = of_table.iter().filter_map(|(&row, residue)| {
                    Some(self.only_on(row, residue.guards.get(index)?))
                });
                places.push((zero, terms.fold(zero, |a, b| self.builder.add(a, b))));
            }
        }
        if !places.is_empty() {
            self.builder.lookup(name, &places);
        }
        Ok(())
    }

    /// In the order of their cells, so that checking a step walks through its memory once.
    fn copies(&self) {
        let cells = |&(a, b): &(Place, Place)| (self.cell(a), self.cell(b));
        let mut copies: Vec<_> = self.layout.copies.iter().map(cells).collect();
        copies.sort_by_key(|&(a, b)| a.max(b));
        for (a, b) in copies {
            self.builder.copy(a, b);
        }
    }

    /// An instance column is committed like advice: only its public cells go into the proof.
    fn instances(&self, instances: &Instances) {
        let cells = |list: &[InstanceCell]| -> Vec<Cell> {
            let cell = |&(column, row): &InstanceCell| Cell {
                column: self.numbers.instance[column],
                row: row as u32,
            };
            list.iter().map(cell).collect()
        };
        for (index, &length) in instances.lengths.iter().enumerate() {
            let name = format!("instance column {index} is 0 beyond its length");
            let column = self.builder.read(self.numbers.instance[index], 0);
            let beyond = iter::once(length..self.layout.usable);
            self.builder.gate(&name, beyond, column);
            let public = cells(&instances.public_cells(index));
            if !public.is_empty() {
                self.builder.public_cells(&public_name(index), &public);
            }
        }
        for chain in &instances.chains {
            (self.builder).chain(&chain.name, &cells(&chain.enter), &cells(&chain.leave));
        }
    }

    /// For the rows below `end` on which the library cannot take the polynomial as it is.
    fn residues(&self, name: &str, polynomial: &Polynomial, end: usize) -> Result<Residues> {
        let mut residues = Residues::new();
        for &row in self.edge.range(..end) {
            let residue = Residue::of(self.layout, polynomial, row).ok_or_else(|| {
                Error::invalid(format!(
                    "'{name}' multiplies too many unusable cells on row {row}; \
                     switch it off there with a selector"
                ))
            })?;
            if residue.strays || row >= self.layout.usable {
                residues.insert(row, residue);
            }
        }
        Ok(residues)
    }

    /// Gates for a condition on one row. Those of an unusable row are stated from row 0.
    fn demand(&self, name: &str, row: usize, condition: &[Polynomial]) -> Result<()> {
        let usable = self.layout.usable;
        if never_holds(condition) {
            return Err(Error::invalid(format!(
                "'{name}' holds for no witness on row {row}, where it is applied to unusable \
                 rows (those from {usable} on); is a selector missing?"
            )));
        }
        let (anchor, shift) = match row < usable {
            true => (row, 0),
            false => (0, row as i32 - self.layout.rows as i32),
        };
        for (index, polynomial) in condition.iter().enumerate() {
            let name = format!("{name} (condition {index} of row {row})");
            let rows = iter::once(anchor..anchor + 1);
            self.builder.gate(&name, rows, self.expr(polynomial, shift));
        }
        Ok(())
    }

    /// The polynomial, but with the residues' values on their rows.
    fn patched(&self, polynomial: &Polynomial, residues: &Residues) -> Expr {
        let (builder, plain) = (&self.builder, self.expr(polynomial, 0));
        if residues.is_empty() {
            return plain;
        }
        let name = format!("mask_{}", self.masks.replace(self.masks.get() + 1));
        let values = (0..self.layout.usable).map(|row| Fr::from(!residues.contains_key(&row)));
        let masked = builder.mul(builder.read(builder.fixed(&name, values), 0), plain);
        let patches = residues.iter().map(|(&row, r)| self.only_on(row, &r.value));
        patches.fold(masked, |a, b| builder.add(a, b))
    }

    /// The polynomial on one row, and 0 on the others.
    fn only_on(&self, row: usize, polynomial: &Polynomial) -> Expr {
        let first_row = *self.first_row.get_or_init(|| {
            let values = (0..self.layout.usable).map(|row| Fr::from(row == 0));
            self.builder.fixed("first_row", values)
        });
        let is_here = self.builder.read(first_row, -(row as i32));
        self.builder.mul(is_here, self.expr(polynomial, 0))
    }

    /// `shift` is added to every rotation.
    fn expr(&self, polynomial: &Polynomial, shift: i32) -> Expr {
        let (builder, numbers) = (&self.builder, &self.numbers);
        let read = |column, rotation: i32| builder.read(column, rotation.wrapping_add(shift));
        let expr = |part| self.expr(part, shift);
        match polynomial {
            Expression::Constant(value) => builder.constant(*value),
            Expression::Selector(selector) => read(numbers.selectors[selector.index()], 0),
            Expression::Fixed(q) => read(numbers.fixed[q.column_index()], q.rotation().0),
            Expression::Advice(q) => read(numbers.advice[q.column_index()], q.rotation().0),
            Expression::Instance(q) => read(numbers.instance[q.column_index()], q.rotation().0),
            Expression::Challenge(c) => builder.read_challenge(numbers.challenges[c.index()]),
            Expression::Negated(a) => builder.sub(builder.constant(Fr::zero()), expr(a)),
            Expression::Sum(a, b) => match &**b {
                Expression::Negated(b) => builder.sub(expr(a), expr(b)),
                b => builder.add(expr(a), expr(b)),
            },
            Expression::Product(a, b) => builder.mul(expr(a), expr(b)),
            Expression::Scaled(a, factor) => builder.mul(expr(a), builder.constant(*factor)),
        }
    }

    fn cell(&self, (column, row): Place) -> Cell {
        let numbers = match column.column_type() {
            Any::Advice(_) => &self.numbers.advice,
            Any::Fixed => &self.numbers.fixed,
            Any::Instance => &self.numbers.instance,
        };
        Cell {
            column: numbers[column.index()],
            row: row as u32,
        }
    }
}
