//! Token passes that turn any OpenGL or ES version into the modern GLSL that glslang makes SPIR-V from.

use std::collections::HashSet;

use crate::compile::listing::RENAMED;
use crate::limits::UNSIZED_ARRAY_LENGTH;
use crate::source::lexer::{self, Kind, Token};
use crate::source::map::Place;
use crate::source::outline::{self, Role};
use crate::source::words::listed;
use crate::source::{Stage, storage};

/// Free in early versions, or reserved but let through by some drivers.
const CONTESTED: &str = "sample patch precise shared buffer subroutine coherent volatile restrict readonly writeonly \
    flat smooth noperspective centroid layout filter common partition active resource superp switch case default uint \
    image1D image2D image3D imageCube input output half fixed long short class union enum template this goto inline public \
    static extern external interface unsigned namespace using cast sizeof packed";
/// glslang's own temporaries, which the probe must tell from the user's variables.
pub const TEMPORARIES: &str = "param indexable arg tempArg tempReturn";

pub fn rename_reserved(tokens: &mut [Token], opengl: bool) {
    let clashes = |found: &outline::Declaration| {
        let shadows_texture = found.name == "texture" && found.role != Role::Function;
        let clashes_in_opengl = shadows_texture || listed(CONTESTED, &found.name);
        listed(TEMPORARIES, &found.name) || (opengl && clashes_in_opengl)
    };
    let names: HashSet<String> = outline::glsl(tokens).into_iter().filter(clashes).map(|found| found.name).collect();
    for index in 0..tokens.len() {
        let next = tokens.get(index + 1);
        let keeps_meaning = next.is_some_and(|next| {
            let is_qualifier_or_type = next.kind == Kind::Word;
            let is_built_in_use = next.is("(") && listed("texture layout", &tokens[index].text);
            is_qualifier_or_type || is_built_in_use
        });
        if names.contains(&tokens[index].text) && !keeps_meaning {
            tokens[index].text.insert_str(0, RENAMED);
        }
    }
}

/// `texture2DLodEXT` is `textureLod`, and so on. Old shadow look-ups return a vector, so `legacy` wraps them.
fn modern_lookup(name: &str) -> Option<String> {
    let rest = name.strip_prefix("texture")?;
    let rest = ["1D", "2D", "3D", "Cube"].iter().find_map(|dimension| rest.strip_prefix(dimension))?;
    let rest = rest.trim_end_matches("EXT").trim_end_matches("ARB").trim_start_matches("Array");
    (rest.is_empty() || listed("Proj Lod ProjLod Grad ProjGrad", rest)).then(|| format!("texture{rest}"))
}

/// Returns the first one, as it was written.
pub fn replace_old_lookups(tokens: &mut [Token]) -> Option<Token> {
    let is_function = |found: &outline::Declaration| found.role == Role::Function;
    let own: HashSet<String> = outline::glsl(tokens).into_iter().filter(is_function).map(|found| found.name).collect();
    let mut first = None;
    for index in 1..tokens.len() {
        let is_built_in_call = tokens[index].is("(") && !own.contains(&tokens[index - 1].text);
        if is_built_in_call && let Some(modern) = modern_lookup(&tokens[index - 1].text) {
            first.get_or_insert_with(|| tokens[index - 1].clone());
            tokens[index - 1].text = modern;
        }
    }
    first
}

pub fn replace_old_words(tokens: &mut [Token], stage: Stage) {
    replace_old_lookups(tokens);
    for token in tokens {
        let modern = match token.text.as_str() {
            "attribute" if stage == Stage::Vertex => "in",
            "varying" if stage != Stage::Fragment => "out",
            "varying" => "in",
            "gl_FragDepthEXT" => "gl_FragDepth",
            _ => continue,
        };
        modern.clone_into(&mut token.text);
    }
}

/// NVIDIA's driver takes C's `unsigned int`. Returns where the first one was.
pub fn shorten_unsigned(tokens: &mut Vec<Token>) -> Option<Place> {
    let mut first = None;
    tokens.dedup_by(|next, token| {
        let is_pair = token.is("unsigned") && next.is("int");
        if is_pair {
            first.get_or_insert(token.at);
            "uint".clone_into(&mut token.text);
        }
        is_pair
    });
    first
}

