//! One classic statement: telling it from Rhai, and turning it into the call that it stands for.

use super::commands::{Command, Commands, Role};
use super::lexemes::{ASSIGNMENTS, KEYWORDS, expression_length, leading_word, literal};
use super::{is_workspace_name, workspace_names};
use crate::script::library_names::{LIBRARY, is_replaceable};
use crate::script::suggestions::QUOTE_HINT;
use crate::{Error, Result};

/// A classic statement at the start of some text.
#[derive(Clone, Debug)]
pub(crate) struct Classic {
    /// How many bytes it takes, with its `;` if it has one.
    pub(crate) length: usize,
    /// How many of them are the command's one or two words.
    pub(crate) head: usize,
    /// Whether that is a command, rather than a slip for one.
    pub(crate) is_known: bool,
    pub(super) action: Action,
    /// The registers and variables that a parameter of the same name hides here.
    pub(super) hidden: Vec<&'static str>,
}

/// What a classic statement does.
#[derive(Clone, Debug)]
pub(super) enum Action {
    Comment,
    Call { command: Box<Command>, arguments: String },
    Mistake(Error),
}

#[derive(Debug)]
enum Piece<'a> {
    Text(&'a str),
    Expression(&'a str),
}

/// One argument: text, `${expressions}`, or both run together.
#[derive(Debug)]
struct Argument<'a> {
    pieces: Vec<Piece<'a>>,
}

impl Argument<'_> {
    fn plain(&self) -> Option<&str> {
        match self.pieces[..] {
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    fn rhai(&self, role: Role) -> String {
        let number = self.plain().filter(|text| text.parse::<f64>().is_ok_and(f64::is_finite));
        if let (Role::Number | Role::Value, Some(text)) = (role, number) {
            let real = || format!("{:?}", text.parse::<f64>().unwrap_or_default());
            return text.parse::<i64>().map_or_else(|_| real(), |whole| whole.to_string());
        }
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => literal(text),
            Piece::Expression(code) => format!("({code})"),
        };
        let pieces: Vec<String> = self.pieces.iter().map(piece).collect();
        let value = match &pieces[..] {
            [only] => only.clone(),
            all => format!("__join([{}])", all.join(", ")),
        };
        // Text must not reach a function of Rhai's own with the same name, such as `split`.
        if role == Role::Number { format!("__number({value})") } else { value }
    }
}

/// Reads the argument at the start of `text`, and returns it with its length.
fn argument(text: &str, in_block: bool) -> Result<(Argument<'_>, usize)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''));
    let ends = |character: char| match quote {
        Some(quote) => character == quote,
        None => character.is_whitespace() || character == ';' || (in_block && character == '}'),
    };
    let mut pieces = Vec::new();
    let mut at = usize::from(quote.is_some());
    let mut start = at;
    while let Some(character) = text[at..].chars().next().filter(|&c| !ends(c)) {
        if quote == Some('\'') || !text[at..].starts_with("${") {
            at += character.len_utf8();
            continue;
        }
        let code = &text[at + 2..];
        let length =
            expression_length(code).ok_or_else(|| Error::new("this ${ has no closing }"))?;
        pieces.extend((start < at).then(|| Piece::Text(&text[start..at])));
        pieces.push(Piece::Expression(&code[..length]));
        at += length + 3;
        start = at;
    }
    if start < at || pieces.is_empty() {
        pieces.push(Piece::Text(&text[start..at]));
    }
    match quote {
        Some(quote) if at == text.len() => Err(Error::new(format!("this {quote} is never closed"))),
        _ => Ok((Argument { pieces }, at + usize::from(quote.is_some()))),
    }
}

fn starts_comment(text: &str) -> bool {
    let after = text.strip_prefix('#').or(text.strip_prefix("//"));
    after.is_some_and(|after| after.is_empty() || after.starts_with(char::is_whitespace))
}

/// Reads arguments up to the end of the statement, and returns them with the length read.
fn arguments(text: &str, in_block: bool) -> Result<(Vec<Argument<'_>>, usize)> {
    let (mut all, mut length) = (Vec::new(), 0);
    loop {
        let rest = text[length..].trim_start();
        if rest.starts_with(';') {
            return Ok((all, text.len() - rest.len() + 1));
        }
        if starts_comment(rest) {
            return Ok((all, text.len()));
        }
        if rest.is_empty() || (in_block && rest.starts_with('}')) {
            return Ok((all, length));
        }
        let (next, taken) = argument(rest, in_block)?;
        all.push(next);
        length = text.len() - rest.len() + taken;
    }
}

