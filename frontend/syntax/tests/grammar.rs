//! What the parser accepts, how things bind, and that printing loses nothing.

mod common;

use common::random::Writer;
use common::{DECLARATIONS, all_shipped, load, model, system, with_body, with_guard};
use mutact_model::ast::{Argument, BodyKind, ExprKind};
use mutact_syntax::{Source, parse, print};

#[test]
fn guards_and_expressions_bind_as_in_clpfd() {
    for (bare, explicit) in [
        (
            r"x #= 1 #\/ y #= 2 #/\ true",
            r"x #= 1 #\/ (y #= 2 #/\ true)",
        ),
        (r"#\ x #= 1 #/\ true", r"(#\ (x #= 1)) #/\ true"),
        (
            r"true #\/ false #\ true #/\ false",
            r"true #\/ (false #\ (true #/\ false))",
        ),
        ("true #=> false #==> true", "true #=> (false #=> true)"),
        ("true #<= false #<== true", "(true #<= false) #<= true"),
        ("true #<==> false #=> true", "true #<=> (false #=> true)"),
        ("x - 1 - y * 2 mod 3 #= 0", "(x - 1) - ((y * 2) mod 3) #= 0"),
        ("-x div 2 #< x // 2", "((-x) div 2) #< x / 2"),
        ("((x + 1) * 2 in -1..0x10)", "((((x) + 1)) * 2) in -1..16"),
        ("x-1#=1_000", "'x' - 1 #= 1000"),
    ] {
        assert_eq!(
            model(&with_guard(bare)),
            model(&with_guard(explicit)),
            "{bare}"
        );
    }
}

#[test]
fn bodies_bind_assignment_sequence_guard_choice_priority() {
    for (bare, explicit) in [
        (
            "x #= 0 => x := 1; y := 2 [] y #= 0 => skip",
            "(x #= 0 => (x := 1; y := 2)) [] (y #= 0 => skip)",
        ),
        (
            "skip; true => skip; x := 1",
            "skip; (true => (skip; x := 1))",
        ),
        (
            "skip [] skip // skip [ ] skip",
            "(skip [] skip) // (skip [] skip)",
        ),
        (
            "(x) // 2 #= 1 => x := y // 2",
            "((x / 2 #= 1) => (x := (y / 2)))",
        ),
    ] {
        assert_eq!(
            model(&with_body(bare)),
            model(&with_body(explicit)),
            "{bare}"
        );
    }
}

#[test]
fn a_minus_sign_belongs_to_the_integer_that_it_touches() {
    let value = |text| match &model(&with_body(text)).actions()[0].body.node {
        BodyKind::Assign { value, .. } => value.node.clone(),
        other => panic!("{other:?}"),
    };
    assert_eq!(value("x := -3"), ExprKind::Literal(-3));
    assert!(matches!(value("x := -(3)"), ExprKind::Negate(_)));
    assert!(matches!(value("x := y -3"), ExprKind::Binary(..)));
}

#[test]
fn calls_resolve_by_arity_and_innermost_binder() {
    let actions = "a::true => skip, a(P, Q)::true => skip";
    let model = model(&system(
        actions,
        "a [] [X:bit, Y:bit]:(a; [X:small]a(X, -4) // a(Y, X))",
    ));
    let mut calls = Vec::new();
    model.process().for_each_call(&mut |action, arguments, _| {
        assert_eq!(action.parameters.len(), arguments.len());
        calls.push(arguments.to_vec());
    });
    let (bound, literal) = (Argument::Bound, Argument::Literal);
    let expected = [
        vec![],
        vec![],
        vec![bound(2), literal(-4)],
        vec![bound(1), bound(0)],
    ];
    assert_eq!(calls, expected);
}

#[test]
fn clauses_come_in_any_order_among_directives() {
    let text = format!(
        ":- use_module(library(clpfd)).\n:- format(\"a. b\", [0'., 1.5]).\n\
         as :- actions ('a'::true => skip), dood (a). /* % */ input([]). {DECLARATIONS}"
    );
    assert_eq!(model(&text), model(&with_body("skip")));
}

#[test]
fn unknown_clauses_and_inputs_without_actions_are_warnings() {
    let text = with_body("skip") + "inputs([a]). input([elsewhere]).";
    let warnings = parse(&Source::new("m.pl", text)).unwrap().warnings;
    let [clause, input] = &warnings[..] else {
        panic!("{warnings:?}");
    };
    assert!(
        clause
            .to_string()
            .starts_with("warning: unknown clause `inputs`")
    );
    assert!(clause.to_string().contains("did you mean `input`?"));
    assert!(input.message().contains("`elsewhere`"));
}

#[test]
fn odd_names_survive_printing() {
    let text = r"type('T''s', Ü) :- Ü in -9223372036854775808..9223372036854775807.
        var([mod, min, in, größe, 'a\\b\n\x1b\', ''], 'T\'s').
        state_def([mod, min, in, größe, 'a\\b\n\x1b\']). init([0, 0, 0, 0, 0]). input(['<b> %']).
        as :- actions('<b> %'(_, _)::(in in 0..1) => mod := mod mod min(min, größe)),
              dood('<b> %'(1, 2)).";
    let original = model(text);
    assert_eq!(original.variables()[4].name.node, "a\\b\n\x1b");
    assert_eq!(model(&print(&original)), original);
}

#[test]
fn printed_models_parse_back() {
    let mut writer = Writer(fastrand::Rng::with_seed(1));
    let random = (0..300).map(|_| Source::new("random.pl", writer.model()));
    for source in all_shipped("pl").into_iter().chain(random) {
        let original = load(&source);
        assert!(model(&print(&original)) == original, "{}", source.text());
    }
}
