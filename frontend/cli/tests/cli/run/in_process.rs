//! A suite against Rust code, through the library.

use mutact::testing::{self, Event, SystemError, SystemUnderTest};

use crate::support::Sandbox;

const MODEL: &str = r#"digraph turnstile {
  locked -> free   [label="coin / unlock"];
  locked -> locked [label="push / alarm"];
  free   -> free   [label="coin / refund"];
  free   -> locked [label="push / lock"];
}"#;

#[derive(Default)]
struct Turnstile {
    paid: bool,
    output: Option<&'static str>,
}

impl SystemUnderTest for Turnstile {
    fn reset(&mut self) -> Result<(), SystemError> {
        *self = Self::default();
        Ok(())
    }

    fn input(&mut self, input: &Event) -> Result<(), SystemError> {
        self.output = Some(match (&*input.label, self.paid) {
            ("coin", false) => "unlock",
            ("coin", true) => "refund",
            ("push", false) => "alarm",
            ("push", true) => "lock",
            _ => return Err(format!("unknown input {input}").into()),
        });
        self.paid = &*input.label == "coin";
        Ok(())
    }

    fn observe(&mut self) -> Result<Option<Event>, SystemError> {
        Ok(self.output.take().map(|label| Event::new(label, [])))
    }
}

fn runner(model: &str) -> testing::Runner {
    let sandbox = Sandbox::new();
    sandbox.write("turnstile.dot", model);
    sandbox.run("generate turnstile.dot --out suite").exits(0);
    testing::load(sandbox.path("suite")).unwrap()
}

#[test]
fn the_right_turnstile_passes() {
    let report = runner(MODEL).run(&mut Turnstile::default());
    assert!(!report.tests.is_empty());
    report.assert_passed();
}

#[test]
#[should_panic(expected = "got refund, but the model allows only thanks")]
fn another_turnstile_fails() {
    let runner = runner(&MODEL.replace("refund", "thanks"));
    runner.run(&mut Turnstile::default()).assert_passed();
}
