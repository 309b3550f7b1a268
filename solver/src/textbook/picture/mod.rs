//! The feasible region, the objective's direction and the path, for two or three columns.

mod axes;
mod canvas;
mod geometry;

use self::canvas::{Canvas, Place, Space};
use self::geometry::{Extent, HalfSpace, Point, Window, clip_by, landmarks, survey};
use super::conclusion::Conclusion;
use super::method::Trace;
use super::number::{Fraction, dot};
use super::standard::exact_costs;
use crate::model::Model;

/// The margin round what is shown, in per cent. An open region needs room to be seen going on.
const MARGIN: u8 = 14;
const OPEN_MARGIN: u8 = 35;

/// The length of the objective's arrow, as a share of the picture.
const ARROW: f64 = 0.11;

/// Longer coordinates are left out of a vertex's label.
const LONGEST_COORDINATES: usize = 22;

/// A place where the path rests, from one pivot to another.
struct Stop {
    point: Point,
    pivots: (usize, usize),
    is_feasible: bool,
}

struct Scene<'a> {
    model: &'a Model,
    spaces: Vec<HalfSpace>,
    extent: Extent,
    window: Window,
    canvas: Canvas,
}

pub fn draw(model: &Model, trace: &Trace) -> Option<String> {
    let size = model.column_count();
    let space = match size {
        2 => Space::Plane,
        3 => Space::Solid,
        _ => return None,
    };
    let (spaces, stops) = (HalfSpace::all_of(model), stops(trace));
    let (mut points, extent) = survey(&spaces, size);
    points.sort();
    points.dedup();
    if extent != Extent::Bounded && points.len() <= size {
        points.extend(landmarks(&spaces));
    }
    points.extend(stops.iter().map(|stop| stop.point.clone()));
    if let Conclusion::Unbounded { values, ray } = &trace.conclusion {
        points.push(Window::around(&points, size, MARGIN).halfway_along(values, ray));
    }
    let window = Window::around(&points, size, if extent == Extent::Open { OPEN_MARGIN } else { MARGIN });
    let mut scene = Scene { model, spaces, extent, window, canvas: Canvas::new(space) };

    let names: Vec<_> = model.column_names().collect();
    if space == Space::Plane {
        axes::draw_in_plane(&mut scene.canvas, &scene.window, &names);
        scene.draw_polygon();
    } else {
        let origin = scene.window.unit_point(&vec![Fraction::ZERO; size]).map(|share| share.clamp(0.0, 1.0));
        axes::draw_in_space(&mut scene.canvas, &scene.window, origin, &names);
        scene.draw_polyhedron();
    }
    scene.draw_objective(trace, &stops.last()?.point);
    scene.draw_path(&stops, &trace.conclusion);
    scene.label_rows();
    let region = match extent {
        Extent::Empty if space == Space::Plane => {
            "No point is feasible: each bound rules out a side, shaded red."
        }
        Extent::Empty => "No point is feasible. The planes are the rows' bounds.",
        Extent::Bounded => "The feasible region is blue.",
        Extent::Open => "The feasible region is blue. It is open, and goes on beyond the picture.",
    };
    Some(
        scene
            .canvas
            .finish([region, "The path is orange, numbered by pivots made. A hollow point is not feasible."]),
    )
}

fn stops(trace: &Trace) -> Vec<Stop> {
    let mut stops: Vec<Stop> = Vec::new();
    for frame in &trace.frames {
        let (point, is_feasible) = (trace.point_at(frame), frame.tableau.is_feasible());
        match stops.last_mut().filter(|last| last.point == point) {
            Some(last) => (last.pivots.1, last.is_feasible) = (frame.pivots, is_feasible),
            None => stops.push(Stop { point, pivots: (frame.pivots, frame.pivots), is_feasible }),
        }
    }
    stops
}