/// Some drivers take a number for a condition, as C does. `keywords` are the `if`, `while` and `!` that glslang refused.
/// Only a plain name is compared with zero, so that `if (a = b)` stays an error.
pub fn compare_conditions(tokens: &[Token], keywords: impl Iterator<Item = usize>) -> Option<Vec<Token>> {
    let is_of_a_name = |token: &Token| matches!(token.kind, Kind::Word | Kind::Number) || listed(". [ ]", &token.text);
    let mut edits = Vec::new();
    for keyword in keywords {
        if tokens[keyword].is("!") {
            let length = tokens[keyword + 1..].iter().take_while(|token| is_of_a_name(token)).count();
            let end = keyword + 1 + length;
            if length > 0 && tokens.get(end).is_some_and(|next| listed(") && || ? ;", &next.text)) {
                edits.extend([(keyword..keyword + 1, "(".to_owned()), (end..end, "== 0)".to_owned())]);
            }
        } else if listed("if while", &tokens[keyword].text) {
            let close = lexer::closing(tokens, keyword + 1);
            if tokens.get(keyword + 2..close)?.iter().all(is_of_a_name) {
                edits.push((close..close, "!= 0".to_owned()));
            }
        }
    }
    (!edits.is_empty()).then(|| lexer::edited(tokens, edits))
}

/// A host may bind any number of textures to `sampler2D all[]`. Returns where each such array was.
pub fn size_texture_arrays(tokens: &mut Vec<Token>) -> Vec<Place> {
    let is_unsized = |four: &[Token]| {
        let is_texture = four[0].text.starts_with("sampler") || four[0].text.starts_with("texture");
        is_texture && four[1].kind == Kind::Word && four[2].is("[") && four[3].is("]")
    };
    let ends: Vec<usize> = (4..tokens.len()).filter(|end| is_unsized(&tokens[end - 4..*end])).collect();
    let places = ends.iter().map(|end| tokens[end - 2].at).collect();
    if !ends.is_empty() {
        let length = |end: &usize| (end - 1..end - 1, UNSIZED_ARRAY_LENGTH.to_string());
        *tokens = lexer::edited(tokens, ends.iter().map(length).collect());
    }
    // Arrays of textures are chosen from by branches here, so every index may differ between pixels.
    tokens.retain(|token| !token.is("nonuniformEXT"));
    places
}

/// NVIDIA's driver lets `out vec4 gl_Position;` stand. Returns where it was.
pub fn drop_redeclared_position(tokens: &mut Vec<Token>) -> Option<Place> {
    let redeclares = |four: &[Token]| four.iter().map(|token| &token.text).eq(["out", "vec4", "gl_Position", ";"]);
    let start = tokens.windows(4).position(redeclares)?;
    let stands_alone = start == 0 || listed("; }", &tokens[start - 1].text);
    stands_alone.then(|| tokens.drain(start..start + 4).nth(2))?.map(|name| name.at)
}

/// A real storage buffer is laid out alike on every GPU. Any other is given values like a uniform block, so its last
/// array needs a length. Returns where each such array was.
pub fn settle_buffers(tokens: &mut Vec<Token>, is_real: impl Fn(&str) -> bool) -> Vec<Place> {
    let mut places = Vec::new();
    for block in storage::blocks(tokens).into_iter().rev() {
        for at in block.tokens.rev() {
            if is_real(&block.name) && tokens[at].is("std140") {
                "std430".clone_into(&mut tokens[at].text);
            } else if !is_real(&block.name) && tokens[at].is("[") && tokens[at + 1].is("]") {
                places.push(tokens[at].at);
                let length = Token { kind: Kind::Number, text: UNSIZED_ARRAY_LENGTH.to_string(), ..tokens[at].clone() };
                tokens.insert(at + 1, length);
            }
        }
    }
    places.reverse();
    places
}

