//! Circuits written with halo2-base's builder.

use halo2_base::gates::circuit::{builder::BaseCircuitBuilder, CircuitBuilderStage};
use halo2_base::gates::RangeChip;
use halo2_base::halo2_proofs::halo2curves::bn256::Fr;
use halo2_base::{AssignedValue, Context};
use rand::{rngs::StdRng, SeedableRng};

use crate::{Run, Sample};

/// The rows that halo2-ecc's own benchmark leaves for blinding.
const SPARE_ROWS: usize = 20;

pub trait Gadget {
    type Input;

    fn input(random: &mut StdRng) -> Self::Input;
    /// Returns the public cells.
    fn constrain(
        context: &mut Context<Fr>,
        range: &RangeChip<Fr>,
        input: &Self::Input,
    ) -> Vec<AssignedValue<Fr>>;
}

/// A gadget in 2^k rows and as many columns as it needs, with a table of k - 1 bits.
pub struct Base<G> {
    blank: BaseCircuitBuilder<Fr>,
    gadget: std::marker::PhantomData<G>,
}

impl<G: Gadget> Base<G> {
    pub fn new(k: usize) -> Self {
        let mut blank = BaseCircuitBuilder::from_stage(CircuitBuilderStage::Keygen)
            .use_k(k)
            .use_lookup_bits(k - 1)
            .use_instance_columns(1);
        Self::build(&mut blank, &G::input(&mut StdRng::seed_from_u64(0)));
        blank.calculate_params(Some(SPARE_ROWS));
        let gadget = std::marker::PhantomData;
        Self { blank, gadget }
    }

    fn build(builder: &mut BaseCircuitBuilder<Fr>, input: &G::Input) {
        let range = builder.range_chip();
        builder.assigned_instances[0] = G::constrain(builder.main(0), &range, input);
    }
}

impl<G: Gadget> Sample for Base<G> {
    type Circuit = BaseCircuitBuilder<Fr>;
    type Input = G::Input;

    fn k(&self) -> u32 {
        self.blank.config_params.k as u32
    }

    fn instance_length(&self) -> usize {
        self.blank.assigned_instances[0].len()
    }

    fn blank(&self) -> &Self::Circuit {
        &self.blank
    }

    fn input(&self, random: &mut StdRng) -> G::Input {
        G::input(random)
    }

    fn run(&self, input: &G::Input) -> Run<Self::Circuit> {
        let params = self.blank.config_params.clone();
        let mut builder = BaseCircuitBuilder::prover(params, self.blank.break_points());
        Self::build(&mut builder, input);
        let instance = builder.assigned_instances[0]
            .iter()
            .map(|cell| *cell.value());
        let instances = vec![instance.collect()];
        (builder, instances)
    }
}
