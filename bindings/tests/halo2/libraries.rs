//! Circuits from halo2-ecc, zkevm-hashes and halo2-base.

use std::collections::BTreeMap;

use halo2_axiom::circuit::{Layouter, Value};
use halo2_axiom::dev::MockProver;
use halo2_axiom::halo2curves::{bn256::Fr, ff::PrimeField, secp256k1::Fq};
use halo2_axiom::plonk::{Advice, Circuit, Column, ConstraintSystem, Error};
use origami_halo2::{Checker, Instances, MoreOptions, Options, Prover, Public, Shape, Verifier};
use origami_halo2_samples::{Base, Ecdsa, Keccak, Range, Run, Sample};
use rand::{rngs::StdRng, SeedableRng};

use crate::{assert_rejected, finish, options};

/// A circuit with one cell overwritten, given by its advice column and its row.
struct Spoiled<C>(C, (usize, usize));

impl<C: Circuit<Fr>> Circuit<Fr> for Spoiled<C> {
    type Config = (C::Config, BTreeMap<usize, Column<Advice>>);
    type FloorPlanner = C::FloorPlanner;
    type Params = C::Params;

    fn without_witnesses(&self) -> Self {
        Self(self.0.without_witnesses(), self.1)
    }

    fn params(&self) -> C::Params {
        self.0.params()
    }

    fn configure_with_params(meta: &mut ConstraintSystem<Fr>, params: C::Params) -> Self::Config {
        let config = C::configure_with_params(meta, params);
        let columns = meta.advice_queries().iter().map(|&(c, _)| (c.index(), c));
        (config, columns.collect())
    }

    fn configure(_: &mut ConstraintSystem<Fr>) -> Self::Config {
        unreachable!("the circuit has parameters")
    }

    fn synthesize(
        &self,
        config: Self::Config,
        mut layouter: impl Layouter<Fr>,
    ) -> Result<(), Error> {
        self.0
            .synthesize(config.0, layouter.namespace(|| "honest"))?;
        layouter.assign_region(
            || "spoiled",
            |mut region| {
                let (column, row) = self.1;
                region.assign_advice(config.1[&column], row, Value::known(Fr::DELTA));
                Ok(())
            },
        )
    }
}

fn spoil<C>((circuit, instances): Run<C>, cell: (usize, usize)) -> Run<Spoiled<C>> {
    (Spoiled(circuit, cell), instances)
}

/// Proves two true steps, and gives the input of one.
fn prove<S: Sample>(sample: &S) -> (Shape, S::Input) {
    let instances = Instances::new(&[sample.instance_length()]);
    let shape = Shape::new(sample.k(), sample.blank(), &instances).unwrap();
    let mut random = StdRng::seed_from_u64(1);
    let inputs = [(); 2].map(|()| sample.input(&mut random));
    let runs = inputs.each_ref().map(|input| sample.run(input));
    let expected = runs.each_ref().map(|run| Some(run.1[0].clone()));

    let mut prover = Prover::new(&shape, &options()).unwrap();
    prover.fold_all(runs).unwrap();
    let statement = finish(&shape, &mut prover).unwrap();
    assert_eq!(statement.steps(), 2);
    assert_eq!([0, 1].map(|step| statement.instance(step, 0)), expected);
    drop(prover);
    let [input, _] = inputs;
    (shape, input)
}

#[test]
fn ecdsa_holds_for_valid_signatures_only() {
    let sample = Base::<Ecdsa>::new(15);
    let (shape, mut signature) = prove(&sample);
    signature.s += Fq::one();
    assert_rejected(&shape, || sample.run(&signature), "copy");
}

#[test]
fn ecdsa_is_proved_recursively() {
    let sample = Base::<Ecdsa>::new(15);
    let instances = Instances::new(&[sample.instance_length()]);
    let shape = Shape::new(sample.k(), sample.blank(), &instances).unwrap();
    let mut random = StdRng::seed_from_u64(2);
    let runs = [(); 2].map(|()| sample.run(&sample.input(&mut random)));
    let shown = runs.each_ref().map(|run| run.1[0].clone());
    let (options, more) = (Options::default(), MoreOptions::recursive(Public::Digest));

    let mut prover = Prover::new_with(&shape, &options, &more).unwrap();
    prover.fold_all(runs).unwrap();
    let mut verifier = Verifier::new(&shape, &options).unwrap();
    let statement = verifier.verify(&prover.finish().unwrap()).unwrap();
    assert_eq!(statement.steps(), 2);
    assert_eq!(statement.instance(0, 0), None);
    assert_eq!(statement.digest(), Some(verifier.digest(&shown).unwrap()));
    assert_ne!(
        statement.digest(),
        Some(verifier.digest(&shown[..1]).unwrap())
    );
}

#[test]
fn keccak_holds_for_true_digests_only() {
    let sample = Keccak::new(11, 2);
    let (shape, mut messages) = prove(&sample);
    let row = 4 * sample.params().rows_per_round;
    assert_rejected(&shape, || spoil(sample.run(&messages), (7, row)), "absorb");

    // Some cells are free, and for those too the verdict is MockProver's.
    let verdicts = [(0, row + 1), (30, row + 5), (50, row + 27), (10, row)].map(|cell| {
        let (circuit, instances) = spoil(sample.run(&messages), cell);
        let mut checker = Checker::new(&shape, &options()).unwrap();
        let holds = checker.check(&circuit, &instances).is_ok();
        let mock = MockProver::run(sample.k(), &circuit, instances).unwrap();
        assert_eq!(holds, mock.verify().is_ok(), "{cell:?}");
        holds
    });
    assert!(
        verdicts.contains(&true) && verdicts.contains(&false),
        "{verdicts:?}"
    );

    let (_, digests) = sample.run(&messages);
    messages[1][7] ^= 1;
    assert_rejected(
        &shape,
        || (sample.run(&messages).0, digests.clone()),
        "copy",
    );
}

#[test]
fn range_checks_hold_for_small_numbers_only() {
    let sample = Base::<Range>::new(10);
    let (shape, mut numbers) = prove(&sample);
    assert_rejected(&shape, || spoil(sample.run(&numbers), (3, 3)), "lookup");

    numbers[42] = Fr::from_u128(1 << 64);
    assert_rejected(&shape, || sample.run(&numbers), "a + b * c = out");
}
