//! A member in a thread of its own, since a backend cannot move between threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use mutact_ir::{Answer, Backend, BackendError, BackendFactory, Deadline, Term, Terms};

/// A backend, or the error that put an end to it.
pub(crate) type Member = Result<Box<dyn Backend>, BackendError>;

type Job = Box<dyn FnOnce(&mut Member) + Send>;

/// Does `work` on a member that has not failed. After an error, it is never used again.
pub(crate) fn attempt<T>(
    member: &mut Member,
    work: impl FnOnce(&mut dyn Backend) -> Result<T, BackendError>,
) -> Result<T, BackendError> {
    let backend = member.as_mut().map_err(|error| error.clone())?;
    work(backend.as_mut()).inspect_err(|error| *member = Err(error.clone()))
}

/// One query, as all the rivals see it.
pub(crate) struct Heat {
    pub terms: Arc<Terms>,
    pub assumptions: Vec<Term>,
    pub over: Flag,
}

/// A signal to stop.
#[derive(Clone, Default)]
pub(crate) struct Flag(Arc<AtomicBool>);

impl Flag {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Raises the flag at the end of the caller's scope, however that is left.
    pub fn raise_on_drop(&self) -> impl Drop + use<> {
        struct Guard(Flag);
        impl Drop for Guard {
            fn drop(&mut self) {
                self.0.raise();
            }
        }
        Guard(self.clone())
    }

    /// `deadline`, or the moment that the flag is raised.
    pub fn or(&self, deadline: Deadline) -> Deadline {
        let flag = self.clone();
        deadline.or_when(move || flag.0.load(Ordering::Relaxed))
    }
}

pub(crate) struct Rival {
    name: String,
    /// How many of the assertions it has been sent.
    asserted: usize,
    thread: Option<(Sender<Job>, JoinHandle<()>)>,
}

impl Rival {
    pub fn start(factory: Arc<dyn BackendFactory>) -> Self {
        let (name, (jobs, queue)) = (factory.name().to_owned(), mpsc::channel::<Job>());
        let thread = thread::Builder::new().name(name.clone()).spawn(move || {
            let mut member = factory.create();
            for job in queue {
                job(&mut member);
            }
        });
        Self {
            name,
            asserted: 0,
            thread: thread.ok().map(|thread| (jobs, thread)),
        }
    }

    /// Sets the rival to work on `heat`, which it ends if it finds the answer.
    pub fn enter(&mut self, heat: &Arc<Heat>, assertions: &[Term]) -> Pending<Answer> {
        let (heat, new) = (Arc::clone(heat), assertions[self.asserted..].to_vec());
        self.asserted = assertions.len();
        self.run(move |backend| {
            for assertion in new {
                backend.assert(&heat.terms, assertion)?;
            }
            let deadline = heat.over.or(Deadline::never());
            let answer = backend.check(&heat.terms, &heat.assumptions, &deadline)?;
            if !matches!(answer, Answer::Unknown(_)) {
                heat.over.raise();
            }
            Ok(answer)
        })
    }

    /// Queues `work`, behind any that has been told to stop but has not yet.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut dyn Backend) -> Result<T, BackendError> + Send + 'static,
    ) -> Pending<T> {
        let (sender, result) = mpsc::channel();
        let job: Job = Box::new(move |member| {
            // Nobody listens to a rival that has lost.
            let _ = sender.send(attempt(member, work));
        });
        if let Some((jobs, _)) = &self.thread {
            // If the thread has ended, the job is dropped and the receiver notices.
            let _ = jobs.send(job);
        }
        Pending {
            name: self.name.clone(),
            result,
        }
    }
}

impl Drop for Rival {
    /// Waits for the thread, so that a rival's solver process is gone when the portfolio is.
    fn drop(&mut self) {
        if let Some((jobs, thread)) = self.thread.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}

/// The result of a rival's work, once it is there.
pub(crate) struct Pending<T> {
    name: String,
    result: Receiver<Result<T, BackendError>>,
}

impl<T> Pending<T> {
    /// The result, if it comes within `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Result<T, BackendError>> {
        match self.result.recv_timeout(patience) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(self.crash())),
        }
    }

    pub fn finish(self) -> Result<T, BackendError> {
        self.result.recv().unwrap_or_else(|_| Err(self.crash()))
    }

    fn crash(&self) -> BackendError {
        BackendError::Failed(format!("{} crashed", self.name))
    }
}
