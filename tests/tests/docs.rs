//! The specs shown in the manual compile, without warnings, and its tick diagrams are true. Its Rust
//! runs as doc tests of this crate.

use std::{
    fs,
    path::{Path, PathBuf},
};

use ccsl_codegen::{Language, Spec, differential::Reference};

/// A fenced block of a page.
struct Block {
    page: PathBuf,
    tag: String,
    text: String,
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(workspace.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    pages.filter(|page| page.is_file()).chain([workspace.join("README.md")])
}

fn blocks() -> Vec<Block> {
    let mut blocks = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for (tag, text) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            blocks.push(Block { page: page.clone(), tag: tag.to_owned(), text: text.to_owned() });
        }
    }
    blocks
}

#[test]
fn every_spec_in_the_manual_compiles() {
    let mut specs = 0;
    for Block { page, tag, text } in blocks() {
        let Ok(language) = tag.parse::<Language>() else { continue };
        let generated = Spec::text(&page, text).lang(language).compile().unwrap();
        assert!(generated.warnings().is_empty(), "{:?}", generated.warnings());
        specs += 1;
    }
    assert!(specs > 0);
}

/// A block tagged `error LANGUAGE` holds a faulty spec, a blank line, and what the compiler says.
#[test]
fn every_error_in_the_manual_is_what_the_compiler_says() {
    let mut errors = 0;
    for Block { tag, text, .. } in blocks() {
        let Some(language) = tag.strip_prefix("error ") else { continue };
        let (spec, shown) = text.split_once("\n\n").unwrap();
        let spec = Spec::text("example", spec).lang(language.parse().unwrap());
        assert_eq!(spec.compile().unwrap_err().to_string().trim(), shown.trim());
        errors += 1;
    }
    assert!(errors > 0);
}

/// A constraint on one line, then a row for each clock: its name, and for each instant `x` (it
/// ticks), `.` (it is quiet) or `-` (it is dead). A row without a name has `!` under refused steps.
struct Diagram<'a> {
    constraint: &'a str,
    rows: Vec<(&'a str, &'a str)>,
    refusals: &'a str,
}

impl<'a> Diagram<'a> {
    fn parse(text: &'a str) -> Self {
        let mut lines = text.lines();
        let constraint = lines.next().unwrap();
        let mut rows: Vec<_> = lines.map(|row| (row.split(' ').next().unwrap(), row)).collect();
        let refusals = rows.pop_if(|(name, _)| name.is_empty()).map_or("", |(_, row)| row);
        Self { constraint, rows, refusals }
    }

    fn spec(&self, language: Language) -> Spec {
        let clocks = Vec::from_iter(self.rows.iter().map(|(name, _)| *name)).join(", ");
        let text = match language {
            Language::LightCcsl => {
                format!("Specification S {{ Clock {clocks} [ {} ] }}", self.constraint)
            }
            _ => format!("spec S {{ clock {clocks}; {}; }}", self.constraint),
        };
        Spec::text("diagram", text).lang(language)
    }

    /// The clocks that have `mark` in a column.
    fn marked(&self, column: usize, mark: u8) -> Vec<&'a str> {
        let rows = self.rows.iter().filter(|(_, row)| row.as_bytes().get(column) == Some(&mark));
        rows.map(|(name, _)| *name).collect()
    }

    fn replay(&self, language: Language) -> Result<(), String> {
        let mut reference = Reference::new(&self.spec(language)).map_err(|it| it.to_string())?;
        let start = self.rows.iter().map(|(name, _)| name.len()).max().unwrap();
        let end = self.rows.iter().map(|(_, row)| row.len()).max().unwrap();
        for column in start..end.max(self.refusals.len()) {
            let [ticks, quiet, dead] = [b'x', b'.', b'-'].map(|mark| self.marked(column, mark));
            let is_refused = self.refusals.as_bytes().get(column) == Some(&b'!');
            if !is_refused && self.marked(column, b' ').len() == self.rows.len() {
                continue;
            }
            if ticks.len() + quiet.len() + dead.len() != self.rows.len() {
                return Err(format!("column {column} is not lined up"));
            }
            if reference.dead() != dead {
                return Err(format!("in column {column}, {:?} are dead", reference.dead()));
            }
            let outcome = reference.tick(&ticks);
            if outcome.is_err() != is_refused {
                return Err(format!("column {column} gives {outcome:?}"));
            }
        }
        Ok(())
    }
}

/// Diagrams stand in blocks tagged `ticks LANGUAGE`, with blank lines between them.
#[test]
fn every_tick_diagram_in_the_manual_is_true() {
    let mut diagrams = 0;
    for Block { page, tag, text } in blocks() {
        let Some(language) = tag.strip_prefix("ticks") else { continue };
        for diagram in text.split("\n\n") {
            let outcome = Diagram::parse(diagram).replay(language.trim().parse().unwrap());
            outcome.unwrap_or_else(|fault| panic!("{}: {fault}\n{diagram}", page.display()));
            diagrams += 1;
        }
    }
    assert!(diagrams > 0);
}

#[test]
fn a_false_diagram_is_noticed() {
    let replay = |rows| Diagram::parse(&format!("c == a.wait(1)\n{rows}")).replay(Language::Ccsl);
    assert_eq!(replay("a  x x x\nc  . x -\n   !"), Ok(()));
    for rows in ["a  x x\nc  . x", "a  x x\nc  x .", "a  x x\nc  x -\n     !", "a  x x\nc  x"] {
        assert!(replay(rows).is_err(), "{rows}");
    }
}

/// They import each other, so each is saved under the name that the tutorial gives it.
#[test]
fn the_specs_of_the_tutorial_compile_as_files() {
    let (folder, mut specs) = (tempfile::tempdir().unwrap(), 0);
    for step in include_str!("../../docs/tutorial.md").split("Save this as `").skip(1) {
        let path = folder.path().join(step.split_once('`').unwrap().0);
        if path.extension().unwrap().to_str().unwrap().parse::<Language>().is_ok() {
            fs::write(&path, step.split("```").nth(1).unwrap().split_once('\n').unwrap().1)
                .unwrap();
            assert!(Spec::file(path).compile().unwrap().warnings().is_empty());
            specs += 1;
        }
    }
    assert_eq!(specs, 3);
}

/// As GitHub makes it of a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    kept.replace(|it: char| !it.is_alphanumeric() && it != '-' && it != '_', "")
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = String::from_iter(text.split('`').step_by(2));
        for link in prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0)) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_section = |text: String| {
                text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
            };
            let is_there = target.exists()
                && (section.is_empty() || fs::read_to_string(target).is_ok_and(has_section));
            assert!(is_there || link.starts_with("https://"), "{}: {link}", page.display());
        }
    }
}
