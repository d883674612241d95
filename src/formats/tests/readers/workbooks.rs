use super::*;
use crate::formats::archive::testing::zipped;
use crate::formats::quantity::Quantity;
use crate::model::Measure;

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"A\">\
         {rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    );
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

fn ods_row(cells: &[(&str, &str)]) -> String {
    let cells = cells.iter().map(|(kind, value)| {
        format!("<table:table-cell office:value-type=\"{kind}\" office:{kind}-value=\"{value}\"/>")
    });
    format!("<table:table-row>{}</table:table-row>", cells.collect::<String>())
}

#[test]
fn a_hidden_sheet_is_read_only_when_it_is_named() {
    let shown = read_sample("hidden.xlsx");
    assert_eq!(shown.texts(Role::Profit), ["1", "2"]);
    assert_says(&shown.warnings, "is hidden");
    assert_eq!(read_sample("cells.xlsx").texts(Role::Name), ["Ash"]);
    let options = Options { sheet: Some("old".into()), ..Options::default() };
    let named = read_with("cells.xlsx", sample("cells.xlsx"), &options).unwrap();
    assert_eq!(named.texts(Role::Name), ["Elm"]);
}

#[test]
fn a_cell_that_is_a_time_gives_minutes() {
    for (name, minutes) in [("stop-as-time.xlsx", &[0.0, 15.0, 90.0][..]), ("times.xls", &[45.0])] {
        let table = &read_sample(name).tables[0];
        let stops: Vec<_> =
            table.records().map(|it| it.quantity(Role::StopMinutes).unwrap()).collect();
        let wanted: Vec<_> =
            minutes.iter().map(|&it| Some(Quantity::Of(Measure::Time, it))).collect();
        assert_eq!(stops, wanted);
    }
}

#[test]
fn cells_come_as_they_are_shown() {
    let book = read_sample("cells.xlsx");
    assert_eq!(
        book.tables[0].rows[0].texts()[2..],
        ["26:00:30", "2027-01-11", "2027-01-11 10:30", "0.3", "#N/A"]
    );
    assert_eq!(book.positions(), [[10.0, 50.0]]);
    let header =
        ods_row(&[("string", "name"), ("string", "stop"), ("string", "day"), ("string", "seen")]);
    let row = ods_row(&[
        ("string", "Ash"),
        ("time", "PT01H30M00S"),
        ("date", "2027-01-11"),
        ("date", "2027-01-11T10:30:00"),
    ]);
    let book = read("a.ods", ods(&(header + &row)));
    assert_eq!(book.tables[0].rows[0].texts(), ["Ash", "1:30", "2027-01-11", "2027-01-11 10:30"]);
}

#[test]
fn a_stray_cell_takes_no_memory_by_area() {
    let book = read_sample("corners.xlsx");
    let numbers: Vec<usize> = book.tables[0].rows.iter().map(|row| row.number).collect();
    assert_eq!(numbers, [2, 1_048_576]);
    assert_says(&refusal("a.xls", sample("corners.xls")), "far outside its table");
    let gap = "<table:table-row table:number-rows-repeated=\"1000000\"><table:table-cell/></table:table-row>";
    let row = ods_row(&[("string", "x"); 5]);
    assert_says(&refusal("a.ods", ods(&format!("{row}{gap}{row}"))), "far outside its table");
    assert_eq!(read("a.ods", ods(&format!("{row}{gap}"))).tables.len(), 1);
}
