//! The results of `run` in the XML that CI servers read.

use mutact_testing::{Ending, Report, TestResult, printable};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use crate::exit::Failure;

/// The results for the model called `model`. An inconclusive test counts as skipped.
pub fn document(model: &str, report: &Report) -> Result<String, Failure> {
    let model = printable(model);
    let time = report.tests.iter().map(|test| test.duration).sum();
    let mut suite = TestSuite::new(&model);
    suite.set_time(time);
    suite.add_test_cases(report.tests.iter().map(|test| case(&model, test)));
    let mut document = quick_junit::Report::new("mutact");
    document.set_time(time).add_test_suite(suite);
    document.to_string().map_err(Failure::broken)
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
