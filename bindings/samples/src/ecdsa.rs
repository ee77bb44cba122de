//! "I know a secp256k1 signature of this hash under this key", from halo2-ecc.

use halo2_base::gates::{GateInstructions, RangeChip, RangeInstructions};
use halo2_base::halo2_proofs::halo2curves::secp256k1::{Fp, Fq, Secp256k1Affine};
use halo2_base::halo2_proofs::halo2curves::{bn256::Fr, ff::Field};
use halo2_base::utils::{biguint_to_fe, fe_to_biguint, modulus};
use halo2_base::{AssignedValue, Context};
use halo2_ecc::ecc::{ecdsa::ecdsa_verify_no_pubkey_check, EccChip};
use halo2_ecc::fields::FieldChip;
use halo2_ecc::secp256k1::{FpChip, FqChip};
use rand::rngs::StdRng;

use crate::Gadget;

// These follow halo2-ecc's own benchmark.
const LIMBS: usize = 3;
const WINDOW_BITS: usize = 4;

fn limb_bits(table_bits: usize) -> usize {
    match table_bits {
        13 => 91,
        14 | 15 => 90,
        _ => 88,
    }
}

pub struct Ecdsa {
    pub key: Secp256k1Affine,
    pub hash: Fq,
    pub r: Fq,
    pub s: Fq,
}

impl Gadget for Ecdsa {
    type Input = Self;

    fn input(random: &mut StdRng) -> Self {
        let [secret, nonce, hash] = [(); 3].map(|()| Fq::random(&mut *random));
        let point = |scalar| Secp256k1Affine::from(Secp256k1Affine::generator() * scalar);
        let r: Fq = biguint_to_fe(&(fe_to_biguint(&point(nonce).x) % modulus::<Fq>()));
        let s = (hash + r * secret) * nonce.invert().unwrap();
        let key = point(secret);
        Self { key, hash, r, s }
    }

    fn constrain(
        context: &mut Context<Fr>,
        range: &RangeChip<Fr>,
        input: &Self,
    ) -> Vec<AssignedValue<Fr>> {
        let limb_bits = limb_bits(range.lookup_bits());
        let base = FpChip::new(range, limb_bits, LIMBS);
        let scalars = FqChip::new(range, limb_bits, LIMBS);
        let curve = EccChip::new(&base);
        let [hash, r, s] = [input.hash, input.r, input.s].map(|x| scalars.load_private(context, x));
        let key = curve.load_private_unchecked(context, (input.key.x, input.key.y));
        let public = [hash.limbs(), key.x.limbs(), key.y.limbs()].concat();
        let valid = ecdsa_verify_no_pubkey_check::<Fr, Fp, Fq, Secp256k1Affine>(
            &curve,
            context,
            key,
            r,
            s,
            hash,
            WINDOW_BITS,
            WINDOW_BITS,
        );
        range.gate().assert_is_const(context, &valid, &Fr::ONE);
        public
    }
}
