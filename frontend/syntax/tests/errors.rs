//! Broken models are refused with the place and the cause.

mod common;

use common::{assert_refused, shipped, system, with_body, with_guard};
use mutact_syntax::{Source, parse};

#[track_caller]
fn refused(text: impl Into<String>, phrases: &[&str]) {
    assert_refused(&Source::new("m.pl", text), phrases);
}

fn edited(old: &str, new: &str) -> String {
    with_body("skip").replacen(old, new, 1)
}

#[test]
fn an_error_shows_the_line_with_the_place_marked() {
    let error = parse(&Source::new("m.pl", with_body("falg := 1"))).unwrap_err();
    let expected = "\
error: unknown variable `falg`
 --> m.pl:5:28
  |
5 | as :- actions(a::(true) => falg := 1), dood(a).
  |                            ^^^^
  |
  = help: did you mean `flag`?";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn misspelt_names_get_suggestions() {
    refused(
        edited("], small)", "], smal)"),
        &["unknown type", "`small`?"],
    );
    refused(
        edited("', flag]", "', flags]"),
        &["unknown variable", "`flag`?"],
    );
    refused(
        edited("init", "int"),
        &["no `init` clause", "line 4", "`init`?"],
    );
    refused(edited("dood", "dodo"), &["`dood`?"]);
    refused(with_body("skpi"), &["`skip`?"]);
    refused(with_guard("ture"), &["`true`?"]);
    refused(with_guard("Flag #= 0"), &["unknown parameter", "`flag`?"]);
    refused(with_body("x := mx(1, 2)"), &["`max`?"]);
    let lock = "'Lock'::true => skip";
    refused(system(lock, "lock"), &["unknown action", "`Lock`?"]);
    refused(system(lock, "Lock"), &["`'Lock'`"]);
    refused(system(lock, "'Lock'") + "input([lok]).", &["`Lock`?"]);
}

#[test]
fn habits_from_other_languages_get_advice() {
    refused(with_guard("(x == 1)"), &["equality is `#=`"]);
    refused(with_guard("(x <= 1)"), &["`#=<`"]);
    refused(with_guard("(x #<= 1)"), &["implication", "`#=<`"]);
    refused(with_guard("(x #= 1 && y #= 1)"), &[r"conjunction is `#/\`"]);
    refused(with_guard("(x #= 1, y #= 1)"), &[r"`#/\`"]);
    refused(with_body("(x = 1)"), &["`:=` to assign"]);
    refused(with_body("(x #= 1)"), &["to assign, write `:=`"]);
    refused(with_body("(x := 1, y := 2)"), &["expected `;`"]);
    refused(with_body("x := 1.5"), &["integers"]);
    refused(with_body("x := true"), &["use 0 and 1"]);
    refused(with_body("x := 1 // y := 2"), &["divides", "parentheses"]);
    refused(system("‘a’::true => skip", "a"), &["curly quote"]);
    refused("digraph g { a -> b }", &["`.dot`"]);
}

#[test]
fn missing_punctuation_is_named() {
    refused(edited("7.", "7"), &["full stop", "m.pl:1:29"]);
    refused(
        edited("type", ":- use_module(a)\ntype"),
        &["full stop", "m.pl:1:17"],
    );
    refused(edited("(a).", "(a)"), &["full stop", "end of the file"]);
    refused(edited("skip)", "skip"), &["`)` before `, dood`"]);
    refused(edited("a::", "'a::"), &["quote is not closed"]);
    refused(edited("var", "/* var"), &["no closing `*/`"]);
    refused(
        system("a::true => skip b::true => skip", "a"),
        &["`,` before the next action"],
    );
    refused(system("a::(x := 1)", "a"), &["guard of its own"]);
    refused(with_body("(x := 1; )"), &["expected an assignment"]);
    refused("% nothing", &["no `state_def` clause"]);
    refused(" \n", &["m.pl", "empty"]);
}

#[test]
fn inconsistent_models_are_refused() {
    refused(edited("-3..7", "7..-3"), &["empty"]);
    refused(
        edited("-3..7", "0..9223372036854775808"),
        &["64 signed bits"],
    );
    refused(edited("[0, 7,", "[0, 8,"), &["`y`", "-3..7"]);
    refused(edited("[0, 7,", "[0,"), &["3 values", "4 variables"]);
    refused(
        edited("[flag]", "[flag, x]"),
        &["`x` appears twice", "line 3"],
    );
    refused(with_body("skip") + "init([]).", &["`init` appears twice"]);
    refused(
        with_body("w := 1") + "var([w], bit).",
        &["missing from `state_def`"],
    );
    refused(
        system("a::true => skip, a::true => skip", "a"),
        &["`a` appears twice"],
    );
    refused(
        system("a(P, P)::true => skip", "a(1, 1)"),
        &["`P` appears twice"],
    );
    refused(
        system("a(P)::true => P := 1", "a(1)"),
        &["only state variables"],
    );
    refused(system("a(P)::true => skip", "a"), &["takes 1 argument"]);
    refused(
        system("a(P)::true => skip", "[X:bit]:a(X); a(X)"),
        &["covers the one call"],
    );
    refused(
        system("quiescence::true => skip", "quiescence"),
        &["reserved"],
    );
}

#[test]
fn damage_anywhere_gives_a_model_or_a_located_error() {
    let mut random = fastrand::Rng::with_seed(2);
    let debris: Vec<char> = "()[]{}<>'\"\\/*%#=:;,.-+|& \n\r\0é’\u{301}0aZ"
        .chars()
        .collect();
    for source in [shipped("kiln.pl"), shipped("door_lock.dot")] {
        for _ in 0..1500 {
            let mut text: Vec<char> = source.text().chars().collect();
            for _ in 0..random.u8(1..4) {
                let start = random.usize(1..=text.len());
                let end = (start + random.choice([0, 1, 1, 5, 9999]).unwrap()).min(text.len());
                text.splice(start..end, random.choice(&debris).copied());
            }
            if let Err(error) = parse(&Source::new(source.name(), String::from_iter(text))) {
                let (line, column) = error.position().unwrap();
                assert!(
                    error.to_string().contains(&format!(":{line}:{column}\n")),
                    "{error}"
                );
            }
        }
    }
}
