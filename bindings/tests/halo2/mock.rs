//! A circuit holds for us exactly where it holds for `MockProver`.

use std::panic::{catch_unwind, AssertUnwindSafe};

use halo2_axiom::dev::MockProver;
use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::{Any, Assigned, Column};
use origami_halo2::ErrorKind::{False, Invalid};
use origami_halo2::{
    Checker, FinalProof, Instances, Lookup, Options, Prover, Result, Scheme, Shape,
};
use rand::{rngs::StdRng, seq::SliceRandom, Rng, SeedableRng};

use crate::plan::{columns, constant, Plan, Polynomial, K};
use crate::{assert_fails, finish, options, unchecked, values};

const INSTANCE_LENGTH: usize = 2;

/// It panics on some failures while describing them.
fn mock_accepts(plan: &Plan, instance: &[u64]) -> bool {
    let mock = MockProver::run(K, plan, vec![values(instance)]).unwrap();
    catch_unwind(AssertUnwindSafe(|| mock.verify().is_ok())).unwrap_or(false)
}

fn shape(plan: &Plan) -> Result<Shape> {
    Shape::new(
        K,
        &plan.with_advice(&[]),
        &Instances::new(&[INSTANCE_LENGTH]),
    )
}

fn check(shape: &Shape, plan: &Plan, instance: &[u64]) -> Result<()> {
    Checker::new(shape, &options())?.check(plan, &[values(instance)])
}

fn verify(shape: &Shape, options: &Options, plan: &Plan, instance: &[u64]) -> Result<()> {
    let mut prover = Prover::new(shape, &unchecked(options)).unwrap();
    prover.fold(plan, &[values(instance)]).unwrap();
    finish(shape, &mut prover).map(drop)
}

/// `MockProver`, the checker and the verifier all come to the verdict `holds`.
#[track_caller]
fn assert_verdict(plan: &Plan, advice: &[(usize, usize, u64)], instance: &[u64], holds: bool) {
    let (shape, plan) = (shape(plan).unwrap(), plan.with_advice(advice));
    assert_eq!(mock_accepts(&plan, instance), holds, "MockProver");
    let checked = check(&shape, &plan, instance);
    assert_eq!(checked.is_ok(), holds, "{checked:?}");
    let verified = verify(&shape, &options(), &plan, instance);
    assert_eq!(verified.is_ok(), holds, "{verified:?}");
}

#[track_caller]
fn assert_never_holds(plan: &Plan, words: &str) {
    assert!(!mock_accepts(plan, &[]));
    assert_fails(shape(plan), Invalid, words);
}

fn gate(polynomial: Polynomial) -> Plan {
    Plan {
        gates: vec![polynomial],
        ..Plan::default()
    }
}

fn lookup(input: Polynomial, table: Polynomial) -> Plan {
    Plan {
        lookups: vec![vec![(input, table)]],
        ..Plan::default()
    }
}

#[test]
fn a_gate_without_a_selector_meets_the_unusable_rows() {
    let c = columns();
    assert_never_holds(&gate(c.advice[0].cur()), "planned gate");
    assert_never_holds(&gate(c.advice[0].cur() - c.advice[0].cur()), "selector");

    let by_instance = gate(c.instance.cur() * (c.advice[0].cur() - constant(5)));
    assert_verdict(&by_instance, &[(0, 1, 5)], &[0, 1], true);
    assert_verdict(&by_instance, &[(0, 1, 5)], &[1, 1], false);

    let mut ones = gate(c.fixed.cur() - constant(1));
    ones.fixed = (0..ones.usable()).map(|row| (row, 1)).collect();
    assert_never_holds(&ones, "row 10");
}

#[test]
fn a_gate_on_an_unusable_row_binds_usable_cells() {
    let c = columns();
    let mut plan = gate(c.fixed.next() * (c.advice[0].rot(3) - constant(7)));
    plan.fixed = vec![(0, 1)];
    assert_verdict(&plan, &[(0, 2, 7)], &[], true);
    assert_verdict(&plan, &[(0, 2, 8)], &[], false);
}

#[test]
fn only_a_zero_factor_excuses_a_blind_cell() {
    let c = columns();
    let [a, b] = c.advice;
    let mut plan = gate(c.simple.expr() * b.next());
    let last = plan.usable() - 1;
    plan.selected = vec![(c.simple, last)];
    assert_never_holds(&plan, "planned gate");

    plan.gates = vec![c.simple.expr() * (a.cur() * b.next() + b.cur())];
    assert_verdict(&plan, &[], &[], true);
    assert_verdict(&plan, &[(0, last, 1)], &[], false);
    assert_verdict(&plan, &[(1, last, 1)], &[], false);

    plan.gates = vec![c.simple.expr() * (a.cur() * b.next()) * (b.cur() * a.next())];
    assert_verdict(&plan, &[(0, last, 1)], &[], true);
    assert_verdict(&plan, &[(1, last, 1)], &[], true);
    assert_verdict(&plan, &[(0, last, 1), (1, last, 1)], &[], false);
}

