//! Pictures of a model's reachable states: what is in them, and their forms as DOT and SVG.

pub mod dot;
pub mod svg;

mod explore;
mod labels;
mod layout;
mod lines;

use crate::input::Loaded;
use crate::output::text::{count, plain};

use explore::Reached;

/// A graph, with all its texts as lines that hold no control characters.
pub struct Picture {
    /// The model's name and the size of the graph.
    pub caption: Vec<String>,
    /// What is left out, if anything.
    pub notices: Vec<String>,
    /// In the order of their distance from the first, which is the initial state.
    pub nodes: Vec<Node>,
    /// At most one for each two nodes and direction.
    pub arrows: Vec<Arrow>,
}

pub struct Node {
    pub lines: Vec<String>,
    /// Whether it has steps that are not drawn.
    pub is_cut: bool,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
}

/// How many arrows a picture may have, and how many layers they may span together.
#[derive(Clone, Copy)]
pub struct Room {
    pub arrows: usize,
    pub length: usize,
}

impl Picture {
    /// The states nearest to the initial one: at most `limit`, and no more than fit into `room`.
    pub fn of(loaded: &Loaded, limit: usize, room: Option<Room>) -> Self {
        let model = &loaded.model;
        let mut reached = explore::reach(model, limit);
        let bound = if room.is_none_or(|room| reached.fit_into(room)) {
            format!("The limit is --max-states {limit}.")
        } else {
            "SVG holds no more arrows; DOT holds any number.".to_owned()
        };
        let node = |(index, state): (usize, &Vec<i64>)| Node {
            lines: labels::of_state(model, state),
            is_cut: reached.cut.contains(&index),
        };
        let arrow = |(&(from, to), steps): (&(usize, usize), &Vec<_>)| Arrow {
            from,
            to,
            lines: labels::of_steps(model, steps.clone()),
        };
        let (name, states) = (plain(loaded.source.name()), reached.states.len());
        let mut caption = vec![match reached.cut.len() {
            0 => format!("{name}: {}", count(states, "reachable state")),
            _ => format!("{name}: {} near the initial one", count(states, "state")),
        }];
        if labels::shows_only_changes(model) {
            caption.push("A state lists the variables that differ from the initial state.".into());
        }
        Self {
            caption,
            notices: notices(&reached, &bound),
            nodes: reached.states.iter().enumerate().map(node).collect(),
            arrows: reached.steps.iter().map(arrow).collect(),
        }
    }
}

fn notices(reached: &Reached, bound: &str) -> Vec<String> {
    let mut notices = Vec::new();
    if !reached.cut.is_empty() {
        notices.push(format!(
            "This graph is cut: dashed states have further steps. {bound}"
        ));
    }
    if reached.is_sampled {
        notices.push(
            "Where arguments lead to too many states, a few values stand for the rest.".into(),
        );
    }
    notices
}
