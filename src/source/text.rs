//! Bytes to text, and back in the form they came in.

use std::borrow::Cow;
use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file was saved.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    encoding: &'static Encoding,
    marked: bool,
    /// The text with its own line ends, so that lines which stay keep theirs.
    original: String,
}

impl Default for Form {
    fn default() -> Self {
        Self { encoding: UTF_8, marked: false, original: String::new() }
    }
}

/// The text, with every line ending in `\n`.
pub fn decode(bytes: &[u8]) -> String {
    with_plain_line_ends(&decode_as_written(bytes).0)
}

pub fn decode_with_form(bytes: &[u8]) -> (String, Form) {
    let (original, form) = decode_as_written(bytes);
    (with_plain_line_ends(&original), Form { original: original.into_owned(), ..form })
}

fn with_plain_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}

fn decode_as_written(bytes: &[u8]) -> (Cow<'_, str>, Form) {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let body = &bytes[mark_length..];
    // Windows-1252 gives every byte a character, so text in any other code page is saved back unharmed.
    let encoding = if encoding == UTF_8 && str::from_utf8(body).is_err() { WINDOWS_1252 } else { encoding };
    (encoding.decode_without_bom_handling(body).0, Form { encoding, marked: mark_length > 0, original: String::new() })
}

/// UTF-16 without a mark shows as a zero in every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 4 > head.len() => UTF_16LE,
        (even, 0) if even * 4 > head.len() => UTF_16BE,
        _ => UTF_8,
    }
}

/// Each line with the bytes that end it; the last line has none.
fn lines_with_ends(mut text: &str) -> Vec<(&str, &str)> {
    let mut lines = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let next = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
        lines.push((&text[..at], &text[at..next]));
        text = &text[next..];
    }
    lines.push((text, ""));
    lines
}

impl Form {
    /// Fails with the first character that the file's encoding cannot hold.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        let text = self.with_line_ends(text);
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let to_bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(self
                .marked
                .then_some(0xfeff)
                .into_iter()
                .chain(text.encode_utf16())
                .flat_map(to_bytes)
                .collect());
        }
        let (bytes, _, lossy) = self.encoding.encode(&text);
        if lossy {
            return Err(text.chars().find(|c| self.encoding.encode(&c.to_string()).2).unwrap_or('?'));
        }
        Ok([if self.marked { b"\xef\xbb\xbf".as_slice() } else { b"" }, &bytes].concat())
    }

    /// Whether the file is in some legacy code page, so that its letters beyond ASCII may be misread.
    pub fn is_legacy(&self) -> bool {
        self.encoding == WINDOWS_1252
    }

    pub fn into_utf8(self) -> Self {
        Self { encoding: UTF_8, marked: false, ..self }
    }

    fn with_line_ends(&self, text: &str) -> String {
        let old = lines_with_ends(&self.original);
        let count = |end: &&str| old.iter().filter(|line| line.1 == *end).count();
        let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n");
        let new: Vec<&str> = text.split('\n').collect();
        let head = old.iter().zip(&new).take_while(|(old, new)| old.0 == **new).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a.0 == **b).count();
        let moved: HashMap<&str, &str> = old.iter().copied().collect();
        let mut out = String::new();
        for (index, line) in new.iter().enumerate() {
            out += line;
            let end = match new.len() - index {
                1 => break,
                _ if index < head => old[index].1,
                from_end if from_end <= tail => old[old.len() - from_end].1,
                _ => moved.get(line).copied().unwrap_or(usual),
            };
            let end = if end.is_empty() { usual } else { end };
            // A bare CR before an empty line's LF would read back as one line end.
            out += if end == "\n" && out.ends_with('\r') { "\r\n" } else { end };
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn every_form_reads_as_the_same_text_and_saves_as_the_same_bytes() {
        let forms: [&[u8]; 7] = [
            "é\nb\n".as_bytes(),
            b"\xef\xbb\xbf\xc3\xa9\r\nb\r\n",
            b"\xe9\rb\r",
            b"\xe9\r\nb\n",
            b"\xff\xfe\xe9\0\n\0b\0\n\0",
            b"\xfe\xff\0\xe9\0\n\0b\0\n",
            b"\xe9\0\n\0b\0\n\0",
        ];
        for bytes in forms {
            let (text, form) = decode_with_form(bytes);
            assert_eq!(text, "é\nb\n");
            assert_eq!(form.encode(&text).unwrap(), bytes);
        }
    }

    #[test]
    fn an_edit_leaves_the_other_lines_ends_alone() {
        let (_, form) = decode_with_form(b"a\r\nb\rc\r\nd\n");
        assert_eq!(form.encode("a\nnew\nb\nc\nd\n").unwrap(), b"a\r\nnew\r\nb\rc\r\nd\n");
    }

    #[test]
    fn a_character_outside_the_code_page_is_refused_by_name() {
        assert_eq!(decode_with_form(b"\xe9").1.encode("é π"), Err('π'));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn saved_text_reads_back(before in "[ab\r\n]{0,20}", after in "[ab\n]{0,20}") {
            let (_, form) = decode_with_form(before.as_bytes());
            prop_assert_eq!(decode(&form.encode(&after).unwrap()), after);
        }
    }
}
