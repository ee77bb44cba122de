//! The part of `origami.h` that this crate uses, and its conventions as Rust types.

use std::ffi::{c_char, c_int, c_uint, c_void, CStr, CString};
use std::{ptr, slice};

use halo2_axiom::halo2curves::bn256::Fr;

use crate::{Error, ErrorKind, Result};

pub type Status = c_int;
pub type Column = u32;
pub type Challenge = u32;
pub type Expr = u32;
pub type Warn = unsafe extern "C" fn(*mut c_void, *const c_char);
pub type Fill = unsafe extern "C" fn(*mut c_void, *mut Step, Column) -> bool;

#[repr(C)]
pub struct Message([u8; 2048]);

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Value([u8; 32]);

impl From<Fr> for Value {
    #[inline]
    fn from(element: Fr) -> Self {
        Self(element.to_bytes())
    }
}

impl From<Value> for Fr {
    fn from(value: Value) -> Self {
        Fr::from_bytes(&value.0).expect("the library's values are below the modulus")
    }
}

#[repr(C)]
pub struct Buffer {
    data: *mut u8,
    size: usize,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub column: Column,
    pub row: u32,
}

#[repr(C)]
pub struct Rows {
    pub first: u32,
    pub last: u32,
    pub stride: u32,
}

/// A type of the library's, known here only through pointers.
pub trait Object {
    const FREE: unsafe extern "C" fn(*mut Self);
}

macro_rules! objects {
    ($($name:ident: $free:ident,)*) => {$(
        #[repr(C)]
        pub struct $name([u8; 0]);

        extern "C" {
            fn $free(object: *mut $name);
        }

        impl Object for $name {
            const FREE: unsafe extern "C" fn(*mut Self) = $free;
        }
    )*};
}

objects! {
    Builder: origami_builder_free,
    Checker: origami_checker_free,
    Circuit: origami_circuit_free,
    Options: origami_options_free,
    Prover: origami_prover_free,
    Statement: origami_statement_free,
    Step: origami_step_free,
    Verifier: origami_verifier_free,
}

/// Owns an object of the library's.
pub struct Handle<T: Object>(*mut T);

// SAFETY: no object is tied to a thread.
unsafe impl<T: Object> Send for Handle<T> {}
// SAFETY: circuits never change.
unsafe impl Sync for Handle<Circuit> {}
// SAFETY: statements never change.
unsafe impl Sync for Handle<Statement> {}

impl<T: Object> Handle<T> {
    /// Calls a function that hands out an object.
    pub fn new(make: impl FnOnce(*mut *mut T, *mut Message) -> Status) -> Result<Self> {
        let mut object = ptr::null_mut();
        call(|error| make(&mut object, error))?;
        Ok(Self(object))
    }

    pub fn raw(&self) -> *mut T {
        self.0
    }
}

impl<T: Object> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: the library handed the object out, and nothing else owns it.
        unsafe { T::FREE(self.0) }
    }
}

/// Calls a function that returns a status.
pub fn call(function: impl FnOnce(*mut Message) -> Status) -> Result<()> {
    let mut message = Message([0; 2048]);
    let kind = match function(&mut message) {
        0 => return Ok(()),
        1 => ErrorKind::False,
        2 => ErrorKind::Invalid,
        3 => ErrorKind::NoMemory,
        _ => ErrorKind::System,
    };
    let text = CStr::from_bytes_until_nul(&message.0).unwrap_or_default();
    Err(Error::new(kind, text.to_string_lossy()))
}

/// Calls a function that hands out a buffer.
pub fn bytes(function: impl FnOnce(*mut Buffer, *mut Message) -> Status) -> Result<Vec<u8>> {
    let mut buffer = Buffer {
        data: ptr::null_mut(),
        size: 0,
    };
    call(|error| function(&mut buffer, error))?;
    // SAFETY: the call succeeded, so the buffer holds `size` bytes and is ours to free.
    unsafe {
        let copy = array(buffer.data, buffer.size).unwrap_or_default().to_vec();
        origami_buffer_free(&mut buffer);
        Ok(copy)
    }
}

/// # Safety
/// `data` is null, or points to `count` items that last for `'a`.
pub unsafe fn array<'a, T>(data: *const T, count: usize) -> Option<&'a [T]> {
    (!data.is_null()).then(|| slice::from_raw_parts(data, count))
}

/// A name for the library, which takes no control characters.
pub fn name(text: &str) -> CString {
    CString::new(text.replace(char::is_control, " ")).expect("NUL is a control character")
}