impl Scene<'_> {
    fn places(&self, points: &[Point]) -> Vec<Place> {
        points.iter().map(|point| self.window.unit_point(point)).collect()
    }

    /// The part of the region that lies on the boundary of `space`.
    fn face(&self, space: &HalfSpace) -> Vec<Place> {
        self.places(&clip_by(&self.spaces, self.window.section(space)))
    }

    fn draw_polygon(&mut self) {
        let whole = self.window.corners(&[0, 1]);
        self.canvas.polygon("region", &self.places(&clip_by(&self.spaces, whole.clone())));
        for space in &self.spaces {
            if self.extent == Extent::Empty {
                self.canvas.polygon("excluded", &self.places(&space.opposite().clip(whole.clone())));
            }
            self.canvas.polygon("boundary", &self.places(&self.window.section(space)));
        }
        for space in &self.spaces {
            self.canvas.polygon("edge", &self.face(space));
        }
    }

    fn draw_polyhedron(&mut self) {
        let is_in_front = |space: &&HalfSpace| Canvas::faces_eye(self.window.unit_normal(&space.normal));
        let (front, back): (Vec<_>, Vec<_>) = self.spaces.iter().partition(is_in_front);
        let walls = self.window.walls();
        for (class, spaces) in [("cut behind", back), ("cut", walls.iter().collect()), ("region edge", front)]
        {
            for space in spaces {
                self.canvas.polygon(class, &self.face(space));
            }
        }
        for space in self.spaces.iter().filter(|space| self.extent == Extent::Empty && space.row.is_some()) {
            self.canvas.polygon("excluded boundary", &self.sheet(space));
        }
    }

    /// The part of a row's boundary that the columns' bounds allow.
    fn sheet(&self, space: &HalfSpace) -> Vec<Place> {
        let column_bounds = self.spaces.iter().filter(|other| other.row.is_none());
        self.places(&clip_by(column_bounds, self.window.section(space)))
    }

    fn label_rows(&mut self) {
        let mut labelled = None;
        for space in &self.spaces {
            let mut outline = self.face(space);
            // In space only faces are drawn, unless there are none.
            if outline.windows(2).all(|pair| pair[0] == pair[1]) {
                outline = match (self.model.column_count(), self.extent) {
                    (2, _) => self.places(&self.window.section(space)),
                    (_, Extent::Empty) => self.sheet(space),
                    _ => continue,
                };
            }
            let middle = std::array::from_fn(|axis| {
                outline.iter().map(|place| place[axis]).sum::<f64>() / outline.len() as f64
            });
            // An equation has the same boundary twice.
            let key = Some((space.row, self.window.section(space)));
            if let Some(row) = space.row.filter(|_| !outline.is_empty() && labelled != key) {
                self.canvas.label("row", middle, self.model.names().0.get(row));
                labelled = key;
            }
        }
    }

    fn draw_path(&mut self, stops: &[Stop], conclusion: &Conclusion) {
        let places: Vec<_> = stops.iter().map(|stop| self.window.unit_point(&stop.point)).collect();
        for (pair, stop) in places.windows(2).zip(&stops[1..]) {
            self.canvas.pivots = Some(stop.pivots.0);
            self.canvas.line("move", pair[0], pair[1]);
            self.canvas.arrowhead("move", pair[0], pair[1], 0.6);
        }
        if let (Conclusion::Unbounded { ray, .. }, Some(&last)) = (conclusion, places.last()) {
            let direction = self.window.unit_direction(ray);
            let room = |axis: usize| (f64::from(direction[axis] > 0.0) - last[axis]) / direction[axis];
            let length = (0..3).filter(|&axis| direction[axis] != 0.0).map(room).fold(2.0, f64::min);
            let tip = moved(last, direction, length);
            self.canvas.line("ray-shaft", last, tip);
            self.canvas.arrowhead("ray", last, tip, 1.0);
            self.canvas.label("vertex", moved(last, direction, 0.7 * length), "ray");
        }
        for (stop, &place) in stops.iter().zip(&places) {
            self.canvas.pivots = Some(stop.pivots.0);
            self.canvas.dot(if stop.is_feasible { "feasible" } else { "infeasible" }, place);
        }
        for (Stop { point, pivots: (first, last), .. }, place) in stops.iter().zip(places) {
            let mut text = if first == last { first.to_string() } else { format!("{first}–{last}") };
            let coordinates = point.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
            if coordinates.len() <= LONGEST_COORDINATES {
                text += &format!(": ({coordinates})");
            }
            self.canvas.pivots = Some(*first);
            self.canvas.label("vertex", place, &text);
        }
        self.canvas.pivots = None;
    }

    /// An arrow from the last point, square to the objective's level there as the picture is scaled.
    fn draw_objective(&mut self, trace: &Trace, last: &Point) {
        let normal: Point =
            exact_costs(self.model).iter().map(|cost| cost * &trace.form.objective_sign).collect();
        let (from, direction) = (self.window.unit_point(last), self.window.unit_normal(&normal));
        if direction == [0.0; 3] {
            return;
        }
        if self.model.column_count() == 2 {
            let level = self.window.section(&HalfSpace { limit: dot(&normal, last), normal, row: None });
            self.canvas.polygon("level", &self.places(&level));
        }
        let tip = moved(from, direction, ARROW);
        self.canvas.line("gain-arrow", from, tip);
        self.canvas.arrowhead("gain-arrow", from, tip, 1.0);
        self.canvas.keep_clear(moved(from, direction, ARROW / 2.0));
        self.canvas.keep_clear(tip);
        self.canvas.label("gain", tip, "objective improves");
    }
}

fn moved(from: Place, direction: Place, length: f64) -> Place {
    std::array::from_fn(|axis| from[axis] + length * direction[axis])
}
