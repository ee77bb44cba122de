//! The Rust libraries that Origami is timed against.
//!
//! ```text
//! origami-bench-peers arkworks|halo2curves COUNT POINTS SCALARS
//! origami-bench-peers nova CIRCUIT.r1cs STEP.wtns...
//! origami-bench-peers nova-ivc CIRCUIT.r1cs WIRES_PER_ELEMENT COMMAND...
//! ```

mod circom;
mod ivc;
mod msm;
mod nova;
mod step_circuit;
mod worker;

use std::process::Command;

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
        ["nova-ivc", circuit, packing, program, ref words @ ..] => {
            ivc::serve(circuit, packing.parse()?, Command::new(program).args(words))
        }
        _ => Err("expected arkworks, halo2curves, nova or nova-ivc, and its inputs".into()),
    }
}
