//! GeoJSON and GPX.

use super::*;

fn point(name: &str, coordinates: &str) -> String {
    format!(
        r#"{{"type":"Feature","properties":{{"name":"{name}"}},"geometry":{{"type":"Point","coordinates":[{coordinates}]}}}}"#
    )
}

#[test]
fn comments_before_geojson_are_passed_over() {
    assert_eq!(read_sample("comment.geojson").texts(Role::Name), ["Yard"]);
    for (name, comment) in
        [("a.txt", "/* by\nhand */"), ("a", "# one\n// two\n"), ("a.ron", "//\n")]
    {
        let text = format!("{comment}{}", point("Ash", "10,50"));
        assert_eq!(read(name, text).positions(), [[10.0, 50.0]]);
    }
    let inside = "// one\n{\"type\": \"Feature\", // two\n}";
    assert_says(&refusal("a", inside), "line 2: GeoJSON cannot have a comment here");
}

#[test]
fn features_may_stand_one_on_each_line_or_in_a_list() {
    let (ash, elm) = (point("Ash", "10,50"), point("Elm", "11,50"));
    for text in
        [format!("{ash}\n{elm}\n"), format!("\u{1e}{ash}\n\u{1e}{elm}"), format!("[{ash},{elm}]")]
    {
        assert_eq!(read("a", text).texts(Role::Name), ["Ash", "Elm"]);
    }
    assert_says(
        &refusal("a", format!("{ash}\n{elm}\n{}", &elm[..30])),
        "line 3: this is not whole",
    );
}

#[test]
fn what_scripts_write_for_json_is_read() {
    let text = point(r#"\"NaN\" Infinity"#, r#""10.5","50""#)
        .replace("\"name\"", "\"profit\":NaN,\"name\"");
    let file = read("a.json", text);
    assert_eq!(file.texts(Role::Name), ["\"NaN\" Infinity"]);
    assert_eq!(file.texts(Role::Profit), [""]);
    assert_eq!(file.positions(), [[10.5, 50.0]]);
}

#[test]
fn geojson_may_state_its_system() {
    let stating = |name: &str| {
        let crs = format!(r#"{{"type":"name","properties":{{"name":"{name}"}}}}"#);
        let feature = point("Ash", "637231,486786");
        read("a", format!(r#"{{"type":"FeatureCollection","crs":{crs},"features":[{feature}]}}"#))
    };
    assert_eq!(stating("urn:ogc:def:crs:EPSG::2180").positions(), [[21.0099985, 52.2299965]]);
    assert_says(&stating("Mars").warnings, "\"Mars\" is not known");
}

#[test]
fn features_do_not_clash_with_themselves() {
    for name in ["upper-lat.geojson", "arcgis-id.geojson", "multipoint-id.geojson"] {
        let file = read_sample(name);
        assert_eq!(file.positions(), [[20.0, 50.0], [20.01, 50.0]]);
        file.tables[0].check_columns().unwrap();
    }
    assert_eq!(read_sample("arcgis-id.geojson").texts(Role::Id), ["K1", "K2"]);
}

#[test]
fn a_bad_position_costs_only_its_own_row() {
    for (name, spot) in
        [("empty-geom.geojson", "feature 3"), ("waypoint-without-position.gpx", "waypoint 2")]
    {
        let faults = read_sample(name).faults();
        assert_eq!(faults.len(), 1);
        assert_says(&faults[0], spot);
    }
}

#[test]
fn gpx_gives_the_points_of_routes_and_the_fields_of_waypoints() {
    assert_eq!(read_sample("wpt-and-rte.gpx").texts(Role::Name), ["Hotel", "A", "B"]);
    assert_eq!(read_sample("cache.gpx").tables[0].rows[0].texts(), ["GC0AAA", "Old Oak"]);
    let text = r#"<gpx><rte><rtept lat="50" lon="20"><name>Inn</name></rtept>
        <rtept lat="51" lon="20"><name>Elm</name><extensions><x:profit>4</x:profit></extensions></rtept></rte>
        <wpt lat="50" lon="20"><name>Inn</name></wpt></gpx>"#;
    assert_eq!(read("a.gpx", text).texts(Role::Profit), ["", "4"]);
}
