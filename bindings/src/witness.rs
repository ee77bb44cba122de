//! The synthesis of one step, which records advice only.

use halo2_axiom::circuit::Value;
use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::halo2curves::ff::{BatchInvert, PrimeField};
use halo2_axiom::plonk::{
    self, Advice, Any, Assigned, Assignment, Challenge, Circuit, Column, ConstraintSystem, Fixed,
    FloorPlanner, Instance, Selector,
};

use crate::keygen::column_name;
use crate::lower::in_phase;
use crate::step::{Columns, SynthesisEnd};
use crate::{ffi, Error, ErrorKind, Result, Shape};

/// Columns grow by so many rows at once, which fetches their memory ahead of the assignments.
const GROWTH: usize = 64;

/// The advice of the step being synthesized, by column and as far as it is assigned. Circuits keep
/// references to the cells, so each column has room for all usable rows, and never moves.
pub struct Cells(Vec<Vec<Assigned<Fr>>>);

impl Cells {
    pub fn new(shape: &Shape) -> Result<Self> {
        let mut columns = vec![Vec::new(); shape.advice_phases.len()];
        for column in &mut columns {
            (column.try_reserve_exact(shape.usable))
                .map_err(|_| Error::new(ErrorKind::NoMemory, "no memory for the advice"))?;
        }
        Ok(Self(columns))
    }
}

/// Synthesizes steps, and hands them to the library phase by phase.
pub struct Feed<'a> {
    pub shape: &'a Shape,
    pub cells: &'a mut Cells,
    pub link: SynthesisEnd<'a>,
}

impl Feed<'_> {
    pub fn step<C: Circuit<Fr>>(&mut self, circuit: &C, instances: &[Vec<Fr>]) -> Result<()> {
        let mut system = ConstraintSystem::default();
        let config = C::configure_with_params(&mut system, circuit.params());
        self.check_fit(&system, instances)?;
        self.cells.0.iter_mut().for_each(Vec::clear);
        let last_phase = self.shape.last_phase();
        let mut witness = Witness {
            shape: self.shape,
            cells: &mut self.cells.0,
            link: &self.link,
            instances,
            phase: 0,
            challenges: Vec::new(),
            fault: None,
        };
        // A circuit either ends its phases itself, or is synthesized once for each.
        loop {
            let constants = system.constants().clone();
            let outcome =
                C::FloorPlanner::synthesize(&mut witness, circuit, config.clone(), constants);
            witness.fault.take().map_or(Ok(()), Err)?;
            outcome?;
            if witness.phase == last_phase {
                return witness.send();
            }
            witness.next_phase();
        }
    }

    fn check_fit(&self, system: &ConstraintSystem<Fr>, instances: &[Vec<Fr>]) -> Result<()> {
        let lengths = &self.shape.instance_lengths;
        if system.advice_column_phase() != self.shape.advice_phases
            || system.challenge_phase() != self.shape.challenge_phases
            || system.num_instance_columns() != lengths.len()
        {
            return Err(Error::invalid(
                "this circuit has other columns than the one that the shape was made from",
            ));
        }
        if instances.len() != lengths.len() {
            return Err(Error::invalid(format!(
                "the circuit has {} instance columns, but values were given for {}",
                lengths.len(),
                instances.len()
            )));
        }
        match (0..lengths.len()).find(|&column| instances[column].len() > lengths[column]) {
            Some(column) => Err(Error::invalid(format!(
                "instance column {column} takes {} values, but {} were given",
                lengths[column],
                instances[column].len()
            ))),
            None => Ok(()),
        }
    }
}

struct Witness<'a> {
    shape: &'a Shape,
    cells: &'a mut [Vec<Assigned<Fr>>],
    link: &'a SynthesisEnd<'a>,
    instances: &'a [Vec<Fr>],
    phase: u8,
    /// Those of earlier phases are drawn.
    challenges: Vec<Fr>,
    /// Most of `Assignment` cannot return an error, so the first one waits here.
    fault: Option<Error>,
}

impl Witness<'_> {
    /// Hands over the columns of the current phase.
    fn send(&self) -> Result<()> {
        let numbers = &self.shape.numbers;
        let mut columns = Columns::new();
        for index in in_phase(&self.shape.advice_phases, self.phase) {
            let mut values = self.link.spare();
            evaluate(&self.cells[index], &mut values);
            columns.push((numbers.advice[index], values));
        }
        if self.phase == 0 {
            for (&number, instance) in numbers.instance.iter().zip(self.instances) {
                let mut values = self.link.spare();
                values.extend(instance.iter().copied().map(ffi::Value::from));
                columns.push((number, values));
            }
        }
        self.link.send(columns)
    }

    #[cold]
    fn refuse(&mut self, column: Column<Advice>, row: usize) {
        let (name, usable) = (column_name(column), self.shape.usable);
        if row >= usable {
            self.fault.get_or_insert(past_usable(&name, row, usable));
        } else if column.column_type().phase() == self.phase {
            let message = format!("row {row} of {name} is assigned an unknown value");
            self.fault.get_or_insert(Error::invalid(message));
        }
    }
}

