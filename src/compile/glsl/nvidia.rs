//! Declarations that NVIDIA's driver accepts against the specification, rewritten as what it takes them for.

use std::ops::Range;

use crate::source::lexer::{self, Kind, Token};
use crate::source::map::Place;
use crate::source::outline::{self, Declaration, Role};
use crate::source::words::listed;

type Edits = Vec<(Range<usize>, String)>;
type Rule = fn(&[Token]) -> Edits;

const RULES: [(Rule, &str); 3] = [
    (doubled_qualifiers, "only some drivers accept 'varying' before 'in' or 'out'; write just one of them"),
    (initialised_outputs, "only some drivers let an output have a value where it is declared; assign it in main"),
    (default_arguments, "only some drivers let a parameter have a default value; pass the value in each call"),
];

/// Returns a warning for each kind that was found, at its first place.
pub fn rewrite(tokens: &mut Vec<Token>) -> Vec<(Place, &'static str)> {
    let mut warnings = Vec::new();
    for (rule, warning) in RULES {
        let edits = rule(tokens);
        if let Some((first, _)) = edits.first() {
            warnings.push((tokens[first.start].at, warning));
            *tokens = lexer::edited(tokens, edits);
        }
    }
    warnings
}

fn text_of(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
}

fn functions_with_bodies(tokens: &[Token]) -> impl Iterator<Item = Declaration> {
    let has_body = |found: &Declaration| tokens.get(found.tokens.end).is_some_and(|next| next.is("{"));
    outline::glsl(tokens).into_iter().filter(move |found| found.role == Role::Function && has_body(found))
}

/// The runs between the commas that stand outside any brackets.
fn parted_at_commas(tokens: &[Token], within: Range<usize>) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let (mut start, mut at) = (within.start, within.start);
    while at < within.end {
        if tokens[at].is(",") {
            parts.push(start..at);
            start = at + 1;
        }
        at = 1 + if listed("( [ {", &tokens[at].text) { lexer::closing(tokens, at) } else { at };
    }
    parts.push(start..within.end);
    parts
}

fn doubled_qualifiers(tokens: &[Token]) -> Edits {
    let pairs = tokens.windows(2).enumerate();
    let doubled = pairs.filter(|(_, pair)| pair[0].is("varying") && listed("in out", &pair[1].text));
    doubled.map(|(at, _)| (at..at + 1, String::new())).collect()
}

/// `out vec2 uv = inUv;` is assigned as `main` starts.
fn initialised_outputs(tokens: &[Token]) -> Edits {
    let is_initialised = |four: &[Token]| four[0].is("out") && four[2].kind == Kind::Word && four[3].is("=");
    let starts: Vec<usize> = (0..tokens.len().saturating_sub(3)).filter(|at| is_initialised(&tokens[*at..])).collect();
    if starts.is_empty() {
        return Edits::new();
    }
    let Some(main) = functions_with_bodies(tokens).find(|found| found.name == "main") else { return Edits::new() };
    let mut edits = Edits::new();
    let mut assignments = String::new();
    for start in starts {
        let Some(end) = (start..main.tokens.start).find(|at| tokens[*at].is(";")) else { continue };
        if parted_at_commas(tokens, start..end).len() == 1 {
            edits.push((start + 3..end, String::new()));
            assignments += &text_of(&tokens[start + 2..=end]);
        }
    }
    let body = main.tokens.end + 1;
    edits.extend((!edits.is_empty()).then_some((body..body, assignments)));
    edits
}

/// Each default becomes an overload without that parameter, after the function.
fn default_arguments(tokens: &[Token]) -> Edits {
    let mut edits = Edits::new();
    for function in functions_with_bodies(tokens) {
        let Some(open) = function.tokens.clone().find(|at| tokens[*at].is("(")) else { continue };
        let head = text_of(&tokens[function.tokens.start..open]);
        let give = if function.type_name == "void" { "" } else { "return" };
        let mut declared: Vec<String> = Vec::new();
        let mut names: Vec<&str> = Vec::new();
        let mut overloads = String::new();
        for parameter in parted_at_commas(tokens, open + 1..function.tokens.end - 1) {
            let equals = parameter.clone().find(|at| tokens[*at].is("="));
            if let Some(equals) = equals {
                let default = text_of(&tokens[equals + 1..parameter.end]);
                let arguments = [&names[..], &[&default]].concat().join(", ");
                let overload = format!("{head}({}) {{ {give} {}({arguments}); }} ", declared.join(", "), function.name);
                // Each calls the next longer one, which must be declared before it.
                overloads.insert_str(0, &overload);
                edits.push((equals..parameter.end, String::new()));
            }
            let declaration = &tokens[parameter.start..equals.unwrap_or(parameter.end)];
            let before_size = declaration.split(|token| token.is("[")).next().unwrap_or_default();
            names.extend(before_size.last().map(|name| name.text.as_str()));
            declared.push(text_of(declaration));
        }
        if !overloads.is_empty() {
            let close = lexer::closing(tokens, function.tokens.end);
            edits.push((close..close + 1, format!("}} {overloads}")));
        }
    }
    edits
}
