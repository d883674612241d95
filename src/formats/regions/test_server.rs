//! A server on loopback that is laid out as Geofabrik's is, and goes wrong on request.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};

pub struct Server {
    pub address: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub struct State {
    /// The extract of each day. The last is the latest.
    pub days: Vec<Vec<u8>>,
    /// Each download breaks off after the next of these numbers of bytes.
    pub cuts: Vec<usize>,
    /// Takes the latest's place, under the same name, once a download has broken off.
    pub replacement: Option<Vec<u8>>,
    pub has_wrong_checksum: bool,
    /// The answer to every download.
    pub refusal: Option<u16>,
    /// Each request: its method and path, and where its range starts.
    pub log: Vec<String>,
}

impl Server {
    pub fn new(extract: Vec<u8>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State { days: vec![extract], ..State::default() }));
        let (shared, own) = (state.clone(), address.clone());
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                shared.lock().unwrap().answer(stream, &own);
            }
        });
        Self { address, state }
    }

    pub fn index_url(&self) -> String {
        format!("{}/index.json", self.address)
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }
}

fn index(address: &str) -> String {
    let region = |id: &str, name: &str, reach: f64| {
        let ring =
            [[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach], [-reach, -reach]];
        serde_json::json!({
            "properties": {"id": id, "parent": "world", "name": name, "urls": {"pbf": format!("{address}/latest")}},
            "geometry": {"type": "MultiPolygon", "coordinates": [[ring]]},
        })
    };
    let features = [
        region("world", "World", 80.0),
        region("sea/null", "Null<br />Island", 1.0),
        region("gulf", "Gulf of Null", 9.0),
    ];
    serde_json::json!({"features": features}).to_string()
}

impl State {
    fn answer(&mut self, mut stream: TcpStream, address: &str) {
        let lines: Vec<String> = BufReader::new(&stream)
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty())
            .collect();
        let Some((method, rest)) = lines.first().and_then(|line| line.split_once(" /")) else {
            return;
        };
        let path = rest.split(' ').next().unwrap();
        let header = |name: &str| lines.iter().find_map(|line| line.strip_prefix(name));
        let from: Option<usize> =
            header("range: bytes=").map(|range| range.trim_end_matches('-').parse().unwrap());
        self.log.push(format!(
            "{method} {path}{}",
            from.map_or(String::new(), |from| format!(" {from}"))
        ));
        let day = path
            .strip_prefix("day")
            .and_then(|rest| self.days.get(rest[..1].parse::<usize>().unwrap()));
        let (mut status, mut headers, mut body) = (200, String::new(), Vec::new());
        let is_download = method == "GET" && day.is_some() && !path.ends_with(".md5");
        match (path, day, self.refusal.filter(|_| is_download)) {
            ("index.json", ..) => body = index(address).into(),
            ("latest", ..) => {
                (status, headers) =
                    (302, format!("location: {address}/day{}\r\n", self.days.len() - 1))
            }
            (_, None, _) => status = 404,
            (.., Some(refusal)) => (status, headers) = (refusal, "retry-after: 600\r\n".into()),
            (_, Some(file), _) if path.ends_with(".md5") => {
                body = format!(
                    "{:x}  file",
                    md5::compute(if self.has_wrong_checksum { &[][..] } else { file })
                )
                .into();
            }
            (_, Some(file), _) => {
                let tag = format!("\"{:x}\"", md5::compute(file));
                headers = format!("etag: {tag}\r\n");
                body.clone_from(file);
                if let Some(from) = from.filter(|_| header("if-range: ") == Some(&tag)) {
                    status = 206;
                    headers += &format!(
                        "content-range: bytes {from}-{}/{}\r\n",
                        file.len() - 1,
                        file.len()
                    );
                    body.drain(..from);
                }
            }
        }
        let head = format!(
            "HTTP/1.1 {status} X\r\nconnection: close\r\ncontent-length: {}\r\n{headers}\r\n",
            body.len()
        );
        if is_download && !self.cuts.is_empty() {
            body.truncate(self.cuts.remove(0));
            if let Some(replacement) = self.replacement.take() {
                *self.days.last_mut().unwrap() = replacement;
            }
        }
        stream.write_all(head.as_bytes()).ok();
        if method == "GET" {
            stream.write_all(&body).ok();
        }
    }
}