impl Assignment<Fr> for Witness<'_> {
    #[inline]
    fn assign_advice<'v>(
        &mut self,
        column: Column<Advice>,
        row: usize,
        to: Value<Assigned<Fr>>,
    ) -> Value<&'v Assigned<Fr>> {
        let Some(value) = known(to).filter(|_| row < self.shape.usable) else {
            self.refuse(column, row);
            return Value::unknown();
        };
        let cells = &mut self.cells[column.index()];
        if cells.len() <= row {
            cells.resize(self.shape.usable.min(row + GROWTH), Assigned::Zero);
        }
        // SAFETY: the row is within the column, which has not moved and outlives the synthesis.
        // halo2's signature leaves the rest to the circuit, as its own prover does: not to use the
        // reference after the synthesis, or after it has assigned the cell anew.
        unsafe {
            let cell = cells.as_mut_ptr().add(row);
            cell.write(value);
            Value::known(&*cell)
        }
    }

    /// The last phase ends only with the synthesis, so that a step that fails late is not folded.
    fn next_phase(&mut self) {
        if self.phase == self.shape.last_phase() {
            return;
        }
        if self.fault.is_none() {
            match self.send().and_then(|()| self.link.challenges()) {
                Ok(challenges) => self.challenges = challenges,
                Err(error) => self.fault = Some(error),
            }
        }
        self.phase += 1;
    }

    fn get_challenge(&self, challenge: Challenge) -> Value<Fr> {
        if challenge.phase() >= self.phase {
            return Value::unknown();
        }
        // After a fault the synthesis still has to run to its end, for which any value will do.
        let drawn = self.challenges.get(challenge.index());
        Value::known(*drawn.filter(|_| self.fault.is_none()).unwrap_or(&Fr::DELTA))
    }

    fn query_instance(
        &self,
        column: Column<Instance>,
        row: usize,
    ) -> std::result::Result<Value<Fr>, plonk::Error> {
        if row >= self.shape.usable {
            return Err(plonk::Error::BoundsFailure);
        }
        let value = self.instances[column.index()].get(row);
        Ok(Value::known(value.copied().unwrap_or_default()))
    }

    fn enable_selector<A, AR>(
        &mut self,
        _: A,
        _: &Selector,
        _: usize,
    ) -> std::result::Result<(), plonk::Error> {
        Ok(())
    }

    fn fill_from_row(
        &mut self,
        _: Column<Fixed>,
        _: usize,
        _: Value<Assigned<Fr>>,
    ) -> std::result::Result<(), plonk::Error> {
        Ok(())
    }

    fn assign_fixed(&mut self, _: Column<Fixed>, _: usize, _: Assigned<Fr>) {}
    fn copy(&mut self, _: Column<Any>, _: usize, _: Column<Any>, _: usize) {}
    fn enter_region<NR, N>(&mut self, _: N) {}
    fn exit_region(&mut self) {}
    fn annotate_column<A, AR>(&mut self, _: A, _: Column<Any>) {}
    fn push_namespace<NR, N>(&mut self, _: N) {}
    fn pop_namespace(&mut self, _: Option<String>) {}
}

/// With one inversion for all the fractions. As in halo2's prover, x / 0 is 0.
fn evaluate(cells: &[Assigned<Fr>], values: &mut Vec<ffi::Value>) {
    let mut fractions = Vec::new();
    values.extend(cells.iter().enumerate().map(|(row, cell)| match *cell {
        Assigned::Trivial(value) if value != Fr::zero() => value.into(),
        Assigned::Rational(_, denominator) => {
            fractions.push((row, denominator));
            ffi::Value::default()
        }
        _ => ffi::Value::default(),
    }));
    if !fractions.is_empty() {
        fractions.iter_mut().map(|(_, d)| d).batch_invert();
    }
    for (row, inverse) in fractions {
        values[row] = (cells[row].numerator() * inverse).into();
    }
}

#[inline]
pub fn known<T>(value: Value<T>) -> Option<T> {
    let mut inner = None;
    value.map(|value| inner = Some(value));
    inner
}

pub fn past_usable(what: &str, row: usize, usable: usize) -> Error {
    Error::invalid(format!(
        "the circuit uses row {row} of {what}, but only {usable} rows are usable; raise k"
    ))
}
