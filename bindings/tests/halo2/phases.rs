//! Advice of later phases.

use std::cell::Cell;
use std::panic::{catch_unwind, AssertUnwindSafe};

use halo2_axiom::circuit::{Layouter, Region, SimpleFloorPlanner, Value};
use halo2_axiom::dev::MockProver;
use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::{
    Advice, Assigned, Challenge, Circuit, Column, ConstraintSystem, Error, Expression, FirstPhase,
    SecondPhase, Selector, ThirdPhase,
};
use origami_halo2::ErrorKind::{False, Invalid};
use origami_halo2::{Checker, Instances, Prover, Shape};

use crate::{assert_fails, assert_rejected, finish, options};

const K: u32 = 4;
const LENGTH: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
enum Mishap {
    #[default]
    None,
    WrongProduct,
    UnknownProduct,
    Panic,
    LateError,
}

/// `right` is a permutation of `left`, by a grand product in the second phase. With `THIRD`, a
/// third phase holds each product times a further challenge.
#[derive(Clone, Default)]
struct Shuffle<const THIRD: bool> {
    left: [u64; LENGTH],
    right: [u64; LENGTH],
    calls_next_phase: bool,
    mishap: Mishap,
    syntheses: Cell<u32>,
}

#[derive(Clone)]
struct Config {
    sides: [Column<Advice>; 2],
    product: Column<Advice>,
    beta: Challenge,
    third: Option<(Column<Advice>, Challenge)>,
    step: Selector,
    end: Selector,
}

impl<const THIRD: bool> Shuffle<THIRD> {
    fn new(right: [u64; LENGTH], calls_next_phase: bool, mishap: Mishap) -> Self {
        Self {
            left: [1, 2, 3, 4],
            right,
            calls_next_phase,
            mishap,
            syntheses: Cell::new(0),
        }
    }

    fn next_phase(&self, region: &mut Region<'_, Fr>) {
        if self.calls_next_phase {
            region.next_phase();
        }
    }

    fn assign(&self, config: &Config, region: &mut Region<'_, Fr>) -> Result<(), Error> {
        let mut pairs = Vec::new();
        for row in 0..LENGTH {
            config.step.enable(region, row)?;
            let [left, right] = [self.left, self.right].map(|s| Value::known(Fr::from(s[row])));
            let left = region.assign_advice(config.sides[0], row, left);
            pairs.push((left, region.assign_advice(config.sides[1], row, right)));
        }
        config.end.enable(region, 0)?;
        config.end.enable(region, LENGTH)?;
        self.next_phase(region);

        // This reads the first phase's cells through the references that were handed out.
        let beta = region.get_challenge(config.beta).map(Assigned::from);
        beta.assert_if_known(|_| self.mishap != Mishap::Panic);
        let mut products = vec![Value::known(Assigned::from(Fr::one()))];
        for (left, right) in &pairs {
            let [left, right] = [left, right].map(|cell| cell.value().map(|v| **v) + beta);
            products.push(products[products.len() - 1] * left * right.invert());
        }
        match self.mishap {
            Mishap::WrongProduct => products[2] = products[2].double(),
            Mishap::UnknownProduct => products[2] = Value::unknown(),
            _ => {}
        }
        for (row, &product) in products.iter().enumerate() {
            region.assign_advice(config.product, row, product);
        }
        self.next_phase(region);

        if let Some((scaled, gamma)) = config.third {
            for (row, &product) in products.iter().enumerate() {
                region.assign_advice(scaled, row, product * region.get_challenge(gamma));
            }
        }
        beta.error_if_known_and(|_| self.mishap == Mishap::LateError)
    }
}

impl<const THIRD: bool> Circuit<Fr> for Shuffle<THIRD> {
    type Config = Config;
    type FloorPlanner = SimpleFloorPlanner;
    type Params = ();

    fn without_witnesses(&self) -> Self {
        Self::default()
    }

