//! Solves a system of integers exactly, by the p-adic lifting of Dixon (1982).
//!
//! Each step takes one solve modulo the prime, and gives the next digit of every unknown. A first run looks only at a random
//! sum of the unknowns, whose denominator is theirs. A second solves for the numerators, and ends when its residual is zero.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::elimination::{ModularLu, Residue};
use super::prime::{BITS, Prime, Radix};
use super::reconstruction::denominator;
use crate::model::{Fractions, Monitor, Stop};

/// The denominator is first looked for after so many steps, and then each time that they have grown by one part in so many.
const FIRST_LOOK: usize = 3;
const LOOK_PARTS: usize = 5;

/// The least common multiple of the numbers up to 42. A sum may by chance lack small factors of the denominator.
const CUSHION: u64 = 219_060_189_739_591_200;

/// The weights of the sum are under this.
const MOST_WEIGHT: i64 = 1 << 30;

/// The numerators may take this many steps more than the denominator did, for the cushion and the carries.
const SPARE_STEPS: usize = 4;

/// The work of a step for each unknown, beside that for the entries.
const WORK_PER_UNKNOWN: usize = 8;

/// The digits, the integers that they become, and the sums over those are held at one time.
const BYTES_PER_DIGIT: u64 = 24;

/// One digit of one entry of a line.
#[derive(Clone, Copy)]
struct Term {
    index: u32,
    place: u32,
    digit: i64,
}

/// A column of integers, as the digits of each.
#[derive(Clone, Default)]
pub struct DigitLine(Vec<Term>);

impl DigitLine {
    pub fn new<'a>(prime: Prime, entries: impl Iterator<Item = (usize, &'a IBig)>) -> Self {
        let terms = |(index, entry): (usize, &IBig)| {
            (0..).zip(prime.digits(entry)).map(move |(place, digit)| Term {
                index: index as u32,
                place,
                digit,
            })
        };
        Self(entries.flat_map(terms).filter(|term| term.digit != 0).collect())
    }

    pub fn residues(&self, prime: Prime) -> Vec<Residue> {
        let lowest = self.0.iter().filter(|term| term.place == 0);
        lowest.map(|term| (term.index, prime.reduce_signed(term.digit.into()))).collect()
    }

    /// The rows of a square matrix with these `columns`.
    pub fn transposed(columns: &[Self]) -> Vec<Self> {
        let mut rows = vec![Self::default(); columns.len()];
        for (index, Self(terms)) in (0..).zip(columns) {
            terms.iter().for_each(|&term| rows[term.index as usize].0.push(Term { index, ..term }));
        }
        rows
    }

    #[inline]
    fn add_to(&self, multiple: i64, residual: &mut [Vec<i128>]) {
        for term in if multiple == 0 { &[] } else { &self.0[..] } {
            residual[term.place as usize][term.index as usize] +=
                i128::from(term.digit) * i128::from(multiple);
        }
    }
}

#[derive(Clone, Copy)]
pub enum Orientation {
    Plain,
    Transposed,
}

/// A regular matrix.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub columns: &'a [DigitLine],
    /// Its factors, or those of its transpose.
    pub lu: &'a ModularLu,
    pub orientation: Orientation,
    /// What its solution may take.
    pub most_bytes: u64,
}

impl System<'_> {
    pub fn solve(self, right_side: &[IBig], monitor: &mut Monitor<'_>) -> Result<Fractions, Stop> {
        let right_side = DigitLine::new(self.lu.prime, right_side.iter().enumerate());
        let (mut multiple, mut steps, mut random) = (IBig::ONE, FIRST_LOOK, fastrand::Rng::with_seed(0));
        loop {
            let weights: Vec<_> = self.columns.iter().map(|_| random.i64(1..MOST_WEIGHT)).collect();
            let factor =
                Lifting::new(self, &right_side, &multiple).denominator(&weights, &mut steps, monitor)?;
            multiple *= factor * CUSHION;
            if let Some(numerators) = Lifting::new(self, &right_side, &multiple).integers(steps, monitor)? {
                return Ok(without_cushion(Fractions { numerators, denominator: multiple }));
            }
            steps += 1 + steps / LOOK_PARTS;
        }
    }
}

fn without_cushion(mut fractions: Fractions) -> Fractions {
    let shared =
        |shared: IBig, numerator: &IBig| if shared.is_one() { shared } else { shared.gcd(numerator).into() };
    let common = fractions.numerators.iter().fold(IBig::from(CUSHION), shared);
    fractions.numerators.iter_mut().chain([&mut fractions.denominator]).for_each(|number| *number /= &common);
    fractions
}

