//! Backends by name.

use mutact_ir::BackendError;
use mutact_registry::{Registry, SelectError, Settings};
use mutact_smtlib::{Encoding, SmtLib, Solver, Z3};

fn refusal(name: &str, settings: &Settings) -> SelectError {
    Registry::builtin().select(name, settings).err().unwrap()
}

#[test]
fn every_name_selects_the_backend_of_that_name() {
    let registry = Registry::builtin();
    assert_eq!(
        registry.names().join(" "),
        "cadical varisat z3 cvc5 yices z3-bv cvc5-bv yices-bv pumpkin smtlib portfolio"
    );
    for name in registry.names() {
        let factory = registry.select(&name, &Settings::default()).unwrap();
        assert_eq!(factory.name(), name);
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion_and_any_other_the_list() {
    let message = |name| refusal(name, &Settings::default()).to_string();
    assert_eq!(
        message("cadicle"),
        "there is no backend `cadicle`; did you mean `cadical`?"
    );
    assert!(message("Z3_BV").ends_with("`z3-bv`?"));
    assert!(message("minion").contains("choose from cadical, varisat"));
    assert!(message("").contains("choose from"));
}

#[test]
fn an_added_backend_is_listed_once_and_can_join_a_portfolio() {
    let absent = |name| {
        let program = "mutact-no-such-solver";
        SmtLib::new(
            Solver {
                name,
                program,
                ..Z3
            },
            Encoding::Integers,
        )
    };
    let mut registry = Registry::builtin();
    registry
        .register(absent("mine"))
        .register(absent("mine"))
        .register(absent("varisat"));
    assert_eq!(
        registry.names()[Registry::builtin().names().len()..],
        ["mine"]
    );

    let mut settings = Settings::default();
    settings.portfolio = ["mine", "varisat", "pumpkin"].map(str::to_owned).to_vec();
    let portfolio = registry.select("portfolio", &settings).unwrap();
    assert_eq!(portfolio.version().unwrap(), "pumpkin 0.5.0");
}

#[test]
fn a_portfolio_of_unknown_members_or_of_itself_is_refused() {
    let mut settings = Settings::default();
    settings.portfolio = vec!["z4".to_owned()];
    assert!(matches!(
        refusal("portfolio", &settings),
        SelectError::Unknown { .. }
    ));
    settings.portfolio = vec!["portfolio".to_owned()];
    assert!(matches!(
        refusal("portfolio", &settings),
        SelectError::Settings(_)
    ));
}

#[test]
fn smtlib_without_a_command_says_what_is_missing() {
    let factory = Registry::builtin()
        .select("smtlib", &Settings::default())
        .unwrap();
    let version = factory.version();
    assert!(
        matches!(version, Err(BackendError::NotInstalled(why)) if why.contains("--solver-command"))
    );
}

mutact_conformance::suite!(
    default_portfolio,
    Registry::builtin()
        .select("portfolio", &Settings::default())
        .unwrap()
);
