//! The names that code declares. It reads declarations only, and tolerates mistakes.

use std::ops::Range;

use super::lexer::{self, Kind, Token};
use super::map::Place;
use super::vocabulary::Language;
use super::words::listed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    #[default]
    Plain,
    Uniform,
    In,
    Out,
    /// An output of a vertex stage or an input of a fragment stage.
    Varying,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Global,
    /// A parameter or local variable of the function at this index of the outline.
    Local(usize),
    /// A member of the named struct or block.
    Member(String),
    Struct,
    Block,
    Function,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    pub type_name: String,
    pub role: Role,
    pub storage: Storage,
    pub location: Option<u32>,
    pub at: Place,
    /// For a function, the tokens from its return type to the end of its parameters.
    pub tokens: Range<usize>,
}

const NOT_TYPES: &str = "return else case do struct precision const in out inout uniform buffer attribute varying flat \
    smooth noperspective centroid invariant highp mediump lowp layout readonly writeonly";

struct Scanner<'a> {
    tokens: &'a [Token],
    found: Vec<Declaration>,
    /// One entry for each open brace: the struct or block that it opens, if any.
    braces: Vec<Option<(String, Storage)>>,
    function: Option<usize>,
    parentheses: usize,
    storage: Storage,
    location: Option<u32>,
    /// The type and bracket depth of a declaration that a comma would continue.
    list: Option<(String, usize)>,
}

impl<'a> Scanner<'a> {
    fn new(tokens: &'a [Token]) -> Self {
        Self {
            tokens,
            found: Vec::new(),
            braces: Vec::new(),
            function: None,
            parentheses: 0,
            storage: Storage::Plain,
            location: None,
            list: None,
        }
    }

    fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &token.text)
    }

    fn declare(&mut self, index: usize, type_name: &str, role: Role) {
        let Token { text, at, .. } = &self.tokens[index];
        let storage = self.storage;
        let location = self.location;
        let name = text.clone();
        let type_name = type_name.to_owned();
        self.found.push(Declaration { name, type_name, role, storage, location, at: *at, tokens: index..index + 1 });
    }

    fn declare_variable(&mut self, index: usize, type_name: &str) {
        let role = match (self.braces.last(), self.function) {
            (Some(Some((parent, _))), _) => Role::Member(parent.clone()),
            (_, Some(function)) => Role::Local(function),
            _ => Role::Global,
        };
        self.declare(index, type_name, role);
    }

    /// `last` ends the signature: `)` in GLSL, and the `{` after the return type in WGSL.
    fn declare_function(&mut self, index: usize, type_name: &str, last: &str) {
        self.declare(index, type_name, Role::Function);
        let head = &self.tokens[index..self.tokens.len().min(index + 400)];
        let closing = Some(lexer::closing(head, 1)).filter(|close| last == ")" && head[*close].is(")"));
        let length = closing.or_else(|| head.iter().position(|token| token.is(last))).unwrap_or(0);
        let function = self.found.len() - 1;
        self.found[function].tokens = index - 1..index + length + usize::from(last == ")");
        self.function = Some(function);
    }

    fn punctuation(&mut self, index: usize) {
        match self.text(index) {
            "(" | "[" => self.parentheses += 1,
            ")" | "]" => {
                self.parentheses = self.parentheses.saturating_sub(1);
                self.list.take_if(|(_, depth)| *depth > self.parentheses);
            }
            "{" => {
                let opens_type = |found: &&Declaration| {
                    matches!(found.role, Role::Struct | Role::Block) && found.tokens.end == index
                };
                self.braces.push(self.found.last().filter(opens_type).map(|found| (found.name.clone(), found.storage)));
                self.list = None;
                self.parentheses = 0;
            }
            "}" => {
                let closed = self.braces.pop().flatten();
                self.end_statement();
                if let Some((name, storage)) = closed {
                    self.list = Some((name, 0));
                    self.storage = storage;
                }
            }
            ";" => self.end_statement(),
            _ => {}
        }
    }

    fn end_statement(&mut self) {
        self.list = None;
        self.storage = Storage::Plain;
        self.location = None;
        self.function.take_if(|_| self.braces.is_empty());
    }

    /// The type before a name, looking past an array size as in `float[3] name`.
    fn type_before(&self, index: usize) -> Option<&'a str> {
        let mut before = index.checked_sub(1)?;
        if self.text(before) == "]" {
            before = (before.saturating_sub(8)..before).rfind(|at| self.text(*at) == "[")?.checked_sub(1)?;
        }
        let token = &self.tokens[before];
        (token.kind == Kind::Word && !listed(NOT_TYPES, &token.text)).then_some(&token.text)
    }

    fn glsl_word(&mut self, index: usize) {
        let word = self.text(index);
        let before = self.text(index.wrapping_sub(1));
        let after = self.text(index + 1);
        let global = self.braces.is_empty() && self.function.is_none();
        match word {
            "uniform" | "buffer" if global && !listed("; , = [ (", after) => self.storage = Storage::Uniform,
            "in" | "attribute" if global => self.storage = Storage::In,
            "out" if global => self.storage = Storage::Out,
            "varying" if global => self.storage = Storage::Varying,
            "location" if after == "=" && self.parentheses > 0 => self.location = self.text(index + 2).parse().ok(),
            _ if before == "struct" => self.declare(index, "struct", Role::Struct),
            _ if after == "{" && global && self.storage != Storage::Plain => self.declare(index, "block", Role::Block),
            _ if !listed("; , = [ ( )", after) => {}
            _ => match (self.type_before(index), self.list.clone()) {
                (Some(type_name), _) if after == "(" && global => self.declare_function(index, type_name, ")"),
                (Some(_), _) if after == "(" => {}
                (Some(type_name), _) => {
                    self.declare_variable(index, type_name);
                    self.list = Some((type_name.to_owned(), self.parentheses));
                }
                (None, Some((type_name, depth)))
                    if listed(", }", before) && depth == self.parentheses && after != "(" =>
                {
                    self.declare_variable(index, &type_name);
                }
                _ => {}
            },
        }
    }

    fn wgsl_word(&mut self, index: usize) {
        let before = self.text(index.wrapping_sub(1));
        let after = self.text(index + 1);
        if before == "struct" {
            self.declare(index, "struct", Role::Struct);
        } else if before == "fn" {
            self.declare_function(index, "fn", "{");
        } else if after == ":" && !listed("case default", before) && self.text(index) != "default" {
            self.storage =
                if self.text(index.wrapping_sub(2)) == "uniform" { Storage::Uniform } else { Storage::Plain };
            let element = if self.text(index + 2) == "array" { 4 } else { 2 };
            self.declare_variable(index, self.text(index + element));
        } else if listed("let var const", before) {
            let constructor = if self.text(index + 3) == "(" { self.text(index + 2) } else { "" };
            self.declare_variable(index, constructor);
        }
    }

    fn run(mut self, word: fn(&mut Self, usize)) -> Vec<Declaration> {
        for (index, token) in self.tokens.iter().enumerate() {
            if token.kind == Kind::Word { word(&mut self, index) } else { self.punctuation(index) }
        }
        self.found
    }
}