#[test]
fn a_table_is_padded_with_its_first_entry() {
    let c = columns();
    let mut plan = lookup(c.advice[0].cur(), c.table.inner().cur());
    plan.table = vec![3, 4];
    let mut advice: Vec<_> = (0..plan.usable()).map(|row| (0, row, 3)).collect();
    assert_verdict(&plan, &advice, &[], true);
    advice.pop(); // An unassigned cell is 0, which the table lacks.
    assert_verdict(&plan, &advice, &[], false);
}

#[test]
fn a_blind_cell_is_no_entry_of_a_table() {
    let c = columns();
    let plan = lookup(c.advice[0].cur(), c.advice[1].next());
    let mut advice: Vec<_> = (0..plan.usable())
        .flat_map(|r| [(0, r, 9), (1, r, 9)])
        .collect();
    assert_verdict(&plan, &advice, &[], true);
    advice[0].2 = 0;
    assert_verdict(&plan, &advice, &[], false);
    advice[1].2 = 0; // Row 0 is not in the table, either.
    assert_verdict(&plan, &advice, &[], false);
    advice[3].2 = 0;
    assert_verdict(&plan, &advice, &[], true);
}

/// A documented difference: for `MockProver` all blind cells are equal.
#[test]
fn a_blind_cell_is_no_input_of_a_lookup() {
    let [a, b] = columns().advice;
    let plan = lookup(a.next(), b.next());
    assert!(mock_accepts(&plan, &[]));
    assert_fails(shape(&plan), Invalid, "planned lookup");
}

#[test]
fn copies_reach_constants_and_instance_cells() {
    let c = columns();
    let (a, instance) = (c.advice[0].into(), c.instance.into());
    let plan = Plan {
        copies: vec![((a, 0), (instance, 1)), ((a, 1), (instance, 5))],
        constants: vec![(2, 6)],
        ..Plan::default()
    };
    assert_verdict(&plan, &[(0, 0, 4), (0, 2, 6)], &[9, 4], true);
    assert_verdict(&plan, &[(0, 2, 6)], &[9], true);
    assert_verdict(&plan, &[(0, 0, 4), (0, 2, 6)], &[9, 5], false);
    assert_verdict(&plan, &[(0, 0, 4), (0, 2, 7)], &[9, 4], false);
    assert_verdict(&plan, &[(0, 0, 4), (0, 1, 1), (0, 2, 6)], &[9, 4], false);

    let unassigned = Plan {
        copies: vec![((a, 0), (c.fixed.into(), 3))],
        ..Plan::default()
    };
    assert_never_holds(&unassigned, "row 3 of fixed column 0");
}

#[test]
fn fractions_are_evaluated() {
    let mut plan = Plan {
        constants: vec![(0, 4), (1, 0), (2, 3)],
        ..Plan::default()
    };
    let fraction = |a, b| Assigned::Rational(Fr::from(a), Fr::from(b));
    plan.advice = vec![(0, 2, fraction(21, 7)), (0, 0, fraction(8, 2))];
    let shape = shape(&plan).unwrap();
    assert!(mock_accepts(&plan, &[]));
    check(&shape, &plan, &[]).unwrap();
    plan.advice.push((0, 1, fraction(5, 0))); // MockProver panics; halo2's prover takes 0.
    check(&shape, &plan, &[]).unwrap();
    plan.advice.push((0, 2, fraction(21, 3)));
    assert_fails(check(&shape, &plan, &[]), False, "");
}

#[test]
fn failures_name_the_gate_or_lookup() {
    let c = columns();
    let mut plan = lookup(c.advice[1].cur(), c.table.inner().cur());
    plan.gates = vec![constant(0), c.simple.expr() * c.advice[0].cur()];
    plan.selected = vec![(c.simple, 4)];
    let shape = shape(&plan).unwrap();
    let failure = |column| check(&shape, &plan.with_advice(&[(column, 4, 1)]), &[]);
    assert_fails(failure(0), False, "planned gate #1.0 its constraint");
    assert_fails(failure(0), False, "row 4");
    assert_fails(failure(1), False, "planned lookup #0");
}

/// Draws circuits and witnesses of few and small values, so that many of them hold.
struct Draw(StdRng);

impl Draw {
    fn small(&mut self) -> u64 {
        *[0, 0, 1, 1, 2].choose(&mut self.0).unwrap()
    }

