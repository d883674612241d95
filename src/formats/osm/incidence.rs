//! Which lines end at each point.

/// An end is twice its line's number, and one more for the line's last point. It also stands for
/// the lane that leaves the point along that line.
pub type End = u32;

pub struct Incidence {
    starts: Vec<u32>,
    ends: Vec<End>,
}

impl Incidence {
    /// Each line is given by its first and its last point.
    pub fn new(points: usize, lines: impl Iterator<Item = [u32; 2]> + Clone) -> Self {
        let mut starts = vec![0; points + 2];
        for point in lines.clone().flatten() {
            starts[point as usize + 2] += 1;
        }
        for point in 0..points {
            starts[point + 2] += starts[point + 1];
        }
        let mut ends = vec![0; starts[points + 1] as usize];
        for (end, point) in (0..).zip(lines.flatten()) {
            let next = &mut starts[point as usize + 1];
            ends[*next as usize] = end;
            *next += 1;
        }
        Self { starts, ends }
    }

    pub fn at(&self, point: u32) -> &[End] {
        &self.ends[self.starts[point as usize] as usize..self.starts[point as usize + 1] as usize]
    }
}

pub fn line_of(end: End) -> usize {
    end as usize / 2
}

pub fn is_first(end: End) -> bool {
    end.is_multiple_of(2)
}

pub fn opposite(end: End) -> End {
    end ^ 1
}
