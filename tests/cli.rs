//! The command line, as other programs see it.

use std::process::{Command, Output};

use serde_json::{Value, json};

const TABLES: &str = "tests/fixtures/places.csv tests/fixtures/roads.csv";

fn run(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tourwright"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments.split(' ')).output().unwrap()
}

fn json_of(arguments: &str) -> Value {
    let output = run(&format!("{arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn solve_gives_each_budget_its_tour() {
    let expected = json!({
        "solver": "anneal", "seed": 1, "unsolved": [], "unreachable": [], "warnings": [],
        "tours": [
            {"budget": 1, "profit": 5, "length": 0, "minutes": 0, "walk": [10], "stops": [10],
             "upper_bound": 5, "optimal": true, "runs": [{"profit": 5, "length": 0}]},
            {"budget": 100, "profit": 1207.5, "length": 34.5, "minutes": 57, "walk": [10, 20, 30, 10], "stops": [10, 20, 30],
             "upper_bound": 1207.5, "optimal": true, "runs": [{"profit": 1207.5, "length": 34.5}]},
        ],
    });
    let mut answer = json_of(&format!("solve {TABLES} --budget 100,1 --prove"));
    answer.as_object_mut().unwrap().remove("plans");
    assert_eq!(answer, expected);
}

#[test]
fn a_plan_has_its_visits_by_the_clock() {
    let expected = json!([{
        "budget": 100, "profit": 1207.5, "upper_bound": null, "optimal": false, "locks": 0,
        "tours": [{
            "shift": "1", "date": null, "start": 10, "end": 10, "departure": 480, "finish": 537, "length": 34.5, "break": null,
            "visits": [
                {"place": 20, "arrival": 500, "start": 500, "leave": 515},
                {"place": 30, "arrival": 524, "start": 524, "leave": 524},
            ],
        }],
    }]);
    assert_eq!(
        json_of(&format!("solve {TABLES} --budget 100 --departure 8:00"))["plans"],
        expected
    );
}

#[test]
fn both_solvers_enter_a_node_of_a_matrix_once() {
    for solver in ["anneal", "iga"] {
        let solved = json_of(&format!(
            "solve tests/fixtures/planning/revisit.oplib --prove --solver {solver}"
        ));
        let tour = &solved["tours"][0];
        assert_eq!((&tour["profit"], &tour["optimal"]), (&json!(4), &json!(true)), "{solver}");
    }
}

#[test]
fn a_must_visit_is_reached_by_way_of_other_places() {
    let solved = json_of("solve tests/fixtures/planning/shortcut.oplib --must-visit 3");
    let tour = &solved["tours"][0];
    assert_eq!((&tour["profit"], &tour["length"]), (&json!(4), &json!(4)));
}

#[test]
fn rules_come_from_flags() {
    let tour = |flags: &str| json_of(&format!("solve {TABLES} {flags}"))["tours"][0].clone();
    assert_eq!(
        tour("--budget 1h --stop-time 10 --speed 30 --end anywhere")["walk"],
        json!([10, 30])
    );
    assert_eq!(tour("--budget 99 --depot zgierz --end 40 --avoid 30")["walk"], json!([20, 10, 40]));
    assert_eq!(tour("--budget 42 --must-visit Brzeziny")["stops"], json!([10, 40]));
    let sweep = json_of(&format!("solve {TABLES} --budget 41,42 --must-visit 40"));
    assert_eq!(
        sweep["unsolved"],
        json!([{"budget": 41, "places": [40], "needed": 42, "impossible": true}])
    );
}

#[test]
fn info_counts_the_network() {
    let info = json_of("info data/poland-160/cities.txt");
    assert_eq!(
        info["places"][0],
        json!({"id": 1, "name": "Warszawa", "lat": 52.22977, "lon": 21.01178, "profit": 5, "ref": null, "columns": {}, "located": "given"})
    );
    assert_eq!(
        ["depot", "junctions", "roads", "one_way_roads"].map(|key| info[key].as_u64().unwrap()),
        [1, 0, 337, 0]
    );
}

#[test]
fn a_project_is_imported_solved_and_exported() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let within = |arguments: &str| {
        let words = arguments.split(' ').map(|word| {
            if word.starts_with("tests/") {
                format!("{}/{word}", env!("CARGO_MANIFEST_DIR"))
            } else {
                word.into()
            }
        });
        Command::new(env!("CARGO_BIN_EXE_tourwright"))
            .current_dir(&folder)
            .args(words)
            .output()
            .unwrap()
            .status
            .code()
    };
    assert_eq!(within(&format!("import {TABLES} -o a.ron")), Some(0));
    assert_eq!(within("export a.ron -o a.csv"), Some(1));
    assert_eq!(within("solve a.ron --budget 26,40 -o a.ron"), Some(0));
    assert_eq!(within("export a.ron --budget 26 -o a.csv"), Some(0));
    let text = std::fs::read_to_string(folder.path().join("a.csv")).unwrap();
    assert!(text.ends_with("3,Łódź,51.76,19.46,13,26,0,1205,10,26,0,,return,10\r\n"), "{text}");
}

#[test]
fn bad_input_exits_with_1_and_wrong_usage_with_2() {
    let cases = [
        ("solve missing.ron --budget 1", 1, "missing.ron: cannot be read"),
        (
            "solve --example poland-160 --depot Atlantis",
            1,
            "no place has the id or name \"Atlantis\"",
        ),
        ("solve --example poland-160 --budget 50 --must-visit Radom", 1, "would do"),
        (
            "solve --example poland-160 --solver iga --end anywhere",
            1,
            "the IGA cannot honour an end other than the depot",
        ),
        ("solve --example poland-160 --budget -5", 2, "negative"),
        ("solve --example poland-160 --runs 0", 2, "runs is 0"),
        ("solve tests/fixtures/places.csv", 2, "no budget of its own"),
        ("export --example poland-160 -o tour.kml", 2, "names no format"),
    ];
    for (arguments, status, words) in cases {
        let output = run(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status)
                && message.contains(words)
                && output.stdout.is_empty(),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn the_igas_means_are_those_of_an_independent_implementation() {
    let means = ["none", "repeats", "both"].map(|deletion| {
        let sweep = json_of(&format!("solve --example poland-160 --solver iga --budget 500..1500:100 --runs 20 --no-reuse --deletion {deletion}"));
        let runs = sweep["tours"].as_array().unwrap().iter().flat_map(|tour| tour["runs"].as_array().unwrap());
        runs.map(|run| run["profit"].as_f64().unwrap()).sum::<f64>() / 220.0
    });
    assert!(
        means.is_sorted()
            && means
                .iter()
                .zip([99.2, 101.4, 104.5])
                .all(|(ours, theirs)| (ours / theirs - 1.0).abs() < 0.015),
        "{means:?}"
    );
}

#[test]
fn info_has_the_users_ids_and_columns_and_the_rows_without_a_position() {
    let info = json_of("info tests/fixtures/tables/text-ids.csv --depot C02");
    assert_eq!((&info["depot"], &info["places"][1]["ref"]), (&json!(2), &json!("C02")));
    let info = json_of("info tests/fixtures/tables/cache.gpx");
    assert_eq!(info["places"][0]["columns"], json!({"desc": "Old Oak"}));
    let lost = &json_of("info tests/fixtures/tables/shop-named-like-town.csv")["unplaced"][0];
    assert_eq!(
        (&lost["row"], &lost["name"], &lost["columns"]),
        (&json!(4), &json!("Marina"), &json!({}))
    );
    assert!(lost["reason"].as_str().unwrap().contains("far from the other rows"));
}

#[test]
fn a_message_ends_with_the_flag_that_settles_it() {
    let refusal = run("info tests/fixtures/tables/map-metres.csv");
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("--crs plane"));
    assert_eq!(
        json_of("info tests/fixtures/tables/map-metres.csv --crs plane")["places"][1]["x"],
        1650
    );
}

#[test]
fn a_week_needs_no_budget_and_has_a_tour_for_each_workday() {
    let week = "--days 2 --date 2027-01-15 --workdays Mo-Fr --departure 8:00 --until 9:10 --break 10@8:05-8:10";
    let solved = json_of(&format!("solve {TABLES} {week} --compare-days"));
    let (plan, tours) = (&solved["plans"][0], solved["plans"][0]["tours"].as_array().unwrap());
    assert_eq!((&solved["tours"], &plan["budget"]), (&json!([]), &Value::Null));
    assert_eq!(tours.iter().map(|tour| &tour["shift"]).collect::<Vec<_>>(), ["Fri", "Mon"]);
    assert_eq!(
        [&tours[0]["break"], &tours[1]["break"]],
        [&json!({"start": 485, "end": 495}), &Value::Null]
    );
    assert_eq!(solved["by_days"][0], json!({"days": 1, "profit": 1207.5}));
}

#[test]
fn a_visit_that_is_moved_by_hand_stays_there_until_it_is_unlocked() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let project = folder.path().join("plan.ron");
    let on_the_project = |arguments: &str| {
        let words = arguments
            .split(' ')
            .map(|word| if word == "@" { project.as_os_str() } else { word.as_ref() });
        let output = Command::new(env!("CARGO_BIN_EXE_tourwright"))
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(words)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    let first_visit = |flags: &str| {
        let solved: Value =
            serde_json::from_slice(&on_the_project(&format!("solve @ --json{flags}"))).unwrap();
        solved["plans"][0]["tours"][0]["visits"][0]["place"].clone()
    };
    on_the_project(&format!("solve {TABLES} --budget 100 -o @"));
    on_the_project("change @ --put 30 --before 20 -o @");
    assert_eq!([first_visit(""), first_visit(" --unlock")], [30, 20]);
}

#[test]
fn timed_runs_are_saved_and_exported_as_tables_and_plots() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let solve = format!(
        "solve {TABLES} --budget 30,100 --solver iga --runs 3 --timed -o {}",
        path("p.ron")
    );
    assert!(json_of(&solve)["tours"][0]["runs"][2]["seconds"].is_number());
    let exported = |name: &str, flags: &str| {
        let output = run(format!("export {} -o {} {flags}", path("p.ron"), path(name)).trim());
        std::fs::read_to_string(path(name)).map_err(|_| output.status.code())
    };
    assert_eq!(exported("runs.csv", "--results runs").unwrap().lines().count(), 7);
    assert!(exported("table.tex", "").unwrap().contains("3 runs, seed 1"));
    assert!(
        exported("plot.svg", "--plot convergence --budget 30").unwrap().contains("3 runs at 30 km")
    );
    assert_eq!(exported("plot.csv", "--plot spread"), Err(Some(2)));
    assert_eq!(exported("lost.svg", "--plot convergence --budget 31"), Err(Some(1)));
}
