//! Short lists of small numbers, in one piece of memory.

/// Lists of indices, one after another.
#[derive(Default)]
pub(super) struct Lists {
    items: Vec<u16>,
    ends: Vec<usize>,
}

impl Lists {
    pub(super) fn push(&mut self, list: impl IntoIterator<Item = u16>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    pub(super) fn get(&self, list: usize) -> &[u16] {
        let start = list.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.items[start..self.ends[list]]
    }

    /// For each index below `count`, the lists that hold it.
    pub(super) fn transposed(&self, count: usize) -> Self {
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