pub fn glsl(tokens: &[Token]) -> Vec<Declaration> {
    Scanner::new(tokens).run(Scanner::glsl_word)
}

pub fn wgsl(tokens: &[Token]) -> Vec<Declaration> {
    Scanner::new(tokens).run(Scanner::wgsl_word)
}

pub fn of(language: Language, tokens: &[Token]) -> Vec<Declaration> {
    if language == Language::Wgsl { wgsl(tokens) } else { glsl(tokens) }
}

/// The index of the last function that starts on or before a line.
pub fn function_at(outline: &[Declaration], line: u32) -> Option<usize> {
    outline.iter().rposition(|found| found.role == Role::Function && found.at.line <= line)
}

/// Whether it is a block with no instance name, whose members are used like globals.
pub fn is_bare_block(outline: &[Declaration], name: &str) -> bool {
    outline.iter().any(|block| block.role == Role::Block && block.name == name)
        && !outline.iter().any(|other| other.type_name == name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::lexer::code_tokens;

    fn summary(found: Vec<Declaration>) -> Vec<String> {
        found.iter().map(|d| format!("{} {} {:?} {:?}", d.type_name, d.name, d.role, d.storage)).collect()
    }

    #[test]
    fn glsl_lists_blocks_members_and_locals() {
        let code = "uniform vec3 a = vec3(b, c), d; in V { vec2 st; } v; float f(int n) { float[2] x; return n; }";
        let wanted = [
            "vec3 a Global Uniform",
            "vec3 d Global Uniform",
            "block V Block In",
            "vec2 st Member(\"V\") In",
            "V v Global In",
            "float f Function Plain",
            "int n Local(5) Plain",
            "float x Local(5) Plain",
        ];
        assert_eq!(summary(glsl(&code_tokens(code, 0))), wanted);
    }

    #[test]
    fn wgsl_lists_members_uniforms_and_lets() {
        let code = "struct S { a: f32 } var<uniform> s: S; fn f(n: i32) { let x = vec2(1.0); }";
        let wanted = [
            "struct S Struct Plain",
            "f32 a Member(\"S\") Plain",
            "S s Global Uniform",
            "fn f Function Plain",
            "i32 n Local(3) Plain",
            "vec2 x Local(3) Plain",
        ];
        assert_eq!(summary(wgsl(&code_tokens(code, 0))), wanted);
    }
}