/// Metal has no doubles. Returns where the first one was.
pub fn narrow_doubles(tokens: &mut [Token]) -> Option<Place> {
    let declared: HashSet<String> = outline::glsl(tokens).into_iter().map(|found| found.name).collect();
    let mut first = None;
    for token in tokens.iter_mut().filter(|token| !declared.contains(&token.text)) {
        let is_type = listed("dvec2 dvec3 dvec4 dmat2 dmat3 dmat4", token.text.split('x').next().unwrap_or(""));
        token.text = match token.kind {
            Kind::Word if token.is("double") => "float".to_owned(),
            Kind::Word if is_type => token.text[1..].to_owned(),
            Kind::Number if token.text.to_lowercase().ends_with("lf") => token.text[..token.text.len() - 2].to_owned(),
            _ => continue,
        };
        first = first.or(Some(token.at));
    }
    first
}

/// Drops each `;` that ends no declaration, as after a function's body. Returns where they were.
pub fn drop_stray_semicolons(tokens: &mut Vec<Token>) -> Vec<Place> {
    let mut depth = 0;
    let mut in_function = false;
    let mut between_declarations = true;
    let mut after_parenthesis = false;
    let mut dropped = Vec::new();
    tokens.retain(|token| {
        if token.is(";") && between_declarations {
            dropped.push(token.at);
            return false;
        }
        if token.is("{") && depth == 0 {
            in_function = after_parenthesis;
        }
        depth += i32::from(token.is("{")) - i32::from(token.is("}"));
        let ends_function = token.is("}") && in_function;
        between_declarations = depth == 0 && (token.is(";") || ends_function);
        after_parenthesis = token.is(")");
        true
    });
    dropped
}

/// A specialisation constant keeps its default, which glslang then folds like any constant.
pub fn fix_specialisation_constants(tokens: &mut Vec<Token>) {
    let opens = |window: &[Token]| window[0].is("layout") && window[1].is("(") && window[2].is("constant_id");
    while let Some(start) = tokens.windows(3).position(opens) {
        let Some(length) = tokens[start..].iter().position(|token| token.is(")")) else { return };
        tokens.drain(start..=start + length);
    }
}

/// Writes `1f` as `1.0`. Returns where the first stood.
pub fn add_decimal_points(tokens: &mut [Token]) -> Option<Place> {
    let mut first = None;
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Number) {
        let digits = token.text.strip_suffix(['f', 'F']).filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
        if let Some(digits) = digits {
            token.text = format!("{digits}.0");
            first.get_or_insert(token.at);
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::lexer::code_tokens;

    fn after<T>(code: &str, pass: impl Fn(&mut Vec<Token>) -> T) -> String {
        let mut tokens = code_tokens(code, 0);
        pass(&mut tokens);
        tokens.iter().map(|token| token.text.replace(RENAMED, "$")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn only_names_are_renamed() {
        let code = "uniform sampler2D texture; flat in int n; void f() { float flat = texture(texture, p).r; }";
        let wanted =
            "uniform sampler2D $texture ; flat in int n ; void f ( ) { float $flat = texture ( $texture , p ) . r ; }";
        assert_eq!(after(code, |tokens| rename_reserved(tokens, true)), wanted);
    }

    #[test]
    fn old_words_follow_the_stage_and_spare_the_users_functions() {
        let code = "varying vec2 v; vec4 texture3D(int i) { return textureCubeLodEXT(s); }";
        let wanted = "in vec2 v ; vec4 texture3D ( int i ) { return textureLod ( s ) ; }";
        assert_eq!(after(code, |tokens| replace_old_words(tokens, Stage::Fragment)), wanted);
    }

    #[test]
    fn doubles_become_floats() {
        assert_eq!(
            after("dmat2x3 m; double d = 1.5LF;", |tokens| narrow_doubles(tokens)),
            "mat2x3 m ; float d = 1.5 ;"
        );
    }

    #[test]
    fn a_structs_semicolon_is_not_stray() {
        let code = "struct S { int a; };; void f() { ; };";
        assert_eq!(after(code, drop_stray_semicolons), "struct S { int a ; } ; void f ( ) { ; }");
    }

    #[test]
    fn specialisation_constants_become_constants() {
        assert_eq!(
            after("layout(constant_id = 3) const int n = 2;", fix_specialisation_constants),
            "const int n = 2 ;"
        );
    }
}
