//! Comments such as `// @range(0, 1)` that refine a uniform's control.

use crate::source::map::{Place, SourceMap};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotation {
    pub range: Option<(f64, f64)>,
    pub color: bool,
    pub direction: bool,
    pub default: Option<Vec<f64>>,
}

/// Numbers with commas between; `true` and `false` are 1 and 0.
pub fn parse_numbers(text: &str) -> Option<Vec<f64>> {
    let number = |word: &str| match word.trim() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        word => word.trim_end_matches(['f', 'u']).parse().ok().filter(|number: &f64| number.is_finite()),
    };
    text.split(',').map(number).collect()
}

fn comment_of(line: &str) -> &str {
    [line.find("//"), line.find("/*")].into_iter().flatten().min().map_or("", |at| &line[at..])
}

/// The comment on a declaration's line, and the comment lines just above it.
pub fn comments_at(map: &SourceMap, at: Place) -> String {
    let above = (1..at.line).rev().take(8).map_while(|line| map.line(at.file, line).map(str::trim_start));
    let above =
        above.take_while(|line| line.starts_with("//") || (line.starts_with("/*") && line.trim_end().ends_with("*/")));
    let mut lines: Vec<&str> = map.line(at.file, at.line).map(comment_of).into_iter().chain(above).collect();
    lines.reverse();
    lines.join("\n")
}

impl Annotation {
    /// `count` is how many numbers the uniform holds.
    pub fn parse(comments: &str, count: usize) -> Result<Self, String> {
        let mut annotation = Self::default();
        for tag in comments.split('@').skip(1) {
            let name_length = tag.find(|c: char| !c.is_alphanumeric()).unwrap_or(tag.len());
            let inside = tag[name_length..].trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')'));
            // `@default(vec3(1, 0, 0))` is as good as `@default(1, 0, 0)`.
            let numbers = inside.and_then(|(inside, _)| parse_numbers(inside.rsplit('(').next()?));
            match (&tag[..name_length], numbers.as_deref()) {
                ("color" | "colour", _) => annotation.color = true,
                ("direction", _) => annotation.direction = true,
                ("range", Some(&[low, high])) if low < high => annotation.range = Some((low, high)),
                ("range", _) => return Err("@range needs a low and a higher number, as in @range(0, 1)".to_owned()),
                ("default", Some(numbers)) if numbers.len() == count => annotation.default = Some(numbers.to_vec()),
                ("default", Some(&[number])) if count <= 4 => annotation.default = Some(vec![number; count]),
                ("default", _) => return Err(format!("@default needs {count} number(s) here, with commas between")),
                _ => {}
            }
        }
        Ok(annotation)
    }
}

#[test]
fn tags_are_read_from_the_line_and_the_comments_above_it() {
    let mut map = SourceMap::default();
    let text = "float other; // @direction\n// Mail me@home. @color\nuniform vec3 a; // @range(-1, 2.5) @default(vec3(1, 0, .5))";
    let file = map.add("a.frag".as_ref(), text);
    let wanted =
        Annotation { range: Some((-1.0, 2.5)), color: true, direction: false, default: Some(vec![1.0, 0.0, 0.5]) };
    assert_eq!(Annotation::parse(&comments_at(&map, Place { file, line: 3, column: 14 }), 3), Ok(wanted));
    assert!(Annotation::parse("// @range(1)", 1).is_err());
}