/// A run for some multiple of the right-hand side.
struct Lifting<'a> {
    system: System<'a>,
    right_side: &'a DigitLine,
    /// The digits of the multiple that are still to come.
    multiple: std::vec::IntoIter<i64>,
    /// What the digits so far have left, by place from the next one on.
    residual: Vec<Vec<i128>>,
    sums: Vec<u128>,
    /// The last digit of each unknown, as a residue.
    latest: Vec<u64>,
    steps: usize,
    work_per_step: usize,
}

impl<'a> Lifting<'a> {
    fn new(system: System<'a>, right_side: &'a DigitLine, multiple: &IBig) -> Self {
        let terms = || system.columns.iter().chain([right_side]).flat_map(|line| &line.0);
        let (size, places) =
            (system.columns.len(), terms().map(|term| term.place).max().unwrap_or(0) as usize + 2);
        Self {
            system,
            right_side,
            multiple: system.lu.prime.digits(multiple).collect::<Vec<_>>().into_iter(),
            residual: vec![vec![0; size]; places],
            sums: vec![0; size],
            latest: vec![0; size],
            steps: 0,
            work_per_step: (terms().count() + system.lu.entries()) / 2 + WORK_PER_UNKNOWN * size,
        }
    }

    /// Gives the next digit of each unknown.
    fn step(&mut self, monitor: &mut Monitor<'_>) -> Result<impl Iterator<Item = i64>, Stop> {
        let Self { system: System { columns, lu, orientation, .. }, residual, sums, latest, .. } = self;
        let prime = lu.prime;
        self.right_side.add_to(self.multiple.next().unwrap_or(0), residual);
        sums.iter_mut().zip(&residual[0]).for_each(|(sum, &rest)| *sum = prime.reduce_signed(rest).into());
        match orientation {
            Orientation::Plain => lu.solve(sums, latest),
            Orientation::Transposed => lu.solve_transposed(sums, latest),
        }
        columns.iter().zip(&*latest).for_each(|(column, &own)| column.add_to(-prime.digit(own), residual));
        if let [lowest, next, ..] = &mut residual[..] {
            next.iter_mut().zip(lowest).for_each(|(next, rest)| *next += prime.divide(std::mem::take(rest)));
        }
        residual.rotate_left(1);
        self.steps += 1;
        monitor.admit_proof(self.work_per_step, self.steps * BITS as usize)?;
        Ok(latest.iter().map(move |&residue| prime.digit(residue)))
    }

    /// That of the sum with these `weights`. It takes at least so many `steps`, and leaves there how many it took.
    fn denominator(
        mut self,
        weights: &[i64],
        steps: &mut usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<IBig, Stop> {
        let (prime, mut sums) = (self.system.lu.prime, Vec::new());
        loop {
            while self.steps < *steps {
                let products = self
                    .step(monitor)?
                    .zip(weights)
                    .map(|(digit, &weight)| i128::from(digit) * i128::from(weight));
                sums.push(products.sum::<i128>());
            }
            let (residue, modulus) =
                (Radix::new(prime, *steps).join(&sums), IBig::from(prime.value()).pow(*steps));
            if let Some(denominator) = denominator(&residue, modulus, monitor)? {
                return Ok(denominator);
            }
            *steps += 1 + *steps / LOOK_PARTS;
        }
    }

    /// The solution, if it is in integers of about so many `digits` at most.
    fn integers(mut self, digits: usize, monitor: &mut Monitor<'_>) -> Result<Option<Vec<IBig>>, Stop> {
        let (mut unknowns, mut bytes) = (vec![Vec::new(); self.latest.len()], 0);
        let most_steps = digits + self.multiple.len() + self.residual.len() + SPARE_STEPS;
        while self.multiple.len() > 0 || self.residual.iter().flatten().any(|&rest| rest != 0) {
            let place = self.steps;
            if place > most_steps {
                return Ok(None);
            }
            for (digit, unknown) in self.step(monitor)?.zip(&mut unknowns).filter(|&(digit, _)| digit != 0) {
                unknown.resize(place, 0);
                unknown.push(digit);
                bytes += BYTES_PER_DIGIT;
            }
            if bytes > self.system.most_bytes {
                monitor.note("The fractions need more memory than there is");
                return Err(Stop::WorkLimit);
            }
        }
        let radix = Radix::new(self.system.lu.prime, self.steps);
        let join = |digits: Vec<i64>| {
            monitor.admit_proof(digits.len() * (8 + digits.len().isqrt()), 0).map(|()| radix.join(&digits))
        };
        unknowns.into_iter().map(join).collect::<Result<_, _>>().map(Some)
    }
}