fn action(command: &Command, commands: &Commands, mut arguments: Vec<Argument>) -> Action {
    if command.roles == [Role::Name, Role::Value] {
        drop_equals_sign(&mut arguments);
    }
    if command.roles.last() == Some(&Role::Selection) && arguments.len() > command.roles.len() {
        let words = arguments.split_off(command.roles.len() - 1);
        arguments.push(joined(words));
    }
    let usage = format!("the form is {}", command.synopsis());
    if arguments.len() < command.required() {
        let cause = format!("{} needs more arguments", command.name);
        return Action::Mistake(Error::new(cause).with_hint(usage));
    }
    let (mut passed, mut words) = (Vec::new(), Vec::new());
    for (index, argument) in arguments.iter().enumerate() {
        match command.role(index) {
            Some(Role::Words) => words.push(argument.rhai(Role::Word)),
            Some(role) => passed.push(argument.rhai(role)),
            None => return Action::Mistake(too_many(command, commands, argument, usage)),
        }
    }
    passed.extend((!words.is_empty()).then(|| format!("[{}]", words.join(", "))));
    Action::call(command, &passed)
}

/// One argument, with spaces between the words. An empty word keeps its quotes, as in `chain ''`.
fn joined(words: Vec<Argument>) -> Argument {
    let spaced = words.into_iter().flat_map(|word| {
        let pieces = if word.plain() == Some("") { vec![Piece::Text("''")] } else { word.pieces };
        [Piece::Text(" ")].into_iter().chain(pieces)
    });
    Argument { pieces: spaced.skip(1).collect() }
}

fn too_many(command: &Command, commands: &Commands, extra: &Argument, mut hint: String) -> Error {
    for (_, variant) in commands.variants(command) {
        hint += &format!(", or {}", variant.synopsis());
    }
    if command.roles.contains(&Role::File) {
        hint += &format!("; {QUOTE_HINT}");
    }
    let extra = extra.plain().map_or("so many arguments".to_owned(), |text| format!("'{text}'"));
    Error::new(format!("{} does not take {extra}", command.name)).with_hint(hint)
}

/// `set gpen = 5` and `set gpen=5` mean `set gpen 5`.
fn drop_equals_sign(arguments: &mut Vec<Argument>) {
    if let [only] = &arguments[..]
        && let [Piece::Text(text)] = only.pieces[..]
        && let Some((name, value)) = text.split_once('=')
    {
        *arguments = [name, value].map(|text| Argument { pieces: vec![Piece::Text(text)] }).into();
    } else if arguments.get(1).and_then(Argument::plain) == Some("=") {
        arguments.remove(1);
    }
}

/// Whether what follows a command word makes it a call, an assignment, an index or a property.
fn goes_on_as_rhai(command: &Command, word: &str, after: &str) -> bool {
    let next = after.trim_start();
    if word == "let" {
        let name = leading_word(next);
        let rest = next[name.len()..].trim_start();
        let declares = rest.is_empty() || rest.starts_with([';', '}']);
        let shows = name.is_empty() || is_workspace_name(&name.to_ascii_lowercase());
        return rest.starts_with(['=', '/']) || (declares && !shows);
    }
    let spaced_call = match command.roles {
        _ if command.function.is_empty() => return after.starts_with('(') && next.ends_with(';'),
        [Role::Rest] => next.starts_with("(\"") || next.starts_with("(["),
        _ => next.starts_with('('),
    };
    spaced_call
        || ["(", "[", ".", "?.", "::"].iter().any(|symbol| after.starts_with(symbol))
        || ASSIGNMENTS.iter().chain(&["!="]).any(|symbol| next.starts_with(symbol))
}

