//! ioco: after some trace of the original, may the mutant show an output that the original may not?
//!
//! Small models are enumerated ([`Space`], [`Explorer`]), which test generation builds on too. For
//! the others the question becomes reachability in a product of the two models.

mod divergence;
mod explorer;
mod merging;
mod moves;
mod pairing;
mod product;
mod reproducible;
mod space;
mod symbolic;
mod variant;
mod walk;

use mutact_model::rules::Rules;

use self::explorer::Extent;
pub use self::explorer::{Explorer, Situation};
pub use self::reproducible::reproducible_trace;
pub use self::space::{Belief, EventId, Node, Purpose, Reaction, Space};
pub(crate) use self::symbolic::{copies_needed, exact_product};
pub use self::variant::Variant;
use crate::analysis::Analysis;
use crate::{Cause, Engine, Method, in_parallel};

pub(crate) fn decide(analysis: &Analysis) {
    let options = analysis.options;
    let rules = Rules::of(analysis.original);
    match options.engine {
        Engine::Explicit => enumerate(analysis, &rules, Extent::Utmost),
        Engine::Auto => enumerate(analysis, &rules, Extent::Small),
        _ => {}
    }
    let mut leads = divergence::Leads::default();
    // What is known of the original pays off only over several mutants.
    if matches!(options.engine, Engine::Auto | Engine::Ic3) && analysis.open().len() > 1 {
        let is_deterministic = divergence::is_deterministic(analysis);
        // Sets of states are far cheaper to enumerate than to put into terms.
        if options.engine == Engine::Auto && !is_deterministic {
            enumerate(analysis, &rules, Extent::Medium);
        }
        leads = divergence::leads(analysis, &rules, is_deterministic);
    }
    let open = analysis.open();
    let jobs_each = (options.jobs / open.len().max(1)).max(1);
    let prepare = || Explorer::new(Space::new(analysis.original, &rules, Purpose::Testing));
    in_parallel(options.jobs, &open, prepare, |scout, &index| {
        symbolic::decide(analysis, &rules, scout, index, leads.get(&index), jobs_each);
    });
}

/// The `explicit` engine, or for `auto` as much of it as is quickly done.
fn enumerate(analysis: &Analysis, rules: &Rules, extent: Extent) {
    let options = analysis.options;
    let is_last_resort = extent == Extent::Utmost;
    let prepare = || {
        let mut explorer = Explorer::new(Space::new(analysis.original, rules, Purpose::Deciding));
        let budget = explorer.allow(extent, options.jobs);
        explorer.space.set_deadline(options.deadline());
        // An original that is too large leaves room only for faults near the start.
        let budget = if explorer.explore_lockstep(budget) || is_last_resort {
            budget
        } else {
            budget / 64
        };
        (explorer, budget)
    };
    in_parallel(
        options.jobs,
        &analysis.open(),
        prepare,
        |(explorer, budget), &index| {
            explorer.space.set_deadline(options.deadline());
            let variant = analysis.finding(index, || {
                analysis
                    .mutant(index)
                    .map(|mutant| explorer.space.variant(&mutant))
            });
            let verdict = variant.and_then(|mut variant| {
                analysis.reaching(index, || {
                    explorer.decide(&mut variant, options.depth_limit(), *budget)
                })
            });
            if is_last_resort
                || !verdict
                    .as_ref()
                    .is_err_and(|undecided| undecided.cause == Cause::TooLarge)
            {
                analysis.settle(index, verdict, Method::Enumeration);
            }
        },
    );
}
