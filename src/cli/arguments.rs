//! The flags, and their help.

use std::path::PathBuf;

use chrono::NaiveDate;
use clap::builder::{FalseyValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use super::budgets::Budgets;
use crate::formats::crs::Crs;
use crate::formats::export::figure::Plot;
use crate::formats::export::results::Rows;
use crate::formats::number::{self, DecimalMark};
use crate::formats::osm::{PlaceKind, Profile};
use crate::formats::quantity::Unit;
use crate::formats::regions::{INDEX_URL, INDEX_VARIABLE};
use crate::formats::table::Role;
use crate::formats::{Charset, EXAMPLES, export::Part};
use crate::model::{Break, Deletion, Effort, Measure, Rules, Solver, Weekdays, calendar, units};
use crate::planner::by_hand::Hold;

const EXAMPLE_COMMANDS: &str = "Examples:
  tourwright solve --example poland-160 --budget 500..1500:100 -o plan.ron
  tourwright export plan.ron --budget 900 -o tour.gpx
  tourwright solve customers.csv region.osm.pbf --budget 8h --stop-time 20
  tourwright solve customers.xlsx region.streets --days 5 --date 2027-01-11 --departure 8:00 --until 17:00";

/// Plans the most profitable tour within a budget of kilometres or hours.
///
/// Without a command, opens the window.
#[derive(Parser)]
#[command(name = "tourwright", version, after_help = EXAMPLE_COMMANDS)]
pub struct Arguments {
    /// A project, or files to import. Without any: the last project, or the example
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Make no network request at all
    #[arg(long, global = true, env = "TOURWRIGHT_OFFLINE", value_parser = FalseyValueParser::new())]
    pub offline: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the best tour for each budget
    Solve(Solve),
    /// Describe a network, and name the places that cannot be reached
    Info {
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Make a project of tables, maps or an OpenStreetMap extract, or update one with a list's next version
    Import {
        /// The project to write
        #[arg(short, long, value_name = "PROJECT.ron")]
        output: PathBuf,
        #[command(flatten)]
        input: Input,
    },
    /// Write a saved plan as a day sheet, a workbook, a calendar, GPX, CSV or GeoJSON; or the places or roads; or a plot or table of the results
    Export(Export),
    /// Change a project's saved plan by hand, lock parts of it, or mark them as done
    Change(Change),
    /// Print the times or lengths between all places, as CSV that imports again
    Matrix {
        /// Take the quickest ways and print minutes, or the shortest and print lengths
        #[arg(long, default_value = "time", value_parser = choice(&[("time", Measure::Time), ("distance", Measure::Distance)]))]
        by: Measure,
        /// Print JSON, with both the minutes and the km of each way
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Prepare, download or list street maps, which projects of any size can refer to
    #[command(subcommand)]
    Streets(Streets),
    /// Print the script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub enum Streets {
    /// Make a street map of OpenStreetMap extracts
    Prepare {
        #[arg(value_name = "EXTRACT", required = true)]
        extracts: Vec<PathBuf>,
        #[command(flatten)]
        map: MapFlags,
    },
    /// Download one of Geofabrik's regions, and make a street map of it
    Download {
        /// Its id or its name
        region: String,
        #[command(flatten)]
        map: MapFlags,
        #[command(flatten)]
        index: IndexFlag,
    },
    /// List the regions that can be downloaded
    List {
        /// Only those whose id or name holds this
        text: Option<String>,
        #[command(flatten)]
        index: IndexFlag,
    },
}

#[derive(Args)]
pub struct MapFlags {
    /// The street map to write
    #[arg(short, long, value_name = "MAP.streets")]
    pub output: PathBuf,
    /// Whose roads to take
    #[arg(long, default_value = "car", value_parser = profile())]
    pub profile: Profile,
}

#[derive(Args)]
pub struct IndexFlag {
    /// Where the index of regions is
    #[arg(long = "index", value_name = "URL", env = INDEX_VARIABLE, default_value = INDEX_URL)]
    pub url: String,
}

#[derive(Args)]
pub struct Solve {
    /// 900, 500,800 or 500..1500:100. In km, or with a unit: 900km, 8h, 90min [default: the input's own]
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub budget: Option<Budgets>,
    /// Save the project, with these results added as a series
    #[arg(short, long, value_name = "PROJECT.ron")]
    pub output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Also compute an upper bound, until it meets the tour or time is up
    #[arg(long)]
    pub prove: bool,
    /// Also estimate the profit with fewer days and with more, at the last budget
    #[arg(long)]
    pub compare_days: bool,
    /// Note each run's seconds, in the JSON and in the project. They differ each time
    #[arg(long)]
    pub timed: bool,
    /// Plan without the project's locks
    #[arg(long)]
    pub unlock: bool,
    #[command(flatten)]
    pub search: SearchFlags,
    #[command(flatten)]
    pub iga: IgaFlags,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// The strongest search, or the paper's genetic algorithm
    #[arg(long, default_value = "anneal", value_parser = choice(&[("anneal", Solver::Anneal), ("iga", Solver::Iga)]))]
    pub solver: Solver,
    /// Runs at each budget [default: 1 for anneal, 10 for iga]
    #[arg(long, value_name = "N")]
    pub runs: Option<u32>,
    /// The same seed and options give the same tours, on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How long anneal searches
    #[arg(long, default_value = "normal", value_parser = choice(&[("quick", Effort::Quick), ("normal", Effort::Normal), ("thorough", Effort::Thorough)]))]
    pub effort: Effort,
    /// Seconds at each budget for all its runs, in place of a fixed effort. Results may then vary
    #[arg(long, value_name = "S", value_parser = |text: &str| amount("time limit", text))]
    pub time_limit: Option<f64>,
    /// Threads to search on [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Solve each budget with no seeds from smaller ones
    #[arg(long)]
    pub no_reuse: bool,
}

#[derive(Args)]
#[command(next_help_heading = "IGA")]
pub struct IgaFlags {
    /// Individuals, P
    #[arg(long, value_name = "N", default_value_t = 300)]
    pub population: u32,
    /// Generations, ng
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub generations: u32,
    /// Size of a tournament, t_size
    #[arg(long, value_name = "N", default_value_t = 3)]
    pub tournament: u32,
    /// Deletion mutations: none, I (repeats), or I and II
    #[arg(long, default_value = "both", value_parser = choice(&[("none", Deletion::None), ("repeats", Deletion::Repeats), ("both", Deletion::Both)]))]
    pub deletion: Deletion,
    /// Carry the best N individuals into each next generation
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub elitism: u32,
    /// Make copies of one tour share their fitness
    #[arg(long)]
    pub niching: bool,
    /// Let individuals pass the budget at a price. Results are still feasible
    #[arg(long)]
    pub penalty: bool,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("gesture").required(true), after_help = "P is a place's id or name, and S a shift's name or number.")]
pub struct Change {
    /// A project with a saved plan
    #[arg(value_name = "PROJECT.ron")]
    pub project: PathBuf,
    /// The project to write
    #[arg(short, long, value_name = "PROJECT.ron")]
    pub output: PathBuf,
    /// Take a place in, or move its visit
    #[arg(long, value_name = "P", group = "gesture")]
    pub put: Option<String>,
    /// The shift to put it in [default: the one that it fits best]
    #[arg(long, value_name = "S", requires = "put")]
    pub into: Option<String>,
    /// The visit to put it before [default: where it costs least]
    #[arg(long, value_name = "P", requires = "put", conflicts_with = "into")]
    pub before: Option<String>,
    /// Take a visit out, and keep it out
    #[arg(long, value_name = "P", group = "gesture")]
    pub take_out: Option<String>,
    /// Drive a tour the other way round
    #[arg(long, value_name = "S", group = "gesture")]
    pub reverse: Option<String>,
    /// Keep a visit as it is in later solves
    #[arg(long, value_name = "P", group = "gesture")]
    pub lock: Option<String>,
    /// What to keep of it
    #[arg(long, default_value = "day", value_parser = choice(&[("day", Some(Hold::Day)), ("position", Some(Hold::Position)), ("time", Some(Hold::Time)), ("nothing", None)]))]
    pub keep: std::option::Option<Hold>,
    /// Keep a whole tour as it is
    #[arg(long, value_name = "S", group = "gesture")]
    pub lock_shift: Option<String>,
    /// Mark one place as visited
    #[arg(long, value_name = "P", group = "gesture")]
    pub done: Option<String>,
    /// Mark a tour as done up to this visit, so that the rest is planned from there
    #[arg(long, value_name = "P", group = "gesture")]
    pub reached: Option<String>,
    /// When it goes on from there [default: as planned]
    #[arg(long, value_name = "HH:MM", requires = "reached", value_parser = units::parse_clock)]
    pub now: Option<u16>,
    /// Mark a whole tour as done
    #[arg(long, value_name = "S", group = "gesture")]
    pub shift_done: Option<String>,
}

#[derive(Args)]
pub struct Export {
    /// A project with saved tours
    #[arg(value_name = "PROJECT.ron", required_unless_present = "example")]
    pub project: Option<PathBuf>,
    /// Use a built-in project
    #[arg(long, value_name = "NAME", conflicts_with = "project", value_parser = EXAMPLES.map(|(name, _)| name))]
    pub example: Option<String>,
    /// The file to write. Its extension is the format: .html, .xlsx, .ics, .gpx, .csv or .geojson; .svg for a plot, and .tex for a table of results
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The budget, or budgets, whose best tour to write [default: the project's own]
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub budget: Option<Budgets>,
    /// GPX: a route through the stops, in place of waypoints and a track
    #[arg(long)]
    pub route: bool,
    /// GPX: thin each track to so many points. Older devices hold 10000
    #[arg(long, value_name = "N", conflicts_with = "route", value_parser = clap::value_parser!(u32).range(2..))]
    pub max_points: Option<u32>,
    /// GPX: split long tracks, in place of thinning them
    #[arg(long, requires = "max_points")]
    pub split: bool,
    /// Day sheet: a column of yours to show. May be given several times [default: all]
    #[arg(long = "show", value_name = "HEADING")]
    pub columns: Vec<String>,
    /// CSV: semicolons and decimal commas
    #[arg(long)]
    pub semicolons: bool,
    /// CSV: as the list that was imported last is written
    #[arg(long, conflicts_with = "semicolons")]
    pub like_list: bool,
    /// Write this part of the network, in place of a tour
    #[arg(long, value_name = "PART", conflicts_with = "budget", value_parser = choice(&[("places", Part::Places), ("roads", Part::Roads)]))]
    pub network: Option<Part>,
    /// Write the table of results in place of a tour, with a row for each of these
    #[arg(long, value_name = "ROWS", conflicts_with_all = ["budget", "network"], value_parser = choice(&[("budgets", Rows::Budgets), ("runs", Rows::Runs)]))]
    pub results: Option<Rows>,
    /// SVG: what to plot. Convergence is that of the last series at the budget [default: profit]
    #[arg(long, conflicts_with_all = ["results", "network"], value_parser = choice(&[("profit", Plot::Profit), ("spread", Plot::Spread), ("convergence", Plot::Convergence)]))]
    pub plot: Option<Plot>,
}

#[derive(Args)]
pub struct Input {
    /// A project, or files that together make a network, in any order
    #[arg(value_name = "INPUT", required_unless_present = "example", help_heading = "Input")]
    pub paths: Vec<PathBuf>,
    /// Use a built-in project
    #[arg(long, value_name = "NAME", help_heading = "Input", value_parser = EXAMPLES.map(|(name, _)| name))]
    pub example: Option<String>,
    #[command(flatten)]
    pub rules: RuleFlags,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Rules (P is a place's id or name)")]
pub struct RuleFlags {
    /// Where the tour starts [default: the project's, or the first place]
    #[arg(long, value_name = "P")]
    pub depot: Option<String>,
    /// Where it ends: a place, or "anywhere" [default: the depot]
    #[arg(long, value_name = "P")]
    pub end: Option<String>,
    /// Places that every tour stops at
    #[arg(long, value_name = "P,P")]
    pub must_visit: Vec<String>,
    /// Places that are neither visited nor driven through
    #[arg(long, value_name = "P,P")]
    pub avoid: Vec<String>,
    /// Minutes at each place that has no stop time of its own [default: 0]
    #[arg(long, value_name = "MIN", value_parser = |text: &str| amount("stop time", text))]
    pub stop_time: Option<f64>,
    /// On roads that have no travel time of their own [default: 60]
    #[arg(long, value_name = "KMH", value_parser = |text: &str| number::parse_typed(text).and_then(Rules::speed))]
    pub speed: Option<f64>,
    /// All driving takes this much longer [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = |text: &str| number::parse_typed(text.trim_end_matches('%')).and_then(Rules::slack))]
    pub slack: Option<f64>,
    #[command(flatten)]
    pub shifts: ShiftFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Days and hours")]
pub struct ShiftFlags {
    /// When a tour leaves. Opening hours apply only with this
    #[arg(long, value_name = "HH:MM", value_parser = units::parse_clock)]
    pub departure: Option<u16>,
    /// The latest finish. With it, --budget may be left out
    #[arg(long, value_name = "HH:MM", value_parser = calendar::parse_finish)]
    pub until: Option<f64>,
    /// So many minutes, which start within that period: 30@12:00-14:00
    #[arg(long = "break", value_name = "MIN@FROM-TO", value_parser = Break::parse)]
    pub rest: Option<Break>,
    /// The most that a tour drives, beside a budget in hours
    #[arg(long, value_name = "KM", value_parser = |text: &str| amount("distance", text))]
    pub max_km: Option<f64>,
    /// Plan a tour for each of so many days [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub days: Option<u16>,
    /// And for each of so many vehicles [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub vehicles: Option<u16>,
    /// The first day, as 2027-01-11. Needed where hours depend on the day
    #[arg(long, value_name = "DATE", value_parser = calendar::parse_date)]
    pub date: Option<NaiveDate>,
    /// The days that --days counts, as Mo-Fr or Mo,We [default: all]
    #[arg(long, value_name = "DAYS", value_parser = Weekdays::parse)]
    pub workdays: Option<Weekdays>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct ReadingFlags {
    /// OpenStreetMap: whose roads to take
    #[arg(long, default_value = "car", value_parser = profile())]
    pub profile: Profile,
    /// OpenStreetMap: what to take as places [default: towns, or none beside a file of places]
    #[arg(long, value_parser = choice(&[("towns", PlaceKind::Towns), ("sights", PlaceKind::Sights), ("none", PlaceKind::None)]))]
    pub places: Option<PlaceKind>,
    /// How far from a road a place may be, and still be joined to it [default: 10]
    #[arg(long, value_name = "KM", value_parser = |text: &str| amount("distance", text))]
    pub snap_km: Option<f64>,
    /// Say what a column holds, by its heading or number: --column lat=North
    #[arg(long = "column", value_name = "ROLE=COLUMN", value_parser = column)]
    pub columns: Vec<(Role, String)>,
    /// The system of x and y: EPSG:2180, or plane for map units
    #[arg(long, value_name = "SYSTEM", value_parser = Crs::named)]
    pub crs: Option<Crs>,
    /// The sheet of a workbook, or the file in an archive, to read
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The encoding of text that is not UTF-8, such as windows-1250
    #[arg(long, value_name = "NAME", value_parser = |name: &str| Charset::named(name).ok_or("no encoding has this name"))]
    pub encoding: Option<Charset>,
    /// The decimal mark, where a number such as 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_parser = choice(&[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    pub decimal: Option<DecimalMark>,
    /// What a word in the column of profits is worth: --grade A=10
    #[arg(long = "grade", value_name = "WORD=PROFIT", value_parser = grade)]
    pub grades: Vec<(String, f64)>,
    /// Of lengths that name none: km, m, miles or ft [default: worked out from the positions]
    #[arg(long, value_name = "UNIT", value_parser = |name: &str| unit(name, Measure::Distance))]
    pub length_unit: Option<Unit>,
    /// Of times that name none: min, s or h. A matrix is then one of times
    #[arg(long, value_name = "UNIT", value_parser = |name: &str| unit(name, Measure::Time))]
    pub time_unit: Option<Unit>,
    /// Remove the places that are gone from a list that is imported again
    #[arg(long)]
    pub remove_gone: bool,
    /// Take only profits from tables of places, matched by id or name
    #[arg(long)]
    pub update_profits: bool,
    /// Leave out and list the rows that cannot be read, in place of stopping
    #[arg(long)]
    pub skip_bad_rows: bool,
}

pub fn profile() -> impl TypedValueParser<Value = Profile> {
    choice(&[("car", Profile::Car), ("bike", Profile::Bike), ("foot", Profile::Foot)])
}

/// Keeps clap's derives out of the model.
fn choice<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(|(name, _)| *name));
    names.try_map(|chosen| {
        choices
            .iter()
            .find(|(name, _)| *name == chosen)
            .map(|(_, value)| *value)
            .ok_or("not a choice")
    })
}

fn amount(what: &str, text: &str) -> Result<f64, String> {
    units::amount(what, number::parse_typed(text)?)
}

fn column(text: &str) -> Result<(Role, String), String> {
    let named = text.split_once('=').and_then(|(key, column)| {
        Some((Role::all().find(|role| role.key() == key)?, column.into()))
    });
    named.ok_or_else(|| {
        format!(
            "write ROLE=COLUMN, where ROLE is one of {}",
            Role::all().map(Role::key).collect::<Vec<_>>().join(", ")
        )
    })
}

fn grade(text: &str) -> Result<(String, f64), String> {
    let (word, profit) = text.rsplit_once('=').ok_or("write WORD=PROFIT, as in A=10")?;
    Ok((word.trim().into(), amount("profit", profit)?))
}

fn unit(name: &str, measure: Measure) -> Result<Unit, &'static str> {
    match (Unit::named(&name.to_lowercase(), measure), measure) {
        (Some(unit), _) if unit.measure == measure => Ok(unit),
        (_, Measure::Distance) => Err("give km, m, miles or ft"),
        (_, Measure::Time) => Err("give min, s or h"),
    }
}
