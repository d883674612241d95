//! Requests that can be stopped, and that give up on a server which says nothing.

use std::io::Read;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use ureq::http::{HeaderMap, Method, Request};

use ureq::{Agent, ResponseExt};

use crate::formats::{Error, Result, trust};
use crate::signal::Signal;

const PATIENCE: Duration = Duration::from_secs(60);

/// There is none when offline, so nothing can be fetched then.
#[derive(Clone)]
pub struct Client(Agent);

pub struct Answer {
    pub status: u16,
    /// After any redirects.
    pub url: String,
    headers: HeaderMap,
    news: Receiver<News>,
}

enum News {
    Head { status: u16, url: String, headers: HeaderMap },
    Bytes(Vec<u8>),
    Broken(String),
}

impl Client {
    pub fn new(is_offline: bool) -> Result<Self> {
        if is_offline {
            return Err(Error::new(
                "Tourwright was started offline, and fetches nothing; prepare a street map from an extract that you have",
            ));
        }
        let config = Agent::config_builder()
            .user_agent(concat!("Tourwright/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .timeout_connect(Some(PATIENCE))
            .tls_config(trust::for_downloads());
        Ok(Self(config.build().into()))
    }

    pub fn ask(
        &self,
        method: Method,
        url: &str,
        headers: &[(&str, String)],
        signal: &Signal,
    ) -> Result<Answer> {
        let mut request = Request::builder().method(method).uri(url);
        for (name, value) in headers {
            request = request.header(*name, value);
        }
        let request = request.body(()).map_err(|error| {
            Error::new(format!("it is no address that can be fetched ({error})")).in_file(url)
        })?;
        let (agent, (sender, news)) = (self.0.clone(), sync_channel(16));
        std::thread::Builder::new()
            .spawn(move || relay(&agent, request, &sender))
            .map_err(Error::new)?;
        match wait(&news, signal).map_err(|error| error.in_file(url))? {
            Some(News::Head { status, url, headers }) => Ok(Answer { status, url, headers, news }),
            _ => Err(broken("no answer").in_file(url)),
        }
    }

    pub fn get_whole(&self, url: &str, limit: usize, signal: &Signal) -> Result<Vec<u8>> {
        let answer = self.ask(Method::GET, url, &[], signal)?.accepted()?;
        let mut whole = Vec::new();
        while let Some(bytes) = answer.more(signal)? {
            whole.extend(bytes);
            if whole.len() > limit {
                return Err(Error::new(format!(
                    "it is over {limit} bytes, and so not what was asked for"
                ))
                .in_file(url));
            }
        }
        Ok(whole)
    }
}

/// Ends once no one listens.
fn relay(agent: &Agent, request: Request<()>, sender: &SyncSender<News>) -> Option<()> {
    let response = match agent.run(request) {
        Ok(response) => response,
        Err(error) => return sender.send(News::Broken(error.to_string())).ok(),
    };
    let (status, url) = (response.status().as_u16(), response.get_uri().to_string());
    sender.send(News::Head { status, url, headers: response.headers().clone() }).ok()?;
    let mut body = response.into_body().into_reader();
    let mut buffer = vec![0; 1 << 17];
    loop {
        match body.read(&mut buffer) {
            Ok(0) => return Some(()),
            Ok(count) => sender.send(News::Bytes(buffer[..count].to_vec())).ok()?,
            Err(error) => return sender.send(News::Broken(error.to_string())).ok(),
        }
    }
}

/// `None` at the end.
fn wait(news: &Receiver<News>, signal: &Signal) -> Result<Option<News>> {
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        signal.go_on()?;
        match news.recv_timeout(Duration::from_millis(50)) {
            Ok(News::Broken(cause)) => return Err(broken(&cause)),
            Ok(news) => return Ok(Some(news)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => (),
        }
    }
    Err(broken("nothing came for a minute"))
}

pub fn broken(cause: &str) -> Error {
    Error::new(format!(
        "the connection failed ({cause}); check it and try again, which goes on from what has come"
    ))
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn accepted(self) -> Result<Self> {
        let refusal = match self.status {
            200 | 206 => return Ok(self),
            404 | 410 => {
                "the server has no such file (404); look for the region again, as it may have moved"
                    .into()
            }
            429 => {
                let seconds = self.header("retry-after").and_then(|text| text.parse::<u32>().ok());
                let when = seconds
                    .map_or("later".into(), |seconds| format!("in {} min", seconds.div_ceil(60)));
                format!("the server has had too many requests (429); try again {when}")
            }
            status => format!("the server refused ({status}); try again later"),
        };
        Err(Error::new(refusal).in_file(&self.url))
    }

    /// `None` at the end.
    pub fn more(&self, signal: &Signal) -> Result<Option<Vec<u8>>> {
        match wait(&self.news, signal).map_err(|error| error.in_file(&self.url))? {
            Some(News::Bytes(bytes)) => Ok(Some(bytes)),
            _ => Ok(None),
        }
    }
}
