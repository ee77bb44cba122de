//! What an expression comes to on one row near the unusable ones.
//!
//! For `MockProver` an unusable advice cell is *poison*: so is every sum or product with it, except
//! a product with 0. That 0 may come from the witness, so whether an expression has a value at all
//! is itself a constraint, and one that polynomials in the usable cells can state.

use std::collections::BTreeSet;

use halo2_axiom::halo2curves::bn256::Fr;
use halo2_axiom::plonk::Expression::{self, Constant};
use halo2_axiom::poly::Rotation;

use crate::keygen::Layout;

pub type Polynomial = Expression<Fr>;

/// Guards multiply when poisoned factors do. No circuit in use comes near this many.
const MAX_GUARDS: usize = 1024;

/// Its polynomials read only challenges and usable advice and instance cells.
pub struct Residue {
    /// The expression is free of poison exactly if all of these are 0.
    pub guards: Vec<Polynomial>,
    /// Its value in that case.
    pub value: Polynomial,
    /// Does it read an unusable cell that no fixed factor switches off?
    pub strays: bool,
}

/// The unusable rows, and those from which some query of the circuit reaches one.
pub fn edge_rows(layout: &Layout) -> BTreeSet<usize> {
    let advice = layout.system.advice_queries().iter().map(|query| query.1);
    let instance = layout.system.instance_queries().iter().map(|query| query.1);
    let rotations: BTreeSet<_> = advice.chain(instance).map(|r| r.0).chain([0]).collect();
    (layout.usable..layout.rows)
        .flat_map(|row| rotations.iter().map(move |&by| rotate(layout, row, -by)))
        .collect()
}

fn rotate(layout: &Layout, row: usize, by: i32) -> usize {
    row.wrapping_add_signed(by as isize) % layout.rows
}

impl Residue {
    /// `None` if the guards would be too many.
    pub fn of(layout: &Layout, expression: &Polynomial, row: usize) -> Option<Self> {
        let at = |rotation: Rotation| rotate(layout, row, rotation.0);
        let of = |part| Self::of(layout, part, row);
        let constant = |value| Self::plain(Constant(value));
        Some(match expression {
            Expression::Selector(selector) => constant(layout.selector(selector.index(), row)),
            Expression::Fixed(query) => {
                constant(layout.fixed(query.column_index(), at(query.rotation())))
            }
            Expression::Advice(query) if at(query.rotation()) >= layout.usable => {
                Self::unusable(never())
            }
            Expression::Instance(query) if at(query.rotation()) >= layout.usable => {
                Self::unusable(Vec::new())
            }
            Expression::Negated(a) => of(a)?.times(constant(-Fr::one()))?,
            Expression::Scaled(a, factor) => of(a)?.times(constant(*factor))?,
            Expression::Sum(a, b) => of(a)?.plus(of(b)?),
            Expression::Product(a, b) => match of(a)? {
                a if a.switches_off() => a,
                a => a.times(of(b)?)?,
            },
            leaf => Self::plain(leaf.clone()),
        })
    }

    fn plain(value: Polynomial) -> Self {
        Self {
            guards: Vec::new(),
            value,
            strays: false,
        }
    }

    fn unusable(guards: Vec<Polynomial>) -> Self {
        Self {
            guards,
            value: Constant(Fr::zero()),
            strays: true,
        }
    }

    fn switches_off(&self) -> bool {
        !self.strays && is_zero(&self.value)
    }

    fn plus(self, other: Self) -> Self {
        Self {
            guards: both(self.guards, other.guards),
            value: sum(self.value, other.value),
            strays: self.strays || other.strays,
        }
    }

    fn times(self, other: Self) -> Option<Self> {
        if self.switches_off() || other.switches_off() {
            return Some(Self::plain(Constant(Fr::zero())));
        }
        let guards = match (&self.guards[..], &other.guards[..]) {
            ([], []) => Vec::new(),
            ([], guards) => either(&self.vanishes(), guards)?,
            (guards, []) => either(guards, &other.vanishes())?,
            (ours, theirs) => {
                let one_is_zero = either(&self.vanishes(), &other.vanishes())?;
                either(&one_is_zero, &both(ours.to_vec(), theirs.to_vec()))?
            }
        };
        Some(Self {
            guards,
            value: product(self.value, other.value),
            strays: self.strays || other.strays,
        })
    }

    /// Polynomials that are all 0 exactly if the expression is: a gate's demand.
    pub fn vanishes(&self) -> Vec<Polynomial> {
        both(self.guards.clone(), vec![self.value.clone()])
    }
}

// A condition is a list of polynomials that must all be 0. The empty one always holds.

fn never() -> Vec<Polynomial> {
    vec![Constant(Fr::one())]
}

pub fn never_holds(condition: &[Polynomial]) -> bool {
    (condition.iter()).any(|p| matches!(p, Constant(_)) && !is_zero(p))
}

fn both(mut a: Vec<Polynomial>, b: Vec<Polynomial>) -> Vec<Polynomial> {
    a.extend(b.into_iter().filter(|p| !is_zero(p)));
    if never_holds(&a) {
        return never();
    }
    a
}

/// In a field, all products are 0 exactly if one of the lists is all 0.
fn either(a: &[Polynomial], b: &[Polynomial]) -> Option<Vec<Polynomial>> {
    let times_b = |x: &Polynomial| -> Vec<_> {
        let products = b.iter().map(|y| product(x.clone(), y.clone()));
        products.collect()
    };
    (a.len() * b.len() <= MAX_GUARDS).then(|| a.iter().flat_map(times_b).collect())
}

fn is_zero(polynomial: &Polynomial) -> bool {
    matches!(polynomial, Constant(value) if *value == Fr::zero())
}

fn sum(a: Polynomial, b: Polynomial) -> Polynomial {
    match (a, b) {
        (Constant(a), Constant(b)) => Constant(a + b),
        (zero, other) | (other, zero) if is_zero(&zero) => other,
        (a, b) => Expression::Sum(Box::new(a), Box::new(b)),
    }
}

fn product(a: Polynomial, b: Polynomial) -> Polynomial {
    match (a, b) {
        (Constant(a), Constant(b)) => Constant(a * b),
        (zero, _) | (_, zero) if is_zero(&zero) => zero,
        (Constant(one), other) | (other, Constant(one)) if one == Fr::one() => other,
        (a, b) => Expression::Product(Box::new(a), Box::new(b)),
    }
}
