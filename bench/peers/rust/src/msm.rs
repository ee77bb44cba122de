//! The MSM entry points of arkworks and halo2curves.

use crate::{worker, Result};
use ark_ec::{CurveGroup, VariableBaseMSM};
use ark_ff::{BigInt, BigInteger, PrimeField};
use halo2curves::{bn256, group::Curve, serde::SerdeObject};

/// Points (x, then y) and scalars, as little-endian limbs in Montgomery form.
pub struct Inputs {
    points: Vec<u8>,
    scalars: Vec<u8>,
}

impl Inputs {
    pub fn read(count: usize, points: &str, scalars: &str) -> Result<Self> {
        let start = |path: &str, size: usize| -> Result<Vec<u8>> {
            let contents = std::fs::read(path)?;
            Ok(contents.get(..size).ok_or("too few inputs")?.to_vec())
        };
        Ok(Self {
            points: start(points, 64 * count)?,
            scalars: start(scalars, 32 * count)?,
        })
    }

    fn points<P>(&self, point: impl Fn(&[u8], &[u8]) -> P) -> Vec<P> {
        let pairs = self.points.chunks(64);
        pairs.map(|pair| point(&pair[..32], &pair[32..])).collect()
    }

    fn scalars<S>(&self, scalar: impl Fn(&[u8]) -> S) -> Vec<S> {
        self.scalars.chunks(32).map(scalar).collect()
    }
}

fn answer(times: &[f64], x: &[u8], y: &[u8]) -> String {
    let sum: Vec<_> = x.iter().chain(y).map(|b| format!("{b:02x}")).collect();
    format!(r#"{{"times": {times:?}, "sum": "{}"}}"#, sum.concat())
}

fn limbs(bytes: &[u8]) -> BigInt<4> {
    let (words, _) = bytes.as_chunks();
    BigInt(std::array::from_fn(|i| u64::from_le_bytes(words[i])))
}

pub fn arkworks(inputs: &Inputs) -> Result<()> {
    use ark_bn254::{Fq, Fr, G1Affine, G1Projective};

    let coordinate = |bytes: &[u8]| Fq::new_unchecked(limbs(bytes));
    let points = inputs.points(|x, y| G1Affine::new_unchecked(coordinate(x), coordinate(y)));
    let scalars = inputs.scalars(|bytes| Fr::new_unchecked(limbs(bytes)));
    let integers: Vec<_> = scalars.iter().map(|scalar| scalar.into_bigint()).collect();
    worker::serve(|job, repeats| {
        let (times, sum) = worker::time(repeats, || match job {
            "msm" => Ok(G1Projective::msm_unchecked(&points, &scalars)),
            "msm_bigint" => Ok(G1Projective::msm_bigint(&points, &integers)),
            _ => Err(format!("unknown job {job}").into()),
        })?;
        let sum = sum.into_affine();
        let [x, y] = [sum.x, sum.y].map(|value| value.0.to_bytes_le());
        Ok(answer(&times, &x, &y))
    })
}

pub fn halo2curves(inputs: &Inputs) -> Result<()> {
    let points = inputs.points(|x, y| bn256::G1Affine {
        x: bn256::Fq::from_raw_bytes_unchecked(x),
        y: bn256::Fq::from_raw_bytes_unchecked(y),
    });
    let scalars = inputs.scalars(bn256::Fr::from_raw_bytes_unchecked);
    worker::serve(|job, repeats| {
        let (times, sum) = worker::time(repeats, || match job {
            "msm_best" => Ok(halo2curves::msm::msm_best(&scalars, &points)),
            "msm_parallel" => Ok(halo2curves::msm::msm_parallel(&scalars, &points)),
            _ => Err(format!("unknown job {job}").into()),
        })?;
        let sum = sum.to_affine();
        Ok(answer(&times, &sum.x.to_raw_bytes(), &sum.y.to_raw_bytes()))
    })
}
