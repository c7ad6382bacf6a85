//! Draws a spec's clocks and constraints, or its states.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use askama::Template;

use super::{ControllerDriver, Trouble, is_printable};
use crate::{
    stack,
    verify::{self, Automaton, Model, Stuck},
};

/// An edge names this many of its steps, and a line is broken near this length.
const MOST_STEPS_SHOWN: usize = 6;
const LINE: usize = 40;

/// The language of a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    /// For Graphviz
    Dot,
    /// For Markdown that shows Mermaid
    #[value(alias = "mmd")]
    Mermaid,
}

impl GraphFormat {
    /// `None` for an extension that is neither's.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "dot" | "gv" => Some(Self::Dot),
            "mmd" | "mermaid" => Some(Self::Mermaid),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Look {
    Clock,
    Input,
    Hidden,
    Constraint,
    State,
    Initial,
    Bad,
}

struct Node {
    lines: Vec<String>,
    look: Look,
}

struct Edge {
    from: usize,
    to: usize,
    lines: Vec<String>,
}

#[derive(Template)]
#[template(path = "graph.dot.j2", escape = "none")]
struct Dot {
    is_directed: bool,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Template)]
#[template(path = "graph.mmd.j2", escape = "none")]
struct Mermaid {
    is_directed: bool,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl ControllerDriver {
    /// With `most_states` the automaton, and otherwise the clocks and constraints.
    ///
    /// # Errors
    /// There are more states than that.
    pub fn graph(
        &self,
        format: GraphFormat,
        most_states: Option<usize>,
    ) -> Result<String, Trouble> {
        let (nodes, edges) = match most_states {
            None => network(&self.model),
            Some(most) => {
                let automaton = stack::on_deep_stack(|| verify::automaton(&self.model, most));
                let too_many = || {
                    Trouble::TooLarge(format!(
                        "there are more than {most} states to draw, or too many steps"
                    ))
                };
                states(&self.model, automaton.ok_or_else(too_many)?)
            }
        };
        let is_directed = most_states.is_some();
        let text = match format {
            GraphFormat::Dot => Dot { is_directed, nodes, edges }.render(),
            GraphFormat::Mermaid => Mermaid { is_directed, nodes, edges }.render(),
        };
        text.map_err(|error| Trouble::Usage(error.to_string()))
    }
}

/// A hidden clock is drawn only if it links two constraints.
fn network(model: &Model) -> (Vec<Node>, Vec<Edge>) {
    let controller = &model.controller;
    let mut users: BTreeMap<usize, BTreeSet<usize>> =
        model.visible().map(|it| (it, BTreeSet::new())).collect();
    for constraint in &controller.constraints {
        constraint
            .clocks
            .iter()
            .for_each(|clock| users.entry(clock.0).or_default().extend([constraint.origin]));
    }
    let constraints = controller.origins.iter().map(|origin| Node {
        lines: [vec![origin.label.clone()], wrap(&origin.quote.text)].concat(),
        look: Look::Constraint,
    });
    let (mut nodes, mut edges): (Vec<Node>, _) = (constraints.collect(), Vec::new());
    for (clock, mut origins) in users {
        origins.retain(|&origin| origin < controller.origins.len());
        let look = match clock < controller.visible {
            true if model.is_input(clock) => Look::Input,
            true => Look::Clock,
            false if origins.len() > 1 => Look::Hidden,
            false => continue,
        };
        // A clock stands between its first constraint and the others, which spreads the drawing out.
        for (position, &origin) in origins.iter().enumerate() {
            let comes_first = position == 0 && origins.len() > 1 && !model.is_input(clock);
            let (from, to) =
                if comes_first { (origin, nodes.len()) } else { (nodes.len(), origin) };
            edges.push(Edge { from, to, lines: Vec::new() });
        }
        nodes.push(Node { lines: vec![controller.clocks[clock].name.clone()], look });
    }
    (nodes, edges)
}

fn states(model: &Model, Automaton { states }: Automaton) -> (Vec<Node>, Vec<Edge>) {
    let (mut nodes, mut edges, fault) = (Vec::new(), Vec::new(), states.len());
    for (from, state) in states.into_iter().enumerate() {
        let (title, look) = match state.stuck {
            Some(Stuck::Deadlock) => (Some("deadlock"), Look::Bad),
            Some(Stuck::Finished) => (Some("finished"), Look::State),
            None if from == 0 => (Some("start"), Look::Initial),
            None => (None, Look::State),
        };
        nodes.push(Node {
            lines: title.map(str::to_owned).into_iter().chain(state.values).collect(),
            look,
        });
        for (target, steps) in state.steps {
            let mut lines: Vec<String> =
                steps.iter().take(MOST_STEPS_SHOWN).map(|it| model.show(it)).collect();
            lines.extend(
                (steps.len() > lines.len())
                    .then(|| format!("and {} more", steps.len() - lines.len())),
            );
            edges.push(Edge { from, to: target.unwrap_or(fault), lines });
        }
    }
    if edges.iter().any(|edge| edge.to == fault) {
        nodes.push(Node { lines: vec!["fault".to_owned()], look: Look::Bad });
    }
    (nodes, edges)
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

impl Look {
    fn dot(self) -> &'static str {
        match self {
            Self::Clock => "shape=ellipse",
            Self::Input => r##"shape=ellipse, style=filled, fillcolor="#dbeafe""##,
            Self::Hidden => "shape=ellipse, style=dashed",
            Self::Constraint => "shape=box",
            Self::State => "shape=box, style=rounded",
            Self::Initial => r##"shape=box, style="rounded,filled", fillcolor="#dbeafe""##,
            Self::Bad => r##"shape=box, style="rounded,filled", fillcolor="#fecaca""##,
        }
    }

    /// The brackets, and the class.
    fn mermaid(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Clock => ("([", "])", ""),
            Self::Input => ("([", "])", ":::marked"),
            Self::Hidden => ("([", "])", ":::hidden"),
            Self::Constraint => ("[", "]", ""),
            Self::State => ("(", ")", ""),
            Self::Initial => ("(", ")", ":::marked"),
            Self::Bad => ("(", ")", ":::bad"),
        }
    }
}

fn dot_text(lines: &[String]) -> String {
    let escape = |line: &String| {
        line.replace(|letter| !is_printable(letter), "?")
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    lines.iter().map(escape).collect::<Vec<_>>().join(r"\n")
}

/// Mermaid reads labels as Markdown and HTML, so all that is not plain is written by its number.
fn mermaid_text(lines: &[String]) -> String {
    let letter = |letter: char| match letter.is_ascii_alphanumeric() || " _.,=()".contains(letter) {
        true => letter.to_string(),
        false => format!("#{};", u32::from(letter)),
    };
    lines
        .iter()
        .map(|line| line.chars().map(letter).collect::<String>())
        .collect::<Vec<_>>()
        .join("<br>")
}
