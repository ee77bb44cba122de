//! Origami's side: fold the steps, and finish one proof.

use std::{fs, path::Path};

use origami_halo2::{Instances, Options, Prover, Shape, Verifier};
use origami_halo2_samples::Sample;

use crate::measurement::{inputs, peak_mib, Measurement, Stopwatch};
use crate::{Result, THREADS};

/// Writes the files `circuit`, `0.trace`, `1.trace` and so on, for the C library's own benchmarks.
pub fn save(sample: &impl Sample, steps: usize, folder: &Path) -> Result<()> {
    let instances = Instances::new(&[sample.instance_length()]);
    let shape = Shape::new(sample.k(), sample.blank(), &instances)?;
    fs::write(folder.join("circuit"), shape.save()?)?;
    for (step, input) in inputs(sample, steps).iter().enumerate() {
        let (circuit, instances) = sample.run(input);
        let trace = shape.trace(&circuit, &instances)?;
        fs::write(folder.join(format!("{step}.trace")), trace)?;
    }
    Ok(())
}

pub fn measure(sample: &impl Sample, steps: usize) -> Result<Measurement> {
    let options = Options {
        threads: THREADS,
        ..Options::default()
    };
    let [mut layout, mut keygen, mut proving, mut verifying] = <[Stopwatch; 4]>::default();
    let instances = Instances::new(&[sample.instance_length()]);
    let shape = layout.time(|| Shape::new(sample.k(), sample.blank(), &instances))?;
    let inputs = inputs(sample, steps);

    let (mut proofs, mut expected) = (Vec::new(), Vec::new());
    for _ in 0..if steps == 1 { 3 } else { 1 } {
        expected.clear();
        let mut prover = keygen.time(|| Prover::new(&shape, &options))?;
        let runs = inputs.iter().map(|input| sample.run(input));
        let runs = runs.inspect(|(_, instances)| expected.push(Some(instances[0].clone())));
        proofs.push(proving.time(|| {
            prover.fold_all(runs)?;
            prover.finish()
        })?);
    }
    let peak_mib = peak_mib()?;

    let mut verifier = Verifier::new(&shape, &options)?;
    for proof in proofs.iter().cycle().take(3) {
        let statement = verifying.time(|| verifier.verify(proof))?;
        let shown = (0..statement.steps()).map(|step| statement.instance(step, 0));
        if !shown.eq(expected.iter().cloned()) {
            return Err("the proof shows other instances than were folded".into());
        }
    }
    Ok(Measurement {
        seconds: proving.median(),
        keygen_seconds: layout.median() + keygen.median(),
        proof_bytes: proofs[0].len(),
        verify_seconds: verifying.median(),
        peak_mib,
    })
}
