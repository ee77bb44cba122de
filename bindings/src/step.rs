//! Carries a step's columns into the library, and its challenges back out.

use std::collections::HashMap;
use std::ffi::c_void;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::Mutex;

use halo2_axiom::halo2curves::bn256::Fr;

use crate::ffi::{self, Column, Handle, Value};
use crate::{Error, ErrorKind, Result, Shape};

/// The columns of one phase. The rows beyond a column's values are 0.
pub type Columns = Vec<(Column, Vec<Value>)>;

/// Empty vectors, kept for their memory.
pub type Spares = Mutex<Vec<Vec<Value>>>;

pub struct SynthesisEnd<'a> {
    columns: SyncSender<Columns>,
    challenges: Receiver<Vec<Fr>>,
    spares: &'a Spares,
}

pub struct LibraryEnd<'a> {
    columns: Receiver<Columns>,
    challenges: Sender<Vec<Fr>>,
    spares: &'a Spares,
}

/// Columns are not queued, so synthesis runs one step ahead at most.
pub fn link(spares: &Spares) -> (SynthesisEnd<'_>, LibraryEnd<'_>) {
    let (columns, challenges) = (mpsc::sync_channel(0), mpsc::channel());
    let synthesis = SynthesisEnd {
        columns: columns.0,
        challenges: challenges.1,
        spares,
    };
    let library = LibraryEnd {
        columns: columns.1,
        challenges: challenges.0,
        spares,
    };
    (synthesis, library)
}

/// The other end has failed, and its error is the one to report.
fn hung_up<E>(_: E) -> Error {
    Error::new(ErrorKind::System, "the step was given up")
}

impl SynthesisEnd<'_> {
    pub fn spare(&self) -> Vec<Value> {
        let spare = self.spares.lock().ok().and_then(|mut spares| spares.pop());
        spare.unwrap_or_default()
    }

    pub fn send(&self, columns: Columns) -> Result<()> {
        self.columns.send(columns).map_err(hung_up)
    }

    /// By halo2's indices, with 0 for those yet to be drawn.
    pub fn challenges(&self) -> Result<Vec<Fr>> {
        self.challenges.recv().map_err(hung_up)
    }
}

/// A step of the library's, which is filled again and again.
pub struct Step {
    handle: Handle<ffi::Step>,
    /// By column: the rows from here on are 0.
    lengths: HashMap<Column, usize>,
}

impl Step {
    /// The step must not outlive the shape.
    pub fn new(shape: &Shape) -> Result<Self> {
        let circuit = shape.circuit.raw();
        // SAFETY: the circuit is live.
        let make = |step, error| unsafe { ffi::origami_step_new(circuit, 0, step, error) };
        Ok(Self {
            handle: Handle::new(make)?,
            lengths: HashMap::new(),
        })
    }

    /// Applies `action` to each step that arrives, until one fails. A step whose synthesis breaks
    /// off is no failure of this end's.
    pub fn serve(
        &mut self,
        shape: &Shape,
        link: &LibraryEnd<'_>,
        mut action: impl FnMut(*mut ffi::Step) -> Result<()>,
    ) -> Result<()> {
        while let Ok(first_phase) = link.columns.recv() {
            for (column, values) in first_phase {
                self.set(column, values, link.spares)?;
            }
            let raw = self.handle.raw();
            let mut later = LaterPhases {
                step: self,
                shape,
                link,
                phase: 0,
                waiting: Columns::new(),
                broken_off: false,
            };
            // SAFETY: the library calls back only within `action`, while `later` is in place.
            unsafe { ffi::origami_step_set_fill(raw, fill, (&raw mut later).cast()) };
            let outcome = action(raw);
            if later.broken_off {
                break;
            }
            outcome?;
        }
        Ok(())
    }

    fn set(&mut self, column: Column, mut values: Vec<Value>, spares: &Spares) -> Result<()> {
        let stale = self.lengths.insert(column, values.len()).unwrap_or(0);
        values.resize(values.len().max(stale), Value::default());
        // SAFETY: the step is live, and the count is the vector's.
        ffi::call(|error| unsafe {
            let step = self.handle.raw();
            ffi::origami_step_set(step, column, 0, values.as_ptr(), values.len(), error)
        })?;
        values.clear();
        if let Ok(mut spares) = spares.lock() {
            spares.push(values);
        }
        Ok(())
    }
}

/// Answers the library's calls for deferred columns, which come phase by phase.
struct LaterPhases<'a> {
    step: &'a mut Step,
    shape: &'a Shape,
    link: &'a LibraryEnd<'a>,
    phase: u8,
    /// The columns of that phase which the library has yet to ask for.
    waiting: Columns,
    broken_off: bool,
}

impl LaterPhases<'_> {
    fn fill(&mut self, column: Column) -> Option<()> {
        if self.waiting.is_empty() {
            self.phase += 1;
            let challenges = self.challenges().ok()?;
            let _ = self.link.challenges.send(challenges);
            let columns = self.link.columns.recv().ok();
            self.broken_off = columns.is_none();
            self.waiting = columns?;
        }
        let place = self.waiting.iter().position(|entry| entry.0 == column)?;
        let (_, values) = self.waiting.swap_remove(place);
        self.step.set(column, values, self.link.spares).ok()
    }

    fn challenges(&self) -> Result<Vec<Fr>> {
        let (step, shape) = (self.step.handle.raw(), self.shape);
        let mut values = vec![Value::default(); shape.challenge_phases.len()];
        for (index, value) in values.iter_mut().enumerate() {
            if shape.challenge_phases[index] < self.phase {
                let number = shape.numbers.challenges[index];
                // SAFETY: the step is live.
                ffi::call(|e| unsafe { ffi::origami_step_challenge(step, number, value, e) })?;
            }
        }
        Ok(values.into_iter().map(Fr::from).collect())
    }
}

/// `user` is a `LaterPhases`. None of the circuit's code runs below this, so nothing unwinds.
unsafe extern "C" fn fill(user: *mut c_void, _: *mut ffi::Step, column: Column) -> bool {
    (*user.cast::<LaterPhases<'_>>()).fill(column).is_some()
}
