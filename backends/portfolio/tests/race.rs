//! The contract of every backend, with members that win, lose, stall and fail.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use mutact_cadical::Cadical;
use mutact_conformance::{contract, suite};
use mutact_ir::{Answer, Backend, BackendError, BackendFactory, Deadline, Term, Terms};
use mutact_portfolio::Portfolio;
use mutact_varisat::Varisat;

fn pair(first: impl BackendFactory + 'static, second: impl BackendFactory + 'static) -> Portfolio {
    Portfolio::new(vec![Arc::new(first), Arc::new(second)])
}

suite!(head_start, pair(Cadical, Varisat));
suite!(
    level_start,
    pair(Varisat, Cadical).with_head_start(Duration::ZERO)
);
suite!(only_the_rival, pair(Poor::Refuses, Cadical));

#[derive(Clone)]
enum Poor {
    Missing,
    Refuses,
    Panics,
    GivesUp,
    /// Works until it is stopped, and counts how often that was.
    Stalls(Arc<AtomicUsize>),
}

impl BackendFactory for Poor {
    fn name(&self) -> &'static str {
        "poor"
    }

    fn version(&self) -> Result<String, BackendError> {
        self.create().map(|_| "1".to_owned())
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        match self {
            Self::Missing => Err(BackendError::NotInstalled("missing".to_owned())),
            _ => Ok(Box::new(self.clone())),
        }
    }
}

impl Backend for Poor {
    fn assert(&mut self, _: &Terms, _: Term) -> Result<(), BackendError> {
        Ok(())
    }

    fn check(
        &mut self,
        _: &Terms,
        _: &[Term],
        deadline: &Deadline,
    ) -> Result<Answer, BackendError> {
        match self {
            Self::Missing | Self::Refuses => {
                *self = Self::Panics;
                Err(BackendError::Unsupported("refused".to_owned()))
            }
            Self::Panics => panic!("a broken member"),
            Self::GivesUp => Ok(Answer::Unknown("gave up".to_owned())),
            Self::Stalls(stops) => {
                while !deadline.expired() {
                    std::thread::sleep(Duration::from_millis(1));
                }
                stops.fetch_add(1, Ordering::Relaxed);
                Ok(Answer::out_of_time())
            }
        }
    }

    fn values(&mut self, _: &Terms, _: &[Term]) -> Result<Vec<i128>, BackendError> {
        panic!("values from a member that found none")
    }
}

fn ask(portfolio: &Portfolio) -> Result<Answer, BackendError> {
    portfolio
        .create()?
        .check(&Terms::new(), &[], &Deadline::never())
}

#[test]
fn one_sound_member_is_enough() {
    for poor in [
        Poor::Missing,
        Poor::Refuses,
        Poor::GivesUp,
        Poor::Stalls(Arc::default()),
    ] {
        contract::assertions_accumulate(&pair(poor.clone(), Cadical));
        contract::failed_assumptions(&pair(Cadical, poor).with_head_start(Duration::ZERO));
    }
    contract::constants(&pair(Cadical, Poor::Panics).with_head_start(Duration::ZERO));
}

#[test]
fn the_loser_is_stopped() {
    let stops = Arc::new(AtomicUsize::new(0));
    let portfolio = pair(Cadical, Poor::Stalls(Arc::clone(&stops)));
    assert_eq!(
        ask(&portfolio.with_head_start(Duration::ZERO)),
        Ok(Answer::Sat)
    );
    assert_eq!(stops.load(Ordering::Relaxed), 1);
}

#[test]
fn without_an_answer_unknown_comes_before_an_error() {
    let gave_up = Ok(Answer::Unknown("gave up".to_owned()));
    assert_eq!(ask(&pair(Poor::Refuses, Poor::GivesUp)), gave_up);
    assert_eq!(ask(&pair(Poor::GivesUp, Poor::Panics)), gave_up);
    let refused = Err(BackendError::Unsupported("refused".to_owned()));
    assert_eq!(ask(&pair(Poor::Refuses, Poor::Missing)), refused);
}

#[test]
fn it_is_installed_if_any_member_is() {
    assert_eq!(
        pair(Poor::Missing, Varisat).version().unwrap(),
        "varisat 0.2.2"
    );
    for portfolio in [
        pair(Poor::Missing, Poor::Missing),
        Portfolio::new(Vec::new()),
    ] {
        assert!(matches!(
            portfolio.version(),
            Err(BackendError::NotInstalled(_))
        ));
        assert!(matches!(
            ask(&portfolio),
            Err(BackendError::NotInstalled(_))
        ));
    }
}
