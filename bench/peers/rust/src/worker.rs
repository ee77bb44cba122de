//! Requests and answers, as `harness/worker.py` describes them.

use crate::Result;
use std::time::Instant;

/// Answers each request with the JSON object that `answer` makes from its job and repeats.
pub fn serve(mut answer: impl FnMut(&str, usize) -> Result<String>) -> Result<()> {
    println!("{{}}");
    for request in std::io::stdin().lines() {
        let request = request?;
        let (job, repeats) = request.split_once(' ').ok_or("expected JOB REPEATS")?;
        println!("{}", answer(job, repeats.parse()?)?);
    }
    Ok(())
}

/// The seconds that each call of `work` took, and the last result.
pub fn time<T>(repeats: usize, mut work: impl FnMut() -> Result<T>) -> Result<(Vec<f64>, T)> {
    let mut times = Vec::new();
    let mut last = None;
    for _ in 0..repeats {
        let start = Instant::now();
        last = Some(work()?);
        times.push(start.elapsed().as_secs_f64());
    }
    Ok((times, last.ok_or("no repeats")?))
}
