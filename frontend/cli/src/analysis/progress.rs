//! The progress bar, which only a terminal gets to see.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::output::text::plain;

/// A bar over `total` mutants, which vanishes when it is dropped.
pub fn bar(title: &str, total: usize) -> ProgressBar {
    show("{prefix} [{bar:30}] {pos}/{len} {elapsed}", title, total)
}

/// A sign of life during work of unknown length, which vanishes when it is dropped.
pub fn spinner(title: &str) -> ProgressBar {
    show("{prefix} {elapsed}", title, 0)
}

fn show(template: &str, title: &str, total: usize) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template(template)
        .expect("the template is valid")
        .progress_chars("=> ");
    let bar = ProgressBar::new(total as u64)
        .with_style(style)
        .with_prefix(plain(title).into_owned())
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}
