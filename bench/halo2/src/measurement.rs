//! What is measured of a prover.

use std::{fs, time::Instant};

use origami_halo2_samples::Sample;
use rand::{rngs::StdRng, SeedableRng};
use serde::{Deserialize, Serialize};

use crate::Result;

/// Of one proof. Times are medians where there were several.
#[derive(Serialize, Deserialize)]
pub struct Measurement {
    pub seconds: f64,
    pub keygen_seconds: f64,
    pub proof_bytes: usize,
    pub verify_seconds: f64,
    pub peak_mib: f64,
}

#[derive(Default)]
pub struct Stopwatch(Vec<f64>);

impl Stopwatch {
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.0.push(start.elapsed().as_secs_f64());
        result
    }

    pub fn median(mut self) -> f64 {
        self.0.sort_by(f64::total_cmp);
        self.0[self.0.len() / 2]
    }
}

/// All different, and the same for both provers.
pub fn inputs<S: Sample>(sample: &S, count: usize) -> Vec<S::Input> {
    let mut random = StdRng::seed_from_u64(1);
    (0..count).map(|_| sample.input(&mut random)).collect()
}

/// Of this process so far, key generation included.
pub fn peak_mib() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kib = line.ok_or("the system reports no peak memory")?;
    Ok(kib.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}
