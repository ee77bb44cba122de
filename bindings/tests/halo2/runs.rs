//! Chains, states, keys, options and faulty calls.

use std::fs;

use halo2_axiom::halo2curves::bn256::Fr;
use origami_halo2::ErrorKind::{False, Invalid, System};
use origami_halo2::{setup, FinalProof, Instances, Options, Prover, Shape, Verifier};
use origami_halo2_samples::{Base, Range, Run, Sample};

use crate::plan::{columns, Plan, K};
use crate::{assert_fails, finish, options, unchecked, values};

/// The instance is (total, amount, total + amount).
fn adder() -> Plan {
    let c = columns();
    let (a, instance) = (c.advice[0], c.instance);
    Plan {
        gates: vec![c.simple.expr() * (a.cur() + a.next() - a.rot(2))],
        selected: vec![(c.simple, 0)],
        copies: (0..3)
            .map(|row| ((a.into(), row), (instance.into(), row)))
            .collect(),
        ..Plan::default()
    }
}

pub fn add(total: u64, amount: u64) -> Run<Plan> {
    let sum = total + amount;
    let plan = adder().with_advice(&[(0, 0, total), (0, 1, amount), (0, 2, sum)]);
    (plan, vec![values(&[total, amount, sum])])
}

pub fn chained() -> Shape {
    let instances = Instances::new(&[3]).chain("total", &[(0, 0)], &[(0, 2)]);
    Shape::new(K, &adder(), &instances).unwrap()
}

pub fn folded<'a>(shape: &'a Shape, options: &Options, steps: &[(u64, u64)]) -> Prover<'a> {
    let mut prover = Prover::new(shape, options).unwrap();
    let runs = steps.iter().map(|&(total, amount)| add(total, amount));
    prover.fold_all(runs).unwrap();
    prover
}

#[test]
fn a_chain_shows_only_its_ends() {
    let shape = chained();
    let mut prover = folded(&shape, &options(), &[(5, 1), (6, 20), (26, 300)]);
    let statement = finish(&shape, &mut prover).unwrap();
    assert_eq!(statement.start("total"), Some(values(&[5])));
    assert_eq!(statement.end("total"), Some(values(&[326])));
    assert_eq!(statement.instance(1, 0), Some(values(&[20])));
    assert_eq!(statement.instance(3, 0), None);
    assert_eq!(statement.instance(0, 1), None);
    assert_eq!(statement.end("other"), None);
    assert_eq!(statement.digest(), None);
    let json = statement.to_json().unwrap();
    assert!(
        json.contains("\"326\"") && !json.contains("\"26\""),
        "{json}"
    );
}

#[test]
fn a_broken_chain_is_rejected() {
    let shape = chained();
    let mut prover = Prover::new(&shape, &options()).unwrap();
    assert_fails(
        prover.fold_all([add(5, 1), add(7, 1), add(6, 1)]),
        False,
        "total",
    );
    assert_eq!(prover.steps(), 1);
    prover.fold_all([add(6, 2)]).unwrap();
    assert_eq!(
        finish(&shape, &mut prover).unwrap().end("total"),
        Some(values(&[8]))
    );

    let mut prover = folded(&shape, &unchecked(&options()), &[(5, 1), (7, 1)]);
    assert_fails(finish(&shape, &mut prover), False, "");
}

#[test]
fn runs_are_resumed_and_merged() {
    let shape = chained();
    let state = |steps: [_; 2]| folded(&shape, &options(), &steps).save().unwrap();
    let (first, second) = std::thread::scope(|scope| {
        let apart = scope.spawn(|| state([(3, 4), (7, 8)]));
        (state([(0, 1), (1, 2)]), apart.join().unwrap())
    });
    let mut prover = Prover::resume(&shape, &options(), &first).unwrap();
    assert_fails(prover.merge(&first), False, "");
    prover.merge(&second).unwrap();
    prover.fold_all([add(15, 16)]).unwrap();
    let statement = finish(&shape, &mut prover).unwrap();
    assert_eq!(statement.steps(), 5);
    assert_eq!(statement.end("total"), Some(values(&[31])));
    assert!(Prover::resume(&shape, &options(), &first[1..]).is_err());
}

#[test]
fn a_key_verifies_without_the_circuit() {
    let (key, mut proof) = {
        let shape = chained();
        let key = Verifier::new(&shape, &options()).unwrap().key().unwrap();
        let proof = folded(&shape, &options(), &[(1, 2)]).finish().unwrap();
        (key, proof)
    };
    let mut verifier = Verifier::from_key(&key, &options()).unwrap();
    assert_eq!(
        verifier.verify(&proof).unwrap().end("total"),
        Some(values(&[3]))
    );
    let middle = proof.len() / 2;
    proof[middle] ^= 1;
    assert_fails(verifier.verify(&proof), False, "");
    assert_fails(verifier.verify(&[]), False, "");
    assert_fails(Verifier::from_key(&[], &options()), Invalid, "");
}

