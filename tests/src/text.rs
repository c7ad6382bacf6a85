//! The layout of generated specs.

/// `items` in braces, each on lines of its own.
pub(crate) fn braces(items: &[String]) -> String {
    format!("{{\n{}}}", indent(items))
}

pub(crate) fn indent(items: &[String]) -> String {
    items.iter().flat_map(|item| item.lines()).map(|line| format!("    {line}\n")).collect()
}
