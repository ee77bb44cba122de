//! A circom circuit as a step circuit of Nova's. Its outputs are the next step's first inputs.

use crate::circom::R1cs;
use ff::PrimeField;
use nova_snark::{
    frontend::{num::AllocatedNum, ConstraintSystem, LinearCombination, SynthesisError, Variable},
    traits::circuit::StepCircuit,
};
use std::ops::Range;

#[derive(Clone)]
pub struct Step<'a, F> {
    pub r1cs: &'a R1cs<F>,
    /// Nova hashes each element that a step carries. So where the wires are bits, one element
    /// carries this many of them; otherwise it is 1.
    pub packing: usize,
    /// The wires after wire 0.
    pub values: Vec<F>,
}

impl<F: PrimeField> Step<'_, F> {
    /// For each carried element, its places in `values`, from `first` on.
    fn elements(&self, first: usize) -> impl Iterator<Item = Range<usize>> + '_ {
        let starts = (first..first + self.r1cs.outputs).step_by(self.packing);
        starts.map(|start| start..start + self.packing)
    }

    fn packed(&self, places: Range<usize>) -> F {
        let bits = self.values[places].iter();
        bits.fold(F::ZERO, |high, bit| high.double() + bit)
    }

    pub fn inputs(&self) -> Vec<F> {
        let elements = self.elements(self.r1cs.outputs);
        elements.map(|places| self.packed(places)).collect()
    }

    fn enforce_matrices<CS: ConstraintSystem<F>>(&self, cs: &mut CS, wires: &[Variable]) {
        let variable = |wire: usize| wire.checked_sub(1).map_or(CS::one(), |place| wires[place]);
        let mut matrices = self.r1cs.matrices.each_ref().map(|m| m.iter().peekable());
        for constraint in 0..self.r1cs.constraints {
            let [a, b, c] = matrices.each_mut().map(|entries| {
                let mut sum = LinearCombination::zero();
                while let Some(&(_, wire, factor)) = entries.next_if(|e| e.0 == constraint) {
                    sum = sum + (factor, variable(wire));
                }
                sum
            });
            cs.enforce(|| "circom", |_| a, |_| b, |_| c);
        }
    }
}

fn enforce_packing<F: PrimeField, CS: ConstraintSystem<F>>(
    cs: &mut CS,
    wires: &[Variable],
    element: &AllocatedNum<F>,
) {
    let mut sum = LinearCombination::zero();
    let mut weight = F::ONE;
    for &wire in wires.iter().rev() {
        sum = sum + (weight, wire);
        weight = weight.double();
        if wires.len() > 1 {
            cs.enforce(|| "bit", |a| a + wire, |b| b + wire, |c| c + wire);
        }
    }
    let whole = element.get_variable();
    cs.enforce(|| "packing", |_| sum, |b| b + CS::one(), |c| c + whole);
}

impl<F: PrimeField> StepCircuit<F> for Step<'_, F> {
    fn arity(&self) -> usize {
        self.r1cs.outputs / self.packing
    }

    fn synthesize<CS: ConstraintSystem<F>>(
        &self,
        cs: &mut CS,
        inputs: &[AllocatedNum<F>],
    ) -> Result<Vec<AllocatedNum<F>>, SynthesisError> {
        let allocate = |&value| cs.alloc(|| "wire", || Ok(value));
        let wires = self.values.iter().map(allocate);
        let wires: Vec<Variable> = wires.collect::<Result<_, _>>()?;
        if !cs.is_witness_generator() {
            self.enforce_matrices(cs, &wires);
        }
        for (places, input) in self.elements(self.r1cs.outputs).zip(inputs) {
            enforce_packing(cs, &wires[places], input);
        }
        let output = |places: Range<usize>| {
            let element = AllocatedNum::alloc(&mut *cs, || Ok(self.packed(places.clone())))?;
            enforce_packing(cs, &wires[places], &element);
            Ok(element)
        };
        self.elements(0).map(output).collect()
    }
}