/// Whether what follows a `!` is a Rhai value, as in `!done`, and not a command, as in `!echo hi`.
fn is_negation(after: &str, in_block: bool, declared: impl Fn(&str) -> bool) -> bool {
    let operand = leading_word(after);
    let rest = &after[operand.len()..];
    if rest.starts_with('(') {
        return in_block || !operand.is_empty();
    }
    let is_value = declared(operand)
        || ["true", "false", "this"].contains(&operand)
        || (is_workspace_name(operand) && (in_block || operand != "echo"));
    let goes_on = |symbol: &&str| rest.trim_start().starts_with(symbol);
    is_value
        && (rest.is_empty()
            || rest.starts_with(['.', '['])
            || ["}", ";", "&&", "||"].iter().any(goes_on))
}

/// Two words in a row are never Rhai, so the first was meant as a command.
fn is_misspelt_command(word: &str, after: &str) -> bool {
    let next = after.trim_start();
    word.starts_with(char::is_alphabetic)
        && !KEYWORDS.contains(&word)
        && next.len() < after.len()
        && next.starts_with(|c: char| c.is_alphanumeric() || "\"'$~".contains(c))
        && leading_word(next) != "in"
}

impl Classic {
    /// Reads the classic statement that `text`, the rest of a line, starts with, if it does.
    pub(crate) fn read(
        text: &str,
        commands: &Commands,
        in_block: bool,
        declared: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let text = text.trim_end();
        let is_symbol = text.starts_with(['@', '!', '?']);
        let word = if is_symbol { &text[..1] } else { leading_word(text) };
        let after = &text[word.len()..];
        if word.is_empty() || declared(word) {
            return None;
        }
        let command = commands.named(word);
        let is_known = command.is_some();
        let statement = |length, head, action| {
            let hidden = workspace_names().filter(|name| declared(name)).collect();
            Some(Self { length, head, is_known, action, hidden })
        };
        let whole_line = |action| statement(text.len(), word.len(), action);
        let Some(mut command) = command else {
            return is_misspelt_command(word, after)
                .then(|| whole_line(Action::Mistake(commands.unknown(word))))
                .flatten();
        };
        let is_rhai = match word {
            "!" => is_negation(after, in_block, &declared),
            "?" => after.starts_with(['.', '?']),
            "@" => false,
            _ => goes_on_as_rhai(command, word, after),
        };
        if is_rhai {
            return None;
        }
        if command.function.is_empty() {
            return whole_line(Action::Comment);
        }
        if command.roles == [Role::Rest] && !after.trim().is_empty() {
            return whole_line(Action::call(command, &[literal(after.trim())]));
        }
        let (mut arguments, length) = match arguments(after, in_block) {
            Ok(read) => read,
            Err(error) => return whole_line(Action::Mistake(error)),
        };
        let mut head = word.len();
        let second = leading_word(after.trim_start());
        if arguments.first().and_then(Argument::plain) == Some(second)
            && let Some(variant) = commands.variant(command, second)
        {
            command = variant;
            arguments.remove(0);
            head = text.len() - after.trim_start().len() + second.len();
        }
        statement(word.len() + length, head, action(command, commands, arguments))
    }
}

impl Action {
    /// The statements that run in place of `typed`: the call, and the printing of its result.
    pub(super) fn rhai(&self, typed: &str) -> String {
        let action = match self {
            Self::Comment => return String::new(),
            Self::Call { command, arguments } => {
                let Command { function, shown_by, announcement, .. } = **command;
                let suffix = if is_replaceable(function) { "" } else { LIBRARY };
                let call = format!("{shown_by}({function}{suffix}({arguments}))");
                if announcement.is_empty() || !arguments.is_empty() {
                    call
                } else {
                    format!("__show({}); {call}", literal(announcement))
                }
            }
            Self::Mistake(error) => {
                let hint = error.hint().unwrap_or("");
                format!("__fail({}, {})", literal(error.cause()), literal(hint))
            }
        };
        format!("__echo({}); {action};", literal(typed))
    }

    fn call(command: &Command, arguments: &[String]) -> Self {
        Self::Call { command: Box::new(*command), arguments: arguments.join(", ") }
    }
}

/// How a classic line is written in Rhai, if `line` is one.
pub(crate) fn rhai_spelling(line: &str, commands: &Commands) -> Option<String> {
    match Classic::read(line.trim(), commands, false, |_| false)?.action {
        Action::Comment => Some("// ...".to_owned()),
        Action::Call { command, arguments } => Some(format!("{}({arguments});", command.function)),
        Action::Mistake(_) => None,
    }
}
