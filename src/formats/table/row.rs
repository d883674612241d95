//! One row of a table. It holds only the cells that are filled, as features may each have keys of
//! their own.

use crate::model::Point;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row {
    /// As the user's program numbers it.
    pub number: usize,
    /// By rising column.
    cells: Vec<Cell>,
    pub geometry: Geometry,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Cell {
    pub text: String,
    /// The file itself says that it is a number, so its point is a decimal point.
    pub is_number: bool,
    column: u32,
}

/// Where a feature lies, in the table's own coordinates.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Geometry {
    #[default]
    None,
    Points(Vec<Point>),
    Lines(Vec<Vec<Point>>),
    /// Why it cannot be read.
    Broken(String),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_number: false, column: 0 }
    }

    pub fn number(number: impl ToString) -> Self {
        Self { text: number.to_string(), is_number: true, column: 0 }
    }
}

impl Row {
    pub fn new(number: usize, cells: impl IntoIterator<Item = Cell>) -> Self {
        let cells = cells.into_iter();
        let mut row =
            Self { number, cells: Vec::with_capacity(cells.size_hint().0), ..Self::default() };
        for (column, cell) in cells.enumerate() {
            row.set(column, cell);
        }
        row
    }

    /// An empty cell is not set.
    pub fn set(&mut self, column: usize, cell: Cell) {
        if cell.text.is_empty() {
            return;
        }
        let cell = Cell { column: column as u32, ..cell };
        if self.width() <= column {
            self.cells.push(cell);
            return;
        }
        match self.cells.binary_search_by_key(&cell.column, |cell| cell.column) {
            Ok(index) => self.cells[index] = cell,
            Err(index) => self.cells.insert(index, cell),
        }
    }

    pub fn cell(&self, column: usize) -> Option<&Cell> {
        let index = self.cells.binary_search_by_key(&column, |cell| cell.column as usize).ok()?;
        Some(&self.cells[index])
    }

    pub fn text(&self, column: usize) -> &str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    /// Each with its column.
    pub fn filled(&self) -> impl ExactSizeIterator<Item = (usize, &str)> {
        self.cells.iter().map(|cell| (cell.column as usize, cell.text.as_str()))
    }

    /// Up to its last filled cell.
    pub fn width(&self) -> usize {
        self.cells.last().map_or(0, |cell| cell.column as usize + 1)
    }

    pub fn texts(&self) -> Vec<String> {
        (0..self.width()).map(|column| self.text(column).to_owned()).collect()
    }

    /// With only these, in this order.
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        let cell = |&column: &usize| self.cell(column).cloned().unwrap_or(Cell::text(""));
        Self { geometry: self.geometry.clone(), ..Self::new(self.number, columns.iter().map(cell)) }
    }

    /// Whether it only draws something: a rule of dashes, as under a header, or Markdown's fence.
    pub fn is_ornament(&self) -> bool {
        let is_a_rule = |text: &str| text.chars().all(|c| "-–—=+: ".contains(c));
        self.filled().all(|(_, text)| is_a_rule(text) || text.starts_with("```"))
    }

    /// Whether it says all the same, wherever it stands.
    pub fn repeats(&self, other: &Self) -> bool {
        self.geometry == other.geometry && self.filled().eq(other.filled())
    }
}
