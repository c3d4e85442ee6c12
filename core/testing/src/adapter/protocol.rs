//! The lines of the adapter protocol: one JSON object for each request, and one for its reply.

use mutact_model::Event;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::printable;

/// The most bytes in a request or reply.
pub(super) const LONGEST_LINE: usize = 1 << 20;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "op", rename_all = "kebab-case")]
pub(super) enum Request {
    Reset,
    Input(Event),
    Observe,
}

impl Request {
    pub fn parse(line: &[u8]) -> Result<Self, String> {
        serde_json::from_value(Value::Object(object(line)?)).map_err(|error| error.to_string())
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a request is plain data")
    }
}

/// `line` without the byte-order mark and the white space that some runtimes add.
pub(super) fn content(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    (line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)).trim_ascii()
}

/// Checks that `line` is the reply to `reset` or `input`, or tells what is wrong with it.
pub(super) fn acknowledgement(line: &[u8]) -> Result<(), String> {
    let reply = object(line)?;
    if reply.get("ok") == Some(&Value::Bool(true)) {
        return Ok(());
    }
    Err(refusal(&reply).unwrap_or_else(|| r#"the reply must be {"ok": true}"#.to_owned()))
}

/// The output in `line`, which is the reply to `observe`, or what is wrong with it.
pub(super) fn output(line: &[u8]) -> Result<Event, String> {
    let reply = object(line)?;
    if let Some(refusal) = refusal(&reply) {
        return Err(refusal);
    }
    let label = (reply.get("label").and_then(Value::as_str))
        .ok_or(r#"an output needs a "label" that is a string, such as "quiescence""#)?;
    let args = match reply.get("args") {
        None | Some(Value::Null) => Some(Vec::new()),
        Some(Value::Array(args)) => args.iter().map(Value::as_i64).collect(),
        Some(_) => None,
    };
    let args = args.ok_or(r#""args" must be a list of integers that fit in 64 signed bits"#)?;
    Ok(Event::new(label, args))
}

fn object(line: &[u8]) -> Result<Map<String, Value>, String> {
    serde_json::from_slice(content(line)).map_err(|_| "that is not one JSON object".to_owned())
}

fn refusal(reply: &Map<String, Value>) -> Option<String> {
    (reply.get("ok") == Some(&Value::Bool(false))).then(|| "it refuses the request".to_owned())
}

/// A part of `line` that is fit to show.
pub(super) fn excerpt(line: &[u8]) -> String {
    printable(&String::from_utf8_lossy(content(line)))
}

/// Reads `bytes` as each kind of line. No input may make this panic.
#[doc(hidden)]
pub fn fuzz_reply(bytes: &[u8]) {
    for line in bytes.split(|&byte| byte == b'\n') {
        let _ = (acknowledgement(line), output(line), excerpt(line));
        let _ = Request::parse(line);
    }
}
