use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use super::*;
use crate::app::state::preferences::Background;

/// A tile server on loopback. Gives preferences that use it, and the requests that it has had.
fn serve(status: &'static str) -> (Preferences, Arc<Mutex<Vec<String>>>) {
    let (listener, requests) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::new(Mutex::new(Vec::new())));
    let (tile_url, log) = (
        format!("http://{}/{{z}}/{{x}}/{{y}}.png", listener.local_addr().unwrap()),
        requests.clone(),
    );
    let mut tile = Cursor::new(Vec::new());
    image::RgbImage::new(256, 256).write_to(&mut tile, image::ImageFormat::Png).unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty());
            log.lock().unwrap().push(lines.collect::<Vec<_>>().join("\n"));
            let head = format!(
                "HTTP/1.1 {status}\r\nCache-Control: max-age=9999\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
                tile.get_ref().len()
            );
            stream.write_all(&[head.as_bytes(), tile.get_ref()].concat()).ok();
        }
    });
    (
        Preferences {
            background: Background::OwnTiles,
            tile_url,
            tile_credit: "© A test".into(),
            ..Preferences::default()
        },
        requests,
    )
}

#[test]
fn tiles_are_fetched_under_our_name_credited_and_cached() {
    let (preferences, requests) = serve("200 OK");
    let mut window = Window::start(tempfile::tempdir().unwrap().into(), preferences.clone(), false);
    window.wait_until(|window| window.app().map.has_all_tiles());
    let fetched = requests.lock().unwrap().clone();
    assert!(
        window.shows("© A test")
            && fetched.iter().all(|request| request.contains("user-agent: Tourwright/"))
    );
    let mut again = Window::start(window.folder.clone(), preferences, false);
    again.wait_until(|window| window.app().map.has_all_tiles());
    let zoom = |request: &String| request.split('/').nth(1).unwrap().to_owned();
    let shown = fetched.iter().map(zoom).max().unwrap();
    assert!(requests.lock().unwrap()[fetched.len()..].iter().all(|request| zoom(request) != shown));
}

#[test]
fn a_failing_server_is_reported_and_can_be_tried_again() {
    let (preferences, requests) = serve("503 Unavailable");
    let mut window = Window::start(tempfile::tempdir().unwrap().into(), preferences, false);
    window.wait_until(|window| {
        window.shows("Map tiles did not load") && !requests.lock().unwrap().is_empty()
    });
    let before = requests.lock().unwrap().len();
    window.click("Reload tiles");
    window.wait_until(|_| requests.lock().unwrap().len() > before);
}

#[test]
fn a_server_that_never_answers_is_given_up_on() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let tile_url = format!("http://{}/{{z}}/{{x}}/{{y}}.png", silent.local_addr().unwrap());
    let preferences =
        Preferences { background: Background::OwnTiles, tile_url, ..Preferences::default() };
    let mut window = Window::start(tempfile::tempdir().unwrap().into(), preferences, false);
    window.wait_until(|window| window.shows("Map tiles did not load"));
}

#[test]
fn offline_asks_no_server() {
    let (preferences, requests) = serve("200 OK");
    let mut window = Window::start(tempfile::tempdir().unwrap().into(), preferences, true);
    window.click("Zoom in");
    assert!(window.shows("Natural Earth") && requests.lock().unwrap().is_empty());
}
