//! Nova with its recursion, on a chain of circom steps, and its compression with HyperKZG.

use crate::{circom, step_circuit, worker, Result};
use ff::Field;
use nova_snark::{
    nova::{CompressedSNARK, PublicParams, RecursiveSNARK},
    provider::{hyperkzg, ipa_pc, Bn256EngineKZG as Bn254, GrumpkinEngine as Grumpkin},
    spartan::snark::RelaxedR1CSSNARK as Spartan,
    traits::{snark::RelaxedR1CSSNARKTrait, Engine},
};
use std::process::{Command, Stdio};

type Scalar = <Bn254 as Engine>::Scalar;
type Step<'a> = step_circuit::Step<'a, Scalar>;
// Without preprocessing, which gives the quicker prover and the smaller proof.
type Primary = Spartan<Bn254, hyperkzg::EvaluationEngine<Bn254>>;
type Secondary = Spartan<Grumpkin, ipa_pc::EvaluationEngine<Grumpkin>>;
type Compressed<'a> = CompressedSNARK<Bn254, Grumpkin, Step<'a>, Primary, Secondary>;

/// `source` prints the steps' `.wtns` files, end to end. The first step is proved before any job.
///
/// `fold` proves steps that it has read beforehand, and `feed` also times the wait for each.
/// `finish` compresses the proof, and `verify` checks the result, from a key in memory.
pub fn serve(circuit: &str, packing: usize, source: &mut Command) -> Result<()> {
    let r1cs = circom::read_r1cs(circuit)?;
    let step_of = |values| Step {
        r1cs: &r1cs,
        packing,
        values,
    };
    let blank = step_of(vec![Scalar::ZERO; r1cs.wires - 1]);
    let params = PublicParams::setup(&blank, &*Primary::ck_floor(), &*Secondary::ck_floor())?;
    let (proving_key, key) = Compressed::setup(&params)?;

    let source = source.stdout(Stdio::piped()).spawn()?;
    let mut stream = source.stdout.ok_or("the source has no output")?;
    let mut read_step = || circom::read_witness(&mut stream, r1cs.wires).map(step_of);
    let first = read_step()?;
    let start = first.inputs();
    let mut run = RecursiveSNARK::new(&params, &first, &start)?;
    run.prove_step(&params, &first)?;

    let mut proof = None;
    worker::serve(|job, repeats| {
        let in_hand = if job == "fold" { repeats } else { 0 };
        let steps: Vec<Step> = (0..in_hand).map(|_| read_step()).collect::<Result<_>>()?;
        let mut steps = steps.into_iter();
        let (times, ()) = worker::time(repeats, || {
            match job {
                "fold" | "feed" => {
                    let step = steps.next().map_or_else(&mut read_step, Ok)?;
                    run.prove_step(&params, &step)?;
                }
                "finish" => proof = Some(Compressed::prove(&params, &proving_key, &run)?),
                "verify" => {
                    let proof = proof.as_ref().ok_or("there is no proof yet")?;
                    proof.verify(&key, run.num_steps(), &start)?;
                }
                _ => return Err(format!("unknown job {job}").into()),
            }
            Ok(())
        })?;
        let bytes = bincode::serde::encode_to_vec(&proof, bincode::config::standard())?.len();
        Ok(format!(r#"{{"times": {times:?}, "proof_bytes": {bytes}}}"#))
    })
}
