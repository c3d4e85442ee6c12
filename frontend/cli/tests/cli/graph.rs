//! `mutact graph`.

use crate::support::{Sandbox, installed};

const DIAL: &str = "\
type(wide, X) :- X in 0..1000000. type(bit, X) :- X in 0..1.
var([on], bit). state_def([on]). init([0]). input([turn]).
as :- actions(turn(N)::(on #= 0) => (N #> 9 => on := 1 [] N #=< 9 => skip), ring::(on #= 1) => (on := 0)),
  dood([N:wide]:turn(N) [] ring).
";

#[test]
fn arguments_are_folded_into_ranges() {
    let sandbox = Sandbox::new();
    sandbox.write("dial.pl", DIAL);
    let ran = (sandbox.run("graph dial.pl").exits(0))
        .prints("dial.pl: 2 reachable states")
        .prints(r#"s1 [label="on=1"]"#)
        .prints(r#"s0 -> s0 [label="?turn(0..9)"]"#)
        .prints(r#"s0 -> s1 [label="?turn(10..1000000)"]"#)
        .prints(r#"s1 -> s0 [label="!ring"]"#);
    assert_eq!(ran.stderr, "");
}

#[test]
fn a_mealy_machine_keeps_its_states_and_edges() {
    let ran = Sandbox::with_models(&["door_lock.dot"]).run("graph door_lock.dot");
    (ran.exits(0).prints("5 reachable states"))
        .prints(r#"s0 [label="locked"]"#)
        .prints(r#"s0 -> s0 [label="push | timeout / nothing"]"#);
}

#[test]
fn a_cut_graph_says_so_in_the_picture_and_on_the_terminal() {
    for model in ["ring_32.pl", "ledger.pl"] {
        let sandbox = Sandbox::with_models(&[model]);
        let ran = sandbox.run(&format!("graph {model} --max-states 7 --out states.svg"));
        ran.exits(0).complains("This graph is cut");
        let svg = sandbox.read("states.svg");
        assert!(svg.contains("This graph is cut"), "{svg}");
        assert_eq!(svg.matches(r#"<g class="state"#).count(), 7);
    }
}

#[test]
fn svg_leaves_out_states_rather_than_drown_in_arrows() {
    let sandbox = Sandbox::new();
    let jump = "type(t, X) :- X in 0..29. var([at], t). state_def([at]). init([0]).
                as :- actions(jump(N)::true => (at := N)), dood([N:t]:jump(N)).";
    sandbox.write("jump.pl", jump);
    sandbox
        .run("graph jump.pl")
        .exits(0)
        .prints("30 reachable states");
    let svg = sandbox
        .run("graph jump.pl --to svg")
        .exits(0)
        .complains("SVG holds no more arrows")
        .stdout;
    assert_eq!(svg.matches(r#"<g class="arrow"#).count(), 20 * 19);
    assert_eq!(svg.matches(r#"cut"><rect"#).count(), 20);
}

#[test]
fn a_model_without_steps_is_one_box() {
    let sandbox = Sandbox::new();
    sandbox.write("dial.pl", DIAL.replace("(on #= 0)", "false"));
    sandbox
        .run("graph dial.pl --to svg")
        .exits(0)
        .prints("1 reachable state<")
        .prints(">on=0<");
}

#[test]
fn labels_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("dial.pl", DIAL.replace("ring", r#"'<b>"&lt;\\N"];'"#));
    let escaped = r"!&lt;b&gt;&quot;&amp;lt;\N&quot;];";
    sandbox
        .run("graph dial.pl --to svg")
        .exits(0)
        .prints(escaped);
    if installed("dot") {
        sandbox
            .shell("mutact graph dial.pl | dot -Tsvg")
            .exits(0)
            .prints(escaped);
    }
}

#[test]
fn a_wrong_file_name_is_refused() {
    let sandbox = Sandbox::with_models(&["door_lock.dot"]);
    let model = sandbox.read("door_lock.dot");
    sandbox
        .run("graph door_lock.dot --out door.png")
        .exits(2)
        .complains("cannot draw a .png file");
    sandbox
        .run("graph door_lock.dot --out ./door_lock.dot")
        .exits(2)
        .complains("it is an input");
    assert_eq!(sandbox.read("door_lock.dot"), model);
}
