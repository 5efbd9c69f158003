//! Expressions that a program writes and the library evaluates.

use super::handle::Referent;
use super::{Fields, Handle, HandleType, ToWire, Wire};

/// What an expression can be made of: text, numbers, booleans and the library's objects.
pub trait ExpressionPart: ToWire {}

impl<T: ExpressionPart + ?Sized> ExpressionPart for &T {}

macro_rules! parts {
    ($($part:ty),*) => { $(impl ExpressionPart for $part {})* };
}

parts!(str, String, bool, f64, i32, i64, u16, u32, u64, usize, Handle);

pub fn text_expression<T: HandleType>(parts: &[&dyn ExpressionPart]) -> T {
    let parts = parts.iter().map(|part| match part.to_wire() {
        // As a number, a long one would lose its last digits.
        Wire::Int(whole) => Wire::String(whole.to_string()),
        other => other,
    });
    let parts = Wire::Array(parts.collect());
    expression(Fields::default().with("parts", &parts))
}

pub fn conditional_expression<T: HandleType>(
    condition: &impl HandleType,
    match_value: &str,
    when_true: &T,
    when_false: &T,
) -> T {
    let template = Fields::default()
        .with("condition", condition)
        .with("matchValue", &match_value)
        .with("whenTrue", when_true)
        .with("whenFalse", when_false);
    expression(template)
}

fn expression<T: HandleType>(template: Fields) -> T {
    Handle::new(Referent::Expression(template)).declared_as()
}
