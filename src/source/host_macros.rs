//! Array sizes and other numbers that a shader leaves to its host program, which defines them before it compiles.

use std::collections::BTreeMap;

use super::files::{Files, file_name};
use super::host_code::search::{HostFile, Surroundings};
use super::host_code::tokens::{self, Kind};
use super::lexer::{self, Token};
use super::map::{Place, SourceMap};
use super::supplied::{Define, Supplied};
use super::words::listed;
use crate::problem::{Problem, Remedy};

/// A loop over lights may run to the array's end, and every light that it finds there should show.
const ASSUMED_LIGHTS: u32 = 1;
/// Indices into any other array, such as one of bones, come from the mesh.
const ASSUMED_SIZE: u32 = 4;
const BEFORE_A_USE: &str = "if ifdef ifndef elif defined return case";

#[derive(Clone, Debug)]
struct HostMacro {
    define: Define,
    note: String,
}

/// What the host program says of each name that has been looked for, so that a save need not look again.
#[derive(Default)]
pub struct HostMacros(BTreeMap<String, Option<HostMacro>>);

fn is_in_capitals(name: &str) -> bool {
    name.len() > 1 && name.starts_with(|c: char| c.is_ascii_uppercase()) && name == name.to_uppercase()
}

/// Where a name is first used, and the array whose size it is, in lower case.
type Use = (Place, Option<String>);

/// Each name in capitals that stands for a number, and that nothing defines or declares.
fn open_names(map: &SourceMap, supplied: &Supplied) -> BTreeMap<String, Use> {
    let numbered = map.files().iter().enumerate();
    let tokens: Vec<Token> = numbered.flat_map(|(id, file)| lexer::tokens(&file.text, id as _)).collect();
    let mut open: BTreeMap<String, Use> = BTreeMap::new();
    for four in tokens.windows(4) {
        let [array, before, name, after] = four else { continue };
        if is_in_capitals(&name.text) && listed("[ = < <=", &before.text) && supplied.value_of(&name.text).is_none() {
            let (_, sized) = open.entry(name.text.clone()).or_insert((name.at, None));
            if before.is("[") && after.is("]") && sized.is_none() {
                *sized = Some(array.text.to_lowercase());
            }
        }
    }
    for three in tokens.windows(3) {
        let [before, name, after] = three else { continue };
        let Some((_, sized)) = open.get(&name.text) else { continue };
        let follows_type = before.kind == lexer::Kind::Word && !listed(BEFORE_A_USE, &before.text);
        let is_asked_for = |pair: &[Token]| pair[0].is("ifndef") && pair[1].is(&name.text);
        // No array is meant to be empty, so that is only a stand-in for the host's value.
        let is_stand_in = sized.is_some() && after.is("0") && tokens.windows(2).any(is_asked_for);
        if (follows_type || after.is("=")) && !is_stand_in {
            open.remove(&name.text);
        }
    }
    open
}

fn word_at(text: &str, name: &str) -> Option<usize> {
    let is_whole = |at: &usize| {
        !text[..*at].ends_with(lexer::is_word_character)
            && !text[at + name.len()..].starts_with(lexer::is_word_character)
    };
    text.match_indices(name).map(|(at, _)| at).find(is_whole)
}

/// The number that a text starts with, as GLSL writes it. None if it only starts a sum or a product.
fn leading_number(text: &str) -> Option<String> {
    let (sign, text) = text.split_at(usize::from(text.starts_with('-')));
    let (_, range) = lexer::lexemes(text).next().filter(|(kind, _)| *kind == lexer::Kind::Number)?;
    let next = lexer::lexemes(&text[range.end..]).next().filter(|(kind, _)| *kind == lexer::Kind::Symbol);
    if next.is_some_and(|(_, next)| listed("+ - * / <<", &text[range.end..][next])) {
        return None;
    }
    let written = text[range].to_lowercase();
    let number = match written.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits.trim_end_matches(['u', 'l']), 16).ok()?.to_string(),
        None => written.trim_end_matches(char::is_alphabetic).to_owned(),
    };
    number.parse::<f64>().is_ok().then(|| format!("{sign}{number}"))
}

