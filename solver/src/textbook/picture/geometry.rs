//! The feasible region as polygons, found exactly by clipping.

use crate::model::{Model, Side};
use crate::textbook::number::{Fraction, dot, exact, is_negative, is_positive, size_of};
use crate::textbook::standard::{exact_rows, unit_vector};

pub type Point = Vec<Fraction>;

/// The points with `normal · point ≤ limit`.
#[derive(Clone)]
pub struct HalfSpace {
    pub normal: Point,
    pub limit: Fraction,
    /// The row that it comes from, if any.
    pub row: Option<usize>,
}

impl HalfSpace {
    fn new(entries: &[Fraction], side: Side, bound: &Fraction, row: Option<usize>) -> Self {
        let signed = |number: &Fraction| if side == Side::Lower { -number } else { number.clone() };
        Self { normal: entries.iter().map(signed).collect(), limit: signed(bound), row }
    }

    /// One for each finite bound of a row or column.
    pub fn all_of(model: &Model) -> Vec<Self> {
        let (program, size) = (model.program(), model.column_count());
        let rows = exact_rows(model).into_iter().enumerate();
        let rows =
            rows.map(|(row, entries)| (entries, [program.row_lower[row], program.row_upper[row]], Some(row)));
        let columns = (0..size)
            .map(|at| (unit_vector(size, at), [program.column_lower[at], program.column_upper[at]], None));
        let sides = |(entries, bounds, row): (Point, [f64; 2], Option<usize>)| {
            Side::BOTH
                .into_iter()
                .zip(bounds)
                .filter_map(move |(side, bound)| Some(Self::new(&entries, side, &exact(model, bound)?, row)))
        };
        rows.chain(columns).flat_map(sides).collect()
    }

    pub fn opposite(&self) -> Self {
        Self::new(&self.normal, Side::Lower, &self.limit, self.row)
    }

    /// The part of a convex polygon or segment that lies inside.
    pub fn clip(&self, polygon: Vec<Point>) -> Vec<Point> {
        let excess: Vec<_> = polygon.iter().map(|point| dot(&self.normal, point) - &self.limit).collect();
        let mut inside = Vec::new();
        for (here, next) in (0..polygon.len()).map(|here| (here, (here + 1) % polygon.len())) {
            if !is_positive(&excess[here]) {
                inside.push(polygon[here].clone());
            }
            if is_negative(&(&excess[here] * &excess[next])) {
                let share = &excess[here] / (&excess[here] - &excess[next]);
                inside.push(
                    polygon[here]
                        .iter()
                        .zip(&polygon[next])
                        .map(|(from, to)| from + (to - from) * &share)
                        .collect(),
                );
            }
        }
        inside.dedup();
        inside
    }
}

pub fn clip_by<'a>(spaces: impl IntoIterator<Item = &'a HalfSpace>, polygon: Vec<Point>) -> Vec<Point> {
    spaces.into_iter().fold(polygon, |polygon, space| space.clip(polygon))
}

/// The box that a picture shows.
pub struct Window {
    pub low: Point,
    pub high: Point,
}

impl Window {
    /// The box around `points`, wider on each side by `percent` of its size.
    pub fn around(points: &[Point], size: usize, percent: u8) -> Self {
        let ends = |axis: usize| {
            let coordinates = || points.iter().map(|point| point[axis].clone());
            let (low, high) =
                (coordinates().min().unwrap_or_default(), coordinates().max().unwrap_or_default());
            let extent = if low == high { Fraction::from(4) } else { &high - &low };
            let margin = extent * Fraction::from(percent) / Fraction::from(100);
            (low - &margin, high + margin)
        };
        let (low, high) = (0..size).map(ends).unzip();
        Self { low, high }
    }

    /// The point on a ray that has moved half the box's size along some axis.
    pub fn halfway_along(&self, start: &[Fraction], ray: &[Fraction]) -> Point {
        let moving = ray.iter().enumerate().filter(|(_, rate)| !rate.is_zero());
        let crossing = moving.map(|(axis, rate)| (&self.high[axis] - &self.low[axis]) / size_of(rate)).min();
        let step = crossing.unwrap_or_default() / Fraction::from(2);
        start.iter().zip(ray).map(|(start, rate)| start + rate * &step).collect()
    }