    fn configure(meta: &mut ConstraintSystem<Fr>) -> Config {
        // The phases are interleaved on purpose.
        let left = meta.advice_column();
        let product = meta.advice_column_in(SecondPhase);
        let right = meta.advice_column();
        let third = THIRD.then(|| {
            let gamma = meta.challenge_usable_after(SecondPhase);
            (meta.advice_column_in(ThirdPhase), gamma)
        });
        let beta = meta.challenge_usable_after(FirstPhase);
        let (step, end) = (meta.selector(), meta.selector());
        meta.create_gate("grand product", |_| {
            let [left, right] = [left, right].map(|side| side.cur() + beta.expr());
            [step.expr() * (product.next() * right - product.cur() * left)]
        });
        meta.create_gate("ends at one", |_| {
            [end.expr() * (product.cur() - Expression::Constant(Fr::one()))]
        });
        if let Some((scaled, gamma)) = third {
            meta.create_gate("scaled", |_| {
                [step.expr() * (scaled.cur() - product.cur() * gamma.expr())]
            });
        }
        Config {
            sides: [left, right],
            product,
            beta,
            third,
            step,
            end,
        }
    }

    fn synthesize(&self, config: Config, mut layouter: impl Layouter<Fr>) -> Result<(), Error> {
        self.syntheses.set(self.syntheses.get() + 1);
        layouter.assign_region(|| "shuffle", |mut region| self.assign(&config, &mut region))
    }
}

fn shape<const THIRD: bool>() -> Shape {
    Shape::new(K, &Shuffle::<THIRD>::default(), &Instances::default()).unwrap()
}

fn holds_for_permutations_only<const THIRD: bool>() {
    let shape = shape::<THIRD>();
    for calls in [false, true] {
        let make = |right, mishap| (Shuffle::<THIRD>::new(right, calls, mishap), vec![]);
        let mock = |right| MockProver::run(K, &make(right, Mishap::None).0, vec![]).unwrap();
        assert!(mock([4, 1, 3, 2]).verify().is_ok());
        assert!(mock([4, 1, 3, 3]).verify().is_err());

        let (circuit, _) = make([4, 1, 3, 2], Mishap::None);
        let mut prover = Prover::new(&shape, &options()).unwrap();
        prover.fold(&circuit, &[]).unwrap();
        assert_eq!(
            circuit.syntheses.get(),
            if calls { 1 } else { 2 + u32::from(THIRD) }
        );
        let more = [[1, 2, 3, 4], [2, 1, 4, 3]].map(|right| make(right, Mishap::None));
        prover.fold_all(more).unwrap();
        assert_eq!(finish(&shape, &mut prover).unwrap().steps(), 3);
        Checker::new(&shape, &options())
            .unwrap()
            .check(&circuit, &[])
            .unwrap();

        assert_rejected(&shape, || make([4, 1, 3, 3], Mishap::None), "ends at one");
        assert_rejected(
            &shape,
            || make([4, 1, 3, 2], Mishap::WrongProduct),
            "grand product",
        );
    }
}

#[test]
fn two_phases() {
    holds_for_permutations_only::<false>();
}

#[test]
fn three_phases() {
    holds_for_permutations_only::<true>();
}

#[test]
fn a_mishap_in_a_later_phase_leaves_the_prover_as_it_was() {
    let shape = shape::<true>();
    let mut prover = Prover::new(&shape, &options()).unwrap();
    for calls in [false, true] {
        let mut fold =
            |mishap| prover.fold(&Shuffle::<true>::new([4, 3, 2, 1], calls, mishap), &[]);
        assert!(catch_unwind(AssertUnwindSafe(|| fold(Mishap::Panic))).is_err());
        assert_fails(fold(Mishap::LateError), Invalid, "synthesis failed");
        assert_fails(
            fold(Mishap::UnknownProduct),
            Invalid,
            "row 2 of advice column 1",
        );
        assert_fails(fold(Mishap::WrongProduct), False, "grand product");
        fold(Mishap::None).unwrap();
    }
    assert_eq!(finish(&shape, &mut prover).unwrap().steps(), 2);
}

#[test]
fn later_phases_have_no_trace() {
    let circuit = Shuffle::<false>::default();
    assert_fails(
        shape::<false>().trace(&circuit, &[]),
        Invalid,
        "later phases",
    );
}
