//! The library's circuit builder. It checks every index itself, and keeps its first fault for
//! `finish`, so all that these calls need is a live builder and arrays of the lengths given.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::{ops::Range, ptr};

use halo2_axiom::halo2curves::bn256::Fr;

use crate::ffi::{self, Cell, Challenge, Column, Expr, Handle, Rows, Value};
use crate::Result;

pub struct Builder(Handle<ffi::Builder>);

impl Builder {
    pub fn new(rows: usize, blind: usize) -> Result<Self> {
        let handle = Handle::new(|out, error| unsafe { ffi::origami_builder_new(out, error) })?;
        unsafe { ffi::origami_builder_part(handle.raw(), c"".as_ptr(), rows as u32, blind as u32) };
        Ok(Self(handle))
    }

    pub fn finish(self) -> Result<Handle<ffi::Circuit>> {
        Handle::new(|circuit, error| unsafe {
            ffi::origami_builder_finish(self.0.raw(), ptr::null(), circuit, error)
        })
    }

    pub fn fixed(&self, name: &str, values: impl Iterator<Item = Fr>) -> Column {
        let name = ffi::name(name);
        let values: Vec<_> = values.map(Value::from).collect();
        unsafe {
            ffi::origami_builder_fixed(self.0.raw(), name.as_ptr(), values.as_ptr(), values.len())
        }
    }

    pub fn witness(&self, name: &str) -> Column {
        unsafe { ffi::origami_builder_witness(self.0.raw(), ffi::name(name).as_ptr()) }
    }

    pub fn deferred(&self, name: &str) -> Column {
        unsafe { ffi::origami_builder_deferred(self.0.raw(), ffi::name(name).as_ptr()) }
    }

    pub fn challenge(&self, name: &str) -> Challenge {
        unsafe { ffi::origami_builder_challenge(self.0.raw(), ffi::name(name).as_ptr(), false) }
    }

    pub fn constant(&self, value: Fr) -> Expr {
        unsafe { ffi::origami_expr_constant(self.0.raw(), value.into()) }
    }

    pub fn read(&self, column: Column, rotation: i32) -> Expr {
        unsafe { ffi::origami_expr_column(self.0.raw(), column, rotation) }
    }

    pub fn read_challenge(&self, challenge: Challenge) -> Expr {
        unsafe { ffi::origami_expr_challenge(self.0.raw(), challenge) }
    }

    pub fn add(&self, a: Expr, b: Expr) -> Expr {
        unsafe { ffi::origami_expr_add(self.0.raw(), a, b) }
    }

    pub fn sub(&self, a: Expr, b: Expr) -> Expr {
        unsafe { ffi::origami_expr_sub(self.0.raw(), a, b) }
    }

    pub fn mul(&self, a: Expr, b: Expr) -> Expr {
        unsafe { ffi::origami_expr_mul(self.0.raw(), a, b) }
    }

    /// `value` is 0 on these rows, which ascend and may be none.
    pub fn gate(&self, name: &str, rows: impl Iterator<Item = Range<usize>>, value: Expr) {
        let rows = rows.filter(|range| !range.is_empty()).map(|range| Rows {
            first: range.start as u32,
            last: range.end as u32 - 1,
            stride: 1,
        });
        let rows: Vec<_> = rows.collect();
        if rows.is_empty() {
            return;
        }
        let (name, zero) = (ffi::name(name), self.constant(Fr::zero()));
        let (list, count) = (rows.as_ptr(), rows.len());
        unsafe { ffi::origami_builder_gate(self.0.raw(), name.as_ptr(), list, count, value, zero) }
    }

    /// On every usable row. Each pair is a place of the input and the same place of the table.
    pub fn lookup(&self, name: &str, places: &[(Expr, Expr)]) {
        let name = ffi::name(name);
        let (input, table): (Vec<_>, Vec<_>) = places.iter().copied().unzip();
        let (input, table, width) = (input.as_ptr(), table.as_ptr(), places.len());
        let every_row: [Rows; 0] = [];
        let rows = every_row.as_ptr();
        unsafe {
            ffi::origami_builder_lookup(self.0.raw(), name.as_ptr(), rows, 0, input, table, width);
        }
    }

    pub fn copy(&self, a: Cell, b: Cell) {
        unsafe { ffi::origami_builder_copy(self.0.raw(), a, b) }
    }

    pub fn public_cells(&self, name: &str, cells: &[Cell]) {
        let (name, count) = (ffi::name(name), cells.len());
        unsafe {
            ffi::origami_builder_public_cells(self.0.raw(), name.as_ptr(), cells.as_ptr(), count);
        }
    }

    pub fn chain(&self, name: &str, enter: &[Cell], leave: &[Cell]) {
        assert_eq!(enter.len(), leave.len());
        let (name, count) = (ffi::name(name), enter.len());
        let (enter, leave) = (enter.as_ptr(), leave.as_ptr());
        unsafe { ffi::origami_builder_chain(self.0.raw(), name.as_ptr(), enter, leave, count) }
    }
}
