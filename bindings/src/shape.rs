//! A circuit, ready to be folded.

use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::Circuit;

use crate::ffi::{self, Handle};
use crate::keygen::Layout;
use crate::lower::{lower, Numbers};
use crate::pipeline::Pipeline;
use crate::{Error, Instances, Result};

/// What all runs of a halo2 circuit share: its constraints, fixed columns and copies. It takes the
/// place of halo2's keys, and threads can share it.
pub struct Shape {
    pub(crate) circuit: Handle<ffi::Circuit>,
    pub(crate) numbers: Numbers,
    pub(crate) usable: usize,
    pub(crate) advice_phases: Vec<u8>,
    pub(crate) challenge_phases: Vec<u8>,
    pub(crate) instance_lengths: Vec<usize>,
}

impl Shape {
    /// Lays the circuit out in 2^`k` rows. As in halo2's key generation, no witness is needed.
    pub fn new(k: u32, circuit: &impl Circuit<Fr>, instances: &Instances) -> Result<Self> {
        let layout = Layout::new(k, circuit)?;
        instances.check(layout.system.num_instance_columns(), layout.usable)?;
        let (circuit, numbers) = lower(&layout, instances)?;
        Ok(Self {
            circuit,
            numbers,
            usable: layout.usable,
            advice_phases: layout.system.advice_column_phase(),
            challenge_phases: layout.system.challenge_phase(),
            instance_lengths: instances.lengths.clone(),
        })
    }

    /// A circuit file for the `origami` command.
    pub fn save(&self) -> Result<Vec<u8>> {
        let circuit = self.circuit.raw();
        // SAFETY: the circuit is live.
        ffi::bytes(|bytes, error| unsafe { ffi::origami_circuit_save(circuit, bytes, error) })
    }

    /// One run as a trace file for the `origami` command. Traces can be joined end to end. Only
    /// a circuit whose advice is all in the first phase has them.
    pub fn trace(&self, circuit: &impl Circuit<Fr>, instances: &[Vec<Fr>]) -> Result<Vec<u8>> {
        if self.last_phase() > 0 {
            return Err(Error::invalid(
                "a trace cannot hold advice of later phases, which depends on the challenges",
            ));
        }
        let mut trace = Vec::new();
        let save = |step: *mut ffi::Step| {
            // SAFETY: the pipeline gives a live step.
            let save = |bytes, error| unsafe { ffi::origami_step_save(step, bytes, error) };
            ffi::bytes(save).map(|bytes| trace = bytes)
        };
        Pipeline::new(self)?.run(save, |feed| feed.step(circuit, instances))?;
        Ok(trace)
    }

    pub(crate) fn last_phase(&self) -> u8 {
        self.advice_phases.iter().copied().max().unwrap_or(0)
    }
}
