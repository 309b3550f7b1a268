//! The dense arithmetic on panels.
//!
//! Panels lie by row, so a product needs only its right-hand factor packed, which has to be scaled by D anyway, and each
//! tile goes from the registers straight to its place in the target. Everything is inlined, so that it is compiled for the
//! caller's instruction set.

use pulp::Simd;
use pulp::bytemuck::cast_slice;

use super::layout::WIDEST_PANEL;

/// A tile has this many rows of two vectors, which with the operands fills the sixteen registers of AVX2.
const TILE_ROWS: usize = 6;

/// An update with fewer columns would waste most of a tile.
const LEAST_TILED_COLUMNS: usize = 3;

/// So would the rows below a narrower square.
const LEAST_TILED_WIDTH: usize = 12;

/// A pivot under this share of the terms that it was summed from is rounding error.
const PIVOT_NOISE: f64 = 2e-15;

/// It is replaced by this share of them. That is a small change of the matrix, which refinement can undo.
const REPLACED_PIVOT: f64 = 1e-12;

/// The numbers that [`pack`] may write.
pub const PACKED_LENGTH: usize = WIDEST_PANEL * WIDEST_PANEL;

type Strip<S> = [<S as Simd>::f64s; 2];

/// The product `rows·D·columnsᵀ` of two parts of a finished panel.
#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub depth: usize,
    /// The panel's square, for D.
    pub square: &'a [f64],
    pub rows: &'a [f64],
    pub row_indices: &'a [u32],
    pub columns: &'a [f64],
    pub column_indices: &'a [u32],
}

/// Some rows of the panel that is being updated.
pub struct Target<'a> {
    pub values: &'a mut [f64],
    /// Where each row of the matrix begins in the whole panel.
    pub offsets: &'a [u32],
    /// The offset of `values`, plus the panel's first column.
    pub origin: usize,
}

impl Target<'_> {
    /// What is to be added, with wrapping, to a column's number to find it in `row`.
    #[inline(always)]
    fn base(&self, row: u32) -> usize {
        (self.offsets[row as usize] as usize).wrapping_sub(self.origin)
    }
}

/// Takes `product` from `target`. Entries above the diagonal get nothing of meaning.
#[inline(always)]
pub fn subtract<S: Simd>(simd: S, product: Product<'_>, target: &mut Target<'_>, packed: &mut [f64]) {
    match product.depth {
        _ if product.column_indices.len() >= LEAST_TILED_COLUMNS + 4 / product.depth => {
            subtract_tiles(simd, product, target, packed);
        }
        1 => subtract_shallow::<1>(product, target),
        2 => subtract_shallow::<2>(product, target),
        3 => subtract_shallow::<3>(product, target),
        4 => subtract_shallow::<4>(product, target),
        _ => subtract_columns(simd, product, target, packed),
    }
}

#[inline(always)]
fn subtract_shallow<const DEPTH: usize>(product: Product<'_>, target: &mut Target<'_>) {
    let (rows, columns) = (product.rows.as_chunks::<DEPTH>().0, product.columns.as_chunks::<DEPTH>().0);
    for (column, &column_index) in columns.iter().zip(product.column_indices) {
        let scaled: [f64; DEPTH] = std::array::from_fn(|k| column[k] * product.square[k * (DEPTH + 1)]);
        for (row, &row_index) in rows.iter().zip(product.row_indices) {
            let place = target.base(row_index).wrapping_add(column_index as usize);
            target.values[place] -= short_dot(row, &scaled);
        }
    }
}

#[inline(always)]
fn subtract_columns<S: Simd>(simd: S, product: Product<'_>, target: &mut Target<'_>, scaled: &mut [f64]) {
    let Product { depth, square, .. } = product;
    let scaled = &mut scaled[..depth];
    for (column, &column_index) in product.columns.chunks_exact(depth).zip(product.column_indices) {
        for k in 0..depth {
            scaled[k] = column[k] * square[k * (depth + 1)];
        }
        for (row, &row_index) in product.rows.chunks_exact(depth).zip(product.row_indices) {
            let place = target.base(row_index).wrapping_add(column_index as usize);
            target.values[place] -= dot(simd, row, scaled);
        }
    }
}

