//! A vector that stands where a shorter one is needed, and a number that stands for a vector.
//!
//! In a file with no `#version`, NVIDIA's driver drops the vector's last components and repeats the number. Courses that
//! were taught on it rely on that.

use std::collections::BTreeSet;
use std::ops::Range;

use super::hints::vector_sizes;
use super::messages::Message;
use crate::compile::listing::RENAMED;
use crate::problem::Problem;
use crate::source::lexer::{self, Token};
use crate::source::words::listed;

const ASSIGNMENTS: &str = "= += -= *= /=";
/// What ends an operand of any arithmetic, outside brackets.
const LOOSER: &str = "; , { } ? : = += -= *= /= == != return else";

/// A run of tokens whose value has the wrong number of components.
struct Misfit {
    operand: Range<usize>,
    from: u32,
    to: u32,
}

fn type_of(components: u32) -> String {
    if components == 1 { "float".to_owned() } else { format!("vec{components}") }
}

/// The tokens with each operand that these errors name brought to its size, and a warning for each. None if there is none.
pub fn fit(tokens: &[Token], errors: &[Message]) -> Option<(Vec<Token>, Vec<Problem>)> {
    let mut edits = Vec::new();
    let mut warnings = Vec::new();
    let mut overloads = BTreeSet::new();
    for error in errors {
        if let Some((call, name, declarations)) = of_two_vectors(tokens, error) {
            if !tokens.iter().any(|token| token.is(&name)) {
                overloads.insert(declarations);
            }
            edits.push((call..call + 1, name));
            let message =
                "a vec4 is given where a vec3 is needed, so its .xyz is taken; only NVIDIA's driver allows that";
            let hint = "Write (value).xyz, or other drivers will reject this shader.";
            warnings.push(Problem { message: message.to_owned(), ..error.problem.clone() }.with_hint(hint).warning());
        }
        let misfit = between_vectors(tokens, error).or_else(|| between_number_and_vector(tokens, error));
        let Some(Misfit { operand, from, to }) = misfit else { continue };
        if operand.is_empty() || operand.end >= tokens.len() {
            continue;
        }
        edits.push((operand.start..operand.start, format!("{}(", type_of(to))));
        edits.push((operand.end..operand.end, ")".to_owned()));
        let (outcome, cure) = if from == 1 {
            ("it fills every part".to_owned(), format!("vec{to}(value)"))
        } else {
            let parts = &"xyz"[..to as usize];
            (format!("its .{parts} is taken"), format!("(value).{parts}"))
        };
        let [from, to] = [from, to].map(type_of);
        let message = format!("a {from} stands where a {to} is needed, so {outcome}; only NVIDIA's driver allows that");
        let hint = format!("Write {cure}, or other drivers will reject this shader.");
        warnings.push(Problem { message, ..error.problem.clone() }.with_hint(hint).warning());
    }
    if edits.is_empty() {
        return None;
    }
    edits.extend(overloads.into_iter().map(|declarations| (0..0, declarations)));
    Some((lexer::edited(tokens, edits), warnings))
}

/// glslang does not say which argument misfits, so the call goes to overloads that take either. Returns the call's
/// token, its new name, and those overloads.
fn of_two_vectors(tokens: &[Token], error: &Message) -> Option<(usize, String, String)> {
    let call = error.token.filter(|_| error.problem.message.contains("no matching overloaded"))?;
    let own = tokens[call].text.as_str();
    let result = match own {
        "dot" | "distance" => "float",
        "cross" | "reflect" => "vec3",
        _ => return None,
    };
    let name = format!("{RENAMED}{own}");
    let overload = |(a, b)| format!("{result} {name}(vec{a} a, vec{b} b) {{ return {own}(a.xyz, b.xyz); }} ");
    Some((call, name.clone(), [(3, 4), (4, 3), (4, 4)].map(overload).concat()))
}

fn between_number_and_vector(tokens: &[Token], error: &Message) -> Option<Misfit> {
    let (_, types) = error.problem.message.split_once("cannot convert from")?;
    let components = |name: &str| match vector_sizes(name)[..] {
        _ if name.contains("array") || name.contains("matrix") => None,
        [size] if name.contains("vector of float") => Some(size),
        [] if name.ends_with("float'") || name.ends_with("const int'") => Some(1),
        _ => None,
    };
    let (from, to) = types.split_once(" to ")?;
    let (from, to) = (components(from)?, components(to)?);
    let operand = assigned_value(tokens, error.token?)?;
    ((from == 1) != (to == 1)).then_some(Misfit { operand, from, to })
}

fn between_vectors(tokens: &[Token], error: &Message) -> Option<Misfit> {
    let message = &error.problem.message;
    let [first, second] = vector_sizes(message)[..] else { return None };
    if message.matches("vector of float").count() != 2 || message.contains("array") {
        return None;
    }
    let reported = error.token?;
    let operand = if message.contains("cannot convert") && first > second {
        assigned_value(tokens, reported)?
    } else if message.contains("wrong operand types") && first != second {
        let ends = match tokens[reported].text.as_str() {
            "+" | "-" if first > second => "",
            "+" | "-" => "+ -",
            "*" | "/" if first > second => "+ -",
            "*" | "/" => "+ - * /",
            _ => return None,
        };
        if first > second { before(tokens, reported, ends) } else { after(tokens, reported, ends) }
    } else {
        return None;
    };
    Some(Misfit { operand, from: first.max(second), to: first.min(second) })
}

/// All that follows the assignment, a choice by `?:` included. An initialiser is reported at its variable.
fn assigned_value(tokens: &[Token], reported: usize) -> Option<Range<usize>> {
    let operator = (reported..tokens.len()).take(2).find(|index| listed(ASSIGNMENTS, &tokens[*index].text))?;
    let mut end = operator + 1;
    while end < tokens.len() && !listed("; , ) ]", &tokens[end].text) {
        end = past(tokens, end);
    }
    Some(operator + 1..end)
}

/// The token after this one, or after the brackets that it opens.
fn past(tokens: &[Token], index: usize) -> usize {
    1 + if listed("( [", &tokens[index].text) { lexer::closing(tokens, index) } else { index }
}

/// A sign that follows another operator belongs to its operand.
fn ends_operand(tokens: &[Token], index: usize, operators: &str) -> bool {
    let is_sign = index > 0 && listed("+ - * /", &tokens[index - 1].text);
    listed(LOOSER, &tokens[index].text) || (listed(operators, &tokens[index].text) && !is_sign)
}

fn after(tokens: &[Token], operator: usize, operators: &str) -> Range<usize> {
    let mut end = operator + 1;
    while end < tokens.len() && !listed(") ]", &tokens[end].text) && !ends_operand(tokens, end, operators) {
        end = past(tokens, end);
    }
    operator + 1..end
}

fn before(tokens: &[Token], operator: usize, operators: &str) -> Range<usize> {
    let mut depth = 0;
    for index in (0..operator).rev() {
        depth += i32::from(listed(") ]", &tokens[index].text)) - i32::from(listed("( [", &tokens[index].text));
        if depth < 0 || (depth == 0 && ends_operand(tokens, index, operators)) {
            return index + 1..operator;
        }
    }
    0..operator
}
