//! What a file of format 1 holds. Frozen: nothing here may change, or use a type of the model.

use serde::Deserialize;

/// The longitude or x, and the latitude or y.
pub type Point = (f64, f64);

/// `S` is a series, or its unparsed text.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File<S> {
    pub format: u32,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub credits: Vec<String>,
    #[serde(default)]
    pub space: Space,
    #[serde(default)]
    pub rules: Rules,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub direct: Option<Metric>,
    pub places: Vec<Place>,
    #[serde(default)]
    pub junctions: Vec<Junction>,
    #[serde(default)]
    pub roads: Vec<Road>,
    #[serde(default)]
    pub solved_for: Option<u64>,
    #[serde(default = "Vec::new")]
    pub series: Vec<S>,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub enum Space {
    #[default]
    Geographic,
    Planar,
    Schematic,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    pub depot: Option<u64>,
    pub end: End,
    pub speed_kmh: f64,
    pub stop_minutes: f64,
    pub departure: Option<u16>,
}

impl Default for Rules {
    fn default() -> Self {
        Self { depot: None, end: End::Depot, speed_kmh: 60.0, stop_minutes: 0.0, departure: None }
    }
}

#[derive(Clone, Copy, Deserialize)]
pub enum End {
    Depot,
    Place(u64),
    Anywhere,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub measure: Measure,
    pub budget: Option<f64>,
    pub sweep: Option<BudgetRange>,
    pub search: Search,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub enum Measure {
    #[default]
    Distance,
    Time,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BudgetRange {
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    pub solver: Solver,
    pub runs: Option<u32>,
    pub seed: u64,
    pub reuse: bool,
    pub effort: Effort,
    pub iga: IgaSettings,
}

impl Default for Search {
    fn default() -> Self {
        let iga = IgaSettings::default();
        Self {
            solver: Solver::Anneal,
            runs: None,
            seed: 1,
            reuse: true,
            effort: Effort::Normal,
            iga,
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
pub enum Solver {
    Anneal,
    Iga,
}

#[derive(Clone, Copy, Deserialize)]
pub enum Effort {
    Quick,
    Normal,
    Thorough,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct IgaSettings {
    pub population: u32,
    pub generations: u32,
    pub tournament: u32,
    pub deletion: Deletion,
    pub elitism: u32,
    pub niching: bool,
    pub penalty: bool,
}

impl Default for IgaSettings {
    fn default() -> Self {
        Self {
            population: 300,
            generations: 100,
            tournament: 3,
            deletion: Deletion::Both,
            elitism: 0,
            niching: false,
            penalty: false,
        }
    }
}

#[derive(Clone, Copy, Deserialize)]
pub enum Deletion {
    None,
    Repeats,
    Both,
}

#[derive(Deserialize)]
pub enum Metric {
    Straight,
    Rounded,
    RoundedUp,
    Att,
    Geo,
    Matrix(Matrix),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Matrix {
    pub ids: Vec<u64>,
    pub rows: Vec<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub id: u64,
    pub name: String,
    pub at: Point,
    pub profit: f64,
    #[serde(default)]
    pub stop_minutes: Option<f64>,
    #[serde(default)]
    pub visit: Visit,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub enum Visit {
    #[default]
    Optional,
    Must,
    Avoid,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Junction {
    pub id: u64,
    pub at: Point,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Road {
    pub id: u64,
    pub from: u64,
    pub to: u64,
    #[serde(default)]
    pub length: Length,
    #[serde(default)]
    pub minutes: Option<f64>,
    #[serde(default)]
    pub one_way: bool,
    #[serde(default)]
    pub closed: bool,
    #[serde(default)]
    pub ferry: bool,
    #[serde(default)]
    pub shape: Vec<Point>,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub enum Length {
    #[default]
    Drawn,
    Estimated(f64),
    Fixed(f64),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    pub id: u64,
    pub name: String,
    #[serde(default)]
    pub hidden: bool,
    #[serde(default)]
    pub outdated: bool,
    #[serde(default)]
    pub latest: bool,
    pub measure: Measure,
    pub budgets: Vec<f64>,
    pub search: Search,
    pub batches: Vec<Batch>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Batch {
    pub budget: f64,
    #[serde(default)]
    pub upper_bound: Option<f64>,
    pub tour: Tour,
    pub runs: Vec<Run>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tour {
    pub profit: f64,
    pub length: f64,
    pub minutes: f64,
    pub stops: Vec<u64>,
    pub walk: Vec<u64>,
    #[serde(default)]
    pub roads: Vec<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub profit: f64,
    pub length: f64,
    #[serde(default)]
    pub convergence: Vec<(u32, f64, f64)>,
}
