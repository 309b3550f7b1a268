//! SVG shapes at places in the unit square or cube.

use std::fmt::Write;

use crate::text::escape_html;

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 620.0;

/// Where the unit square lies, leaving room for the ticks and the caption.
const LEFT: f64 = 70.0;
const BOTTOM: f64 = 530.0;
const SQUARE: (f64, f64) = (540.0, 510.0);

/// The eye's angles from the first axis and from the ground, in radians, at which no two vertices of a cube coincide.
const AZIMUTH: f64 = 0.52;
const ELEVATION: f64 = 0.38;
const CUBE_EDGE: f64 = 390.0;

/// The size of a label's character, near enough to keep labels apart.
const CHARACTER: (f64, f64) = (7.0, 15.0);
const LONGEST_LABEL: usize = 36;

const STYLE: &str = "\
.etalu text { font: 13px system-ui, sans-serif; fill: #1c2430; stroke: #fff; stroke-width: 3; paint-order: stroke; stroke-linejoin: round }
.etalu polygon, .etalu polyline { fill: none; stroke-linejoin: round; stroke-linecap: round }
.etalu .grid { stroke: #e6eaef } .etalu .axis { stroke: #667180 } .etalu text.tick { fill: #667180; font-size: 11px }
.etalu .region { fill: #3b82c4; fill-opacity: .2 } .etalu .cut { fill: #3b82c4; fill-opacity: .06 }
.etalu .edge { stroke: #1f5a91; stroke-width: 2 } .etalu .behind { stroke: #7fa6c9; stroke-dasharray: 3 4 }
.etalu .boundary { stroke: #7fa6c9 } .etalu text.row { fill: #1f5a91 }
.etalu .excluded { fill: #b3392f; fill-opacity: .1 }
.etalu .level { stroke: #23803f; stroke-dasharray: 7 5 } .etalu text.gain { fill: #23803f }
.etalu .gain-arrow { stroke: #23803f; stroke-width: 2.5 }
.etalu .move, .etalu .ray { stroke: #d45d00; stroke-width: 3 } .etalu .ray-shaft { stroke: #d45d00; stroke-width: 3; stroke-dasharray: 2 7 }
.etalu circle { stroke: #d45d00; stroke-width: 2.5; fill: #d45d00 } .etalu circle.infeasible { fill: #fff }
.etalu text.vertex { fill: #8f3f00; font-weight: 600 }";

pub type Place = [f64; 3];
type Pixel = (f64, f64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Plane,
    Solid,
}

pub struct Canvas {
    space: Space,
    shapes: String,
    /// Drawn last, so that no shape covers them.
    labels: String,
    /// The top left and bottom right of each label.
    taken: Vec<(Pixel, Pixel)>,
    /// The number of pivots from which on the next shapes belong to the path.
    pub pivots: Option<usize>,
}

impl Canvas {
    pub fn new(space: Space) -> Self {
        Self { space, shapes: String::new(), labels: String::new(), taken: Vec::new(), pivots: None }
    }

    /// Whether a face with this outward normal is turned to the eye.
    pub fn faces_eye(normal: Place) -> bool {
        (normal[0] * AZIMUTH.cos() + normal[1] * AZIMUTH.sin()) * ELEVATION.cos()
            + normal[2] * ELEVATION.sin()
            >= 0.0
    }

    fn pixel(&self, place: Place) -> Pixel {
        if self.space == Space::Plane {
            return (LEFT + SQUARE.0 * place[0], BOTTOM - SQUARE.1 * place[1]);
        }
        let [x, y, z] = place.map(|coordinate| CUBE_EDGE * (coordinate - 0.5));
        let (across, toward) = (y * AZIMUTH.cos() - x * AZIMUTH.sin(), x * AZIMUTH.cos() + y * AZIMUTH.sin());
        (WIDTH / 2.0 + across, BOTTOM / 2.0 + CHARACTER.1 - z * ELEVATION.cos() + toward * ELEVATION.sin())
    }

    fn attributes(&self, class: &str) -> String {
        format!("class=\"{class}\"")
            + &self.pivots.map(|pivots| format!(" data-pivots=\"{pivots}\"")).unwrap_or_default()
    }

    fn outline(&mut self, element: &str, class: &str, pixels: &[Pixel]) {
        if !pixels.is_empty() {
            let points: Vec<_> = pixels.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            let _ = writeln!(
                self.shapes,
                "<{element} {} points=\"{}\"/>",
                self.attributes(class),
                points.join(" ")
            );
        }
    }

    pub fn polygon(&mut self, class: &str, places: &[Place]) {
        self.outline("polygon", class, &places.iter().map(|&place| self.pixel(place)).collect::<Vec<_>>());
    }

    pub fn line(&mut self, class: &str, from: Place, to: Place) {
        self.outline("polyline", class, &[self.pixel(from), self.pixel(to)]);
    }

    /// An arrowhead at `share` of the way from one place to another.
    pub fn arrowhead(&mut self, class: &str, from: Place, to: Place, share: f64) {
        const BARB: (f64, f64) = (11.0, 0.45);
        let (from, to) = (self.pixel(from), self.pixel(to));
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let (tip, angle) = ((from.0 + share * across, from.1 + share * down), down.atan2(across));
        let barb = |turn: f64| (tip.0 - BARB.0 * (angle + turn).cos(), tip.1 - BARB.0 * (angle + turn).sin());
        if across.hypot(down) > BARB.0 {
            self.outline("polyline", class, &[barb(BARB.1), tip, barb(-BARB.1)]);
        }
    }

    /// Keeps later labels off the few pixels round `place`.
    pub fn keep_clear(&mut self, place: Place) {
        const RADIUS: f64 = 6.0;
        let (x, y) = self.pixel(place);
        self.taken.push(((x - RADIUS, y - RADIUS), (x + RADIUS, y + RADIUS)));
    }

    pub fn dot(&mut self, class: &str, place: Place) {
        self.keep_clear(place);
        let (x, y) = self.pixel(place);
        let _ = writeln!(
            self.shapes,
            "<circle {} cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4.5\"/>",
            self.attributes(class)
        );
    }

    /// Text beside `place`, on the first side where it is in the picture and clear of other labels.
    pub fn label(&mut self, class: &str, place: Place, text: &str) {
        const GAP: f64 = 8.0;
        let (text, width) = fitted(text);
        let (x, y) = self.pixel(place);
        let (lefts, tops) =
            ([x + GAP, x - GAP - width], [y - GAP - CHARACTER.1, y + GAP, y - GAP - 2.0 * CHARACTER.1]);
        let corners = tops.into_iter().flat_map(|top| lefts.map(|left| (left, top)));
        let flaws = |&(left, top): &Pixel| {
            let (right, bottom) = (left + width, top + CHARACTER.1);
            let overlaps =
                |(from, to): &&(Pixel, Pixel)| left < to.0 && from.0 < right && top < to.1 && from.1 < bottom;
            (left < 0.0 || right > WIDTH || top < 0.0, self.taken.iter().filter(overlaps).count())
        };
        let corner = corners.min_by_key(flaws).unwrap_or((x, y));
        self.text(class, corner, &text, width);
    }

    /// Text beside `place`: `offset` moves it by pixels, and `anchor` is the share of it that lies to the left.
    pub fn note(&mut self, class: &str, place: Place, offset: Pixel, anchor: f64, text: &str) {
        let ((x, y), (text, width)) = (self.pixel(place), fitted(text));
        let left = (x + offset.0 - anchor * width).clamp(0.0, WIDTH - width);
        self.text(class, (left, y + offset.1 - CHARACTER.1 / 2.0), &text, width);
    }

    fn text(&mut self, class: &str, (left, top): Pixel, text: &str, width: f64) {
        self.taken.push(((left, top), (left + width, top + CHARACTER.1)));
        let (attributes, baseline) = (self.attributes(class), top + 0.8 * CHARACTER.1);
        let _ = writeln!(
            self.labels,
            "<text {attributes} x=\"{left:.1}\" y=\"{baseline:.1}\">{}</text>",
            escape_html(text)
        );
    }

    /// The whole picture, with two lines under it.
    pub fn finish(self, [first, second]: [&str; 2]) -> String {
        let Self { shapes, labels, .. } = self;
        let (upper, lower) = (HEIGHT - 2.0 * CHARACTER.1, HEIGHT - 0.8 * CHARACTER.1);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" class="etalu" role="img" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}">
<title>{first}</title>
<style>{STYLE}</style>
<rect width="100%" height="100%" fill="#fff"/>
{shapes}{labels}<text x="20" y="{upper}">{first}</text>
<text x="20" y="{lower}">{second}</text>
</svg>
"##
        )
    }
}

/// The text cut to a label's length, without the characters that XML forbids, and its width.
fn fitted(text: &str) -> (String, f64) {
    let allowed = |character: char| !character.is_control() && !matches!(character, '\u{fffe}' | '\u{ffff}');
    let mut characters =
        text.chars().map(|character| if allowed(character) { character } else { '\u{fffd}' });
    let mut fitted: String = characters.by_ref().take(LONGEST_LABEL).collect();
    fitted.extend(characters.next().map(|_| '…'));
    let width = CHARACTER.0 * fitted.chars().count() as f64;
    (fitted, width)
}