#[test]
fn a_verifier_takes_any_final_proof_unless_it_names_one() {
    let with = |final_proof| Options {
        final_proof,
        ..options()
    };
    let shape = chained();
    let state = folded(&shape, &with(FinalProof::Reveal), &[(1, 2)]).save();
    let mut prover = Prover::resume(&shape, &options(), &state.unwrap()).unwrap();
    let proof = prover.finish().unwrap();
    let verify = |wanted| Verifier::new(&shape, &with(wanted))?.verify(&proof);
    assert_eq!(verify(FinalProof::Auto).unwrap().steps(), 1);
    assert_eq!(verify(FinalProof::Reveal).unwrap().steps(), 1);
    assert_fails(verify(FinalProof::Succinct), False, "reveal");
}

#[test]
fn kzg_takes_a_setup() {
    let folder = tempfile::tempdir().unwrap();
    let kzg = Options {
        srs: Some(folder.path().join("setup.srs")),
        ..options()
    };
    let shape = chained();
    assert_fails(Prover::new(&shape, &kzg), System, "setup.srs");
    fs::write(
        kzg.srs.as_ref().unwrap(),
        setup(1 << K, &options()).unwrap(),
    )
    .unwrap();
    let proof = folded(&shape, &kzg, &[(1, 2), (3, 4)]).finish().unwrap();
    let verify = |options| Verifier::new(&shape, options).unwrap().verify(&proof);
    assert_eq!(verify(&kzg).unwrap().steps(), 2);
    assert!(verify(&options()).is_err());
}

#[test]
fn an_instance_column_costs_the_proof_only_its_values() {
    let size = |k, final_proof| {
        let shape = Shape::new(k, &adder(), &Instances::new(&[3])).unwrap();
        let options = Options {
            final_proof,
            ..options()
        };
        let mut prover = folded(&shape, &options, &[(1, 2); 4]);
        prover.finish().unwrap().len()
    };
    assert!(size(10, FinalProof::Succinct) < size(K, FinalProof::Succinct) + 2048);
    assert!(size(10, FinalProof::Reveal) > 32 << 10);
}

#[test]
fn a_step_keeps_nothing_of_the_one_before() {
    let shape = Shape::new(K, &adder(), &Instances::new(&[3])).unwrap();
    let mut prover = folded(&shape, &options(), &[(1, 2)]);
    prover.fold(&adder(), &[vec![]]).unwrap();
    let statement = finish(&shape, &mut prover).unwrap();
    assert_eq!(statement.instance(1, 0), Some(values(&[0, 0, 0])));
}

#[test]
fn faulty_shapes_are_refused() {
    let make = |k, instances| Shape::new(k, &adder(), &instances);
    let three = || Instances::new(&[3]);
    assert_fails(make(2, three()), Invalid, "k is 2");
    assert_fails(make(64, three()), Invalid, "k is 64");
    assert_fails(make(K, Instances::default()), Invalid, "1 instance columns");
    assert_fails(make(K, Instances::new(&[11])), Invalid, "10 usable rows");
    assert_fails(
        make(K, three().chain("c", &[(0, 0)], &[])),
        Invalid,
        "leaves with 0",
    );
    assert_fails(
        make(K, three().chain("c", &[(0, 0)], &[(0, 3)])),
        Invalid,
        "row 3",
    );
    assert_fails(
        make(K, three().chain("c", &[(1, 0)], &[(0, 0)])),
        Invalid,
        "column 1",
    );

    let mut plan = adder();
    plan.fixed.push((10, 1));
    assert_fails(
        Shape::new(K, &plan, &three()),
        Invalid,
        "row 10 of fixed column 0",
    );
    let mut plan = adder();
    plan.copies[0].0 .0 = columns().table.inner().into();
    assert_fails(
        Shape::new(K, &plan, &three()),
        Invalid,
        "equality is not enabled",
    );
}

#[test]
fn faulty_steps_are_refused() {
    let shape = chained();
    let mut prover = Prover::new(&shape, &options()).unwrap();
    assert_fails(prover.fold(&adder(), &[]), Invalid, "1 instance columns");
    let long = [vec![Fr::zero(); 4]];
    assert_fails(prover.fold(&adder(), &long), Invalid, "takes 3 values");
    let blind = adder().with_advice(&[(1, 10, 1)]);
    assert_fails(
        prover.fold(&blind, &[vec![]]),
        Invalid,
        "row 10 of advice column 1",
    );
    let other = Base::<Range>::new(8);
    assert_fails(
        prover.fold(other.blank(), &[vec![]]),
        Invalid,
        "other columns",
    );
    assert_fails(prover.finish(), Invalid, "");
}