#[inline(always)]
fn subtract_tiles<S: Simd>(simd: S, product: Product<'_>, target: &mut Target<'_>, packed: &mut [f64]) {
    let (Product { depth, row_indices, column_indices, .. }, lanes) = (product, S::F64_LANES);
    pack::<S>(product.columns, product.square, depth, packed);
    let strips = S::as_simd_f64s(packed).0.as_chunks::<2>().0;
    for (rows, indices) in product.rows.chunks(TILE_ROWS * depth).zip(row_indices.chunks(TILE_ROWS)) {
        let rows = tile_rows(rows, depth, indices.len());
        let mut bases = [0; TILE_ROWS];
        for (base, &row) in bases.iter_mut().zip(indices) {
            *base = target.base(row);
        }
        for (strip, columns) in strips.chunks_exact(depth).zip(column_indices.chunks(2 * lanes)) {
            if columns[0] > indices[indices.len() - 1] {
                break;
            }
            let sums = tile(simd, rows, strip);
            let (first, last) = (columns[0] as usize, columns[columns.len() - 1] as usize);
            if columns.len() == 2 * lanes && last - first < 2 * lanes {
                for (sums, base) in sums.iter().zip(&bases[..indices.len()]) {
                    let values = &mut target.values[base.wrapping_add(first)..][..2 * lanes];
                    for (value, &sum) in S::as_mut_simd_f64s(values).0.iter_mut().zip(sums) {
                        *value = simd.sub_f64s(*value, sum);
                    }
                }
            } else {
                for (sums, base) in sums.iter().zip(&bases[..indices.len()]) {
                    for (sum, &column) in cast_slice::<_, f64>(sums).iter().zip(columns) {
                        target.values[base.wrapping_add(column as usize)] -= sum;
                    }
                }
            }
        }
    }
}

/// Lays out `D·rowsᵀ` in strips as wide as a tile. The rest of the last strip is zero.
#[inline(always)]
fn pack<S: Simd>(rows: &[f64], square: &[f64], depth: usize, packed: &mut [f64]) {
    let width = 2 * S::F64_LANES;
    for (rows, strip) in rows.chunks(width * depth).zip(packed.chunks_exact_mut(width * depth)) {
        if rows.len() < strip.len() {
            strip.fill(0.0);
        }
        for (k, line) in strip.chunks_exact_mut(width).enumerate() {
            let pivot = square[k * (depth + 1)];
            for (slot, row) in line.iter_mut().zip(rows.chunks_exact(depth)) {
                *slot = pivot * row[k];
            }
        }
    }
}

/// The `count` rows of a tile, with the last one standing in for any that are missing.
#[inline(always)]
fn tile_rows(values: &[f64], width: usize, count: usize) -> [&[f64]; TILE_ROWS] {
    let mut rows = [values; TILE_ROWS];
    for (number, row) in rows.iter_mut().enumerate() {
        *row = &values[number.min(count - 1) * width..];
    }
    rows
}

#[inline(always)]
fn tile<S: Simd>(simd: S, mut rows: [&[f64]; TILE_ROWS], strip: &[Strip<S>]) -> [Strip<S>; TILE_ROWS] {
    for row in &mut rows {
        *row = &row[..strip.len()];
    }
    let mut sums = [[simd.splat_f64s(0.0); 2]; TILE_ROWS];
    #[allow(clippy::needless_range_loop, reason = "one counter for all keeps the bounds checks out")]
    for k in 0..strip.len() {
        let [left, right] = strip[k];
        for number in 0..TILE_ROWS {
            let factor = simd.splat_f64s(rows[number][k]);
            let [first, second] = sums[number];
            sums[number] =
                [simd.mul_add_e_f64s(factor, left, first), simd.mul_add_e_f64s(factor, right, second)];
        }
    }
    sums
}

/// Factorizes a panel's square, and leaves `D·Lᵀ` in `upper`, with the inverses of the pivots on its diagonal.
///
/// `scales` has each pivot's sign, and the size of the terms that it has been summed from so far.
#[inline(always)]
pub fn factorize_square<S: Simd>(simd: S, square: &mut [f64], scales: &[f64], upper: &mut [f64]) {
    let width = scales.len();
    for (number, (row, &scale)) in square.chunks_exact_mut(width).zip(scales).enumerate() {
        let mut pivot = row[number];
        let mut terms = scale.abs().max(pivot.abs());
        for k in 0..number {
            let (entry, line) = (row[k], &mut upper[k * width..][..=number]);
            let multiplier = entry * line[k];
            (row[k], line[number]) = (multiplier, entry);
            add_multiple(simd, -multiplier, &line[k + 1..number], &mut row[k + 1..number]);
            pivot -= multiplier * entry;
            terms = terms.max((multiplier * entry).abs());
        }
        let is_sound = scale.signum() * pivot > PIVOT_NOISE * terms;
        row[number] =
            if is_sound { pivot } else { (REPLACED_PIVOT * terms).max(pivot.abs()).copysign(scale) };
        upper[number * (width + 1)] = row[number].recip();
    }
}

