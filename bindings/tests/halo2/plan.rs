//! A small circuit that is given as data.

use halo2_axiom::circuit::{Layouter, Region, SimpleFloorPlanner, Value};
use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::{
    Advice, Any, Assigned, Challenge, Circuit, Column, ConstraintSystem, Error, Expression,
    FirstPhase, Fixed, Instance, Selector, TableColumn,
};

pub const K: u32 = 4;
/// `MockProver` panics on a gate above degree 5, unless the circuit declares its degree.
const MAX_DEGREE: usize = 9;

pub type Polynomial = Expression<Fr>;
pub type Place = (Column<Any>, usize);

/// Every plan has these, and they are the same in each constraint system.
#[derive(Clone)]
pub struct Columns {
    pub advice: [Column<Advice>; 2],
    pub fixed: Column<Fixed>,
    pub instance: Column<Instance>,
    pub simple: Selector,
    pub complex: Selector,
    pub table: TableColumn,
    pub challenge: Challenge,
}

impl Columns {
    fn declare(meta: &mut ConstraintSystem<Fr>) -> Self {
        let columns = Self {
            advice: [meta.advice_column(), meta.advice_column()],
            fixed: meta.fixed_column(),
            instance: meta.instance_column(),
            simple: meta.selector(),
            complex: meta.complex_selector(),
            table: meta.lookup_table_column(),
            challenge: meta.challenge_usable_after(FirstPhase),
        };
        let constants = meta.fixed_column();
        meta.enable_constant(constants);
        meta.enable_equality(columns.advice[0]);
        meta.enable_equality(columns.advice[1]);
        meta.enable_equality(columns.fixed);
        meta.enable_equality(columns.instance);
        columns
    }
}

pub fn columns() -> Columns {
    Columns::declare(&mut ConstraintSystem::default())
}

pub fn constant(value: u64) -> Polynomial {
    Expression::Constant(Fr::from(value))
}

/// Cells that it does not list stay unassigned.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub gates: Vec<Polynomial>,
    pub lookups: Vec<Vec<(Polynomial, Polynomial)>>,
    pub selected: Vec<(Selector, usize)>,
    /// Rows and values.
    pub fixed: Vec<(usize, u64)>,
    pub table: Vec<u64>,
    pub copies: Vec<(Place, Place)>,
    /// Rows of the first advice column, and the constants that they must equal.
    pub constants: Vec<(usize, u64)>,
    /// Columns, rows and values.
    pub advice: Vec<(usize, usize, Assigned<Fr>)>,
}

impl Plan {
    pub fn usable(&self) -> usize {
        let mut meta = ConstraintSystem::default();
        Self::configure_with_params(&mut meta, self.params());
        (1 << K) - meta.blinding_factors() - 1
    }

    pub fn with_advice(&self, cells: &[(usize, usize, u64)]) -> Self {
        let cells = cells
            .iter()
            .map(|&(c, row, v)| (c, row, Fr::from(v).into()));
        Self {
            advice: cells.collect(),
            ..self.clone()
        }
    }

    fn assign(&self, columns: &Columns, region: &mut Region<'_, Fr>) -> Result<(), Error> {
        let cell = |(column, row_offset)| halo2_axiom::circuit::Cell { row_offset, column };
        for (selector, row) in &self.selected {
            selector.enable(region, *row)?;
        }
        for &(row, value) in &self.fixed {
            region.assign_fixed(columns.fixed, row, Fr::from(value));
        }
        for &(column, row, value) in &self.advice {
            region.assign_advice(columns.advice[column], row, Value::known(value));
        }
        for &(a, b) in &self.copies {
            region.constrain_equal(cell(a), cell(b));
        }
        for &(row, value) in &self.constants {
            region.constrain_constant(cell((columns.advice[0].into(), row)), Fr::from(value))?;
        }
        Ok(())
    }
}

impl Circuit<Fr> for Plan {
    type Config = Columns;
    type FloorPlanner = SimpleFloorPlanner;
    type Params = Self;

    fn without_witnesses(&self) -> Self {
        self.with_advice(&[])
    }

    fn params(&self) -> Self {
        self.without_witnesses()
    }

    fn configure_with_params(meta: &mut ConstraintSystem<Fr>, plan: Self) -> Columns {
        let columns = Columns::declare(meta);
        meta.set_minimum_degree(MAX_DEGREE);
        for gate in plan.gates {
            meta.create_gate("planned gate", |_| [("its constraint", gate)]);
        }
        for places in plan.lookups {
            meta.lookup_any("planned lookup", |_| places);
        }
        columns
    }

    fn configure(meta: &mut ConstraintSystem<Fr>) -> Columns {
        Columns::declare(meta)
    }

    fn synthesize(&self, columns: Columns, mut layouter: impl Layouter<Fr>) -> Result<(), Error> {
        if !self.table.is_empty() {
            layouter.assign_table(
                || "table",
                |mut table| {
                    self.table.iter().enumerate().try_for_each(|(row, &value)| {
                        let value = Value::known(Fr::from(value));
                        table.assign_cell(|| "entry", columns.table, row, || value)
                    })
                },
            )?;
        }
        layouter.assign_region(|| "plan", |mut region| self.assign(&columns, &mut region))
    }
}
