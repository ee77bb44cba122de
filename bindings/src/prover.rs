//! Folding and checking steps.

use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::Circuit;

use crate::ffi::{self, Handle};
use crate::pipeline::Pipeline;
use crate::witness::Feed;
use crate::{MoreOptions, Options, Result, Shape};

/// Folds runs of one circuit, its *steps*, and proves them all at once.
pub struct Prover<'a> {
    handle: Handle<ffi::Prover>,
    pipeline: Pipeline<'a>,
}

impl<'a> Prover<'a> {
    /// A prover with no steps yet.
    pub fn new(shape: &'a Shape, options: &Options) -> Result<Self> {
        Self::new_with(shape, options, &MoreOptions::default())
    }

    /// As [`new`](Self::new), with further settings.
    pub fn new_with(shape: &'a Shape, options: &Options, more: &MoreOptions) -> Result<Self> {
        let options = options.handle_with(more)?;
        // SAFETY: the options are live, and the circuit outlives the prover.
        let handle = Handle::new(|prover, error| unsafe {
            ffi::origami_prover_new(shape.circuit.raw(), options.raw(), prover, error)
        })?;
        let pipeline = Pipeline::new(shape)?;
        Ok(Self { handle, pipeline })
    }

    /// Goes on from a state that [`save`](Self::save) gave.
    pub fn resume(shape: &'a Shape, options: &Options, state: &[u8]) -> Result<Self> {
        Self::resume_with(shape, options, &MoreOptions::default(), state)
    }

    /// As [`resume`](Self::resume), with further settings.
    pub fn resume_with(
        shape: &'a Shape,
        options: &Options,
        more: &MoreOptions,
        state: &[u8],
    ) -> Result<Self> {
        let (circuit, options) = (shape.circuit.raw(), options.handle_with(more)?);
        let (bytes, size) = (state.as_ptr(), state.len());
        // SAFETY: as in `new`, and the size is the slice's.
        let handle = Handle::new(|prover, error| unsafe {
            ffi::origami_prover_resume(circuit, options.raw(), bytes, size, prover, error)
        })?;
        let pipeline = Pipeline::new(shape)?;
        Ok(Self { handle, pipeline })
    }

    /// Synthesizes the next step and folds it in. `instances` has the values of each instance
    /// column, chained ones included. After an error or a panic the step is left out, and the
    /// prover can go on.
    pub fn fold(&mut self, circuit: &impl Circuit<Fr>, instances: &[Vec<Fr>]) -> Result<()> {
        self.run(|feed| feed.step(circuit, instances))
    }

    /// Like [`fold`](Self::fold) on each step in turn, but the next one is made and synthesized
    /// while this one folds. After a failure, [`steps`](Self::steps) tells how far it got.
    pub fn fold_all<C: Circuit<Fr>>(
        &mut self,
        steps: impl IntoIterator<Item = (C, Vec<Vec<Fr>>)>,
    ) -> Result<()> {
        let mut steps = steps.into_iter();
        self.run(|feed| steps.try_for_each(|(circuit, instances)| feed.step(&circuit, &instances)))
    }

    fn run(&mut self, synthesize: impl FnOnce(&mut Feed<'_>) -> Result<()>) -> Result<()> {
        let prover = &mut self.handle;
        let fold = move |step| {
            // SAFETY: the prover and the step are live, and borrowed by this thread alone.
            ffi::call(|error| unsafe { ffi::origami_prover_fold(prover.raw(), step, error) })
        };
        self.pipeline.run(fold, synthesize)
    }

    /// How many steps are folded in.
    pub fn steps(&self) -> u64 {
        // SAFETY: the prover is live.
        unsafe { ffi::origami_prover_steps(self.handle.raw()) }
    }

    /// Proves the steps so far. The prover can go on, and finish again.
    pub fn finish(&mut self) -> Result<Vec<u8>> {
        self.pipeline.release()?;
        let prover = self.handle.raw();
        // SAFETY: the prover is live.
        ffi::bytes(|proof, error| unsafe { ffi::origami_prover_finish(prover, proof, error) })
    }

    /// The state of the run. It holds witness data in the clear: keep it as secret as the witness.
    pub fn save(&self) -> Result<Vec<u8>> {
        let prover = self.handle.raw();
        // SAFETY: the prover is live.
        ffi::bytes(|state, error| unsafe { ffi::origami_prover_save(prover, state, error) })
    }

    /// Appends a run that was folded apart, given by its state. The chains must meet.
    pub fn merge(&mut self, state: &[u8]) -> Result<()> {
        // SAFETY: the prover is live, and the size is the slice's.
        ffi::call(|error| unsafe {
            ffi::origami_prover_merge(self.handle.raw(), state.as_ptr(), state.len(), error)
        })
    }
}

/// Tells whether steps hold, without proving them: `MockProver` for a whole run.
pub struct Checker<'a> {
    handle: Handle<ffi::Checker>,
    pipeline: Pipeline<'a>,
}

impl<'a> Checker<'a> {
    /// A checker at the start of a run.
    pub fn new(shape: &'a Shape, options: &Options) -> Result<Self> {
        let options = options.handle()?;
        // SAFETY: the options are live, and the circuit outlives the checker.
        let handle = Handle::new(|checker, error| unsafe {
            ffi::origami_checker_new(shape.circuit.raw(), options.raw(), checker, error)
        })?;
        let pipeline = Pipeline::new(shape)?;
        Ok(Self { handle, pipeline })
    }

    /// Checks the next step. An error of a false one names the constraint, the row and the values.
    pub fn check(&mut self, circuit: &impl Circuit<Fr>, instances: &[Vec<Fr>]) -> Result<()> {
        let checker = &mut self.handle;
        let check = move |step| {
            // SAFETY: the checker and the step are live, and borrowed by this thread alone.
            ffi::call(|error| unsafe { ffi::origami_checker_step(checker.raw(), step, error) })
        };
        (self.pipeline).run(check, |feed| feed.step(circuit, instances))
    }
}
