//! The results of `run` in the XML that CI servers read.

use mutact_testing::{Ending, Report, Suite, TestResult, printable};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use crate::exit::Failure;

/// The results of `suite`. A test that is inconclusive, or was not run, counts as skipped.
pub fn document(suite: &Suite, report: &Report) -> Result<String, Failure> {
    let model = printable(&suite.model.name);
    let left_out = suite.tests.iter().skip(report.tests.len());
    let time = report.tests.iter().map(|test| test.duration).sum();
    let mut suite = TestSuite::new(&model);
    suite.set_time(time);
    suite.add_test_cases(report.tests.iter().map(|test| case(&model, test)));
    suite.add_test_cases(left_out.map(|test| not_run(&model, &test.name)));
    let mut document = quick_junit::Report::new("mutact");
    document.set_time(time).add_test_suite(suite);
    document.to_string().map_err(Failure::broken)
}

fn not_run(model: &str, name: &str) -> TestCase {
    let mut status = TestCaseStatus::skipped();
    status.set_message("not run");
    let mut case = TestCase::new(printable(name), status);
    case.set_classname(model);
    case
}

fn case(model: &str, test: &TestResult) -> TestCase {
    let mut status = match test.ending {
        Ending::Pass => TestCaseStatus::success(),
        Ending::Fail(_) => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Ending::Inconclusive(_) => TestCaseStatus::skipped(),
        Ending::Broken(_) => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let account = test.to_string();
    status.set_message(account.lines().next().unwrap_or_default());
    status.set_description(&account);
    let mut case = TestCase::new(printable(&test.name), status);
    case.set_classname(model).set_time(test.duration);
    case
}
