//! Whatever users call their files, states and events, it stays text.

use crate::samples::{column, names_in};
use crate::support::{Ran, Sandbox};

const FILE: &str = "=1+<b>\"x\",&.dot";
const MACHINE: &str = "digraph {
    \"../up\" -> \"<script>\" [label=\"=cmd|' ;rm / </td>\u{1b}[2J\"];
    \"<script>\" -> \"../up\" [label=\"-..\\\\ü / %s*/'\"];
}";

fn run(sandbox: &Sandbox, command: &str, options: &str) -> Ran {
    sandbox.write(FILE, MACHINE);
    Ran::of(
        sandbox
            .command()
            .args([command, FILE])
            .args(options.split_whitespace()),
    )
    .exits(0)
}

#[test]
fn mutants_get_plain_file_names_inside_their_folder() {
    let sandbox = Sandbox::new();
    let ids = column(
        &run(&sandbox, "mutate", "--out m --format json").json()["mutants"],
        "id",
    );
    let names = names_in(&sandbox, "m");
    assert_eq!((names.len(), ids.len()), (4, 4));
    for name in names {
        let stem = name.strip_suffix(".dot").unwrap();
        assert!(
            stem.bytes()
                .all(|it| it.is_ascii_alphanumeric() || b"_-".contains(&it)),
            "{name}"
        );
        assert!(!stem.starts_with('-'), "{name}");
    }
    assert_eq!(names_in(&sandbox, "."), [FILE, "m"]);
}

#[test]
fn nothing_steers_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, MACHINE);
    for command in ["mutate", "analyze", "import"] {
        // With colour on, nothing strips escapes from the output as a whole.
        let mut mutact = sandbox.command();
        mutact.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
        let printed = Ran::of(mutact.args([command, FILE]))
            .exits(0)
            .prints("[2J")
            .stdout;
        assert!(!printed.contains("\x1b[2J"), "{command}");
    }
}

#[test]
fn an_imported_machine_keeps_its_labels() {
    let sandbox = Sandbox::new();
    run(&sandbox, "import", "--out imported.pl");
    run(&sandbox, "check", "imported.pl");
}

#[test]
fn a_comparison_has_no_formula_and_no_markup_of_theirs() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        "compare",
        "--backends cadical --csv table.csv --html page.html",
    );
    let mut csv = csv::Reader::from_path(sandbox.path("table.csv")).unwrap();
    assert_eq!(
        csv.records().next().unwrap().unwrap()[0],
        format!("'{FILE}")
    );
    let page = sandbox.read("page.html");
    assert!(page.contains("=1+&lt;b&gt;&quot;x&quot;,&amp;.dot"));
    assert!(!page.contains("<b>") && !page.contains("<script>"));
}
