//! Nova's folding step on a circom circuit, without its recursion circuit.

use crate::{circom, worker, Result};
use nova_snark::{
    nova::nifs::NIFS,
    provider::Bn256EngineIPA as Bn254,
    r1cs::{
        R1CSInstance, R1CSShape, R1CSWitness, RelaxedR1CSInstance, RelaxedR1CSWitness, SparseMatrix,
    },
    traits::{snark::default_ck_hint, Engine, ROConstants},
};
use rand_core::OsRng;
use std::fs::File;

type Scalar = <Bn254 as Engine>::Scalar;

/// Nova orders its variables (witness, 1, public). All wires go into the witness, as the inputs and
/// outputs of its own step circuits do, which spares it from hashing them.
fn read_shape(path: &str) -> Result<R1CSShape<Bn254>> {
    let r1cs = circom::read_r1cs::<Scalar>(path)?;
    let variables = r1cs.wires - 1;
    let [a, b, c] = r1cs.matrices.map(|mut entries| {
        for (_, wire, _) in &mut entries {
            *wire = wire.checked_sub(1).unwrap_or(variables);
        }
        entries.sort_by_key(|&(constraint, variable, _)| (constraint, variable));
        SparseMatrix::new(&entries, r1cs.constraints, r1cs.wires)
    });
    let shape = R1CSShape::new(r1cs.constraints, variables, 0, a, b, c)?;
    shape.precompute_sparse_matrices();
    Ok(shape)
}

/// `fold` folds the next witnesses, over and over. `verify` replays the folds as the verifier, and
/// checks the accumulator that it arrives at.
pub fn serve(circuit: &str, witnesses: &[&str]) -> Result<()> {
    let shape = read_shape(circuit)?;
    let read = |path| circom::read_witness(File::open(path)?, shape.num_vars() + 1);
    let witnesses: Vec<Vec<Scalar>> = witnesses.iter().map(read).collect::<Result<_>>()?;
    let key = R1CSShape::commitment_key(&[&shape], &[&*default_ck_hint()])?;
    let constants = ROConstants::<Bn254>::default();
    let digest = shape.digest();

    let empty = RelaxedR1CSInstance::default(&key, &shape);
    let mut folded = (empty.clone(), RelaxedR1CSWitness::default(&shape));
    let mut messages: Vec<(R1CSInstance<Bn254>, NIFS<Bn254>)> = Vec::new();
    worker::serve(|job, repeats| {
        let (times, ()) = worker::time(repeats, || match job {
            "fold" => {
                let wires = &witnesses[messages.len() % witnesses.len()];
                let witness = R1CSWitness::new(&shape, wires, &mut OsRng)?;
                let instance = R1CSInstance::new(&shape, &witness.commit(&key), &[])?;
                let (message, next) = NIFS::prove(
                    &key, &constants, &digest, &shape, &folded.0, &folded.1, &instance, &witness,
                )?;
                folded = next;
                messages.push((instance, message));
                Ok(())
            }
            "verify" => {
                let mut replayed = empty.clone();
                for (instance, message) in &messages {
                    replayed = message.verify(&constants, &digest, &replayed, instance)?;
                }
                Ok(shape.is_sat_relaxed(&key, &replayed, &folded.1)?)
            }
            _ => Err(format!("unknown job {job}").into()),
        })?;
        Ok(format!(r#"{{"times": {times:?}}}"#))
    })
}
