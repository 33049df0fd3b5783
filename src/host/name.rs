//! A uniform's name, in the pieces that matter.

use super::words::{self, light};
use crate::compile::interface::{Uniform, leaf_name, pattern_of};
use crate::source::words::{Words, listed};

pub struct Name {
    /// The last part of the path, without prefixes.
    pub own: Words,
    /// The struct it is in, by variable and type. A block is no clue, so it counts for nothing.
    pub within: Words,
    /// Its place in an array, or the number in its name.
    pub index: Option<usize>,
    /// The path of the struct it is in, without the last index.
    pub parent: String,
}

pub fn is_fixed_light(uniform: &Uniform) -> bool {
    uniform.path.starts_with("gl_LightSource")
}

/// The last part of a uniform's path, without a library's prefix or a suffix for its type, whose digits number nothing.
pub fn plain_leaf(path: &str) -> &str {
    let leaf = leaf_name(path);
    let leaf = words::LIBRARY_PREFIXES.split(' ').find_map(|prefix| leaf.strip_prefix(prefix)).unwrap_or(leaf);
    words::TYPE_SUFFIXES.split(' ').find_map(|suffix| leaf.strip_suffix(suffix)).unwrap_or(leaf)
}

/// The words of a name that may be of something from another pass.
pub fn words_for_passes(name: &str) -> Words {
    Words::of(name).parted(words::pass::RUN_TOGETHER)
}

pub fn first_index(path: &str) -> Option<u32> {
    path.split(['[', ']']).nth(1)?.parse().ok()
}

pub fn last_index(path: &str) -> Option<usize> {
    let (_, index) = path.strip_suffix(']')?.rsplit_once('[')?;
    index.parse().ok()
}

/// `lamps[1].cone` and `sun.base` are parts of the lights `lamps[1]` and `sun`.
fn whole_of(path: &str) -> &str {
    if path.ends_with(']') {
        return path;
    }
    let Some((outer, last)) = path.rsplit_once('.') else { return path };
    let last = Words::of(last);
    let is_within_an_element = outer.contains('[') && !last.any(light::LIGHT);
    if last.any(light::PARTS) || is_within_an_element { whole_of(outer) } else { path }
}

/// Whether the uniform's parent only holds things together, and is not itself one thing.
fn is_in_block(uniform: &Uniform, parent: &str, owner: &str) -> bool {
    let names_a_light = Words::of(parent).any(light::LIGHT) || Words::of(owner).any(light::LIGHT);
    let is_catch_all = Words::of(parent).any(words::CATCH_ALLS) && !names_a_light;
    let is_block = uniform.block.as_deref() == Some(owner);
    (is_block || is_catch_all) && !parent.ends_with(']')
}

fn describes_its_members(block: &Words) -> bool {
    let named = block.without_prefix(words::PREFIXES);
    named.0.first().is_some_and(|first| listed(words::DESCRIPTIVE_BLOCKS, first))
}

impl Name {
    pub fn of(uniform: &Uniform) -> Self {
        let own = Words::of(plain_leaf(&uniform.path)).parted(words::RUN_TOGETHER).without_prefix(words::PREFIXES);
        let parent = uniform.path.rsplit_once('.').map_or("", |(parent, _)| parent);
        let owner = uniform.owner.as_deref().unwrap_or("");
        let in_block = is_in_block(uniform, parent, owner);

        let mut within = Words::of(&format!("{} {owner}", pattern_of(parent)));
        if in_block && !describes_its_members(&within) {
            within = Words::default();
        }
        let whole = whole_of(parent);
        let index = last_index(whole).or(last_index(&uniform.path)).or(own.number()).or(within.number());
        let parent = if in_block { String::new() } else { Words::of(whole).without_numbers().0.join(" ") };
        Self { own, within, index, parent }
    }

    pub fn mentions(&self, list: &str) -> bool {
        self.own.any(list) || self.within.any(list)
    }
}
