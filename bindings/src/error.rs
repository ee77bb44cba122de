//! What can go wrong.

use std::fmt;

/// The kinds of failure, which are the C library's statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It does not hold: a false step, a rejected or damaged proof.
    False,
    /// The call, the circuit or its synthesis is at fault.
    Invalid,
    /// Memory ran out, or cannot suffice.
    NoMemory,
    /// A file, a thread or the random source failed.
    System,
}

/// A failure, with a message that names its place and its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of a call into this crate.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    /// Tells a false claim from a faulty call.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<halo2_axiom::plonk::Error> for Error {
    fn from(error: halo2_axiom::plonk::Error) -> Self {
        Self::invalid(format!("synthesis failed: {error}"))
    }
}
