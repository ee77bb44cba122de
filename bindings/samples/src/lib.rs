//! Circuits from halo2-ecc, halo2-base and zkevm-hashes, wired to inputs and instance cells.

mod base;
mod ecdsa;
mod keccak;
mod range;

pub use base::{Base, Gadget};
pub use ecdsa::Ecdsa;
pub use halo2_base::halo2_proofs;
pub use keccak::Keccak;
pub use range::Range;

use halo2_proofs::{halo2curves::bn256::Fr, plonk::Circuit};
use rand::rngs::StdRng;

/// A circuit with its witness, and the values of its one instance column.
pub type Run<C> = (C, Vec<Vec<Fr>>);

/// A family of runs of one circuit.
pub trait Sample {
    type Circuit: Circuit<Fr>;
    type Input;

    fn k(&self) -> u32;
    fn instance_length(&self) -> usize;
    /// The circuit for key generation, which has to come before any run.
    fn blank(&self) -> &Self::Circuit;
    /// An input for which the circuit holds.
    fn input(&self, random: &mut StdRng) -> Self::Input;
    fn run(&self, input: &Self::Input) -> Run<Self::Circuit>;
}
