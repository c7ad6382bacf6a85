//! A variable that no test depends on, however late, is not stored.

use super::Changes;
use crate::{
    analysis::{
        diagram::VarSet,
        model::{Model, Stored},
    },
    ir::Controller,
};

pub(in crate::passes) fn remove(model: &mut Model, _: &Controller) -> Changes {
    let observations = Vec::from_iter(model.observations().into_iter().map(|it| *it));
    let supports = observations.iter().map(|&it| model.forest.support(it));
    let mut read = supports.fold(VarSet::EMPTY, VarSet::union);
    loop {
        let kept = model.stored.iter().filter(|it| it.is_pinned || read.contains(it.variable));
        let more = kept.map(|it| model.forest.support(it.next)).fold(read, VarSet::union);
        if more == std::mem::replace(&mut read, more) {
            break;
        }
    }
    let is_unread = |stored: &mut Stored| !stored.is_pinned && !read.contains(stored.variable);
    let unread = Vec::from_iter(model.stored.extract_if(.., is_unread));
    let variables = unread.iter().map(|stored| stored.variable).collect();
    model.reachable = model.forest.exists(model.reachable, variables);
    Ok(unread.iter().map(|stored| stored.name.to_string()).collect())
}
