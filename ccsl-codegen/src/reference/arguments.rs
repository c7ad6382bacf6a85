use super::Undefined;
use crate::source::Name;

/// For each argument, the position of its parameter. Named ones go to theirs, and the others fill
/// the rest in order.
pub(super) fn match_arguments<'a>(
    parameters: impl Iterator<Item = &'a Name>,
    arguments: impl Iterator<Item = Option<&'a Name>>,
) -> Result<Vec<usize>, Undefined> {
    let parameters: Vec<&str> = parameters.map(|name| name.text.as_str()).collect();
    let arguments: Vec<Option<&str>> = arguments.map(|name| Some(name?.text.as_str())).collect();
    let mut unnamed =
        (0..parameters.len()).filter(|&at| !arguments.contains(&Some(parameters[at])));
    let targets = arguments.iter().map(|&argument| match argument {
        Some(name) => parameters.iter().position(|&parameter| parameter == name),
        None => unnamed.next(),
    });
    let targets: Option<Vec<usize>> = targets.collect();
    targets.ok_or_else(|| Undefined("an argument has no parameter".into()))
}
