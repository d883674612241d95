//! Hours, appointments and shifts, in and out.

use super::*;
use crate::formats::export::{self, Dialect, Format, Part};
use crate::formats::project;
use crate::model::{End, Lack, NodeId};

/// Those of one place, under these headings.
fn hours(headings: &str, cells: &str) -> Option<String> {
    let imported = load(&[csv(&format!("name;lat;lon;profit;{headings}\nA;50;6;1;{cells}"))]);
    Some(place(&imported.project, "A").hours.as_ref()?.text().to_owned())
}

#[test]
fn hours_are_read_from_one_column_or_from_several() {
    let cases = [
        ("Öffnungszeiten", "Mo-Fr 8:00–12:00, 14-18", "Mo-Fr 8:00–12:00, 14-18"),
        ("von;bis", "8:00;17:00", "08:00-17:00"),
        ("od;do", "8:00;17:00", "08:00-17:00"),
        ("Opens;Closes", "0,375;0,6875", "09:00-16:30"),
        ("from 1;to 1;from 2;to 2", "8:00;12:00;14:00;18:00", "08:00-12:00,14:00-18:00"),
        (
            "Mo;Di;Mi;Do;So",
            "9-17;;geschlossen;9 bis 12;-",
            "Mo 09:00-17:00; We off; Th 09:00-12:00; Su off",
        ),
        (
            "Mon from;Mon to;Sat from;Sat to",
            "9:00;17:00;10:00;13:00",
            "Mo 09:00-17:00; Sa 10:00-13:00",
        ),
        (
            "Mon;Tue;Wed;Thu",
            "9-12;9-12;x;by appt",
            "Mo 09:00-12:00; Tu 09:00-12:00; We x; Th by appt",
        ),
        ("open;close", "900;1700", "09:00-17:00"),
        ("open;close", ";11:00", "11:00"),
        ("Mo-Fr;Sa", "9-18;9-13", "Mo-Fr 09:00-18:00; Sa 09:00-13:00"),
        ("pn;wt;so", "9-18;9-17;9-13", "Mo 09:00-18:00; Tu 09:00-17:00; Sa 09:00-13:00"),
    ];
    for (headings, cells, meant) in cases {
        assert_eq!(hours(headings, cells).as_deref(), Some(meant), "{headings}");
    }
    for (headings, cells) in
        [("hours", "2,5"), ("Mon;Tue", "120;80"), ("Mon;Tue", "x;x"), ("Open", "yes")]
    {
        assert_eq!(hours(headings, cells), None, "{headings}");
    }
}

#[test]
fn hours_that_do_not_apply_are_named() {
    let imported = load(&[csv(
        "name,lat,lon,profit,hours\nD,50,6,0,\nA,50,7,1,by appointment\nB,51,7,1,Mo-Fr 9-17",
    )]);
    assert_warns(&imported, "hours that cannot be read, which count as always open: A (row 3)");
    let mut project = imported.project;
    let lacks =
        |project: &Project| project.doubts().iter().map(|doubt| doubt.lack).collect::<Vec<_>>();
    assert_eq!(lacks(&project), [Lack::ReadableHours, Lack::DepartureForHours]);
    project.rules.departure = Some(480);
    assert_eq!(lacks(&project), [Lack::ReadableHours, Lack::DateForHours]);
    assert_warns(
        &load(&[csv("name,lat,lon,interval\nA,50,6,often")]),
        "\"interval\" is kept as it is",
    );
    assert!(refusal(&[csv("name,lat,lon,appointment\nA,50,6,25:00")]).contains("row 2"));
}

const CUSTOMERS: &str = "name,lat,lon,profit,hours,appointment,visited,shift\n\
    Home,50,6,0,,,,\nHotel,50,7,0,,,,\nA,50.1,6,3,9-17,,2026-12-01,\nB,50.2,6,4,,2027-01-12 10:30,,Back";

#[test]
fn a_table_of_shifts_is_read_and_all_is_saved() {
    let shifts = "shift;date;departure;until;max_km;start;end;break\n\
        Out;11.01.2027;8:00;26:00;120,5;;Hotel;30@12:00-14:00\nBack;;;;;Hotel;anywhere;";
    let project = load(&[("shifts.csv", shifts.into()), csv(CUSTOMERS)]).project;
    let [out, back] = &project.own_shifts[..] else { panic!("{:?}", project.own_shifts) };
    assert_eq!(
        (out.until, out.max_km, out.end),
        (Some(1560.0), Some(120.5), Some(End::Place(NodeId(2))))
    );
    assert_eq!((back.start, back.end, back.date), (Some(NodeId(2)), Some(End::Anywhere), None));
    assert_eq!(
        project::read(&project::write(&project).unwrap(), &mut Warnings::default()).unwrap(),
        project
    );

    let refusal = refusal(&[csv(CUSTOMERS), ("shifts.csv", "shift,end\nOut,Motel".into())]);
    assert!(
        refusal.contains("shifts.csv") && refusal.contains("row 2") && refusal.contains("Motel"),
        "{refusal}"
    );
}

#[test]
fn the_calendar_comes_back_from_an_export_and_follows_the_next_list() {
    let project = load(&[csv(CUSTOMERS)]).project;
    let texts =
        |project: &Project| ["A", "B"].map(|name| place(project, name).calendar_texts().join("|"));
    assert_eq!(texts(&project), ["9-17||2026-12-01||", "|2027-01-12 10:30||Back|"]);
    let exported = export::network(&project, Part::Places, Format::Csv, Dialect::Commas).unwrap();
    assert_eq!(texts(&load(&[("places.csv", exported)]).project), texts(&project));
    let next =
        load_onto(Some(&project), &[csv(&CUSTOMERS.replace("9-17", "10-12"))], &Options::default())
            .unwrap();
    assert_eq!(next.changes.changed, ["A: hours 9-17 → 10-12"]);
}

#[test]
fn benchmark_files_bring_their_own_limits() {
    let top = load(&[("top.txt", "n 3\nm 2\ntmax 7.5\n0 0 0\n3;4;10\n1 1 0\n".into())]).project;
    assert_eq!(
        (top.rules.vehicles, top.settings.budget, top.rules.end),
        (2, Some(7.5), End::Place(NodeId(3)))
    );
    let text = "4 1 1 1\n0 200\n0 0 0 0 0 0 0 0 99\n1 1 1 10 5 1 1 1 20 30\n";
    let toptw = load(&[("toptw.txt", text.into())]).project;
    assert_eq!(
        (toptw.rules.until, toptw.network.direct_distance(NodeId(0), NodeId(1))),
        (Some(99.0), Some(1.4))
    );
    assert_eq!(place(&toptw, "1").hours.as_ref().unwrap().text(), "minutes 20 to 40");
    assert!(refusal(&[("cut.txt", "n 3\nm 2\ntmax 7\n0 0 0\n".into())]).contains("cut short"));
}
