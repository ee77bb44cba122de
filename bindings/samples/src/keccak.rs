//! "I know messages with these Keccak-256 digests", from zkevm-hashes.

use halo2_base::halo2_proofs::circuit::{Layouter, SimpleFloorPlanner};
use halo2_base::halo2_proofs::halo2curves::{bn256::Fr, ff::PrimeField};
use halo2_base::halo2_proofs::plonk::{Circuit, Column, ConstraintSystem, Error, Instance};
use rand::{rngs::StdRng, Rng};
use sha3::{Digest, Keccak256};
use zkevm_hashes::keccak::vanilla::param::{NUM_ROUNDS, NUM_WORDS_TO_ABSORB, RATE};
use zkevm_hashes::keccak::vanilla::witness::multi_keccak;
use zkevm_hashes::keccak::vanilla::{KeccakCircuitConfig, KeccakConfigParams};

use crate::{Run, Sample};

/// The rows that zkevm-hashes' own tests leave for blinding.
const SPARE_ROWS: usize = 109;

/// Each message is shorter than a block, and so hashed by one permutation.
#[derive(Clone)]
pub struct Keccak {
    params: KeccakConfigParams,
    messages: Vec<Vec<u8>>,
}

impl Keccak {
    /// Spreads the rounds over all 2^k rows, which takes the fewest columns.
    pub fn new(k: u32, messages: usize) -> Self {
        let rounds = 1 + messages * (NUM_ROUNDS + 1) + NUM_WORDS_TO_ABSORB;
        let rows_per_round = ((1 << k) - SPARE_ROWS) / rounds;
        Self {
            params: KeccakConfigParams { k, rows_per_round },
            messages: vec![Vec::new(); messages],
        }
    }
}

impl Sample for Keccak {
    type Circuit = Self;
    type Input = Vec<Vec<u8>>;

    fn k(&self) -> u32 {
        self.params.k
    }

    fn instance_length(&self) -> usize {
        2 * self.messages.len()
    }

    fn blank(&self) -> &Self {
        self
    }

    fn input(&self, random: &mut StdRng) -> Self::Input {
        let message = |_| (1..RATE).map(|_| random.gen()).collect();
        self.messages.iter().map(message).collect()
    }

    fn run(&self, messages: &Self::Input) -> Run<Self> {
        let halves = messages.iter().flat_map(|message| {
            let digest = Keccak256::digest(message);
            [&digest[..16], &digest[16..]]
                .map(|half| Fr::from_u128(u128::from_be_bytes(half.try_into().unwrap())))
        });
        let circuit = Self {
            params: self.params,
            messages: messages.clone(),
        };
        (circuit, vec![halves.collect()])
    }
}

impl Circuit<Fr> for Keccak {
    type Config = (KeccakCircuitConfig<Fr>, Column<Instance>);
    type FloorPlanner = SimpleFloorPlanner;
    type Params = KeccakConfigParams;

    fn without_witnesses(&self) -> Self {
        Self::new(self.params.k, self.messages.len())
    }

    fn params(&self) -> Self::Params {
        self.params
    }

    fn configure_with_params(
        meta: &mut ConstraintSystem<Fr>,
        params: Self::Params,
    ) -> Self::Config {
        let digests = meta.instance_column();
        meta.enable_equality(digests);
        (KeccakCircuitConfig::new(meta, params), digests)
    }

    fn configure(_: &mut ConstraintSystem<Fr>) -> Self::Config {
        unreachable!("the circuit has parameters")
    }

    fn synthesize(
        &self,
        (config, digests): Self::Config,
        mut layouter: impl Layouter<Fr>,
    ) -> Result<(), Error> {
        config.load_aux_tables(&mut layouter, self.params.k)?;
        let (witness, _) = multi_keccak(&self.messages, Some(self.messages.len()), self.params);
        let rows = layouter.assign_region(
            || "keccak",
            |mut region| Ok(config.assign(&mut region, &witness)),
        )?;
        // One round of padding comes first, and each digest is in its permutation's last round.
        let stride = (NUM_ROUNDS + 1) * self.params.rows_per_round;
        let ends = rows.iter().step_by(stride).skip(1);
        let halves = ends.flat_map(|row| [row.hash_hi.cell(), row.hash_lo.cell()]);
        for (row, half) in halves.enumerate() {
            layouter.constrain_instance(half, digests, row);
        }
        Ok(())
    }
}
