//! A user's program: proves three squares and verifies the proof.

use halo2_axiom::{
    circuit::{Layouter, SimpleFloorPlanner, Value},
    halo2curves::bn256::Fr,
    plonk::{Advice, Circuit, Column, ConstraintSystem, Error, Fixed},
    poly::Rotation,
};
use origami_halo2::{Instances, Options, Prover, Shape, Verifier};

struct Root(u64);

impl Circuit<Fr> for Root {
    type Config = (Column<Fixed>, Column<Advice>);
    type FloorPlanner = SimpleFloorPlanner;
    type Params = ();

    fn without_witnesses(&self) -> Self {
        Root(0)
    }

    fn configure(meta: &mut ConstraintSystem<Fr>) -> Self::Config {
        let (on, root) = (meta.fixed_column(), meta.advice_column());
        let square = meta.instance_column();
        meta.create_gate("square", |cells| {
            let on = cells.query_fixed(on, Rotation::cur());
            let root = cells.query_advice(root, Rotation::cur());
            [on * (root.square() - cells.query_instance(square, Rotation::cur()))]
        });
        (on, root)
    }

    fn synthesize(
        &self,
        config: Self::Config,
        mut layouter: impl Layouter<Fr>,
    ) -> Result<(), Error> {
        layouter.assign_region(
            || "root",
            |mut region| {
                region.assign_fixed(config.0, 0, Fr::one());
                region.assign_advice(config.1, 0, Value::known(Fr::from(self.0)));
                Ok(())
            },
        )
    }
}

fn main() -> origami_halo2::Result<()> {
    let options = Options::default();
    let shape = Shape::new(4, &Root(0), &Instances::new(&[1]))?;
    let mut prover = Prover::new(&shape, &options)?;
    for root in [2, 4, 16] {
        prover.fold(&Root(root), &[vec![Fr::from(root * root)]])?;
    }
    let statement = Verifier::new(&shape, &options)?.verify(&prover.finish()?)?;
    assert_eq!(statement.instance(2, 0), Some(vec![Fr::from(256)]));
    println!("verified");
    Ok(())
}
