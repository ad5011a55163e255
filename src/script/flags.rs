//! A script's flags: from the map of defaults that it gives `options`, to a parser of its words.

use std::collections::HashSet;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};
use rhai::{Array, Dynamic, Map};

use super::call::describe;
use super::options::refuse_unknown_keys;
use crate::{Error, Result};

/// The key under which the words that are no flags are described and handed back.
const ARGUMENTS: &str = "arguments";

/// Keeps `-:A`, which is standard input with a selection, from being taken for a flag.
const SHIELD: char = '\0';

#[derive(Clone, Copy, PartialEq, Eq)]
enum FlagKind {
    Switch,
    Whole,
    Real,
    Text,
}

impl FlagKind {
    fn of(default: &Dynamic) -> Option<Self> {
        let is_text = default.is_string() || default.is_unit();
        let tests = [default.is_bool(), default.is_int(), default.is_float(), is_text];
        let kinds = [Self::Switch, Self::Whole, Self::Real, Self::Text];
        kinds.into_iter().zip(tests).find_map(|(kind, fits)| fits.then_some(kind))
    }

    fn parse(self, word: &str) -> Result<Dynamic, &'static str> {
        let real = word.parse::<f64>().ok().filter(|real| real.is_finite());
        match self {
            Self::Whole => word.parse::<i64>().map(Into::into).or(Err("it must be a whole number")),
            Self::Real => real.map(Into::into).ok_or("it must be a number"),
            Self::Switch | Self::Text => Ok(word.trim_start_matches(SHIELD).into()),
        }
    }
}

/// Clap keeps names for good. A script declares its few once.
fn lasting(name: &str) -> &'static str {
    name.to_owned().leak()
}

/// One field of a description such as `#{ value: 4.0, help: "..." }`.
fn field<T: Clone + 'static>(about: &Map, key: &str, wanted: &str) -> Result<Option<T>> {
    let cast = |value: &Dynamic| {
        let cause = || format!("options: {key} must be {wanted}, not {}", describe(value));
        value.clone().try_cast().ok_or_else(|| Error::new(cause()))
    };
    about.get(key).map(cast).transpose()
}

struct Flag {
    key: String,
    default: Dynamic,
    /// The type of the value or, where the default is an array, of each item.
    kind: FlagKind,
    short: Option<char>,
    value_name: Option<String>,
    help: String,
}

impl Flag {
    fn declared(key: &str, given: &Dynamic) -> Result<Self> {
        let refuse = |cause: &str| Error::new(format!("options: '{key}' {cause}"));
        let about = given.flatten_clone().try_cast::<Map>();
        let about = about.unwrap_or_else(|| Map::from([("value".into(), given.flatten_clone())]));
        refuse_unknown_keys("options", &about, &["value", "help", "short", "name"])?;
        let is_in_name = |letter: char| letter.is_alphanumeric() || "_-".contains(letter);
        if !key.starts_with(char::is_alphanumeric) || !key.chars().all(is_in_name) {
            return Err(refuse("cannot be the name of a flag"));
        }
        let default = about.get("value").cloned().unwrap_or_default();
        let kind = match default.as_array_ref() {
            Ok(items) => FlagKind::of(items.first().unwrap_or(&Dynamic::UNIT))
                .filter(|&kind| kind != FlagKind::Switch),
            Err(_) => FlagKind::of(&default),
        };
        let kind = kind.ok_or_else(|| {
            refuse("needs a number, text, true, false, or an array of numbers or text as default")
        })?;
        let short = match field::<String>(&about, "short", "text")? {
            Some(letter) => Some(
                (letter.parse().ok().filter(char::is_ascii_alphabetic))
                    .ok_or_else(|| refuse("needs one letter as its short form"))?,
            ),
            None => key.parse().ok().filter(char::is_ascii_alphabetic),
        };
        let (value_name, help) = (field(&about, "name", "text")?, field(&about, "help", "text")?);
        Ok(Self {
            key: key.into(),
            default,
            kind,
            short,
            value_name,
            help: help.unwrap_or_default(),
        })
    }