/// Turns updated `rows` below a factorized `square` into rows of L.
#[inline(always)]
pub fn divide_rows<S: Simd>(
    simd: S,
    rows: &mut [f64],
    (square, upper): (&[f64], &[f64]),
    width: usize,
    packed: &mut [f64],
) {
    if width < LEAST_TILED_WIDTH {
        return substitute(rows, width, 0..width, upper);
    }
    pack::<S>(square, square, width, packed);
    let (strips, step) = (S::as_simd_f64s(packed).0.as_chunks::<2>().0, 2 * S::F64_LANES);
    for rows in rows.chunks_mut(TILE_ROWS * width) {
        let count = rows.len() / width;
        for (strip, first) in strips.chunks_exact(width).zip((0..width).step_by(step)) {
            let sums = tile(simd, tile_rows(rows, width, count), &strip[..first]);
            for (row, sums) in rows.chunks_exact_mut(width).zip(&sums) {
                for (value, sum) in row[first..].iter_mut().zip(cast_slice::<_, f64>(sums)) {
                    *value -= sum;
                }
            }
            substitute(rows, width, first..width.min(first + step), upper);
        }
    }
}

/// Solves each row with the part of `upper` that lies within `columns`.
#[inline(always)]
fn substitute(rows: &mut [f64], width: usize, columns: std::ops::Range<usize>, upper: &[f64]) {
    match columns.len() {
        1 => substitute_fixed::<1>(rows, width, columns.start, upper),
        2 => substitute_fixed::<2>(rows, width, columns.start, upper),
        3 => substitute_fixed::<3>(rows, width, columns.start, upper),
        4 => substitute_fixed::<4>(rows, width, columns.start, upper),
        8 => substitute_fixed::<8>(rows, width, columns.start, upper),
        count => {
            for row in rows.chunks_exact_mut(width) {
                substitute_row(
                    &mut row[columns.start..][..count],
                    &upper[columns.start * (width + 1)..],
                    width,
                );
            }
        }
    }
}

#[inline(always)]
fn substitute_fixed<const COUNT: usize>(rows: &mut [f64], width: usize, first: usize, upper: &[f64]) {
    let mut corner = [[0.0; COUNT]; COUNT];
    for (k, line) in corner.iter_mut().enumerate() {
        line.copy_from_slice(&upper[(first + k) * width + first..][..COUNT]);
    }
    for row in rows.chunks_exact_mut(width) {
        substitute_row(&mut row[first..][..COUNT], corner.as_flattened(), COUNT);
    }
}

#[inline(always)]
fn substitute_row(row: &mut [f64], upper: &[f64], stride: usize) {
    for k in 0..row.len() {
        let line = &upper[k * stride..][..row.len()];
        row[k] *= line[k];
        for later in k + 1..row.len() {
            row[later] -= row[k] * line[later];
        }
    }
}

#[inline(always)]
pub fn short_dot<const LENGTH: usize>(left: &[f64; LENGTH], right: &[f64; LENGTH]) -> f64 {
    let mut sum = left[0] * right[0];
    for k in 1..LENGTH {
        sum += left[k] * right[k];
    }
    sum
}

#[inline(always)]
pub fn dot<S: Simd>(simd: S, left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_tail), (right, right_tail)) =
        (S::as_simd_f64s(left), S::as_simd_f64s(&right[..left.len()]));
    let ((left_pairs, left_odd), (right_pairs, right_odd)) = (left.as_chunks::<2>(), right.as_chunks::<2>());
    let (mut even, mut odd) = (simd.splat_f64s(0.0), simd.splat_f64s(0.0));
    for (left, right) in left_pairs.iter().zip(right_pairs) {
        (even, odd) =
            (simd.mul_add_e_f64s(left[0], right[0], even), simd.mul_add_e_f64s(left[1], right[1], odd));
    }
    if let ([left], [right]) = (left_odd, right_odd) {
        even = simd.mul_add_e_f64s(*left, *right, even);
    }
    let mut sum = simd.reduce_sum_f64s(simd.add_f64s(even, odd));
    for (left, right) in left_tail.iter().zip(right_tail) {
        sum += left * right;
    }
    sum
}

#[inline(always)]
pub fn add_multiple<S: Simd>(simd: S, multiple: f64, source: &[f64], target: &mut [f64]) {
    let (target, target_tail) = S::as_mut_simd_f64s(&mut target[..source.len()]);
    let ((source, source_tail), factor) = (S::as_simd_f64s(source), simd.splat_f64s(multiple));
    for (target, &source) in target.iter_mut().zip(source) {
        *target = simd.mul_add_e_f64s(factor, source, *target);
    }
    for (target, source) in target_tail.iter_mut().zip(source_tail) {
        *target += multiple * source;
    }
}
