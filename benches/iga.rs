//! The IGA on poland-160 at 1500 km: one run on one core, and how a batch gains from a second.

use std::error::Error;
use std::time::Instant;

use tourwright::{Planner, Solver};

const RUNS: u32 = 100;
const REPEATS: usize = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let planner = Planner::open(&["data/poland-160/cities.txt"])?;
    let median_seconds = |threads: usize| -> Result<f64, Box<dyn Error>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let mut seconds = Vec::new();
        for _ in 0..REPEATS {
            let started = Instant::now();
            pool.install(|| planner.solve(1500.0, Solver::Iga(RUNS)))?;
            seconds.push(started.elapsed().as_secs_f64());
        }
        seconds.sort_by(f64::total_cmp);
        Ok(seconds[REPEATS / 2])
    };
    let (one, two) = (median_seconds(1)?, median_seconds(2)?);
    println!("one run on one core: {:.2} ms", one * 1e3 / f64::from(RUNS));
    println!("{RUNS} runs on two cores: {:.2} times as fast", one / two);
    Ok(())
}
