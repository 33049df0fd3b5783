//! Plain words for the errors that beginners meet most.

use crate::compile::listing::{Listing, original};
use crate::problem::{Remedy, nearest};
use crate::source::lexer::{Kind, Token};
use crate::source::map::Place;
use crate::source::outline::{self, Role};
use crate::source::vocabulary::{self, Class, Language};
use crate::source::words::listed;

#[derive(Default)]
pub struct Hint {
    pub text: String,
    /// A better place than the compiler's.
    pub at: Option<Place>,
    pub remedy: Option<Remedy>,
    /// A token, and what should stand in its place.
    pub correction: Option<(usize, String)>,
}

/// Whether glslang says that something else stands where a bool must.
pub fn is_of_a_condition(message: &str) -> bool {
    let negates_number = message.contains("no operation '!' exists") && !message.contains("vector");
    negates_number || message.contains("boolean expression expected")
}

fn hint(text: impl Into<String>) -> Option<Hint> {
    Some(Hint { text: text.into(), ..Hint::default() })
}

/// What a name could be a misspelling of.
pub fn spelling<'a>(name: &str, own: impl Iterator<Item = &'a str>, language: Language) -> Option<&'a str> {
    let built_in = vocabulary::of(language).keys().copied();
    let within = (name.len() / 3).clamp(1, 3);
    let guesses = nearest(name, own.chain(built_in.map(|name| -> &'a str { name })), within);
    // Swapped letters are the likeliest slip: 'flaot' is 'float' rather than 'flat'.
    let letters = |word: &str| {
        let mut letters: Vec<char> = word.to_lowercase().chars().collect();
        letters.sort_unstable();
        letters
    };
    guesses.iter().find(|guess| letters(guess) == letters(name)).or(guesses.first()).copied()
}

fn unknown_name(name: &str, listing: &Listing, token: usize) -> Hint {
    let outline = outline::glsl(&listing.tokens);
    let names: Vec<String> = outline.iter().map(|found| original(&found.name)).collect();
    let declared =
        outline.iter().zip(&names).find(|(found, known)| *known == name && !matches!(found.role, Role::Member(_)));
    let mut correction = None;
    let text = if let Some((found, _)) = declared {
        match found.tokens.start > token {
            true => format!("'{name}' is declared later, on line {}. GLSL needs the declaration first.", found.at.line),
            false => format!("The '{name}' of line {} lives only inside its own braces.", found.at.line),
        }
    } else if listed("gl_FragColor gl_FragData", name) {
        "Later versions of GLSL dropped it. Declare 'out vec4 fragColor;' above main, and write to that.".to_owned()
    } else if let Some(guess) = spelling(name, names.iter().map(String::as_str), Language::Glsl) {
        correction = (original(&listing.tokens[token].text) == name).then(|| (token, guess.to_owned()));
        format!("Did you mean '{guess}'?")
    } else {
        format!("Nothing called '{name}' is declared before this line.")
    };
    Hint { text, correction, ..Hint::default() }
}

/// An array's size or a loop's bound.
fn stands_for_a_count(listing: &Listing, name: &str) -> bool {
    let before_use = listing.tokens.windows(2).filter(|pair| pair[1].is(name));
    before_use.map(|pair| &pair[0].text).any(|before| listed("[ < <=", before))
}

/// A name in capitals that the shader declares nowhere. A short one, such as `N`, is more often a vector.
fn could_be_hosts_macro(name: &str, listing: &Listing, token: usize) -> bool {
    let is_in_capitals = name.contains(|c: char| c.is_ascii_uppercase()) && name == name.to_uppercase();
    let is_declared = outline::glsl(&listing.tokens).iter().any(|found| found.name == name);
    let has_parts = listing.tokens.get(token + 1).is_some_and(|next| listed(". =", &next.text));
    is_in_capitals && !is_declared && !has_parts && (name.len() > 3 || stands_for_a_count(listing, name))
}

fn undefined_macro(name: &str, listing: &Listing, token: usize) -> Hint {
    let define = format!("{name}={}", if stands_for_a_count(listing, name) { 4 } else { 1 });
    let text = format!(
        "{} If it is a macro that your program defines, give it here with its value: --define {define}",
        unknown_name(name, listing, token).text
    );
    Hint { text, remedy: Some(Remedy::Define(define)), ..Hint::default() }
}

/// Whether the `}` that ends `tokens` closes a body. That of a struct or an initialiser needs a semicolon.
fn closes_statements(tokens: &[Token]) -> bool {
    let mut depth = 0;
    for pair in tokens.windows(2).rev() {
        depth += i32::from(pair[1].is("}")) - i32::from(pair[1].is("{"));
        if depth == 0 {
            return listed(") else ; { }", &pair[0].text);
        }
    }
    true
}

fn syntax(listing: &Listing, token: usize) -> Option<Hint> {
    let tokens = &listing.tokens;
    let count = |tokens: &[Token], text: &str| tokens.iter().filter(|token| token.is(text)).count();
    let found = &tokens[token];
    let starts_marker = listed("<< == >>", &found.text) && found.at.column == 1;
    if starts_marker && tokens.get(token + 1).is_some_and(|next| next.text == found.text) {
        return hint(
            "Git left this marker of a merge conflict. Keep one of the two versions between '<<<<<<<' and '>>>>>>>', \
             and delete the three marker lines.",
        );
    }
    let previous = &tokens[token.checked_sub(1)?];
    let statement = tokens[..token].rsplit(|token| listed("; { }", &token.text)).next()?;
    let class = |token: &Token| vocabulary::of(Language::Glsl).get(token.text.as_str()).map(|entry| entry.class);
    let ends_list = previous.is("}") && !closes_statements(&tokens[..token]);
    let ends_value =
        matches!(previous.kind, Kind::Word | Kind::Number) || listed(") ] ++ --", &previous.text) || ends_list;
    let starts_statement = found.kind == Kind::Word || found.is("}");
    let on_new_line = (previous.at.file, previous.at.line) != (found.at.file, found.at.line);
    let two_words_on_a_line = previous.kind == Kind::Word && found.kind == Kind::Word && !on_new_line;
    let stands_apart = on_new_line || found.is("}") || class(found) == Some(Class::Type);
    if found.is(";") && count(statement, "(") > count(statement, ")") {
        hint("A '(' in this statement is never closed.")
    } else if found.is(")") && count(statement, "(") == count(statement, ")") {
        hint("This ')' closes nothing.")
    } else if two_words_on_a_line && found.is("sampler") {
        hint(
            "In Vulkan's GLSL 'sampler' is a type, so it cannot be a name. Rename it or, if this is for OpenGL, choose that language.",
        )
    } else if two_words_on_a_line && class(previous).is_none() {
        Some(unknown_name(&original(&previous.text), listing, token - 1))
    } else if ends_value && starts_statement && stands_apart {
        let text = format!("A semicolon seems to be missing after '{}'.", original(&previous.text));
        let correction = Some((token - 1, format!("{};", original(&previous.text))));
        Some(Hint { text, at: Some(previous.end()), remedy: None, correction })
    } else {
        None
    }
}

/// The sizes of the vectors that a message mentions, in order.
pub(super) fn vector_sizes(message: &str) -> Vec<u32> {
    message
        .match_indices("-component vector")
        .filter_map(|(at, _)| message[..at].chars().next_back()?.to_digit(10))
        .collect()
}

fn mismatch(message: &str, es: bool) -> Option<Hint> {
    let mentions_int = message.contains(" int'") || message.contains("'int'");
    match vector_sizes(message)[..] {
        _ if es && mentions_int && message.contains("float") => {
            hint("GLSL ES never turns an int into a float by itself. Write 1.0 for 1, or float(n).")
        }
        [3, 4] if message.contains("cannot convert") => {
            hint("A vec3 stands where a vec4 is needed. Add the fourth part: vec4(value, 1.0).")
        }
        [from, to] if from > to && message.contains("cannot convert") => hint(format!(
            "A vec{from} stands where a vec{to} is needed. Take the parts you want: value.{}.",
            &"xyz"[..to as usize]
        )),
        [a, b] if a != b => hint(format!("A vec{a} and a vec{b} cannot be combined. Give them the same size first.")),
        [3] if message.contains("4X4 matrix") => hint(
            "A mat4 multiplies a vec4. Write vec4(value, 1.0) for a position, or vec4(value, 0.0) for a direction.",
        ),
        [size] if message.contains("cannot convert") => {
            hint(format!("One side is a single number and the other a vec{size}. Both must have the same type."))
        }
        [] if mentions_int && message.contains("float") => {
            hint("A float does not become an int by itself. Write int(value).")
        }
        _ => None,
    }
}

pub fn explain(
    message: &str,
    subject: Option<&str>,
    listing: &Listing,
    token: Option<usize>,
    es: bool,
) -> Option<Hint> {
    let says = |words: &str| message.contains(words);
    if says("Missing entry point") {
        return hint("Each stage starts at a function written 'void main()'.");
    }
    let token = token?;
    let name = subject.unwrap_or("");
    let declared_before =
        || vocabulary::of(Language::Glsl).contains_key(name) || listing.first_mention(name) < Some(token);
    let calls_unknown_function = says("no matching overloaded") && !declared_before();
    if says("syntax error") {
        syntax(listing, token)
    } else if says("undeclared identifier") && could_be_hosts_macro(name, listing, token) {
        Some(undefined_macro(name, listing, token))
    } else if says("undeclared identifier") || says("no such field") || calls_unknown_function {
        Some(unknown_name(name, listing, token))
    } else if says("no matching overloaded") {
        let signature = vocabulary::of(Language::Glsl).get(name).map(|entry| format!(" It is {}.", entry.signature));
        let ints = if es { " In GLSL ES an int is not a float: write 0.0, not 0." } else { "" };
        hint(format!(
            "The number or types of the arguments do not fit '{name}'.{}{ints}",
            signature.unwrap_or_default()
        ))
    } else if says("wrong operand types") && listing.tokens[token].is("^") {
        hint("In GLSL '^' is not a power. Write d * d, or pow(d, 2.0).")
    } else if says("wrong operand types") && listing.tokens[token].is("%") && says("float") {
        hint("'%' works only on ints. For floats, write mod(a, b).")
    } else if says("cannot convert") || says("wrong operand types") {
        mismatch(message, es)
    } else if says("l-value required") && (says("uniform") || says("shader input")) {
        hint("Inputs and uniforms cannot be changed. Copy the value into a local variable first.")
    } else if says("not enough data") || says("too many arguments") {
        hint("The parts given must add up to the type's size, as in vec4(a_vec3, 1.0).")
    } else if is_of_a_condition(message) {
        hint("A condition is a bool. Compare a number, as in 'count != 0', and write '==' to compare, not '='.")
    } else if says("default argument") {
        hint("GLSL parameters have no default values, though NVIDIA's driver allows them. Pass the value in each call.")
    } else if says("requires location") {
        hint("Vulkan needs a location on each input and output: layout(location = 0) in ...")
    } else if says("default precision") {
        hint("Put 'precision highp float;' at the top of the fragment shader.")
    } else {
        None
    }
}