    fn long(&self) -> String {
        self.key.replace('_', "-")
    }

    /// The name of the flag that turns a switch off.
    fn negation(&self) -> String {
        format!("no-{}", self.long())
    }

    fn shown_default(&self) -> String {
        let items = self.default.as_array_ref().map(|items| items.clone());
        let items = items.unwrap_or_else(|_| vec![self.default.clone()]);
        let shown = items.iter().map(Dynamic::to_string).collect::<Vec<_>>().join(",");
        if shown.is_empty() { shown } else { format!(" [default: {shown}]") }
    }

    fn arguments(&self) -> Vec<Arg> {
        let alias = self.key.contains('_').then(|| lasting(&self.key));
        let long = lasting(&self.long());
        let flag = Arg::new(long).long(long).short(self.short).aliases(alias);
        if let Ok(is_on) = self.default.as_bool() {
            let negation = lasting(&self.negation());
            let negation = Arg::new(negation).long(negation);
            let pair = [flag.hide(is_on), negation.overrides_with(long).hide(!is_on)];
            return pair.map(|arg| arg.action(ArgAction::SetTrue).help(&self.help)).into();
        }
        let kind = self.kind;
        let name = self.value_name.as_deref().unwrap_or(match kind {
            FlagKind::Whole => "N",
            FlagKind::Real => "NUMBER",
            FlagKind::Switch | FlagKind::Text => "TEXT",
        });
        let is_list = self.default.is_array();
        let flag = flag
            .value_name(lasting(name))
            .help(format!("{}{}", self.help, self.shown_default()).trim_start().to_owned())
            .value_hint(if kind == FlagKind::Text { ValueHint::AnyPath } else { ValueHint::Other })
            .value_parser(move |word: &str| kind.parse(word).map(|_| word.to_owned()))
            .allow_negative_numbers(true)
            // Also for one value, so that a repeat can be told of.
            .action(ArgAction::Append)
            // Text may hold a comma of its own.
            .value_delimiter((is_list && kind != FlagKind::Text).then_some(','));
        vec![flag]
    }

    /// Warns of words that were probably meant as values, and will not be.
    fn warn_of_lost_values(&self, matches: &ArgMatches) {
        if self.kind == FlagKind::Switch {
            return;
        }
        let long = self.long();
        let placed = |id: &str| {
            let words = matches.get_many::<String>(id).into_iter().flatten();
            matches.indices_of(id).into_iter().flatten().zip(words).collect::<Vec<_>>()
        };
        let values = placed(&long);
        let Some(&(_, last)) = values.last() else { return };
        if !self.default.is_array() {
            if let Some((_, lost)) = values.iter().find(|(_, word)| *word != last) {
                log::warn!("--{long} takes one value, so '{last}' counts and '{lost}' does not");
            }
        } else if self.kind != FlagKind::Text {
            let is_stray = |(place, word): &(usize, &String)| {
                self.kind.parse(word).is_ok() && values.iter().any(|(own, _)| own + 1 == *place)
            };
            if let Some((_, stray)) = placed(ARGUMENTS).into_iter().find(is_stray) {
                log::warn!("'{stray}' is taken as an argument; commas part the values of --{long}");
            }
        }
    }

    fn value(&self, matches: &ArgMatches) -> Dynamic {
        if let Ok(is_on) = self.default.as_bool() {
            let is_set = |id: String| matches.get_flag(&id);
            return (is_set(self.long()) || (is_on && !is_set(self.negation()))).into();
        }
        let Some(words) = matches.get_many::<String>(&self.long()) else {
            return self.default.clone();
        };
        let mut values: Array = words.filter_map(|word| self.kind.parse(word).ok()).collect();
        if self.default.is_array() { values.into() } else { values.pop().unwrap_or_default() }
    }
}

