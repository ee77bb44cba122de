//! How to prove and verify.

use std::ffi::{c_char, c_void, CStr, CString};
use std::os::unix::ffi::OsStrExt;
use std::{mem, panic, path::PathBuf};

use crate::ffi::{self, Handle};
use crate::{Error, Result};

/// How the gates are folded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheme {
    /// The cheaper of the two.
    #[default]
    Auto = 0,
    /// With cross terms for each gate.
    Origami = 1,
    /// With all gates compressed into one constraint.
    Protostar = 2,
}

/// The argument behind lookups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lookup {
    /// The cheaper of the two.
    #[default]
    Auto = 0,
    /// Permuted columns and grand products.
    Halo2 = 1,
    /// Multiplicities and sums of inverses.
    LogUp = 2,
}

/// The proof that ends a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FinalProof {
    /// Succinct, unless a state or a proof names the other.
    #[default]
    Auto,
    /// A short argument.
    Succinct,
    /// The masked witness itself: quick to make, and as large as the circuit.
    Reveal,
}

/// What a recursive proof shows of each step's instance values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Public {
    /// The list, unless the prover resumes a state that has given it up.
    #[default]
    Auto,
    /// All of them, so that the proof grows with them.
    List,
    /// Only their [digest](crate::Statement::digest).
    Digest,
}

/// Settings of a prover or a verifier. Set some, and fill in with `..Options::default()`.
#[derive(Clone, Debug)]
pub struct Options {
    /// How the gates are folded.
    pub scheme: Scheme,
    /// The argument behind lookups.
    pub lookup: Lookup,
    /// The proof that ends a run.
    pub final_proof: FinalProof,
    /// Commit with KZG, from a `.ptau` file, halo2's parameters or a file made by [`setup`]. The
    /// default is Pedersen.
    pub srs: Option<PathBuf>,
    /// 0, the default, stands for all cores.
    pub threads: u32,
    /// False: fold steps as they are. A false one then gives a proof that is rejected.
    pub check: bool,
    /// The bytes that a prover may spend on tables that speed up long runs, if not 256 MiB.
    pub table_memory: Option<usize>,
    /// Receives the library's warnings. A panic in it goes no further.
    pub warn: Option<fn(&str)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scheme: Scheme::default(),
            lookup: Lookup::default(),
            final_proof: FinalProof::default(),
            srs: None,
            threads: 0,
            check: true,
            table_memory: None,
            warn: None,
        }
    }
}

/// Further settings, for the constructors whose names end in `_with`. They are not in [`Options`]
/// because a program may name all of that one's fields. Start from the default, or from
/// [`MoreOptions::recursive`], and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MoreOptions {
    /// True: a prover makes proofs whose size does not depend on the steps, and a verifier's key
    /// serves those too. Proofs and states say themselves whether they are recursive.
    pub recursive: bool,
    /// What a recursive proof shows of each step's instance values.
    pub public: Public,
    /// True: the final proof is for a contract, whatever [`Options::final_proof`] says, and so is a verifier's
    /// key. It needs `recursive` and a setup. See [`Verifier::solidity`](crate::Verifier::solidity).
    pub evm: bool,
    /// Unsound. True: a challenge that flows into a chain need not bind what its step enters with,
    /// as in release 1.0.0, and verifiers accept such proofs.
    pub allow_unbound_chains: bool,
}

impl MoreOptions {
    /// For recursive proofs that show this.
    pub fn recursive(public: Public) -> Self {
        Self {
            recursive: true,
            public,
            ..Self::default()
        }
    }
}

impl Options {
    pub(crate) fn handle(&self) -> Result<Handle<ffi::Options>> {
        self.handle_with(&MoreOptions::default())
    }

    pub(crate) fn handle_with(&self, more: &MoreOptions) -> Result<Handle<ffi::Options>> {
        // SAFETY: the handle is live throughout, the library copies the path, and `forward` gets
        // the kind of pointer that it expects.
        unsafe {
            let handle = Handle::new(|options, error| ffi::origami_options_new(options, error))?;
            let raw = handle.raw();
            ffi::origami_options_set_scheme(raw, self.scheme as _);
            ffi::origami_options_set_lookup(raw, self.lookup as _);
            match self.final_proof {
                _ if more.evm => ffi::origami_options_set_final(raw, 2),
                FinalProof::Auto => {}
                FinalProof::Succinct => ffi::origami_options_set_final(raw, 0),
                FinalProof::Reveal => ffi::origami_options_set_final(raw, 1),
            }
            ffi::origami_options_set_recursive(raw, more.recursive);
            match more.public {
                Public::Auto => {}
                Public::List => ffi::origami_options_set_public(raw, 0),
                Public::Digest => ffi::origami_options_set_public(raw, 1),
            }
            ffi::origami_options_set_allow_unbound_chains(raw, more.allow_unbound_chains);
            ffi::origami_options_set_threads(raw, self.threads);
            ffi::origami_options_set_check(raw, self.check);
            if let Some(bytes) = self.table_memory {
                ffi::origami_options_set_table_memory(raw, bytes);
            }
            if let Some(warn) = self.warn {
                ffi::origami_options_set_warnings(raw, forward, warn as *mut c_void);
            }
            if let Some(path) = &self.srs {
                let path = CString::new(path.as_os_str().as_bytes())
                    .map_err(|_| Error::invalid(format!("the path {path:?} holds a NUL")))?;
                ffi::call(|error| ffi::origami_options_set_srs(raw, path.as_ptr(), error))?;
            }
            Ok(handle)
        }
    }
}

/// `user` is a `fn(&str)`.
unsafe extern "C" fn forward(user: *mut c_void, message: *const c_char) {
    let warn = mem::transmute::<*mut c_void, fn(&str)>(user);
    let message = CStr::from_ptr(message).to_string_lossy();
    let _ = panic::catch_unwind(|| warn(&message));
}

/// The bytes of a one-party KZG setup for up to `rows` rows, for [`Options::srs`]. Its secret is
/// wiped, but whoever verifies with it trusts that this was so.
pub fn setup(rows: usize, options: &Options) -> Result<Vec<u8>> {
    let options = options.handle()?;
    // SAFETY: the options are live.
    ffi::bytes(|bytes, error| unsafe { ffi::origami_setup(rows, options.raw(), bytes, error) })
}