    fn several<T>(&mut self, most: usize, mut draw: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.0.gen_range(0..=most))
            .map(|_| draw(self))
            .collect()
    }

    /// Mostly at either end.
    fn row(&mut self, usable: usize) -> usize {
        let any = self.0.gen_range(0..usable);
        *[0, 1, any, usable - 2, usable - 1]
            .choose(&mut self.0)
            .unwrap()
    }

    /// `reach` bounds the rotations of advice.
    fn polynomial(&mut self, depth: u32, reach: i32) -> Polynomial {
        let c = columns();
        let rotation = self.0.gen_range(-1..=1);
        let choice = self.0.gen_range(0..if depth == 0 { 8 } else { 24 });
        let mut part = || self.polynomial(depth - 1, reach);
        match choice {
            0..=3 => c.advice[choice % 2].rot(self.0.gen_range(-reach..=reach)),
            4 => c.fixed.rot(rotation),
            5 => c.instance.rot(rotation),
            6 => c.complex.expr(),
            7 if rotation == 0 => c.challenge.expr(),
            7 => constant(self.small()),
            8 => -part(),
            9 => part() * Fr::from(self.small()),
            10..=12 => part() + part(),
            13..=15 => part() - part(),
            _ => part() * part(),
        }
    }

    fn gate(&mut self) -> Polynomial {
        let (c, body) = (columns(), self.polynomial(3, 1));
        match self.0.gen_range(0..6) {
            0 => body,
            1 => body * c.complex.expr(),
            2 => c.fixed.rot(self.0.gen_range(-2..=2)) * body,
            _ => c.simple.expr() * body,
        }
    }

    /// Blind cells on one side only: see `a_blind_cell_is_no_input_of_a_lookup`.
    fn lookup_place(&mut self) -> (Polynomial, Polynomial) {
        match self.0.gen_range(0..3) {
            0 => (self.polynomial(2, 1), columns().table.inner().cur()),
            1 => (self.polynomial(2, 1), self.polynomial(1, 0)),
            _ => (self.polynomial(1, 0), self.polynomial(2, 1)),
        }
    }

    fn plan(&mut self) -> Plan {
        let c = columns();
        let mut plan = Plan {
            gates: self.several(2, Self::gate),
            table: self.several(3, Self::small),
            ..Plan::default()
        };
        plan.lookups = self.several(1, |draw| {
            let width = draw.0.gen_range(1..=2);
            (0..width).map(|_| draw.lookup_place()).collect()
        });
        let usable = plan.usable();
        let [a, b] = c.advice.map(Column::<Any>::from);
        let permuted = [a, a, b, b, c.fixed.into(), c.instance.into()];
        let place = |draw: &mut Self| (*permuted.choose(&mut draw.0).unwrap(), draw.row(usable));
        for selector in [c.simple, c.complex] {
            (plan.selected).extend(self.several(4, |draw| (selector, draw.row(usable))));
        }
        plan.fixed = self.several(5, |draw| (draw.row(usable), draw.small()));
        plan.copies = self.several(1, |draw| (place(draw), place(draw)));
        if self.0.gen_ratio(1, 8) {
            plan.constants = vec![(self.row(usable), self.small())];
        }
        plan
    }

    fn witness(&mut self, plan: &Plan) -> (Plan, Vec<u64>) {
        let (usable, most) = (plan.usable(), self.0.gen_range(0..40));
        let cell = |draw: &mut Self| (draw.0.gen_range(0..2), draw.row(usable), draw.small());
        let advice = self.several(most, cell);
        (
            plan.with_advice(&advice),
            self.several(INSTANCE_LENGTH, Self::small),
        )
    }

    fn options(&mut self) -> Options {
        Options {
            scheme: *[Scheme::Origami, Scheme::Protostar]
                .choose(&mut self.0)
                .unwrap(),
            lookup: *[Lookup::Halo2, Lookup::LogUp].choose(&mut self.0).unwrap(),
            final_proof: *[FinalProof::Succinct, FinalProof::Reveal]
                .choose(&mut self.0)
                .unwrap(),
            ..options()
        }
    }
}

#[test]
fn random_circuits_hold_where_they_hold_for_the_mock_prover() {
    let [mut refused, mut failed, mut held] = [0; 3];
    for seed in 0..1000 {
        let mut draw = Draw(StdRng::seed_from_u64(seed));
        let plan = draw.plan();
        let shape = shape(&plan);
        for turn in 0..8 {
            let (plan, instance) = draw.witness(&plan);
            let holds = mock_accepts(&plan, &instance);
            let shape = match &shape {
                Ok(shape) => shape,
                Err(error) => {
                    assert!(!holds, "seed {seed}: {error}\n{plan:?}");
                    refused += 1;
                    continue;
                }
            };
            let checked = check(shape, &plan, &instance);
            assert_eq!(checked.is_ok(), holds, "seed {seed}: {checked:?}\n{plan:?}");
            if turn == 0 {
                let options = draw.options();
                let verified = verify(shape, &options, &plan, &instance);
                let context = format!("seed {seed}: {verified:?}\n{options:?}\n{plan:?}");
                assert_eq!(verified.is_ok(), holds, "{context}");
            }
            *if holds { &mut held } else { &mut failed } += 1;
        }
    }
    assert!(
        refused.min(failed).min(held) > 1000,
        "{refused} {failed} {held}"
    );
}
