//! What some driver accepts against the specification, and the rarer names of old OpenGL.

use crate::support::Folder;

fn middle(folder: &Folder, flags: &str) -> [u8; 3] {
    folder.render(&format!("a.frag --size 9x9 --msaa 1 {flags}")).get_pixel(4, 4).0
}

fn warnings(folder: &Folder) -> String {
    folder.run("check a.frag").expect(0).err
}

#[test]
fn with_no_version_a_number_fills_a_vector_and_a_vector_gives_a_number() {
    let text = "uniform float grey; uniform int on; uniform vec2 pair;
        void main() {
            vec3 sum = 0;
            float first = pair;
            if (on) sum = grey * 2.0;
            gl_FragColor = grey;
            gl_FragColor.gb = vec2(sum.z, first);
        }";
    let folder = Folder::with(&[("a.frag", text)]);
    assert_eq!(middle(&folder, "--set grey=0.2 --set on=1 --set pair=0.6,0.8"), [51, 102, 153]);
    let said = warnings(&folder);
    for wanted in ["a.frag:3:", "a float stands where a vec3", "a vec2 stands where a float", "number for a condition"]
    {
        assert!(said.contains(wanted), "{wanted}: {said}");
    }
    folder.write("a.frag", format!("#version 120\n{text}"));
    assert!(folder.run("check a.frag").expect(1).err.starts_with("a.frag:4:"));
}

#[test]
fn an_output_may_be_initialised_or_doubly_qualified() {
    let vertex = "#version 330 compatibility\nin vec3 position;\nout vec2 first = vec2(0.2, 0.4) + 0.0 * position.xy;\n\
        varying out float second;\nvoid main() { second = first.y + 0.2; gl_Position = vec4(position, 1); }";
    let fragment =
        "#version 330\nin vec2 first; in float second; out vec4 o; void main() { o = vec4(first, second, 1); }";
    let folder = Folder::with(&[("a.vert", vertex), ("a.frag", fragment)]);
    assert_eq!(middle(&folder, ""), [51, 102, 153]);
    let said = warnings(&folder);
    assert!(said.contains("a.vert:3:16: warning") && said.contains("a.vert:4:1: warning"), "{said}");
}

#[test]
fn parameters_may_have_defaults() {
    let text = "#version 150\nout vec4 o;\n\
        float sum(float a, const float b = 0.2, vec2 c = vec2(0.0, 0.1)) { return a + b + c.y; }\n\
        void paint(float blue = sum(0.0, 0.0, vec2(1.0))) { o = vec4(sum(0.1), sum(0.1, 0.4), blue, 1); }\n\
        void main() { paint(); }";
    let folder = Folder::with(&[("a.frag", text)]);
    assert_eq!(middle(&folder, ""), [102, 153, 255]);
    assert!(warnings(&folder).starts_with("a.frag:3:34: warning: only some drivers"));
}

#[test]
fn transposed_fixed_function_matrices_are_the_transposes() {
    let places = [
        "gl_Vertex * gl_ModelViewProjectionMatrixTranspose",
        "gl_Vertex * gl_ModelViewMatrixTranspose * gl_ProjectionMatrixTranspose",
        "ftransform() * gl_ModelViewProjectionMatrixInverseTranspose * gl_ModelViewProjectionMatrixTranspose",
    ];
    let picture = |place: &str| {
        let vertex = format!("void main() {{ gl_FrontColor = vec4(gl_NormalScale * 0.6); gl_Position = {place}; }}");
        let folder = Folder::with(&[("a.vert", &vertex), ("a.frag", "void main() { gl_FragColor = gl_Color; }")]);
        folder.render("a.frag --size 32x32 --msaa 1 --mesh cube --eye 3,2,4 --background 0,0,0")
    };
    let plain = picture("ftransform()");
    assert_eq!([plain.get_pixel(16, 16).0, plain.get_pixel(0, 0).0], [[153; 3], [0; 3]]);
    for place in places {
        assert_eq!(picture(place), plain, "{place}");
    }
}

#[test]
fn a_merge_conflict_is_called_one() {
    let text = "#version 330\nout vec4 o;\n<<<<<<< HEAD\nfloat a;\n=======\nfloat b;\n>>>>>>> main\nvoid main() {}";
    let said = Folder::with(&[("a.frag", text)]).run("check a.frag").expect(1).err;
    assert!(said.starts_with("a.frag:3:1: error") && said.contains("merge conflict"), "{said}");
}

#[test]
fn with_no_version_a_function_takes_a_longer_vector_and_a_number_may_be_negated() {
    let text = "uniform vec4 four; uniform vec3 three; uniform int off[2];
        void main() {
            gl_FragColor = vec4(dot(four, three), distance(three, four), 0.0, 1.0);
            if (!off[1]) gl_FragColor.b = dot(three, four) + cross(four, three).x;
        }";
    let folder = Folder::with(&[("a.frag", text)]);
    // 0.5 * 0.4, the length of (0, 0.5, 0) - (0, 0.4, 0.4), and 0.2 + 0.5 * 0.4.
    assert_eq!(middle(&folder, "--set four=0,0.5,0,9 --set three=0,0.4,0.4 --set off[1]=0"), [51, 105, 102]);
    assert!(warnings(&folder).contains("a.frag:3:33: warning: a vec4 is given where a vec3 is needed"));
    folder.write("a.frag", text.replace("dot(four, three)", "dot(four, 1.0)"));
    assert!(folder.run("check a.frag").expect(1).err.starts_with("a.frag:3:33: error: 'dot'"));
}
