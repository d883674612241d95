//! FNV-1a, taken a word at a time. Fingerprints in files rest on it, so it never changes.

pub struct Hash(u64);

impl Hash {
    pub fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub fn word(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(0x0100_0000_01b3);
    }

    pub fn numbers(&mut self, numbers: &[f64]) {
        for number in numbers {
            // Adding zero turns -0 into 0.
            self.word((number + 0.0).to_bits());
        }
    }

    pub fn finish(self) -> u64 {
        self.0
    }
}
