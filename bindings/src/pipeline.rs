//! Runs synthesis and the library side by side.
//!
//! Each wants to call the other: a circuit asks for challenges in the middle of its synthesis, and
//! the library asks for later phases in the middle of a fold. So the library gets a thread of its
//! own. The circuit stays on the caller's, where it need not be `Send` and is free to panic.

use std::{panic, thread};

use crate::step::{link, Spares, Step};
use crate::witness::{Cells, Feed};
use crate::{ffi, Error, ErrorKind, Result, Shape};

/// What the library has on a main thread.
const STACK_BYTES: usize = 8 << 20;

/// The memory that steps pass through.
pub struct Pipeline<'a> {
    shape: &'a Shape,
    cells: Cells,
    spares: Spares,
    step: Step,
}

impl<'a> Pipeline<'a> {
    pub fn new(shape: &'a Shape) -> Result<Self> {
        Ok(Self {
            shape,
            cells: Cells::new(shape)?,
            spares: Spares::default(),
            step: Step::new(shape)?,
        })
    }

    /// Gives back the memory that steps have touched.
    pub fn release(&mut self) -> Result<()> {
        *self = Self::new(self.shape)?;
        Ok(())
    }

    /// Applies `action` to each step that `synthesize` feeds in, and stops at the first failure.
    pub fn run(
        &mut self,
        action: impl FnMut(*mut ffi::Step) -> Result<()> + Send,
        synthesize: impl FnOnce(&mut Feed<'_>) -> Result<()>,
    ) -> Result<()> {
        let (shape, cells, step) = (self.shape, &mut self.cells, &mut self.step);
        let (link, library_end) = link(&self.spares);
        // Each end is dropped when its side stops, for whatever reason, which releases the other.
        thread::scope(|scope| {
            let library = thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, move || step.serve(shape, &library_end, action))
                .map_err(|cause| Error::new(ErrorKind::System, format!("no thread: {cause}")))?;
            let synthesized = synthesize(&mut Feed { shape, cells, link });
            let served = library.join().unwrap_or_else(|p| panic::resume_unwind(p));
            served.and(synthesized)
        })
    }
}