#[rustfmt::skip]
extern "C" {
    fn origami_buffer_free(buffer: *mut Buffer);
    pub fn origami_setup(rows: usize, options: *const Options, bytes: *mut Buffer, error: *mut Message) -> Status;

    pub fn origami_options_new(options: *mut *mut Options, error: *mut Message) -> Status;
    pub fn origami_options_set_scheme(options: *mut Options, scheme: c_uint);
    pub fn origami_options_set_lookup(options: *mut Options, lookup: c_uint);
    pub fn origami_options_set_final(options: *mut Options, final_proof: c_uint);
    pub fn origami_options_set_recursive(options: *mut Options, recursive: bool);
    pub fn origami_options_set_public(options: *mut Options, shown: c_uint);
    pub fn origami_options_set_allow_unbound_chains(options: *mut Options, allow: bool);
    pub fn origami_options_set_srs(options: *mut Options, path: *const c_char, error: *mut Message) -> Status;
    pub fn origami_options_set_threads(options: *mut Options, threads: c_uint);
    pub fn origami_options_set_check(options: *mut Options, check: bool);
    pub fn origami_options_set_table_memory(options: *mut Options, bytes: usize);
    pub fn origami_options_set_warnings(options: *mut Options, warn: Warn, user: *mut c_void);

    pub fn origami_builder_new(builder: *mut *mut Builder, error: *mut Message) -> Status;
    pub fn origami_builder_finish(builder: *mut Builder, options: *const Options, circuit: *mut *mut Circuit, error: *mut Message) -> Status;
    pub fn origami_builder_part(builder: *mut Builder, name: *const c_char, rows: u32, blind: u32);
    pub fn origami_builder_fixed(builder: *mut Builder, name: *const c_char, values: *const Value, count: usize) -> Column;
    pub fn origami_builder_witness(builder: *mut Builder, name: *const c_char) -> Column;
    pub fn origami_builder_deferred(builder: *mut Builder, name: *const c_char) -> Column;
    pub fn origami_builder_challenge(builder: *mut Builder, name: *const c_char, across_steps: bool) -> Challenge;
    pub fn origami_builder_gate(builder: *mut Builder, name: *const c_char, rows: *const Rows, row_count: usize, left: Expr, right: Expr);
    pub fn origami_builder_lookup(builder: *mut Builder, name: *const c_char, rows: *const Rows, row_count: usize, input: *const Expr, table: *const Expr, width: usize);
    pub fn origami_builder_copy(builder: *mut Builder, a: Cell, b: Cell);
    pub fn origami_builder_public_cells(builder: *mut Builder, name: *const c_char, cells: *const Cell, count: usize);
    pub fn origami_builder_chain(builder: *mut Builder, name: *const c_char, enter: *const Cell, leave: *const Cell, count: usize);
    pub fn origami_expr_constant(builder: *mut Builder, value: Value) -> Expr;
    pub fn origami_expr_column(builder: *mut Builder, column: Column, rotation: i32) -> Expr;
    pub fn origami_expr_challenge(builder: *mut Builder, challenge: Challenge) -> Expr;
    pub fn origami_expr_add(builder: *mut Builder, a: Expr, b: Expr) -> Expr;
    pub fn origami_expr_sub(builder: *mut Builder, a: Expr, b: Expr) -> Expr;
    pub fn origami_expr_mul(builder: *mut Builder, a: Expr, b: Expr) -> Expr;
    pub fn origami_circuit_save(circuit: *const Circuit, bytes: *mut Buffer, error: *mut Message) -> Status;

    pub fn origami_step_new(circuit: *const Circuit, part: u32, step: *mut *mut Step, error: *mut Message) -> Status;
    pub fn origami_step_set(step: *mut Step, column: Column, first_row: usize, values: *const Value, count: usize, error: *mut Message) -> Status;
    pub fn origami_step_set_fill(step: *mut Step, fill: Fill, user: *mut c_void);
    pub fn origami_step_challenge(step: *const Step, challenge: Challenge, value: *mut Value, error: *mut Message) -> Status;
    pub fn origami_step_save(step: *const Step, bytes: *mut Buffer, error: *mut Message) -> Status;

    pub fn origami_checker_new(circuit: *const Circuit, options: *const Options, checker: *mut *mut Checker, error: *mut Message) -> Status;
    pub fn origami_checker_step(checker: *mut Checker, step: *mut Step, error: *mut Message) -> Status;

    pub fn origami_prover_new(circuit: *const Circuit, options: *const Options, prover: *mut *mut Prover, error: *mut Message) -> Status;
    pub fn origami_prover_fold(prover: *mut Prover, step: *mut Step, error: *mut Message) -> Status;
    pub fn origami_prover_steps(prover: *const Prover) -> u64;
    pub fn origami_prover_finish(prover: *mut Prover, proof: *mut Buffer, error: *mut Message) -> Status;
    pub fn origami_prover_save(prover: *const Prover, state: *mut Buffer, error: *mut Message) -> Status;
    pub fn origami_prover_resume(circuit: *const Circuit, options: *const Options, state: *const u8, size: usize, prover: *mut *mut Prover, error: *mut Message) -> Status;
    pub fn origami_prover_merge(prover: *mut Prover, state: *const u8, size: usize, error: *mut Message) -> Status;

    pub fn origami_verifier_new(circuit: *const Circuit, options: *const Options, verifier: *mut *mut Verifier, error: *mut Message) -> Status;
    pub fn origami_verifier_save(verifier: *mut Verifier, key: *mut Buffer, error: *mut Message) -> Status;
    pub fn origami_verifier_load(key: *const u8, size: usize, options: *const Options, verifier: *mut *mut Verifier, error: *mut Message) -> Status;
    pub fn origami_verifier_solidity(verifier: *mut Verifier, text: *mut Buffer, error: *mut Message) -> Status;
    pub fn origami_verifier_calldata(verifier: *mut Verifier, proof: *const u8, size: usize, call: *mut Buffer, error: *mut Message) -> Status;
    pub fn origami_verify(verifier: *mut Verifier, proof: *const u8, size: usize, statement: *mut *mut Statement, error: *mut Message) -> Status;
    pub fn origami_verifier_digest(verifier: *mut Verifier, parts: *const u32, steps: usize, values: *const Value, count: usize, digest: *mut Value, error: *mut Message) -> Status;
    pub fn origami_statement_digest(statement: *const Statement) -> *const Value;
    pub fn origami_statement_steps(statement: *const Statement) -> u64;
    pub fn origami_statement_public(statement: *const Statement, step: u64, name: *const c_char, count: *mut usize) -> *const Value;
    pub fn origami_statement_start(statement: *const Statement, chain: *const c_char, count: *mut usize) -> *const Value;
    pub fn origami_statement_end(statement: *const Statement, chain: *const c_char, count: *mut usize) -> *const Value;
    pub fn origami_statement_describe(statement: *const Statement, json: bool, text: *mut Buffer, error: *mut Message) -> Status;
}