/// The words that are no flags, with the line that shows them in the usage.
fn plain_words(about: &Map) -> Result<(Arg, String)> {
    refuse_unknown_keys("options", about, &["usage", "least", "most"])?;
    let usage = field(about, "usage", "text")?.unwrap_or_else(|| "[ARGUMENT...]".to_owned());
    let words = Arg::new(ARGUMENTS)
        .action(ArgAction::Append)
        .num_args(1..)
        .allow_negative_numbers(true)
        .value_hint(ValueHint::AnyPath)
        .value_name("ARGUMENT");
    Ok((words, usage))
}

pub(super) struct Flags {
    flags: Vec<Flag>,
    /// How many plain words there may be.
    counts: std::ops::RangeInclusive<i64>,
    pub(super) parser: Command,
}

impl Flags {
    pub(super) fn new(script: &str, description: &str, defaults: &Map) -> Result<Self> {
        let wanted = "a map such as #{ usage: \"FILE...\", least: 1 }";
        let about: Map = field(defaults, ARGUMENTS, wanted)?.unwrap_or_default();
        let (words, usage) = plain_words(&about)?;
        let count = |key| field::<i64>(&about, key, "a whole number");
        let counts = count("least")?.unwrap_or(0)..=count("most")?.unwrap_or(i64::MAX);

        let declared = defaults.iter().filter(|(key, _)| key.as_str() != ARGUMENTS);
        let flags: Vec<Flag> =
            declared.map(|(key, given)| Flag::declared(key, given)).collect::<Result<_>>()?;
        let mut arguments: Vec<Arg> = flags.iter().flat_map(Flag::arguments).collect();
        let short_help = flags.iter().all(|flag| flag.short != Some('h')).then_some('h');
        let help = Arg::new("help").long("help").short(short_help).action(ArgAction::Help);
        arguments.push(help.help("Print this help"));
        refuse_repeats(&arguments)?;

        let parser = Command::new(lasting(script))
            .about(description.to_owned())
            .override_usage(format!("sequoia {script} [OPTIONS] {usage}"))
            .help_template("{about}\n\n{usage-heading} {usage}\n\nOptions:\n{options}{after-help}")
            .no_binary_name(true)
            .args_override_self(true)
            .disable_help_flag(true)
            .args(arguments)
            .arg(words);
        Ok(Self { flags, counts, parser })
    }

    /// The value of each flag, and the other words. A request for help is an error too.
    pub(super) fn parse(&mut self, words: Vec<String>) -> Result<Map, clap::Error> {
        let shielded =
            |word: String| if word.starts_with("-:") { format!("{SHIELD}{word}") } else { word };
        let words = words.into_iter().map(shielded);
        let matches = self.parser.try_get_matches_from_mut(words)?;
        let others = matches.get_many::<String>(ARGUMENTS).into_iter().flatten();
        let others: Array = others.map(|word| word.trim_start_matches(SHIELD).into()).collect();
        let count = others.len() as i64;
        if !self.counts.contains(&count) {
            let cause = if count < *self.counts.start() { "too few" } else { "too many" };
            let kind = clap::error::ErrorKind::WrongNumberOfValues;
            return Err(self.parser.error(kind, format!("{cause} arguments")));
        }
        self.flags.iter().for_each(|flag| flag.warn_of_lost_values(&matches));
        let values = self.flags.iter().map(|flag| (flag.key.as_str().into(), flag.value(&matches)));
        Ok(values.chain([(ARGUMENTS.into(), others.into())]).collect())
    }
}

fn refuse_repeats(arguments: &[Arg]) -> Result<()> {
    let longs = arguments.iter().filter_map(Arg::get_long).map(|long| format!("--{long}"));
    let shorts = arguments.iter().filter_map(Arg::get_short).map(|short| format!("-{short}"));
    let mut seen = HashSet::new();
    match longs.chain(shorts).find(|flag| !seen.insert(flag.clone())) {
        Some(flag) => Err(Error::new(format!("options: {flag} would have two meanings"))),
        None => Ok(()),
    }
}
