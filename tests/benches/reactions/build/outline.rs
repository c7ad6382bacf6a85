//! A `.ccsl` file as statements and blocks, which is all that reordering it needs.

use std::str::Chars;

#[derive(Clone)]
pub struct Item {
    /// Up to the `;` or the `{`.
    pub head: String,
    pub block: Option<Vec<Item>>,
}

impl Item {
    /// What follows the first word, if that is `keyword`.
    pub fn after(&self, keyword: &str) -> Option<&str> {
        self.head.strip_prefix(keyword)?.strip_prefix(' ')
    }

    pub fn spec_name(&self) -> Option<&str> {
        self.after("spec")
    }

    /// What follows `input` or `clock`.
    pub fn declared_clocks(&self) -> Option<&str> {
        self.after("input").or(self.after("clock"))
    }
}

pub fn parse(text: &str) -> Vec<Item> {
    let lines = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    parse_block(&mut Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ").chars())
}

fn parse_block(text: &mut Chars) -> Vec<Item> {
    let (mut items, mut head) = (Vec::new(), String::new());
    while let Some(character) = text.next().filter(|&character| character != '}') {
        if let ';' | '{' = character {
            let block = (character == '{').then(|| parse_block(text));
            items.push(Item { head: head.trim().to_owned(), block });
            head.clear();
        } else {
            head.push(character);
        }
    }
    items
}

pub fn print(items: &[Item], depth: usize) -> String {
    let indent = "    ".repeat(depth);
    let line = |Item { head, block }: &Item| match block {
        Some(block) => format!("{indent}{head} {{\n{}{indent}}}\n", print(block, depth + 1)),
        None => format!("{indent}{head};\n"),
    };
    items.iter().map(line).collect()
}
