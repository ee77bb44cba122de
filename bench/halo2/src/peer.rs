//! halo2's side: a KZG proof with SHPLONK for each instance.

use std::{env, fs, path::PathBuf};

use origami_halo2_samples::halo2_proofs::{
    halo2curves::bn256::{Bn256, Fr, G1Affine},
    plonk::{create_proof, keygen_pk2, verify_proof, Circuit, ProvingKey},
    poly::commitment::Params,
    poly::kzg::commitment::{KZGCommitmentScheme, ParamsKZG},
    poly::kzg::multiopen::{ProverSHPLONK, VerifierSHPLONK},
    poly::kzg::strategy::SingleStrategy,
    transcript::{Blake2bRead, Blake2bWrite, Challenge255},
    transcript::{TranscriptReadBuffer, TranscriptWriterBuffer},
};
use origami_halo2_samples::Sample;
use rand::thread_rng;

use crate::measurement::{inputs, peak_mib, Measurement, Stopwatch};
use crate::Result;

type Kzg = KZGCommitmentScheme<Bn256>;

struct Keys {
    params: ParamsKZG<Bn256>,
    key: ProvingKey<G1Affine>,
}

pub fn measure(sample: &impl Sample, proofs: usize) -> Result<Measurement> {
    let [mut keygen, mut proving, mut verifying] = <[Stopwatch; 3]>::default();
    let params = params(sample.k())?;
    let compress_selectors = true;
    let key = keygen.time(|| keygen_pk2(&params, sample.blank(), compress_selectors))?;
    let keys = Keys { params, key };
    let mut proof_bytes = 0;
    for input in inputs(sample, proofs) {
        let (proof, instances) = proving.time(|| {
            let (circuit, instances) = sample.run(&input);
            (keys.prove(circuit, &instances[0])).map(|proof| (proof, instances))
        })?;
        verifying.time(|| keys.verify(&proof, &instances[0]))?;
        proof_bytes = proof.len();
    }
    Ok(Measurement {
        seconds: proving.median(),
        keygen_seconds: keygen.median(),
        proof_bytes,
        verify_seconds: verifying.median(),
        peak_mib: peak_mib()?,
    })
}

impl Keys {
    fn prove(&self, circuit: impl Circuit<Fr>, instance: &[Fr]) -> Result<Vec<u8>> {
        let mut transcript = Blake2bWrite::<_, _, Challenge255<_>>::init(Vec::new());
        create_proof::<Kzg, ProverSHPLONK<_>, _, _, _, _>(
            &self.params,
            &self.key,
            &[circuit],
            &[&[instance]],
            thread_rng(),
            &mut transcript,
        )?;
        Ok(transcript.finalize())
    }

    fn verify(&self, proof: &[u8], instance: &[Fr]) -> Result<()> {
        Ok(verify_proof::<Kzg, VerifierSHPLONK<_>, _, _, _>(
            &self.params,
            self.key.get_vk(),
            SingleStrategy::new(&self.params),
            &[&[instance]],
            &mut Blake2bRead::<_, _, Challenge255<_>>::init(proof),
        )?)
    }
}

/// Kept beside the program from one run to the next.
fn params(k: u32) -> Result<ParamsKZG<Bn256>> {
    let path: PathBuf = env::current_exe()?.with_file_name(format!("halo2-params-{k}.bin"));
    if !path.exists() {
        let mut bytes = Vec::new();
        ParamsKZG::<Bn256>::setup(k, thread_rng()).write(&mut bytes)?;
        let partial = path.with_extension("partial");
        fs::write(&partial, bytes)?;
        fs::rename(partial, &path)?;
    }
    Ok(ParamsKZG::read(&mut &fs::read(path)?[..])?)
}
