//! The threads that run items, each with an engine of its own. They last from call to call.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use rhai::{Dynamic, Engine, Module, NativeCallContext, Position};

use super::packed::{Packed, Packer, Unpacker};
use super::program::{Compiled, Program, modules_in};
use super::task::{Runner, Stop, Task};
use crate::script::call::describe;
use crate::script::failure::Outcome;
use crate::script::limits::STACK_BYTES;
use crate::script::memory::MemoryLimit;
use crate::script::progress::Progress;
use crate::script::session::Session;
use crate::script::transcript::{self, Message};
use crate::{Error, Monitor};

pub(in crate::script) type BuildEngine = fn(&Rc<Session>) -> Engine;

pub(super) struct Job {
    pub(super) task: Arc<Task>,
    pub(super) program: Program,
    pub(super) memory_limit: Option<MemoryLimit>,
    pub(super) coloured: bool,
    /// The first item that no worker has taken.
    pub(super) next: AtomicUsize,
}

impl Job {
    pub(super) fn close(&self) {
        self.next.fetch_max(self.task.items.len(), Ordering::Relaxed);
    }
}

pub(super) struct Report {
    pub(super) index: usize,
    pub(super) result: Result<Packed, Stop>,
    pub(super) messages: Vec<Message>,
}

type Order = (Arc<Job>, Sender<Report>);

pub(super) struct Worker {
    orders: Sender<Order>,
    pub(super) monitor: Monitor,
}

/// One for each thread of the pool, as far as `ulimit -v` leaves room.
pub(super) fn most_workers() -> usize {
    #[cfg(unix)]
    if let Some(bytes) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        // Its stack, the allocator's arenas for it and for a thread of the pool, and its share of work.
        const BYTES_EACH: u64 = 6 * STACK_BYTES as u64;
        return rayon::current_num_threads().min((bytes / BYTES_EACH) as usize);
    }
    rayon::current_num_threads()
}

impl Worker {
    /// The thread ends when this is dropped.
    pub(super) fn spawn(build: BuildEngine) -> std::io::Result<Self> {
        let ((orders, received), monitor) = (channel(), Monitor::default());
        let own_monitor = monitor.clone();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn(move || serve(build, own_monitor, &received))?;
        Ok(Self { orders, monitor })
    }

    /// The worker drops `reports` when it has no more to give.
    pub(super) fn start(&self, job: &Arc<Job>, reports: &Sender<Report>) {
        self.monitor.reset();
        // If the thread has died, the others take its share.
        let _ = self.orders.send((Arc::clone(job), reports.clone()));
    }
}

/// An item's value, ready to be handed back.
pub(super) fn pack_result(
    value: &Dynamic,
    session: &Session,
    modules: &[Rc<Module>],
) -> Outcome<Packed> {
    let mut packer = Packer::new(session, modules);
    let packed = packer.pack(value)?;
    match packer.left_behind.first() {
        Some(value) => Err(Error::new(format!(
            "the result holds {}, which cannot be handed back",
            describe(value)
        ))
        .with_hint("to_array(...) gives its items")
        .into()),
        None => Ok(packed),
    }
}

fn serve(build: BuildEngine, monitor: Monitor, orders: &Receiver<Order>) {
    // The other cores have items of their own, so a command's parallel work stays on this thread.
    let _pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
    let session = Rc::new(Session { monitor, ..Session::new(Progress::default()) });
    let (mut engine, mut compiled) = (build(&session), Compiled::new());
    for (job, reports) in orders {
        session.memory.limit.set(job.memory_limit);
        session.memory.start_count();
        session.output.coloured.set(job.coloured);
        session.warned.take();
        // What a worker cannot set up is left to the caller.
        let Ok(global) = job.program.install(&mut engine, &session, &mut compiled) else {
            continue;
        };
        let context = NativeCallContext::new_with_all_fields(
            &engine,
            "parallel_map",
            None,
            &global,
            Position::NONE,
        );
        let modules = modules_in(&global);
        let mut runner = Runner::new(
            &job.task,
            &session,
            &context,
            Unpacker { modules: &modules, left_behind: &[] },
        );
        let indices = std::iter::repeat_with(|| job.next.fetch_add(1, Ordering::Relaxed));
        for index in indices.take_while(|&index| index < job.task.items.len()) {
            session.exit_status.set(None);
            let (result, messages) = transcript::keep(|| {
                runner.run(index, |value| pack_result(&value, &session, &modules))
            });
            if result.as_ref().is_err_and(|stop| job.task.ends_at(stop)) {
                job.close();
            }
            let _ = reports.send(Report { index, result, messages });
        }
    }
}
