//! "I know 100 numbers of 64 bits with this sum", with halo2-base's range checks.

use halo2_base::gates::{GateInstructions, RangeChip, RangeInstructions};
use halo2_base::halo2_proofs::halo2curves::bn256::Fr;
use halo2_base::{AssignedValue, Context};
use rand::{rngs::StdRng, Rng};

use crate::Gadget;

pub struct Range;

impl Gadget for Range {
    type Input = [Fr; 100];

    fn input(random: &mut StdRng) -> Self::Input {
        std::array::from_fn(|_| Fr::from(random.gen::<u64>()))
    }

    fn constrain(
        context: &mut Context<Fr>,
        range: &RangeChip<Fr>,
        input: &Self::Input,
    ) -> Vec<AssignedValue<Fr>> {
        let numbers = context.assign_witnesses(*input);
        for &number in &numbers {
            range.range_check(context, number, 64);
        }
        vec![range.gate().sum(context, numbers)]
    }
}
