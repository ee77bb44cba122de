//! One test program, because each takes long to link.

mod files;
mod libraries;
mod mock;
mod phases;
mod plan;
mod runs;

use halo2_axiom::{halo2curves::bn256::Fr, plonk::Circuit};
use origami_halo2::{ErrorKind, Options, Prover, Result, Shape, Statement, Verifier};

/// One thread for the library, since the tests run side by side.
fn options() -> Options {
    Options {
        threads: 1,
        ..Options::default()
    }
}

fn unchecked(options: &Options) -> Options {
    Options {
        check: false,
        ..options.clone()
    }
}

fn values(numbers: &[u64]) -> Vec<Fr> {
    numbers.iter().copied().map(Fr::from).collect()
}

fn finish(shape: &Shape, prover: &mut Prover<'_>) -> Result<Statement> {
    let proof = prover.finish().unwrap();
    Verifier::new(shape, &options()).unwrap().verify(&proof)
}

#[track_caller]
fn assert_fails<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.err().expect("the call should fail");
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}

/// The prover refuses the false step with these words. Without its check, the verifier does.
#[track_caller]
fn assert_rejected<C: Circuit<Fr>>(
    shape: &Shape,
    make: impl Fn() -> (C, Vec<Vec<Fr>>),
    words: &str,
) {
    let mut prover = Prover::new(shape, &options()).unwrap();
    assert_fails(prover.fold_all([make()]), ErrorKind::False, words);
    assert_eq!(prover.steps(), 0);

    let mut prover = Prover::new(shape, &unchecked(&options())).unwrap();
    prover.fold_all([make()]).unwrap();
    assert_fails(finish(shape, &mut prover), ErrorKind::False, "");
}
