//! A priority queue for small costs.

use std::collections::VecDeque;

/// Gives the cheapest item first, and of equal ones the oldest.
pub struct Queue<T> {
    by_cost: Vec<VecDeque<T>>,
    cheapest: usize,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Queue { by_cost: Vec::new(), cheapest: 0 }
    }

    pub fn push(&mut self, cost: u32, item: T) {
        let cost = cost as usize;
        if self.by_cost.len() <= cost {
            self.by_cost.resize_with(cost + 1, VecDeque::new);
        }
        self.by_cost.as_mut_slice()[cost].push_back(item);
        if cost < self.cheapest {
            self.cheapest = cost;
        }
    }

    pub fn pop(&mut self) -> Option<(u32, T)> {
        let by_cost = self.by_cost.as_mut_slice();
        while self.cheapest < by_cost.len() {
            if let Some(item) = by_cost[self.cheapest].pop_front() {
                return Some((self.cheapest as u32, item));
            }
            self.cheapest += 1;
        }
        None
    }
}
