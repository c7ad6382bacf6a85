//! A variable that never changes is not stored.

use super::Changes;
use crate::{analysis::model::Model, ir::Controller};

pub(in crate::passes) fn remove(model: &mut Model, _: &Controller) -> Changes {
    let (mut values, mut changes) = (Vec::new(), Vec::new());
    for stored in model.replaceable() {
        if let Some(value) = model.forest.values(model.reachable, stored.variable).only_value() {
            values.push((stored.variable, model.forest.constant(value)));
            changes.push(format!("{} is always {value}", stored.name));
        }
    }
    model.remove(&values);
    Ok(changes)
}
