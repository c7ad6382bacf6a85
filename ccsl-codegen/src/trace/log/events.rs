//! The events of one instant of a log, with their members.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    LogReader,
    tokens::Token,
    values::{Written, demand},
};
use crate::{
    frontend::rules::tree::{EventId, Member, Program, Value},
    reference::rules::Occurrence,
    trace::Flaw,
};

/// The events of one instant, and the members of one event.
const MOST_NAMES: usize = 1 << 14;
/// The bytes of an instant's text that are kept for messages.
const LONGEST_TEXT: usize = 200;

pub(super) struct Names<'a> {
    known: FxHashMap<&'a str, EventId>,
    /// The known events in lower case. Each is warned of once, and then leaves.
    lookalikes: FxHashMap<String, &'a str>,
    events_seen: FxHashSet<String>,
    members_seen: FxHashSet<String>,
}

impl<'a> Names<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let names = program.events.iter().map(|event| event.name.as_str());
        Self {
            known: names.clone().zip((0..).map(EventId)).collect(),
            lookalikes: names.map(|name| (name.to_ascii_lowercase(), name)).collect(),
            events_seen: FxHashSet::default(),
            members_seen: FxHashSet::default(),
        }
    }
}

impl LogReader<'_> {
    /// `A & B(x=1)`, up to the `;`.
    pub(super) fn events(&mut self) -> Result<(), Flaw> {
        self.names.events_seen.clear();
        self.entry.line = self.tokens.line;
        self.event()?;
        while self.tokens.eat(b'&')? {
            self.quote(" & ");
            self.event()?;
        }
        if self.tokens.is_at(b';') { Ok(()) } else { Err(self.tokens.expected("`;` or `&`")) }
    }

    fn event(&mut self) -> Result<(), Flaw> {
        let (name, line) = (self.name("an event")?, self.tokens.line);
        let known = self.names.known.get(name.as_str()).copied();
        if known.is_none()
            && let Some(near) = self.names.lookalikes.remove(&name.to_ascii_lowercase())
        {
            let message = format!("`{name}` is passed over, but the rules name `{near}`");
            self.warnings.push((line, message));
        }
        self.tokens.advance()?;
        let members = known.map_or(&[][..], |event| &self.program.events[event.0].members);
        let values = self.members(&name, members)?;
        let values = members.iter().zip(values).map(|(member, value)| match value {
            Some(value) => Ok(value),
            None if !member.is_read => Ok(member.ty.zero()),
            None => {
                let message = format!("`{name}` lacks `{}`, which a rule reads", member.name);
                Err(Flaw::at(line, message))
            }
        });
        let members = values.collect::<Result<_, _>>()?;
        self.entry.instant.events.extend(known.map(|event| Occurrence { event, members }));
        note_once(&mut self.names.events_seen, name, "one instant", line)
    }

    /// The value of each of `members`, if it is there.
    fn members(&mut self, event: &str, members: &[Member]) -> Result<Vec<Option<Value>>, Flaw> {
        let mut values = vec![None; members.len()];
        if !self.tokens.eat(b'(')? || self.tokens.eat(b')')? {
            return Ok(values);
        }
        self.names.members_seen.clear();
        self.quote("(");
        loop {
            let (name, line) = (self.name("a member")?, self.tokens.line);
            self.tokens.advance()?;
            self.tokens.expect(b'=', "`=` after the name of a member")?;
            let written = Written::parse(self.tokens.token, &self.tokens.text);
            let written = written.ok_or_else(|| self.tokens.expected("a value"))?;
            if let Some(position) = members.iter().position(|member| member.name == name) {
                let member = &members[position];
                values[position] = Some(written.of_member(member).ok_or_else(|| {
                    let (wanted, found) = (demand(member.ty), self.tokens.describe());
                    self.tokens.flaw(format!("`{event}.{name}` must be {wanted}, not {found}"))
                })?);
            }
            note_once(&mut self.names.members_seen, name, "one event", line)?;
            let quotes = if self.tokens.token == Token::Text { "\"" } else { "" };
            for part in ["=", quotes, &self.tokens.text, quotes] {
                append(&mut self.entry.text, part);
            }
            self.tokens.advance()?;
            if !self.tokens.eat(b',')? {
                break;
            }
            self.quote(", ");
        }
        self.quote(")");
        self.tokens.expect(b')', "`,` or `)`")?;
        Ok(values)
    }

    fn name(&mut self, wanted: &str) -> Result<String, Flaw> {
        if self.tokens.token != Token::Name || self.tokens.text.split('.').any(str::is_empty) {
            return Err(self.tokens.expected(wanted));
        }
        append(&mut self.entry.text, &self.tokens.text);
        Ok(self.tokens.text.clone())
    }

    fn quote(&mut self, part: &str) {
        append(&mut self.entry.text, part);
    }
}

fn append(text: &mut String, part: &str) {
    for character in part.chars() {
        if text.len() >= LONGEST_TEXT {
            return;
        }
        text.push(character);
        if text.len() >= LONGEST_TEXT {
            text.push_str("...");
        }
    }
}

fn note_once(
    seen: &mut FxHashSet<String>,
    name: String,
    whole: &str,
    line: u64,
) -> Result<(), Flaw> {
    match seen.replace(name) {
        Some(name) => Err(Flaw::at(line, format!("`{name}` is there twice in {whole}"))),
        None if seen.len() > MOST_NAMES => {
            Err(Flaw::at(line, format!("there are more than {MOST_NAMES} names in {whole}")))
        }
        None => Ok(()),
    }
}
