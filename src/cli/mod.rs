//! The command line: arguments, what runs, and the exit status.

mod check;
mod commands;
mod interrupts;
mod logger;
mod standard_input;

use std::io::{IsTerminal, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::{ArgAction, ColorChoice, CommandFactory, Parser};

use self::commands::OneLiner;
use self::interrupts::Interrupts;
use crate::script::{MemoryLimit, Progress, STACK_BYTES, ShowValues};
use crate::{Host, ScriptError, shell};

/// Address space that the program, its stacks and the allocator's arenas take before any script.
#[cfg(unix)]
const RESERVED_BYTES: u64 = 224 << 20;

/// Superposes, aligns and searches structures and families: in one line, by script or in a shell.
///
/// With no FILE and no -e, it starts the shell on a terminal, and otherwise runs standard input.
#[derive(Parser)]
#[command(name = "sequoia", version, after_help = commands::listing())]
struct ProgramOptions {
    /// Run this text: classic lines, Rhai, or both. May be repeated. All other words become ARGS
    #[arg(short, long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    eval: Vec<String>,
    /// Run nothing: report the script's syntax errors, unknown names and wrong numbers of arguments
    #[arg(long, conflicts_with = "interactive")]
    check: bool,
    /// Stay in the shell afterwards
    #[arg(short, long)]
    interactive: bool,
    /// Show no notes or progress; twice, no warnings either
    #[arg(short, long, action = ArgAction::Count)]
    quiet: u8,
    /// Show more notes
    #[arg(short, long, action = ArgAction::Count)]
    verbose: u8,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// When to use colour. NO_COLOR is honoured
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// Stop a script whose values take more memory than this [default: 2048]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(16..))]
    memory: Option<u32>,
    /// Print completions for this shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
    /// Print a Rhai definitions file, for editors
    #[arg(long, exclusive = true)]
    definitions: bool,
    /// A .rhai script or a command file (- for standard input), then the words for its ARGS
    #[arg(value_name = "FILE [ARG]", trailing_var_arg = true, value_hint = clap::ValueHint::FilePath)]
    words: Vec<String>,
}

impl ProgramOptions {
    /// Reads the program's arguments. Its own flags may follow a one-line command too.
    fn read() -> Self {
        let options = Self::parse();
        if options.one_liner().is_none() {
            return options;
        }
        Self::parse_from(commands::with_shared_flags_first(&Self::command(), options.words.len()))
    }

    fn one_liner(&self) -> Option<OneLiner> {
        OneLiner::named(self.words.first().filter(|_| self.eval.is_empty())?)
    }

    fn colours(&self, stream: &impl anstream::stream::RawStream) -> bool {
        match self.color {
            ColorChoice::Auto => {
                anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never
            }
            choice => choice == ColorChoice::Always,
        }
    }

    fn log_level(&self) -> log::LevelFilter {
        use log::LevelFilter::{Debug, Error, Info, Trace, Warn};
        let level = (2 + usize::from(self.verbose)).saturating_sub(usize::from(self.quiet));
        [Error, Warn, Info, Debug, Trace][level.min(4)]
    }

    fn memory_bytes(&self) -> usize {
        let asked = self.memory.map(|megabytes| (megabytes as usize).saturating_mul(1 << 20));
        // One operation can copy a value and double it, so stay well inside `ulimit -v`.
        #[cfg(unix)]
        if let (None, Some(bytes)) =
            (asked, rustix::process::getrlimit(rustix::process::Resource::As).current)
        {
            return (bytes.saturating_sub(RESERVED_BYTES) / 8).clamp(4 << 20, 2 << 30) as usize;
        }
        asked.unwrap_or(2 << 30)
    }
}

fn print_all(bytes: &[u8]) -> u8 {
    match std::io::stdout().write_all(bytes) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => 1,
        _ => 0,
    }
}

fn run(options: ProgramOptions, in_use: fn() -> usize) -> u8 {
    if let Some(shell) = options.completions {
        return print_all(commands::completions(ProgramOptions::command(), shell).as_bytes());
    }
    let shows_progress = std::io::stderr().is_terminal() && options.quiet == 0;
    let progress = if shows_progress { Progress::on_terminal() } else { Progress::default() };
    let colour_errors = options.colours(&std::io::stderr());
    logger::install(options.log_level(), colour_errors, progress.clone());
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(options.threads.map_or(0, usize::from));
    // This thread is one of the workers, so that one thread means no hand-over at all.
    if let Err(error) = threads.use_current_thread().build_global() {
        log::error!("cannot start the worker threads: {error}");
        return 1;
    }
    // Freeing the engine's thousands of functions would take a fifth of a short run.
    let mut host = ManuallyDrop::new(Host::with_progress(progress));
    if options.definitions {
        return print_all(host.catalog().definitions().as_bytes());
    }
    if options.check {
        return check::run(&mut host, &options.eval, &options.words, colour_errors);
    }
    let coloured = options.colours(&std::io::stdout());
    host.set_coloured(coloured);
    host.limit_memory(MemoryLimit { bytes: options.memory_bytes(), in_use });

    let one_liner = options.one_liner();
    let mut words = options.words.into_iter();
    let file = if options.eval.is_empty() { words.next() } else { None };
    host.set_args(words);
    let has_script = !options.eval.is_empty() || file.as_ref().is_some_and(|file| file != "-");
    let on_terminal = std::io::stdin().is_terminal();
    let goes_on = options.interactive || !has_script;
    let interrupts = Interrupts::catch(host.monitor(), goes_on && on_terminal);

    let mut failed = false;
    let mut report = |error: ScriptError| {
        failed = true;
        let _ = writeln!(std::io::stderr(), "{}", error.render(colour_errors));
        interrupts.die_if_arrived();
    };
    let ran = match (one_liner, file.filter(|file| file != "-")) {
        (Some(command), _) => host.run_built_in(command.name, command.script),
        (None, Some(file)) => match commands::misspelt(&file) {
            Some(error) => Err(error.into()),
            None => {
                commands::note_if_hidden(&file);
                host.run_file(file)
            }
        },
        (None, None) => host.run_text("<-e>", &options.eval.join("\n"), ShowValues::UnlessAction),
    };
    ran.unwrap_or_else(&mut report);
    if goes_on && !host.is_over() {
        if on_terminal {
            return shell::run(&mut host, coloured, colour_errors);
        }
        standard_input::run(&mut host, &interrupts, &mut report);
    }
    interrupts.die_if_arrived();
    host.exit_status().filter(|&status| status != 0).unwrap_or(u8::from(failed))
}

/// Lets this thread's stack grow, which Linux allows. A new thread adds a tenth to the start-up.
#[cfg(target_os = "linux")]
fn enlarge_stack() -> bool {
    use rustix::process::{Resource, getrlimit, setrlimit};
    let mut limit = getrlimit(Resource::Stack);
    limit.current = limit.current.map(|bytes| bytes.max(STACK_BYTES as u64));
    setrlimit(Resource::Stack, limit).is_ok()
}

/// Runs the program. `in_use` tells how many bytes are allocated.
pub fn main(in_use: fn() -> usize) -> ExitCode {
    let options = ProgramOptions::read();
    #[cfg(target_os = "linux")]
    if enlarge_stack() {
        return ExitCode::from(run(options, in_use));
    }
    let worker =
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || run(options, in_use));
    match worker.map(|worker| worker.join()) {
        Ok(status) => ExitCode::from(status.unwrap_or(1)),
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "error: cannot start: {error}");
            ExitCode::FAILURE
        }
    }
}
