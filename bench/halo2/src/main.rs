//! Times Origami against halo2-axiom's KZG/SHPLONK prover, and prints the rows as a JSON list.
//!
//! Both sides get the same circuits and two threads. Synthesis is counted and key generation is
//! not, and every proof is verified. Each measurement has a process of its own, whose peak memory
//! is reported.

mod folding;
mod measurement;
mod peer;

use std::process::{Command, ExitCode, Stdio};
use std::{env, error::Error, path::Path};

use origami_halo2_samples::{Base, Ecdsa, Keccak, Sample};
use serde_json::{json, Value};

use measurement::Measurement;

// halo2-base recommends it over the system's, and synthesis gains from it on both sides.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const THREADS: u32 = 2;
const PEER: &str = "halo2-axiom 0.5.3";
const USAGE: &str = "usage: origami-halo2-bench [--quick] [origami|halo2 ecdsa|keccak K COUNT]
With a prover: one measurement in 2^K rows, of COUNT folded steps or of COUNT proofs by halo2.
With `save ecdsa|keccak COUNT FOLDER`: writes the circuit and COUNT traces.";

// Where halo2 proves each circuit fastest.
const ECDSA_K: u32 = 14;
const KECCAK_K: u32 = 13;
const KECCAK_MESSAGES: usize = 25;

fn main() -> ExitCode {
    env::set_var("RAYON_NUM_THREADS", THREADS.to_string());
    let arguments: Vec<String> = env::args().skip(1).collect();
    let mut words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    words.retain(|&word| word != "--quick");
    let quick = words.len() < arguments.len();
    let output = match words[..] {
        [] => compare(quick),
        ["save", circuit, count, folder] => {
            save(circuit, count, folder.as_ref()).map(|()| json!({}))
        }
        [prover, circuit, k, count] => measure(prover, circuit, k, count, quick).map(|m| json!(m)),
        _ => Err(USAGE.into()),
    };
    match output {
        Ok(output) => println!("{output:#}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn compare(quick: bool) -> Result<Value> {
    let (many, proofs) = if quick { (4, 1) } else { (64, 3) };
    let mut rows = Vec::new();
    let keccak_k = if quick { KECCAK_K - 2 } else { KECCAK_K };
    for (circuit, k, runs) in [
        ("ecdsa", ECDSA_K, &[many, 1][..]),
        ("keccak", keccak_k, &[many]),
    ] {
        let peer = measure_apart("halo2", circuit, k, proofs, quick)?;
        for &steps in runs {
            let ours = measure_apart("origami", circuit, k, steps, quick)?;
            rows.push(json!({
                "name": format!("halo2-{circuit}-{steps}"),
                "seconds": ours.seconds,
                "keygen_seconds": ours.keygen_seconds,
                "proof_bytes": ours.proof_bytes,
                "verify_seconds": ours.verify_seconds,
                "peak_mib": ours.peak_mib,
                "peer": PEER,
                "peer_seconds": peer.seconds * steps as f64,
                "peer_keygen_seconds": peer.keygen_seconds,
                "peer_proof_bytes": peer.proof_bytes * steps,
                "peer_verify_seconds": peer.verify_seconds * steps as f64,
                "peer_peak_mib": peer.peak_mib,
            }));
        }
    }
    Ok(rows.into())
}

fn save(circuit: &str, count: &str, folder: &Path) -> Result<()> {
    let count = count.parse().map_err(|_| USAGE)?;
    match circuit {
        "ecdsa" => folding::save(&Base::<Ecdsa>::new(ECDSA_K as usize), count, folder),
        "keccak" => folding::save(&Keccak::new(KECCAK_K, KECCAK_MESSAGES), count, folder),
        _ => Err(USAGE.into()),
    }
}

fn measure_apart(
    prover: &str,
    circuit: &str,
    k: u32,
    count: usize,
    quick: bool,
) -> Result<Measurement> {
    eprintln!("Measuring {prover} on {circuit}, {count} times over");
    let output = Command::new(env::current_exe()?)
        .args(quick.then_some("--quick"))
        .args([prover, circuit, &k.to_string(), &count.to_string()])
        .stderr(Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("{prover} failed on {circuit}: {}", output.status).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn measure(prover: &str, circuit: &str, k: &str, count: &str, quick: bool) -> Result<Measurement> {
    let k: u32 = k
        .parse()
        .ok()
        .filter(|k| (10..=20).contains(k))
        .ok_or(USAGE)?;
    let count = count.parse().ok().filter(|&n| n > 0).ok_or(USAGE)?;
    match circuit {
        "ecdsa" => measure_sample(prover, &Base::<Ecdsa>::new(k as usize), count),
        "keccak" if quick => measure_sample(prover, &Keccak::new(k, 2), count),
        "keccak" => measure_sample(prover, &Keccak::new(k, KECCAK_MESSAGES), count),
        _ => Err(USAGE.into()),
    }
}

fn measure_sample(prover: &str, sample: &impl Sample, count: usize) -> Result<Measurement> {
    match prover {
        "origami" => folding::measure(sample, count),
        "halo2" => peer::measure(sample, count),
        _ => Err(USAGE.into()),
    }
}
