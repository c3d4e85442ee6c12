//! Any program as a system under test, over one JSON object a line on its standard input and output.

mod group;
mod process;
mod protocol;
mod serve;

use std::io;
use std::process::Command;
use std::time::Duration;

use mutact_model::Event;

use self::process::{Fault, Process, Watch};
pub use self::protocol::fuzz_reply;
use self::protocol::{Request, acknowledgement, excerpt, output};
pub use self::serve::serve;
use crate::{SystemError, SystemUnderTest, printable};

/// How many lines from the end of standard error are shown with an error.
const SHOWN_ERROR_LINES: usize = 12;

/// A program that speaks the adapter protocol.
///
/// After an error it is killed with all its children, and the next request starts it again. On a drop
/// its input is closed, and it has a moment to exit before the same happens.
#[derive(Debug)]
pub struct Adapter {
    command: Command,
    watch: Watch,
    process: Option<Process>,
}

impl Adapter {
    /// Starts `command`, which has `reply_timeout` for each reply, its start included.
    pub fn start(mut command: Command, reply_timeout: Duration) -> io::Result<Self> {
        let watch = Watch {
            reply_timeout,
            stop: || false,
            log: None,
        };
        Ok(Self {
            process: Some(Process::start(&mut command, watch)?),
            command,
            watch,
        })
    }

    /// Gives up waiting for a reply once `stop` holds.
    #[doc(hidden)]
    pub fn stop_when(mut self, stop: fn() -> bool) -> Self {
        self.watch.stop = stop;
        self
    }

    /// Tells `log` of each request, each reply and each line of standard error.
    #[doc(hidden)]
    pub fn log(mut self, log: Option<fn(&str)>) -> Self {
        self.watch.log = log;
        self
    }

    fn ask<T>(
        &mut self,
        request: &Request,
        read: fn(&[u8]) -> Result<T, String>,
    ) -> Result<T, SystemError> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start(&mut self.command, self.watch)
                .map_err(|error| format!("the system cannot be started again: {error}"))?,
        };
        process.watch = self.watch;
        let request = request.to_json();
        let problem = match process.ask(&request) {
            Ok(line) => match read(&line) {
                Ok(reply) => {
                    self.process = Some(process);
                    return Ok(reply);
                }
                Err(why) => format!(
                    "answered {} with `{}`: {why}",
                    printable(&request),
                    excerpt(&line)
                ),
            },
            Err(fault) => self.describe(fault, &printable(&request), process.unfinished_line()),
        };
        Err(format!("the system {problem}{}", last_words(&process.error_tail())).into())
    }

    /// What the system did about `request`, worded to follow "the system".
    fn describe(&self, fault: Fault, request: &str, unfinished: &[u8]) -> String {
        let seconds = self.watch.reply_timeout.as_secs_f64();
        let rest = match unfinished {
            [] if matches!(fault, Fault::Timeout) => "; does it flush its output?".to_owned(),
            [] => String::new(),
            line => format!("; it wrote `{}` with no line end", excerpt(line)),
        };
        match fault {
            Fault::Ended(status) => format!("ended ({status}) without answering {request}{rest}"),
            Fault::ClosedOutput => format!("closed its output without answering {request}{rest}"),
            Fault::Timeout => format!("did not answer {request} within {seconds} s{rest}"),
            Fault::Stopped => format!("was stopped before it answered {request}"),
            Fault::EndlessLine => format!("answered {request} with a line of over 1 MiB"),
            Fault::Unasked(line) => format!(
                "wrote `{}` unasked: each request gets one line, and logs belong on standard error",
                excerpt(&line)
            ),
        }
    }
}

fn last_words(errors: &str) -> String {
    let lines: Vec<_> = errors.trim_end().lines().map(printable).collect();
    match &lines[lines.len().saturating_sub(SHOWN_ERROR_LINES)..] {
        [] => String::new(),
        last => format!("\nits standard error ends with:\n  {}", last.join("\n  ")),
    }
}

impl SystemUnderTest for Adapter {
    fn reset(&mut self) -> Result<(), SystemError> {
        self.ask(&Request::Reset, acknowledgement)
    }

    fn input(&mut self, input: &Event) -> Result<(), SystemError> {
        self.ask(&Request::Input(input.clone()), acknowledgement)
    }

    fn observe(&mut self) -> Result<Option<Event>, SystemError> {
        let output = self.ask(&Request::Observe, output)?;
        Ok(Some(output).filter(|output| !output.is_quiescence()))
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            process.finish();
        }
    }
}
