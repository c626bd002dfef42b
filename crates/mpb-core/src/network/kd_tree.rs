//! A k-d tree that is built once and shared. Each user marks its own points as gone, which the
//! spatial index crates can do only by copying and restructuring the tree.

use std::ops::Range;

pub(crate) type Point = [f64; 3];

const LEAF_SIZE: usize = 12;
/// A point's place is its leaf times this, plus its slot in the leaf.
const SLOTS: usize = 16;
pub(crate) const ROOT: usize = 1;

#[inline]
pub(crate) fn squared_distance(a: &Point, b: &Point) -> f64 {
    let x = a[0] - b[0];
    let y = a[1] - b[1];
    let z = a[2] - b[2];
    x * x + y * y + z * z
}

/// A point, and its index in the list that the tree was built from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) point: Point,
    pub(crate) index: u32,
}

/// A box around some of the points.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    low: Point,
    high: Point,
    members: Range<usize>,
}

impl Cell {
    #[inline]
    pub(crate) fn squared_distance(&self, from: &Point) -> f64 {
        // `f64::max` would spend time on NaN, which no coordinate is.
        let closest = |axis: usize| {
            let value = if from[axis] < self.low[axis] { self.low[axis] } else { from[axis] };
            if value > self.high[axis] { self.high[axis] } else { value }
        };
        squared_distance(from, &[closest(0), closest(1), closest(2)])
    }

    pub(crate) fn squared_diagonal(&self) -> f64 {
        squared_distance(&self.low, &self.high)
    }

    pub(crate) fn middle(&self) -> Point {
        let middle = |axis: usize| self.low[axis] / 2.0 + self.high[axis] / 2.0;
        [middle(0), middle(1), middle(2)]
    }

    pub(crate) fn is_leaf(&self) -> bool {
        self.members.len() <= LEAF_SIZE
    }
}

/// Cell 1 is the root, and the halves of cell `c` are `2c` and `2c + 1`.
#[derive(Clone, Debug)]
pub(crate) struct KdTree {
    cells: Vec<Cell>,
    members: Vec<Member>,
    places: Vec<u32>,
}

/// For each cell, a bit for each point of a leaf, or for each half, that is not yet gone.
#[derive(Clone, Debug)]
pub(crate) struct Remaining(Vec<u16>);

impl KdTree {
    pub(crate) fn new(points: &[Point]) -> Self {
        let leaves = points.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut tree = Self {
            cells: vec![Cell::default(); 2 * leaves],
            members: points
                .iter()
                .zip(0..)
                .map(|(&point, index)| Member { point, index })
                .collect(),
            places: vec![0; points.len()],
        };
        tree.split(ROOT, 0..points.len());
        tree
    }

    fn split(&mut self, cell: usize, range: Range<usize>) {
        let members = &mut self.members[range.clone()];
        let mut low = [f64::INFINITY; 3];
        let mut high = [f64::NEG_INFINITY; 3];
        for Member { point, .. } in members.iter() {
            for axis in 0..3 {
                low[axis] = if point[axis] < low[axis] { point[axis] } else { low[axis] };
                high[axis] = if point[axis] > high[axis] { point[axis] } else { high[axis] };
            }
        }
        self.cells[cell] = Cell { low, high, members: range.clone() };
        if members.len() <= LEAF_SIZE {
            members.sort_unstable_by_key(|member| member.index);
            for (slot, member) in members.iter().enumerate() {
                self.places[member.index as usize] = (cell * SLOTS + slot) as u32;
            }
            return;
        }
        let width = |axis: usize| high[axis] - low[axis];
        let axis = (1..3).fold(0, |best, axis| if width(axis) > width(best) { axis } else { best });
        let half = members.len() / 2;
        members.select_nth_unstable_by(half, |a, b| {
            a.point[axis].total_cmp(&b.point[axis]).then(a.index.cmp(&b.index))
        });
        self.split(2 * cell, range.start..range.start + half);
        self.split(2 * cell + 1, range.start + half..range.end);
    }

    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The points of `cell`.
    pub(crate) fn members(&self, cell: usize) -> &[Member] {
        &self.members[self.cells[cell].members.clone()]
    }

    pub(crate) fn all_remaining(&self) -> Remaining {
        let slots = |cell: &Cell| if cell.is_leaf() { cell.members.len() } else { 2 };
        Remaining(self.cells.iter().map(|cell| (1 << slots(cell)) - 1).collect())
    }

    /// Counts `point` as gone.
    pub(crate) fn remove(&self, remaining: &mut Remaining, point: usize) {
        let place = self.places[point] as usize;
        let mut cell = place / SLOTS;
        let mut slot = place % SLOTS;
        loop {
            remaining.0[cell] &= !(1 << slot);
            if remaining.0[cell] != 0 || cell == ROOT {
                return;
            }
            slot = cell % 2;
            cell /= 2;
        }
    }

    /// Visits the points that are `remaining` and whose squared distance from the point `from` is
    /// below `limit`, near cells first. Each visit gets that distance, and returns
    /// the limit from then on. The result is how many leaves were opened.
    #[inline]
    pub(crate) fn visit(
        &self,
        from: usize,
        remaining: Option<&Remaining>,
        limit: f64,
        visit: impl FnMut(usize, f64) -> f64,
    ) -> usize {
        let place = self.places[from] as usize;
        let from = self.members(place / SLOTS)[place % SLOTS].point;
        let mut query = Query { tree: self, remaining, from, limit, visit, leaves: 0 };
        query.descend(ROOT);
        query.leaves
    }
}

struct Query<'t, V> {
    tree: &'t KdTree,
    remaining: Option<&'t Remaining>,
    from: Point,
    limit: f64,
    visit: V,
    leaves: usize,
}

impl<V: FnMut(usize, f64) -> f64> Query<'_, V> {
    /// The squared distance to `cell`, or infinity if nothing is left in it.
    #[inline]
    fn distance_to(&self, cell: usize) -> f64 {
        match self.remaining {
            Some(remaining) if remaining.0[cell] == 0 => f64::INFINITY,
            _ => self.tree.cells[cell].squared_distance(&self.from),
        }
    }

    fn descend(&mut self, cell: usize) {
        if self.tree.cells[cell].is_leaf() {
            let members = self.tree.members(cell);
            let mut left =
                self.remaining.map_or((1 << members.len()) - 1, |remaining| remaining.0[cell]);
            while left != 0 {
                let Member { point, index } = &members[left.trailing_zeros() as usize];
                let distance = squared_distance(&self.from, point);
                if distance < self.limit {
                    self.limit = (self.visit)(*index as usize, distance);
                }
                left &= left - 1;
            }
            self.leaves += 1;
            return;
        }
        let mut halves = [2 * cell, 2 * cell + 1].map(|half| (self.distance_to(half), half));
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (distance, half) in halves {
            if distance < self.limit {
                self.descend(half);
            }
        }
    }
}
