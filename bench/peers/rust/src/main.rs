//! The Rust libraries that Origami is timed against.
//!
//! ```text
//! origami-bench-peers arkworks|halo2curves COUNT POINTS SCALARS
//! origami-bench-peers nova CIRCUIT.r1cs STEP.wtns...
//! ```

mod circom;
mod msm;
mod nova;
mod worker;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["arkworks", count, points, scalars] => {
            msm::arkworks(&msm::Inputs::read(count.parse()?, points, scalars)?)
        }
        ["halo2curves", count, points, scalars] => {
            msm::halo2curves(&msm::Inputs::read(count.parse()?, points, scalars)?)
        }
        ["nova", circuit, ref witnesses @ ..] => nova::serve(circuit, witnesses),
        _ => Err("expected arkworks, halo2curves or nova, and its inputs".into()),
    }
}
