//! Verifying proofs, and what they show.

use std::{marker::PhantomData, ptr};

use halo2_axiom::halo2curves::bn256::Fr;

use crate::ffi::{self, Handle};
use crate::instances::public_name;
use crate::{MoreOptions, Options, Result, Shape};

/// Verifies proofs of one circuit.
pub struct Verifier<'a> {
    handle: Handle<ffi::Verifier>,
    shape: PhantomData<&'a Shape>,
}

impl<'a> Verifier<'a> {
    /// `srs` has to agree with the prover's. A proof names its scheme, lookup and final proof, and
    /// is rejected if the options ask for others.
    pub fn new(shape: &'a Shape, options: &Options) -> Result<Self> {
        Self::new_with(shape, options, &MoreOptions::default())
    }

    /// As [`new`](Self::new), with further settings.
    pub fn new_with(shape: &'a Shape, options: &Options, more: &MoreOptions) -> Result<Self> {
        let options = options.handle_with(more)?;
        // SAFETY: the options are live, and the circuit outlives the verifier.
        let handle = Handle::new(|verifier, error| unsafe {
            ffi::origami_verifier_new(shape.circuit.raw(), options.raw(), verifier, error)
        })?;
        let shape = PhantomData;
        Ok(Self { handle, shape })
    }

    /// From a key that [`key`](Self::key) or `origami key` gave. Whoever makes a key decides what
    /// it accepts, so take one only from a source that you trust as you would the circuit's.
    pub fn from_key(key: &[u8], options: &Options) -> Result<Self> {
        Self::from_key_with(key, options, &MoreOptions::default())
    }

    /// As [`from_key`](Self::from_key), with further settings.
    pub fn from_key_with(key: &[u8], options: &Options, more: &MoreOptions) -> Result<Self> {
        let options = options.handle_with(more)?;
        // SAFETY: the options are live, and the size is the slice's.
        let handle = Handle::new(|verifier, error| unsafe {
            ffi::origami_verifier_load(key.as_ptr(), key.len(), options.raw(), verifier, error)
        })?;
        let shape = PhantomData;
        Ok(Self { handle, shape })
    }

    /// All that a verifier needs, here or in the `origami` command.
    pub fn key(&mut self) -> Result<Vec<u8>> {
        let verifier = self.handle.raw();
        // SAFETY: the verifier is live.
        ffi::bytes(|key, error| unsafe { ffi::origami_verifier_save(verifier, key, error) })
    }

    /// A Solidity file, whose contract `OrigamiVerifier` takes the proofs of [`MoreOptions::evm`].
    pub fn solidity(&mut self) -> Result<String> {
        let verifier = self.handle.raw();
        // SAFETY: the verifier is live.
        let text = ffi::bytes(|text, error| unsafe {
            ffi::origami_verifier_solidity(verifier, text, error)
        })?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// Verifies such a proof, and gives the call that makes the contract verify it.
    pub fn calldata(&mut self, proof: &[u8]) -> Result<Vec<u8>> {
        let (verifier, bytes, size) = (self.handle.raw(), proof.as_ptr(), proof.len());
        // SAFETY: the verifier is live, and the size is the slice's.
        ffi::bytes(|call, error| unsafe {
            ffi::origami_verifier_calldata(verifier, bytes, size, call, error)
        })
    }

    /// A valid proof shows only its statement, so compare that with what you expect.
    pub fn verify(&mut self, proof: &[u8]) -> Result<Statement> {
        let (bytes, size) = (proof.as_ptr(), proof.len());
        // SAFETY: the verifier is live, and the size is the slice's.
        let handle = Handle::new(|statement, error| unsafe {
            ffi::origami_verify(self.handle.raw(), bytes, size, statement, error)
        })?;
        Ok(Statement(handle))
    }

    /// The [digest](Statement::digest) of a run with these instance values: for each step, those of
    /// all its columns, end to end and without the chained ones.
    pub fn digest(&mut self, steps: &[Vec<Fr>]) -> Result<Fr> {
        let values: Vec<ffi::Value> = steps.iter().flatten().map(|&x| x.into()).collect();
        let (verifier, first, count) = (self.handle.raw(), values.as_ptr(), values.len());
        let mut digest = ffi::Value::default();
        // SAFETY: the verifier is live, the count is the vector's, and one part needs no numbers.
        ffi::call(|error| unsafe {
            ffi::origami_verifier_digest(
                verifier,
                ptr::null(),
                steps.len(),
                first,
                count,
                &mut digest,
                error,
            )
        })?;
        Ok(digest.into())
    }
}

/// What a valid proof shows.
#[must_use = "a proof shows only its statement: compare that with what you expect"]
pub struct Statement(Handle<ffi::Statement>);

impl Statement {
    /// How many steps hold.
    pub fn steps(&self) -> u64 {
        // SAFETY: the statement is live.
        unsafe { ffi::origami_statement_steps(self.0.raw()) }
    }

    /// The digest of all the steps' instance values, if the proof is recursive.
    pub fn digest(&self) -> Option<Fr> {
        // SAFETY: the statement is live, and so is the value that it points to, if any.
        let digest = unsafe { ffi::origami_statement_digest(self.0.raw()).as_ref() };
        digest.copied().map(Fr::from)
    }

    /// The values of an instance column in a step, by row and without the chained ones. `None` if
    /// that leaves none, if there is no such step or column, or if the proof shows only a digest.
    pub fn instance(&self, step: u64, column: usize) -> Option<Vec<Fr>> {
        let name = ffi::name(&public_name(column));
        // SAFETY: the statement is live.
        self.values(|count| unsafe {
            ffi::origami_statement_public(self.0.raw(), step, name.as_ptr(), count)
        })
    }

    /// What the first step enters this chain with.
    pub fn start(&self, chain: &str) -> Option<Vec<Fr>> {
        let name = ffi::name(chain);
        // SAFETY: the statement is live.
        self.values(|n| unsafe { ffi::origami_statement_start(self.0.raw(), name.as_ptr(), n) })
    }

    /// What the last step leaves this chain with.
    pub fn end(&self, chain: &str) -> Option<Vec<Fr>> {
        let name = ffi::name(chain);
        // SAFETY: the statement is live.
        self.values(|n| unsafe { ffi::origami_statement_end(self.0.raw(), name.as_ptr(), n) })
    }

    /// As `origami verify --json` prints it, and `--expect` takes it.
    pub fn to_json(&self) -> Result<String> {
        // SAFETY: the statement is live.
        let text = ffi::bytes(|text, error| unsafe {
            ffi::origami_statement_describe(self.0.raw(), true, text, error)
        })?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    fn values(&self, get: impl FnOnce(*mut usize) -> *const ffi::Value) -> Option<Vec<Fr>> {
        let mut count = 0;
        let values = get(&mut count);
        // SAFETY: the library gave that many values, which last as long as the statement.
        let values = unsafe { ffi::array(values, count) }?;
        Some(values.iter().copied().map(Fr::from).collect())
    }
}
