//! What a contender says about its results, so that the driver can compare them.

use std::collections::BTreeMap;
use std::fmt;

/// Named numbers, summed over the files of a pass.
#[derive(Default)]
pub struct Facts(BTreeMap<String, u64>);

impl Facts {
    /// A property of the result. Contenders that give the same name must give the same value.
    pub fn result(&mut self, name: &str, value: u64) {
        self.add(format!("result.{name}"), value);
    }

    /// A measure of the work done, in which contenders may differ.
    pub fn work(&mut self, name: &str, value: u64) {
        self.add(format!("work.{name}"), value);
    }

    /// Says that the heap's figure is of no use, since only Rust's allocations are counted.
    pub fn allocates_in_c(&mut self) {
        self.work("allocates_in_c", 1);
    }

    fn add(&mut self, key: String, value: u64) {
        let sum = self.0.entry(key).or_default();
        *sum = sum.wrapping_add(value);
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(key, value)| write!(f, "{key}={value} "))
    }
}

/// An FNV-1a hash of a tree's nodes in preorder.
pub struct Digest(u64);

impl Default for Digest {
    fn default() -> Self {
        Digest(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    pub fn add(&mut self, text: &str) {
        // No UTF-8 text holds the closing byte, so the pieces cannot run together.
        for byte in text.bytes().chain([0xff]) {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    pub fn value(&self) -> u64 {
        self.0
    }
}

/// A number of trees modulo a large prime, since the forests here hold far more than 2^128.
#[derive(Clone, Copy)]
pub struct TreeCount(u64);

impl TreeCount {
    const PRIME: u64 = (1 << 61) - 1;
    pub const ZERO: Self = TreeCount(0);
    pub const ONE: Self = TreeCount(1);

    pub fn plus(self, other: Self) -> Self {
        TreeCount((self.0 + other.0) % Self::PRIME)
    }

    pub fn times(self, other: Self) -> Self {
        TreeCount((u128::from(self.0) * u128::from(other.0) % u128::from(Self::PRIME)) as u64)
    }

    pub fn report(self, facts: &mut Facts) {
        facts.result("trees", self.0);
    }
}
