//! Whether every figure has kept its limit.

use core::fmt;

#[derive(Default)]
pub struct Verdict {
    has_failed: bool,
}

impl Verdict {
    pub fn fail(&mut self, reason: fmt::Arguments) {
        board::println!("FAILED {reason}");
        self.has_failed = true;
    }

    /// Also fails for a figure that is not a number.
    pub fn at_most(&mut self, what: &str, figure: f64, limit: f64) {
        if figure > limit || figure.is_nan() {
            self.fail(format_args!("{what} is {figure:.2}, over {limit:.2}"));
        }
    }

    pub fn exit(self) -> ! {
        board::exit(self.has_failed.into())
    }
}
