//! A walk in which the user chooses each event.

use std::fmt::Write;
use std::io::{self, BufRead, IsTerminal};

use mutact_model::EventRange;
use mutact_model::interpreter::{Position, Role};
use mutact_testing::Stepper;

use super::{too_hard, tour, typed};
use crate::exit::Failure;
use crate::output::console;
use crate::output::text::{FAINT, join, paint, plain};

const HELP: &str = "\
Type a number from the menu, or an event such as pay(50). For a range, put values after the number.
Or type u (undo), s (state), h (help) or q (quit).
";

/// The most inputs in the menu, and the most outputs. Others can still be typed.
const LONGEST_MENU: usize = 40;

struct Session<'a> {
    stepper: &'a Stepper,
    /// Everywhere that the model may be after the events so far.
    here: Vec<Position>,
    earlier: Vec<Vec<Position>>,
    menu: Vec<EventRange>,
}

/// Reads choices from standard input until it ends, or the user quits.
pub fn converse(stepper: &Stepper) -> Result<(), Failure> {
    let mut session = Session {
        stepper,
        here: vec![stepper.start()],
        earlier: Vec::new(),
        menu: Vec::new(),
    };
    console::print(paint(FAINT, HELP))?;
    session.arrive(&tour::beginning(stepper.model(), &session.here))?;
    let mut lines = io::stdin().lock().split(b'\n');
    loop {
        console::print("> ")?;
        let Some(line) = lines.next() else {
            return console::print("\n");
        };
        let line =
            line.map_err(|it| Failure::input(format!("cannot read standard input: {it}")))?;
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_start_matches('\u{feff}').trim();
        if !io::stdin().is_terminal() {
            console::print(format!("{}\n", plain(line)))?;
        }
        match line {
            _ if session.menu.iter().any(|it| *it.label == *line) => session.take(line),
            "" => Ok(()),
            "u" | "undo" => session.undo(),
            "s" | "state" => session.arrive(&session.state()),
            "h" | "help" | "?" => console::print(HELP),
            "q" | "quit" | "exit" => return Ok(()),
            _ => session.take(line),
        }?;
    }
}

impl Session<'_> {
    fn take(&mut self, text: &str) -> Result<(), Failure> {
        let event = match typed::event(text, &self.menu) {
            Ok(event) => event,
            Err(problem) => return console::print(format!("{}\n", plain(&problem))),
        };
        let there = self.stepper.after(&self.here, &event, Role::Specification);
        let problem = match there {
            Ok(there) if !there.is_empty() => {
                let line = tour::line(self.stepper.model(), &event, &self.here, &there);
                self.earlier.push(std::mem::replace(&mut self.here, there));
                return self.arrive(&line);
            }
            Ok(_) => {
                let is_alike = |it: &&EventRange| it.label.eq_ignore_ascii_case(&event.label);
                match join(self.menu.iter().filter(is_alike), " or ") {
                    alike if alike.is_empty() => format!("`{event}` is not enabled here"),
                    alike => format!("`{event}` is not enabled here, but {alike} is"),
                }
            }
            Err(cause) => format!("cannot follow `{event}`: {cause}"),
        };
        console::print(format!("{}\n", plain(&problem)))
    }

    fn undo(&mut self) -> Result<(), Failure> {
        let Some(earlier) = self.earlier.pop() else {
            return console::print("there is nothing to undo\n");
        };
        self.here = earlier;
        self.arrive(&self.state())
    }

    fn state(&self) -> String {
        format!("state {}\n", tour::state(self.stepper.model(), &self.here))
    }

    /// Prints `heading`, and the menu for the present positions.
    fn arrive(&mut self, heading: &str) -> Result<(), Failure> {
        let mut text = heading.to_owned();
        self.menu.clear();
        for offers in [Stepper::inputs, Stepper::outputs] {
            let mut offers = offers(self.stepper, &self.here).map_err(too_hard)?;
            offers.truncate(LONGEST_MENU);
            for entry in offers.ranges {
                let number = self.menu.len() + 1;
                let direction = tour::direction(self.stepper.model(), &entry.label);
                let shown = entry.to_string();
                let _ = writeln!(text, "{number:4}  {direction:3}  {}", plain(&shown));
                self.menu.push(entry);
            }
            if !offers.is_complete {
                text += "      ...  and others, which you can type\n";
            }
        }
        console::print(text)
    }
}
