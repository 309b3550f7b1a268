//! Pictures of where a matrix has entries.

use etalu::Model;

/// A Braille character has dots in two columns and four rows, which makes them about square.
const DOT_BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BLANK_BRAILLE: u32 = 0x2800;

/// The most cells across and down: 76 characters by 36, and a picture that fits a screen.
const TERMINAL_CELLS: (usize, usize) = (152, 144);
const PICTURE_CELLS: (usize, usize) = (500, 400);
const PICTURE_PIXELS: (usize, usize) = (1000, 800);

/// The shorter side is stretched to this many cells if it has the rows or columns for them.
const LEAST_CELLS: usize = 40;

/// The shades of a picture. Even the lightest must show a lone entry.
const OPACITIES: [f64; 4] = [0.4, 0.6, 0.8, 1.0];

/// The number of entries in each cell of a grid over the matrix.
pub struct Pattern {
    width: usize,
    height: usize,
    counts: Vec<u32>,
}

impl Pattern {
    fn of(model: &Model, (most_width, most_height): (usize, usize)) -> Self {
        let (rows, columns) = (model.row_count().max(1), model.column_count().max(1));
        let shrink = (columns as f64 / most_width as f64).max(rows as f64 / most_height as f64).max(1.0);
        let cells = |lines: usize| ((lines as f64 / shrink).round() as usize).max(LEAST_CELLS.min(lines));
        let (width, height) = (cells(columns), cells(rows));
        let mut counts = vec![0; width * height];
        for column in 0..model.column_count() {
            for (row, _) in model.program().entries(column) {
                counts[row * height / rows * width + column * width / columns] += 1;
            }
        }
        Self { width, height, counts }
    }

    fn count(&self, x: usize, y: usize) -> u32 {
        if x < self.width && y < self.height { self.counts[y * self.width + x] } else { 0 }
    }

    /// The pattern in a frame, with a dot for each cell that holds an entry.
    pub fn braille(model: &Model) -> String {
        let pattern = Self::of(model, TERMINAL_CELLS);
        let character = |left: usize, top: usize| {
            let dots = (0..4).flat_map(|down| [(0, down), (1, down)]);
            let set = dots.filter(|&(across, down)| pattern.count(left + across, top + down) > 0);
            char::from_u32(set.fold(BLANK_BRAILLE, |code, (across, down)| code | DOT_BITS[down][across]))
        };
        let line =
            |top| (0..pattern.width).step_by(2).filter_map(|left| character(left, top)).collect::<String>();
        let lines: String = (0..pattern.height).step_by(4).map(|top| format!("│{}│\n", line(top))).collect();
        let rule = "─".repeat(pattern.width.div_ceil(2));
        format!("┌{rule}┐\n{lines}└{rule}┘")
    }

    /// The pattern as a picture in which fuller cells are darker.
    pub fn svg(model: &Model) -> String {
        const MARGIN: usize = 16;
        const LARGEST_CELL: usize = 24;
        const CAPTION_WIDTH: usize = 480;
        let pattern = Self::of(model, PICTURE_CELLS);
        let cell =
            (PICTURE_PIXELS.0 / pattern.width).min(PICTURE_PIXELS.1 / pattern.height).min(LARGEST_CELL);
        let fullest = f64::from(pattern.counts.iter().copied().max().unwrap_or(0));
        let mut outlines = OPACITIES.map(|_| String::new());
        for (place, &count) in pattern.counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let shade = (f64::from(count).ln_1p() / fullest.ln_1p() * OPACITIES.len() as f64) as usize;
            let (x, y) = (place % pattern.width, place / pattern.width);
            outlines[shade.min(OPACITIES.len() - 1)] += &format!("M{x} {y}h1v1h-1z");
        }
        let path = |(outline, opacity)| format!("<path d=\"{outline}\" opacity=\"{opacity}\"/>\n");
        let paths: String = outlines.iter().zip(OPACITIES).map(path).collect();
        let (width, height, top) = (cell * pattern.width, cell * pattern.height, 2 * MARGIN);
        let (whole_width, whole_height) = (width.max(CAPTION_WIDTH) + 2 * MARGIN, top + height + MARGIN);
        let (rows, columns, nonzeros) = (model.row_count(), model.column_count(), model.nonzero_count());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{whole_width}" height="{whole_height}">
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="22" font-family="sans-serif" font-size="14">{rows} rows, {columns} columns, {nonzeros} nonzeros</text>
<rect x="{MARGIN}" y="{top}" width="{width}" height="{height}" fill="none" stroke="#999"/>
<g transform="translate({MARGIN} {top}) scale({cell})" fill="#14406e" shape-rendering="crispEdges">
{paths}</g>
</svg>
"##
        )
    }
}