    pub fn walls(&self) -> Vec<HalfSpace> {
        let size = self.low.len();
        let pair = |axis: usize| {
            [(Side::Lower, &self.low), (Side::Upper, &self.high)]
                .map(|(side, corner)| HalfSpace::new(&unit_vector(size, axis), side, &corner[axis], None))
        };
        (0..size).flat_map(pair).collect()
    }

    /// The corners over `axes`, in order round the edge. The other coordinates are the low ones.
    pub fn corners(&self, axes: &[usize]) -> Vec<Point> {
        let corner = |gray_code: usize| {
            let mut corner = self.low.clone();
            for (bit, &axis) in axes.iter().enumerate() {
                if gray_code >> bit & 1 == 1 {
                    corner[axis] = self.high[axis].clone();
                }
            }
            corner
        };
        (0..1_usize << axes.len()).map(|number| corner(number ^ number >> 1)).collect()
    }

    /// The part of a half-space's boundary that lies in the box: a segment in the plane, a polygon in space.
    pub fn section(&self, space: &HalfSpace) -> Vec<Point> {
        let axes = 0..self.low.len();
        let steepest = axes.clone().max_by_key(|&axis| size_of(&space.normal[axis]));
        let Some(solved) = steepest.filter(|&axis| !space.normal[axis].is_zero()) else { return Vec::new() };
        let mut corners = self.corners(&axes.filter(|&axis| axis != solved).collect::<Vec<_>>());
        for corner in &mut corners {
            let excess = dot(&space.normal, corner) - &space.limit;
            corner[solved] -= excess / &space.normal[solved];
        }
        clip_by(&self.walls(), corners)
    }

    /// The point with the box scaled to the unit square or cube.
    pub fn unit_point(&self, point: &[Fraction]) -> [f64; 3] {
        self.scaled(|axis, extent| (&point[axis] - &self.low[axis]) / extent)
    }

    /// A direction of travel after that scaling, with length 1 unless it is zero.
    pub fn unit_direction(&self, direction: &[Fraction]) -> [f64; 3] {
        normalised(self.scaled(|axis, extent| &direction[axis] / extent))
    }

    /// The normal of a plane after that scaling, with length 1 unless it is zero.
    pub fn unit_normal(&self, normal: &[Fraction]) -> [f64; 3] {
        normalised(self.scaled(|axis, extent| &normal[axis] * extent))
    }

    fn scaled(&self, coordinate: impl Fn(usize, Fraction) -> Fraction) -> [f64; 3] {
        let scaled =
            |axis: usize| Some(coordinate(axis, self.high.get(axis)? - &self.low[axis]).to_f64_fast());
        std::array::from_fn(|axis| scaled(axis).unwrap_or(0.0))
    }
}

fn normalised(vector: [f64; 3]) -> [f64; 3] {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    if length.is_normal() { vector.map(|coordinate| coordinate / length) } else { [0.0; 3] }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Empty,
    Bounded,
    Open,
}

/// The vertices of the region, and how far it reaches.
pub fn survey(spaces: &[HalfSpace], size: usize) -> (Vec<Point>, Extent) {
    // Far beyond the vertices of any model that a picture could show.
    let far = Fraction::from(10).pow(60);
    let window = Window { low: vec![-&far; size], high: vec![far.clone(); size] };
    let walls = window.walls();
    let mut points: Vec<_> =
        spaces.iter().chain(&walls).flat_map(|space| clip_by(spaces, window.section(space))).collect();
    let count = points.len();
    points.retain(|point| point.iter().all(|coordinate| size_of(coordinate) < far));
    let extent = match points.len() {
        _ if count == 0 => Extent::Empty,
        near if near == count => Extent::Bounded,
        _ => Extent::Open,
    };
    (points, extent)
}

/// Where each boundary crosses each axis.
pub fn landmarks(spaces: &[HalfSpace]) -> Vec<Point> {
    let crossings = |space: &HalfSpace| {
        let axes = space.normal.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        let crossing = |(axis, entry)| {
            unit_vector(space.normal.len(), axis).iter().map(|unit| unit * &space.limit / entry).collect()
        };
        axes.map(crossing).collect::<Vec<Point>>()
    };
    spaces.iter().flat_map(crossings).collect()
}
