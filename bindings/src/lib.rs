//! Folds many executions of a [halo2](halo2_axiom) circuit into one proof.
//!
//! ```no_run
//! use halo2_axiom::{halo2curves::bn256::Fr, plonk::Circuit};
//! use origami_halo2::{Instances, Options, Prover, Result, Shape, Verifier};
//!
//! /// Each step is a circuit with its witness, and the one value of its one instance column.
//! fn prove_and_verify(k: u32, steps: &[(impl Circuit<Fr>, Fr)]) -> Result<()> {
//!     let options = Options::default();
//!     let shape = Shape::new(k, &steps[0].0, &Instances::new(&[1]))?;
//!     let mut prover = Prover::new(&shape, &options)?;
//!     for (circuit, output) in steps {
//!         prover.fold(circuit, &[vec![*output]])?;
//!     }
//!     let proof = prover.finish()?;
//!     let statement = Verifier::new(&shape, &options)?.verify(&proof)?;
//!     assert_eq!(statement.instance(0, 0), Some(vec![steps[0].1]));
//!     Ok(())
//! }
//! ```
//!
//! A step is valid here if halo2's `MockProver` accepts it. `docs/halo2.md` is the manual.

#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

mod builder;
mod error;
mod ffi;
mod instances;
mod keygen;
mod lower;
mod options;
mod pipeline;
mod prover;
mod residue;
mod shape;
mod step;
mod verifier;
mod witness;

pub use error::{Error, ErrorKind, Result};
pub use instances::{InstanceCell, Instances};
pub use options::{setup, FinalProof, Lookup, MoreOptions, Options, Public, Scheme};
pub use prover::{Checker, Prover};
pub use shape::Shape;
pub use verifier::{Statement, Verifier};
