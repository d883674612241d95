//! OPLib's orienteering instances, which extend TSPLIB's format.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::paper::{id, rows};
use super::{Error, Result, layout, number};
use crate::model::{Matrix, Metric, NodeId, Place, Point, Project, Space, units};

type Rows<'a> = Vec<(usize, Vec<&'a str>)>;

#[derive(Default)]
struct Outline<'a> {
    /// Each with its line.
    values: HashMap<String, (usize, String)>,
    sections: HashMap<String, Rows<'a>>,
}

pub fn read(text: &str) -> Result<Project> {
    let outline = Outline::new(text)?;
    let mut project = Project {
        name: outline.value("NAME").map_or("", |(_, name)| name).into(),
        ..Project::default()
    };
    project.network.space = Space::Planar;
    let profits =
        outline.by_node("NODE_SCORE_SECTION", |[profit]| units::amount("score", profit))?;
    let (line, dimension) = outline.value("DIMENSION")?;
    if dimension.parse() != Ok(profits.len()) || profits.is_empty() {
        return Err(Error::on_line(
            line,
            format!(
                "DIMENSION is {dimension}, but {} nodes have a score; the file may be cut short",
                profits.len()
            ),
        ));
    }
    let metric = outline.metric(profits.keys().copied().collect())?;
    let section = if matches!(metric, Metric::Matrix(_)) {
        "DISPLAY_DATA_SECTION"
    } else {
        "NODE_COORD_SECTION"
    };
    let has_positions = section == "NODE_COORD_SECTION" || outline.sections.contains_key(section);
    // GEO gives the latitude first.
    let point = |[a, b]: [f64; 2]| {
        Space::Planar.position(if metric == Metric::Geo {
            Point::new(b, a)
        } else {
            Point::new(a, b)
        })
    };
    let positions = if has_positions { Some(outline.by_node(section, point)?) } else { None };
    for (&id, &profit) in &profits {
        let at = positions
            .as_ref()
            .map_or(Some(Point::default()), |positions| positions.get(&id).copied());
        let at = at.ok_or_else(|| Error::new(format!("node {id} is not in {section}; add it")))?;
        project.network.put_place(Place::new(id, id.to_string(), at, profit));
    }
    project.network.direct = Some(metric);
    if !has_positions {
        layout::arrange(&mut project);
    }
    project.rules.depot = Some(outline.depot(&profits)?);
    if let Ok((line, limit)) = outline.value("COST_LIMIT") {
        let budget =
            number::parse_typed(limit).and_then(|limit| units::amount("cost limit", limit));
        project.settings.budget = Some(budget.map_err(|problem| Error::on_line(line, problem))?);
    }
    Ok(project)
}

