//! Reads the `.r1cs` and `.wtns` files that the benchmark has just compiled.

use crate::Result;
use ff::PrimeField;
use std::io::Read;

/// The entries of a matrix: constraint, wire and coefficient.
pub type Entries<F> = Vec<(usize, usize, F)>;

pub struct R1cs<F> {
    pub wires: usize,
    pub outputs: usize,
    pub constraints: usize,
    pub matrices: [Entries<F>; 3],
}

const HEADER: usize = 1;
const BODY: usize = 2;
const WITNESS_PREAMBLE: usize = 76; // bytes before wire 0

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn section(file: &'a [u8], wanted: usize) -> Result<Self> {
        let mut reader = Self(file);
        reader.take(12)?; // The magic, the version and the number of sections.
        loop {
            let kind = reader.integer(4)?;
            let size = reader.integer(8)?;
            let contents = reader.take(size)?;
            if kind == wanted {
                return Ok(Self(contents));
            }
        }
    }

    fn take(&mut self, size: usize) -> Result<&'a [u8]> {
        Ok(self.0.split_off(..size).ok_or("the file ends early")?)
    }

    fn integer(&mut self, size: usize) -> Result<usize> {
        let bytes = self.take(size)?.iter().rev();
        Ok(bytes.fold(0, |high, &byte| high << 8 | usize::from(byte)))
    }

    fn element<F: PrimeField>(&mut self) -> Result<F> {
        let mut bytes = F::Repr::default();
        bytes.as_mut().copy_from_slice(self.take(32)?);
        Ok(Option::from(F::from_repr(bytes)).ok_or("a value reaches the modulus")?)
    }
}

pub fn read_r1cs<F: PrimeField>(path: &str) -> Result<R1cs<F>> {
    let file = std::fs::read(path)?;
    let mut header = Reader::section(&file, HEADER)?;
    header.take(36)?; // The field.
    let wires = header.integer(4)?;
    let outputs = header.integer(4)?;
    header.take(16)?; // The numbers of inputs and labels.
    let constraints = header.integer(4)?;

    let mut body = Reader::section(&file, BODY)?;
    let mut matrices: [Entries<F>; 3] = Default::default();
    for constraint in 0..constraints {
        for matrix in &mut matrices {
            for _ in 0..body.integer(4)? {
                matrix.push((constraint, body.integer(4)?, body.element()?));
            }
        }
    }
    Ok(R1cs {
        wires,
        outputs,
        constraints,
        matrices,
    })
}

/// The next `.wtns` file of a stream: the values of the wires after wire 0, which is the constant 1.
pub fn read_witness<F: PrimeField>(mut stream: impl Read, wires: usize) -> Result<Vec<F>> {
    let mut file = vec![0; WITNESS_PREAMBLE + 32 * wires];
    stream.read_exact(&mut file)?;
    let mut body = Reader::section(&file, BODY)?;
    body.take(32)?;
    (1..wires).map(|_| body.element()).collect()
}