/// The first number that the host gives to the name, as in `#define NAME 8` or `NAME = 0.5f`, and its line.
fn number_in(host: &HostFile, name: &str) -> Option<(String, usize)> {
    host.text.lines().enumerate().find_map(|(index, line)| {
        let after = &line[word_at(line, name)? + name.len()..];
        Some((leading_number(after.trim_start_matches([' ', '\t', '=', ':', ',', '"', '\'']))?, index + 1))
    })
}

/// Only a name that the host has in a string can reach the shader.
fn line_of_string(host: &HostFile, name: &str) -> Option<u32> {
    word_at(&host.text, name)?;
    let tokens = tokens::scan(&host.text, host.language);
    let mut strings = tokens.iter().filter(|token| matches!(token.kind, Kind::Text | Kind::Template));
    strings.find(|token| word_at(token.text, name).is_some()).map(|token| token.line)
}

fn find(hosts: &[HostFile], name: &str, array: Option<&str>) -> Option<HostMacro> {
    let (host, line) = hosts.iter().find_map(|host| Some((host, line_of_string(host, name)?)))?;
    let mut given = hosts.iter().filter_map(|host| Some((host, number_in(host, name)?)));
    let is_size = |value: &str| value.parse::<u32>().is_ok_and(|size| size > 0);
    let (value, source) = match given.find(|(_, (value, _))| array.is_none() || is_size(value)) {
        Some((host, (value, line))) => (value, format!("as in {}:{line}", file_name(&host.path))),
        None if array?.contains("light") => (ASSUMED_LIGHTS.to_string(), "which is a guess".to_owned()),
        None => (ASSUMED_SIZE.to_string(), "which is a guess".to_owned()),
    };
    let note =
        format!("'{name}' is left to {}:{line} to define, so Surfel makes it {value}, {source}", file_name(&host.path));
    Some(HostMacro { define: format!("{name}={value}").parse().ok()?, note })
}

impl HostMacros {
    /// Looks for those that the shader lacks and that are new. Returns whether any was found.
    pub fn look_for(&mut self, files: &Files, map: &SourceMap, supplied: &Supplied) -> bool {
        let mut open = open_names(map, supplied);
        open.retain(|name, _| !self.0.contains_key(name));
        let Some(shader) = map.files().first().filter(|_| !open.is_empty()) else { return false };
        let hosts = Surroundings::of(files, &shader.path).hosts;
        let mut is_found = false;
        for (name, (_, array)) in open {
            let found = find(&hosts, &name, array.as_deref());
            is_found |= found.is_some();
            self.0.insert(name, found);
        }
        is_found
    }

    /// Forgets those that the shader or the user now defines. Returns whether there were any.
    pub fn forget_defined(&mut self, map: &SourceMap, supplied: &Supplied) -> bool {
        let known = self.found().count();
        if known > 0 {
            let open = open_names(map, supplied);
            self.0.retain(|name, _| open.contains_key(name));
        }
        self.found().count() < known
    }

    fn found(&self) -> impl Iterator<Item = &HostMacro> {
        self.0.values().flatten()
    }

    /// The user's own macros, and these under them.
    pub fn under(&self, supplied: &Supplied) -> Supplied {
        let mut all =
            Supplied { defines: self.found().map(|found| found.define.clone()).collect(), ..Supplied::default() };
        all.overlay(supplied);
        all
    }

    /// A warning for each, where the shader first uses it.
    pub fn notes(&self, map: &SourceMap, supplied: &Supplied) -> Vec<Problem> {
        let mut notes = Vec::new();
        for HostMacro { define, note } in self.found() {
            if let Some((at, _)) = open_names(map, supplied).get(&define.name) {
                let problem = map.error(*at, note).with_hint(format!("To choose its value: --define {define}"));
                notes.push(problem.with_remedy(Remedy::Define(define.to_string())).warning());
            }
        }
        notes
    }
}
