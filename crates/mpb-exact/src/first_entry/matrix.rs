//! A sparse matrix of zeros and ones, laid out for multiplying it and its transpose by vectors.
//!
//! Rows that lie side by side are met by much the same columns. So a column is stored as the blocks
//! of eight rows that it meets at all, and each of those takes one vector instruction.

use multiversion::multiversion;

pub(super) const BLOCK: usize = u8::BITS as usize;
/// So many pieces of a column are summed side by side, which hides the latency of each addition.
const GROUP: usize = 2;

/// A number for each row of a block.
pub(super) type Block = [f32; BLOCK];

#[repr(align(32))]
struct Patterns([Block; 1 << BLOCK]);

/// Each byte's bits, as zeros and ones.
static PATTERNS: Patterns = {
    let mut patterns = [[0.0; BLOCK]; 1 << BLOCK];
    let mut place = 0;
    while place < BLOCK << BLOCK {
        patterns[place / BLOCK][place % BLOCK] = (((place / BLOCK) >> (place % BLOCK)) & 1) as f32;
        place += 1;
    }
    Patterns(patterns)
};

/// The rows of one block that a column meets.
#[derive(Clone, Copy, Default)]
struct Piece {
    block: u16,
    pattern: u8,
}

impl Piece {
    #[inline(always)]
    fn pattern(self) -> &'static Block {
        &PATTERNS.0[usize::from(self.pattern)]
    }
}

/// A covering LP.
pub(super) struct Matrix {
    pub(super) costs: Vec<f32>,
    pub(super) rows: usize,
    /// Column by column, each filled up to whole groups with empty pieces.
    pieces: Vec<Piece>,
    ends: Vec<u32>,
}

impl Matrix {
    /// With no columns yet.
    pub(super) fn new(rows: usize) -> Self {
        Self { costs: Vec::new(), rows, pieces: Vec::new(), ends: Vec::new() }
    }

    /// Adds a column, which `meets` the rows that are the bits of these words.
    pub(super) fn push(&mut self, cost: f32, meets: impl Iterator<Item = u64>) {
        for (word, mut bits) in meets.enumerate() {
            while bits != 0 {
                let byte = bits.trailing_zeros() as usize / BLOCK;
                let block = (word * size_of::<u64>() + byte) as u16;
                self.pieces.push(Piece { block, pattern: (bits >> (byte * BLOCK)) as u8 });
                bits &= !(0xff << (byte * BLOCK));
            }
        }
        self.pieces.resize(self.pieces.len().next_multiple_of(GROUP), Piece::default());
        self.ends.push(self.pieces.len() as u32);
        self.costs.push(cost);
    }

    /// How many numbers a vector over the rows holds. Those past the rows are 0.
    pub(super) fn height(&self) -> usize {
        self.rows.max(1).next_multiple_of(BLOCK)
    }

    /// A measure of the work of multiplying by it.
    pub(super) fn size(&self) -> usize {
        self.pieces.len()
    }

    #[inline(always)]
    fn columns(&self) -> impl Iterator<Item = &[[Piece; GROUP]]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| {
            let pieces = &self.pieces[start..end as usize];
            start = end as usize;
            pieces.as_chunks().0
        })
    }
}

/// Sets each column's `earned` to the sum of the `duals` of the rows that it meets.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sum_columns(matrix: &Matrix, duals: &[f32], earned: &mut [f32]) {
    const BATCH: usize = 64;
    let duals: &[Block] = duals.as_chunks().0;
    let mut columns = matrix.columns();
    // The lanes are added up in a pass of their own, or the compiler would not use vectors.
    let mut lanes = [[0.0; BLOCK]; BATCH];
    for earned in earned.chunks_mut(BATCH) {
        for (lanes, column) in lanes.iter_mut().zip(&mut columns) {
            let mut even = [0.0; BLOCK];
            let mut odd = [0.0; BLOCK];
            for [first, second] in column {
                add_product(&mut even, first.pattern(), &duals[usize::from(first.block)]);
                add_product(&mut odd, second.pattern(), &duals[usize::from(second.block)]);
            }
            *lanes = std::array::from_fn(|lane| even[lane] + odd[lane]);
        }
        for (earned, [a, b, c, d, e, f, g, h]) in earned.iter_mut().zip(&lanes) {
            *earned = ((a + b) + (c + d)) + ((e + f) + (g + h));
        }
    }
}

/// Sets each row's `activities` to the sum of the `values` of the columns that meet it.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sum_rows(matrix: &Matrix, values: &[f32], activities: &mut [f32]) {
    activities.fill(0.0);
    let activities: &mut [Block] = activities.as_chunks_mut().0;
    for (&value, column) in values.iter().zip(matrix.columns()) {
        if value == 0.0 {
            continue;
        }
        for piece in column.as_flattened() {
            add_product(
                &mut activities[usize::from(piece.block)],
                piece.pattern(),
                &[value; BLOCK],
            );
        }
    }
}

#[inline(always)]
fn add_product(sum: &mut Block, one: &Block, other: &Block) {
    *sum = std::array::from_fn(|lane| sum[lane] + one[lane] * other[lane]);
}
