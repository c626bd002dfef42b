//! A sparse matrix of zeros and ones, laid out for multiplying it and its transpose by vectors.

use multiversion::multiversion;

/// How many lists are summed side by side, which hides the latency of each addition.
const GROUP: usize = 8;

/// The most rows, and the most columns, for which an index has room.
pub(super) const MOST_LINES: usize = u16::MAX as usize;

/// Lists of indices, one after another.
#[derive(Default)]
pub(super) struct Lists {
    items: Vec<u16>,
    ends: Vec<usize>,
}

impl Lists {
    /// Adds to the list that has not been ended yet.
    pub(super) fn extend_last(&mut self, items: impl Iterator<Item = usize>) {
        self.items.extend(items.map(|item| item as u16));
    }

    pub(super) fn end_list(&mut self) {
        self.ends.push(self.items.len());
    }

    fn get(&self, list: usize) -> &[u16] {
        let start = list.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[list]]
    }

    /// For each index below `count`, the lists that hold it.
    fn transposed(&self, count: usize) -> Self {
        let mut next = vec![0; count + 1];
        for &item in &self.items {
            next[usize::from(item) + 1] += 1;
        }
        for index in 0..count {
            next[index + 1] += next[index];
        }
        let mut items = vec![0; self.items.len()];
        for list in 0..self.ends.len() {
            for &item in self.get(list) {
                items[next[usize::from(item)]] = list as u16;
                next[usize::from(item)] += 1;
            }
        }
        next.pop();
        Self { items, ends: next }
    }
}

/// Lists in groups of about equal length, each group interleaved, so that summing them seldom branches.
pub(super) struct Interleaved {
    /// The lists of each group, and where it ends in `items`.
    groups: Vec<([u16; GROUP], usize)>,
    items: Vec<[u16; GROUP]>,
}

impl Interleaved {
    /// Short lists are filled up with the index `padding`.
    fn new(lists: &Lists, padding: usize) -> Self {
        let count = lists.ends.len();
        // Each list's length, above its number.
        let key = |list: usize| (lists.get(list).len() << u16::BITS | list) as u32;
        let mut order: Vec<u32> = (0..count).map(key).collect();
        order.sort_unstable();
        let mut groups = Vec::with_capacity(count.div_ceil(GROUP));
        let mut items = Vec::new();
        for group in order.chunks(GROUP) {
            let start = items.len();
            let longest = (group[group.len() - 1] >> u16::BITS) as usize;
            items.resize(start + longest, [padding as u16; GROUP]);
            let mut members = [count as u16; GROUP];
            for (lane, &list) in group.iter().enumerate() {
                members[lane] = list as u16;
                for (place, &item) in items[start..].iter_mut().zip(lists.get(members[lane].into()))
                {
                    place[lane] = item;
                }
            }
            groups.push((members, items.len()));
        }
        Self { groups, items }
    }
}

/// A covering LP. Each vector that it multiplies has one entry more than it needs, the last, which is 0.
pub(super) struct Matrix {
    pub(super) costs: Vec<f32>,
    pub(super) rows: usize,
    pub(super) by_column: Interleaved,
    pub(super) by_row: Interleaved,
    /// How many ones it has.
    pub(super) entries: usize,
}

impl Matrix {
    /// Each of the `columns` lists the rows that it meets.
    pub(super) fn new(costs: Vec<f32>, columns: &Lists, rows: usize) -> Self {
        Self {
            costs,
            rows,
            by_column: Interleaved::new(columns, rows),
            by_row: Interleaved::new(&columns.transposed(rows), columns.ends.len()),
            entries: columns.items.len(),
        }
    }
}

/// Sets each of `sums` to the sum of the `numbers` that its list names, for `N` vectors at once.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sum_lists<const N: usize>(
    lists: &Interleaved,
    numbers: &[[f32; N]],
    sums: &mut [[f32; N]],
) {
    let mut start = 0;
    for &(members, end) in &lists.groups {
        let mut own = [[0.0; N]; GROUP];
        for items in &lists.items[start..end] {
            for (sum, &item) in own.iter_mut().zip(items) {
                let number = numbers[usize::from(item)];
                for lane in 0..N {
                    sum[lane] += number[lane];
                }
            }
        }
        for (member, sum) in members.into_iter().zip(own) {
            sums[usize::from(member)] = sum;
        }
        start = end;
    }
}
