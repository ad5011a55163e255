//! Hands the items out, and takes their results and their output back in order.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use rhai::{Array, Dynamic, EvalAltResult, Position};

use super::packed::{Packer, Unpacker};
use super::program::{Program, modules_in};
use super::task::{Runner, Stop, Task};
use super::workers::{BuildEngine, Job, Report, Worker, most_workers, pack_result};
use crate::model::Counter;
use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::failure::Outcome;
use crate::script::session::Session;
use crate::script::transcript::Message;
use crate::script::warnings::ONCE_TARGET;

/// How long Ctrl-C may go unnoticed while the workers are busy.
const POLL: Duration = Duration::from_millis(20);

struct Pool {
    build: BuildEngine,
    workers: RefCell<Vec<Worker>>,
}

/// The results so far.
struct Results<'a> {
    session: &'a Session,
    task: &'a Task,
    counter: Counter<'a>,
    values: Array,
}

impl Results<'_> {
    fn add(&mut self, result: Result<Dynamic, Stop>) -> Outcome<()> {
        let terminated = |value| Err(EvalAltResult::ErrorTerminated(value, Position::NONE).into());
        self.values.push(match result {
            Ok(value) => value,
            Err(Stop::Failed(error)) if self.task.keep_going => Dynamic::from(error),
            Err(Stop::Failed(error)) => return Err(error.into()),
            Err(Stop::Terminated(error)) => return terminated(Dynamic::from(error)),
            Err(Stop::Quit(status)) => {
                self.session.exit_status.set(Some(status));
                return terminated(Dynamic::UNIT);
            }
        });
        self.session.check_limits(false).map_or(Ok(()), terminated)
    }

    fn tell(&self, message: Message) {
        match message {
            Message::Printed(text) => self.session.output.text(&text),
            Message::Logged { target, text, .. } if target == ONCE_TARGET => {
                self.session.tell_once(&text)
            }
            Message::Logged { level, target, text } => log::log!(target: &target, level, "{text}"),
        }
    }

    /// Takes reports until the workers have no more.
    fn receive(&mut self, reports: &Receiver<Report>, unpacker: &Unpacker) -> Outcome<()> {
        let mut early = BTreeMap::new();
        while self.values.len() < self.task.items.len() {
            match reports.recv_timeout(POLL) {
                Ok(report) => {
                    self.counter.advance(1)?;
                    early.insert(report.index, report);
                }
                Err(RecvTimeoutError::Timeout) => self.counter.advance(0)?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
            while let Some(Report { result, messages, .. }) = early.remove(&self.values.len()) {
                messages.into_iter().for_each(|message| self.tell(message));
                self.add(result.and_then(|packed| {
                    unpacker.unpack(&packed).map_err(|it| Stop::Failed(it.into()))
                }))?;
            }
        }
        Ok(())
    }
}

impl Pool {
    fn run(
        &self,
        job: Job,
        threads: usize,
        results: &mut Results,
        unpacker: &Unpacker,
    ) -> Outcome<()> {
        let (job, (sender, reports)) = (Arc::new(job), channel());
        let mut workers = self.workers.borrow_mut();
        // Where the system allows fewer threads, fewer will do.
        let missing = threads.saturating_sub(workers.len());
        workers.extend((0..missing).map_while(|_| Worker::spawn(self.build).ok()));
        workers.iter().take(threads).for_each(|worker| worker.start(&job, &sender));
        drop(sender);
        let outcome = results.receive(&reports, unpacker);
        job.close();
        workers.iter().for_each(|worker| worker.monitor.interrupt());
        // No item may go on writing files after the call has ended.
        reports.iter().for_each(drop);
        outcome
    }

    fn map(&self, call: &Call) -> Outcome<Array> {
        let (session, global) = (call.session, call.context.global_runtime_state());
        let modules = modules_in(global);
        let mut packer = Packer::new(session, &modules);
        let arguments = session.arguments.borrow().last().map(Dynamic::flatten_clone);
        let task = Arc::new(Task {
            items: call.items(0)?.iter().map(|item| packer.pack(item)).collect::<Result<_, _>>()?,
            function: packer.pack(&call.function(1)?.into())?,
            keep_going: call
                .options(2, &["keep_going"])?
                .get("keep_going", Call::switch)?
                .unwrap_or(false),
            arguments: packer.pack(&arguments.unwrap_or_default())?,
            workspace: session.snapshot(),
            standard_input: session.standard_input.get(),
        });
        let threads = most_workers().min(task.items.len());
        let is_shared_out = threads > 1 && !session.is_extended.get();
        let program =
            is_shared_out.then(|| Program::of(session, global, &mut packer)).transpose()?;
        let unpacker = Unpacker { modules: &modules, left_behind: &packer.left_behind };
        let counter = session.monitor.counter("mapping items", task.items.len());
        let mut results = Results { session, task: &task, counter, values: Array::new() };
        match (program, packer.left_behind.first()) {
            (Some(program), None) => {
                let (memory_limit, coloured) =
                    (session.memory.limit.get(), session.output.coloured.get());
                let job = Job {
                    task: Arc::clone(&task),
                    program,
                    memory_limit,
                    coloured,
                    next: AtomicUsize::new(0),
                };
                self.run(job, threads, &mut results, &unpacker)?;
            }
            (Some(_), Some(value)) => log::info!(
                "parallel_map uses one core, since {} cannot be handed to another; to_array(...) \
                 gives its items",
                describe(value)
            ),
            (None, _) => {}
        }
        let mut runner = Runner::new(&task, session, call.context, unpacker);
        for index in results.values.len()..task.items.len() {
            results.add(runner.run(index, |value| {
                // What works with one thread must work with many.
                if !session.is_extended.get() {
                    pack_result(&value, session, &modules)?;
                }
                Ok(value)
            }))?;
            results.counter.advance(1)?;
        }
        Ok(results.values)
    }
}

pub(in crate::script) fn register(api: &mut Api, build: BuildEngine) {
    let pool = Pool { build, workers: RefCell::default() };
    api.topic(
        "Calls `f` with each item, and its index if `f` takes two, on all cores, and gives the results in order. Each item has its \
         own copy of the registers and variables, captured ones too, and its own random stream. \
         What it prints comes in order. With `#{ keep_going: true }`, an item that fails gives its Error.",
        "read(\"struct1\", \"trypsin.pdb\");\n\
         let scores = parallel_map([\"elastase.pdb\", \"protease_sgt.pdb\"], |file| {\n    \
         read(\"struct2\", file);\n    step_dcutoff(10, 4, 3).tm_score\n});",
    )
    .function("parallel_map(items: Array, f: Fn, options?: Map) -> Array", move |call| {
call.session.watched(|_| pool.map(call))
    });
}
