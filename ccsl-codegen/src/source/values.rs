//! Holds the values of any language to their limits.

use super::{Problem, Span};
use crate::limits::{VALUE_CELLS, VALUE_DEPTH};

pub(crate) fn check_size(cells: usize, depth: usize, span: Span) -> Result<(), Problem> {
    if cells > VALUE_CELLS {
        return Err(Problem::limit(span, format!("this holds more than {VALUE_CELLS} values")));
    }
    if depth > VALUE_DEPTH {
        return Err(Problem::limit(
            span,
            format!("values are nested more than {VALUE_DEPTH} deep"),
        ));
    }
    Ok(())
}

pub(crate) fn array_length(wanted: i32, span: Span) -> Result<usize, Problem> {
    usize::try_from(wanted).ok().filter(|&length| length <= VALUE_CELLS).ok_or_else(|| {
        out_of_range(
            wanted,
            span,
            format!("an array holds from 0 to {VALUE_CELLS} elements, not {wanted}"),
        )
    })
}

pub(crate) fn queue_capacity(wanted: i32, span: Span) -> Result<usize, Problem> {
    usize::try_from(wanted).ok().filter(|capacity| (1..=VALUE_CELLS).contains(capacity)).ok_or_else(
        || {
            out_of_range(
                wanted,
                span,
                format!("a queue's capacity is from 1 to {VALUE_CELLS}, not {wanted}"),
            )
        },
    )
}

fn out_of_range(wanted: i32, span: Span, message: String) -> Problem {
    if wanted > 0 { Problem::limit(span, message) } else { Problem::error(span, message) }
}