impl<'a> Outline<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let (mut outline, mut section) = (Self::default(), None::<String>);
        for (line, words) in rows(text) {
            if !words[0].starts_with(char::is_alphabetic) {
                let rows = section.as_ref().and_then(|name| outline.sections.get_mut(name));
                rows.ok_or_else(|| {
                    Error::on_line(line, "these numbers are in no section; add its heading")
                })?
                .push((line, words));
                continue;
            }
            let whole = words.join(" ");
            let (key, value) = whole.split_once(':').unwrap_or((&whole, ""));
            let key = key.trim().to_uppercase();
            section = key.ends_with("_SECTION").then(|| key.clone());
            if section.is_some() {
                outline.sections.entry(key).or_default();
            } else {
                outline.values.insert(key, (line, value.trim().into()));
            }
        }
        Ok(outline)
    }

    fn value(&self, key: &str) -> Result<(usize, &str)> {
        let (line, value) = self
            .values
            .get(key)
            .ok_or_else(|| Error::new(format!("it has no {key}; add that line")))?;
        Ok((*line, value))
    }

    fn section(&self, name: &str) -> Result<&Rows<'a>> {
        self.sections
            .get(name)
            .ok_or_else(|| Error::new(format!("it has no {name}, so it is not a whole OPLib file")))
    }

    fn by_node<const N: usize, T>(
        &self,
        name: &str,
        make: impl Fn([f64; N]) -> Result<T, String>,
    ) -> Result<BTreeMap<NodeId, T>> {
        let mut nodes = BTreeMap::new();
        for (line, words) in self.section(name)? {
            let mut add = || {
                let numbers: Vec<f64> = words[1..]
                    .iter()
                    .map(|word| number::parse_typed(word))
                    .collect::<Result<_, _>>()?;
                let numbers = numbers
                    .try_into()
                    .map_err(|_| format!("give a node and {}", units::count(N, "number")))?;
                match nodes.insert(id(words[0])?, make(numbers)?) {
                    Some(_) => Err(format!("node {} is listed twice; keep one", words[0])),
                    None => Ok(()),
                }
            };
            add().map_err(|problem| Error::on_line(*line, problem))?;
        }
        Ok(nodes)
    }

    fn depot(&self, nodes: &BTreeMap<NodeId, f64>) -> Result<NodeId> {
        let Some((line, words)) = self.sections.get("DEPOT_SECTION").and_then(|rows| rows.first())
        else {
            return nodes.keys().next().copied().ok_or_else(|| Error::new("it has no nodes"));
        };
        let depot = id(words[0]).ok().filter(|depot| nodes.contains_key(depot));
        depot.ok_or_else(|| {
            Error::on_line(*line, format!("the depot {} is not one of the nodes", words[0]))
        })
    }

    fn metric(&self, ids: Vec<NodeId>) -> Result<Metric> {
        let (line, kind) = self.value("EDGE_WEIGHT_TYPE")?;
        Ok(match kind.to_uppercase().as_str() {
            "EUC_2D" => Metric::Rounded,
            "CEIL_2D" => Metric::RoundedUp,
            "ATT" => Metric::Att,
            "GEO" => Metric::Geo,
            "EXPLICIT" => {
                let rows = self.matrix(ids.len())?;
                Metric::Matrix(Arc::new(Matrix::new(ids, rows)))
            }
            _ => {
                return Err(Error::on_line(
                    line,
                    format!("{kind} is not read; use EUC_2D, CEIL_2D, ATT, GEO or EXPLICIT"),
                ));
            }
        })
    }

    fn matrix(&self, size: usize) -> Result<Vec<Vec<f64>>> {
        let (line, layout) = self.value("EDGE_WEIGHT_FORMAT")?;
        let columns = |row: usize| match layout {
            "FULL_MATRIX" => Some(0..size),
            "UPPER_ROW" | "LOWER_COL" => Some(row + 1..size),
            "LOWER_ROW" | "UPPER_COL" => Some(0..row),
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Some(row..size),
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Some(0..row + 1),
            _ => None,
        };
        let cells: Option<usize> = (0..size).map(|row| Some(columns(row)?.len())).sum();
        let cells = cells
            .ok_or_else(|| Error::on_line(line, format!("{layout} is not a layout of a matrix")))?;
        let weights = self
            .section("EDGE_WEIGHT_SECTION")?
            .iter()
            .flat_map(|(line, words)| words.iter().map(move |word| (*line, word)));
        let given = weights.clone().count();
        if given != cells {
            return Err(Error::on_line(
                line,
                format!("{layout} needs {cells} weights, but there are {given}"),
            ));
        }
        let mut rows = vec![vec![0.0; size]; size];
        let cells = (0..size)
            .flat_map(|row| columns(row).into_iter().flatten().map(move |column| (row, column)));
        for ((row, column), (line, word)) in cells.zip(weights) {
            let weight =
                number::parse_typed(word).and_then(|weight| units::amount("weight", weight));
            rows[row][column] = weight.map_err(|problem| Error::on_line(line, problem))?;
            if layout != "FULL_MATRIX" {
                rows[column][row] = rows[row][column];
            }
        }
        Ok(rows)
    }
}
