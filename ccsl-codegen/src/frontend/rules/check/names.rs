//! What names mean. Events and members that are not declared come about where they are first used.

use rustc_hash::FxHashMap;

use super::{Checker, Meaning};
use crate::{
    frontend::rules::tree::{Event, EventId, Member, Origin, Type},
    limits,
    source::{Problem, Span, spelling},
};

pub(super) fn is_capitalised(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

impl Checker<'_> {
    pub(super) fn bind(&mut self, name: &str, meaning: Meaning, span: Span) -> Result<(), Problem> {
        if let Some((_, first)) = self.names.get(name) {
            return Err(Problem::declared_twice(name, span, *first));
        }
        // `print - 1 > 0;` would check nothing.
        if name == "print" && !matches!(meaning, Meaning::Event(_)) {
            self.fail(Problem::error(span, "a variable or a constant cannot be called `print`"));
        }
        self.names.insert(name.to_owned(), (meaning, span));
        Ok(())
    }

    pub(super) fn add_event(
        &mut self,
        name: &str,
        origin: Origin,
        span: Span,
    ) -> Result<EventId, Problem> {
        let id = EventId(self.program.events.len());
        if id.0 == limits::EVENTS {
            return Err(Problem::limit(
                span,
                format!("a monitor can have at most {} events", limits::EVENTS),
            ));
        }
        self.bind(name, Meaning::Event(id), span)?;
        self.program.events.push(Event {
            name: name.to_owned(),
            origin,
            members: Vec::new(),
            machine: None,
            span,
        });
        Ok(id)
    }

    pub(super) fn add_member(
        &mut self,
        event: EventId,
        member: Member,
        span: Span,
    ) -> Result<Meaning, Problem> {
        let Event { name, members, .. } = &self.program.events[event.0];
        let meaning = Meaning::Member(event, members.len());
        self.bind(&format!("{name}.{}", member.name), meaning.clone(), span)?;
        self.program.events[event.0].members.push(member);
        Ok(meaning)
    }

    pub(super) fn event(&mut self, name: &str, span: Span) -> Result<EventId, Problem> {
        match self.names.get(name) {
            Some(&(Meaning::Event(event), _)) => Ok(event),
            Some(&(_, other)) => Err(Problem::error(span, format!("`{name}` is not an event"))
                .related(other, "this gives it another meaning")),
            None if is_capitalised(name) && !name.contains('.') => {
                self.add_event(name, Origin::Implied, span)
            }
            None => Err(self.unknown(
                Problem::error(span, format!("there is no event `{name}`"))
                    .note("an event begins with a capital, unless it is declared or imported"),
                name,
            )),
        }
    }

    pub(super) fn meaning(&mut self, name: &str, span: Span) -> Result<Meaning, Problem> {
        if let Some((meaning, _)) = self.names.get(name) {
            return Ok(meaning.clone());
        }
        let Some((owner, member)) = name.rsplit_once('.') else {
            if is_capitalised(name) {
                return self.event(name, span).map(Meaning::Event);
            }
            let problem =
                Problem::error(span, format!("`{name}` is never assigned, declared or imported"));
            return Err(self.unknown(problem, name));
        };
        let event = self.event(owner, span).map_err(|problem| self.unknown(problem, name))?;
        if self.program.events[event.0].origin == Origin::Implied {
            if ["count", "time"].contains(&member) {
                let problem =
                    Problem::warning(span, format!("`{name}` is a member, not `{name}()`"));
                self.problems.add(problem.help("add the brackets, or declare the event"));
            }
            let member =
                Member { name: member.to_owned(), ty: Type::F64, is_guessed: true, is_read: false };
            return self.add_member(event, member, span);
        }
        let problem = Problem::error(span, format!("`{owner}` has no member `{member}`"));
        let members =
            Vec::from_iter(self.program.events[event.0].members.iter().map(|it| it.name.as_str()));
        Err(match member {
            "count" | "time" => problem.help(format!("write `{name}()`")),
            _ => problem.suggest_or_list(member, "it has", &members),
        })
    }

    fn unknown(&self, problem: Problem, name: &str) -> Problem {
        // Past that, the search would take long and nobody would see its result.
        if self.problems.is_full() || self.names.len() > limits::EVENTS {
            return problem;
        }
        problem.suggest(name, self.names.keys().map(String::as_str))
    }

    /// A misspelt event never occurs, and so would switch its rule off in silence.
    pub(super) fn warn_of_like_events(&mut self) {
        const MOST_COMPARED: usize = 256;
        let events = &self.program.events;
        let stated =
            events.iter().filter(|event| event.origin != Origin::Implied).take(MOST_COMPARED);
        let stated = Vec::from_iter(stated.map(|event| event.name.as_str()));
        let mut by_letters: FxHashMap<String, &Event> = FxHashMap::default();
        for (position, event @ Event { name, span, .. }) in events.iter().enumerate() {
            let first = *by_letters.entry(name.to_ascii_lowercase()).or_insert(event);
            if first.name != *name && event.origin != Origin::Imported {
                let problem = Problem::warning(
                    *span,
                    format!("the events `{name}` and `{}` differ only in case", first.name),
                );
                self.problems.add(problem.related(first.span, "the other one"));
            } else if ["true", "false"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
                let problem = Problem::warning(
                    *span,
                    format!("`{name}` is an event, since it is capitalised"),
                );
                self.problems
                    .add(problem.help(format!("did you mean `{}`?", name.to_ascii_lowercase())));
            } else if event.origin == Origin::Implied
                && position < 2 * MOST_COMPARED
                && name.len() > 3
                && let Some(near) = spelling::nearest(name, stated.iter().copied())
            {
                let problem =
                    Problem::warning(*span, format!("the event `{name}` is not declared"));
                self.problems.add(
                    problem.help(format!("did you mean `{near}`? If not, add `event {name};`")),
                );
            }
        }
    }
}
