use super::*;
use crate::formats::crs::Crs;
use crate::formats::prj;
use crate::model::{Point, Space};

/// The code, x and y, what pyproj makes of them, and the metres by which we may differ.
const KNOWN: [(u32, [f64; 2], [f64; 2], f64); 17] = [
    (27700, [530043.0, 180358.0], [-0.1276029, 51.5071982], 1.0),
    (31467, [3513305.0, 5404738.0], [9.1800066, 48.7800036], 2.0),
    (21781, [683186.0, 247157.0], [8.5399963, 47.3700023], 1.0),
    (2056, [2600104.0, 1199880.0], [7.4399986, 46.9500034], 1.0),
    (28992, [121819.0, 487014.0], [4.8999946, 52.3700021], 1.0),
    (2180, [637231.0, 486786.0], [21.0099985, 52.2299965], 0.02),
    (25832, [565591.0, 5933912.0], [9.9900009, 53.5499985], 0.02),
    (3857, [2776308.0, 8437684.0], [24.9399991, 60.1699993], 0.02),
    (2263, [989791.0, 212523.0], [-73.9800017, 40.7500013], 1.0),
    (4258, [10.0, 50.0], [10.0, 50.0], 0.02),
    (4277, [-3.1886, 55.9501], [-3.1900244, 55.9500424], 1.0),
    (4267, [-97.4997, 35.4999], [-97.5000162, 35.4999784], 10.0),
    (27572, [600991.0, 2427962.0], [2.3500015, 48.8500044], 1.0),
    (5514, [-743012.0, -1043823.0], [14.4199958, 50.0800013], 15.0),
    (4272, [174.78, -41.29], [174.7801642, -41.2882877], 5.0),
    (31256, [2814.0, 341289.0], [16.3699962, 48.2099965], 1.0),
    (4807, [0.015, 54.2779], [2.3500062, 48.8500408], 1.0),
];

#[track_caller]
fn assert_converts_as(crs: &Crs, code: u32) {
    let (_, [x, y], [lon, lat], metres) = KNOWN.into_iter().find(|known| known.0 == code).unwrap();
    let at = crs.convert(Point::new(x, y)).unwrap();
    let miss = 1000.0 * Space::Geographic.distance(at, Point::new(lon, lat));
    assert!(miss < metres, "{code} is {miss} m off");
    assert!(!crs.lacks_datum_shift(), "{code}");
    assert_eq!(Crs::named(&crs.name()).as_ref(), Ok(crs));
}

#[test]
fn grids_and_datums_agree_with_pyproj() {
    for (code, ..) in KNOWN {
        assert_converts_as(&Crs::named(&code.to_string()).unwrap(), code);
    }
}

#[test]
fn a_code_is_taken_however_it_is_written() {
    fn shared(crs: impl Send + Sync + Into<Crs>) -> Crs {
        crs.into()
    }
    for name in ["EPSG:2180", "epsg 2180", " 2180", "urn:ogc:def:crs:EPSG::2180"] {
        assert_eq!(shared(Crs::named(name).unwrap()).name(), "EPSG:2180");
    }
    assert_eq!(Crs::named("4326"), Ok(Crs::Degrees));
    for name in ["EPSG:1", "EPSG:67716", "utm 2180", "", "EPSG:4978"] {
        assert!(Crs::named(name).is_err(), "{name}");
    }
}

#[test]
fn a_point_far_outside_its_system_is_refused() {
    for (code, x, y) in [
        ("25832", 5933912.0, 565591.0),
        ("2056", 683186.0, 247157.0),
        ("2180", 637231.0, 1e9),
        ("3857", 1e9, 0.0),
        ("4277", 530043.0, 180358.0),
        ("27700", f64::NAN, 0.0),
    ] {
        let outcome = Crs::named(code).unwrap().convert(Point::new(x, y));
        assert_says(&outcome.expect_err(code), "far outside");
    }
}

#[test]
fn a_prj_without_its_datums_shift_gets_that_by_name() {
    for code in [27700, 31467, 31256, 2263] {
        let text = String::from_utf8(sample(&format!("{code}.prj"))).unwrap();
        assert_converts_as(&prj::read(&text).unwrap(), code);
    }
}

#[test]
fn a_prj_goes_by_its_own_code_and_not_by_that_of_its_unit() {
    let coded = r#"PROJCS["x",UNIT["metre",1,AUTHORITY["EPSG","9001"]],AUTHORITY["EPSG","2056"]]"#;
    assert_eq!(prj::read(coded), Crs::named("2056").ok());
    assert_eq!(prj::read(r#"PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4326"]]]"#), None);
    assert_eq!(prj::read(&"A[".repeat(100_000)), None);
}
