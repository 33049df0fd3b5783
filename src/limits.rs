//! Every limit on input, in one place. `docs/limits.md` lists them for users.

use std::time::Duration;

const MIB: u64 = 1 << 20;

pub const SOURCE_BYTES: u64 = 4 * MIB;
/// All the files of one stage together, counting a file each time it is included.
pub const STAGE_BYTES: usize = 16 << 20;
pub const INCLUDE_DEPTH: usize = 32;
/// The search for a missing include: how many folders it climbs, and how many files and folders it looks at.
pub const INCLUDE_SEARCH_LEVELS: usize = 5;
pub const INCLUDE_SEARCH_ENTRIES: usize = 10_000;
/// Tokens that one stage may handle while its macros expand.
pub const EXPANDED_TOKENS: usize = 1_000_000;
/// Depth of brackets, of macros within macros, and of types within types.
pub const NESTING: usize = 128;
/// Operations in a stage once every call is inlined, as drivers do.
pub const INLINED_OPERATIONS: u64 = 1_000_000;
/// Mesa's software driver would compile more for many minutes, and cannot be interrupted.
pub const INLINED_OPERATIONS_ON_CPU: u64 = 100_000;
/// The size of one variable that is not a uniform.
pub const VARIABLE_BYTES: u32 = 1 << 20;
pub const UNIFORM_BYTES: u64 = 64 << 10;
/// Every GPU has 16, and most have these.
pub const TEXTURES_PER_STAGE: usize = 32;
pub const ATTRIBUTES: u32 = 16;
/// Four-number vectors between the stages: what every GPU has, and what nearly every laptop's has.
pub const PORTABLE_VARYINGS: usize = 15;
pub const VARYINGS: usize = 30;
pub const COMPILE_TIME: Duration = Duration::from_secs(5);
pub const COMPILER_MEMORY_BYTES: u64 = 2048 * MIB;

/// The elements given to a storage buffer's array that has no length.
pub const UNSIZED_ARRAY_LENGTH: u32 = 4;

/// Loop turns for one pixel or vertex.
pub const LOOP_TURNS: u32 = 1_000_000;
/// Mesa's software drivers silently end all loops after 65,535 turns, so the guard trips first where it can.
pub const LOOP_TURNS_ON_CPU: u32 = 60_000;
pub const LOOP_TURNS_IN_CHECKS: u32 = 10_000;
/// A stage that provably makes no more turns needs no guard. No limit is lower, so none changes a program's code.
pub const UNGUARDED_TURNS: u32 = 300;

pub const IMAGE_SIDE: u32 = 8192;
pub const IMAGE_BYTES: u64 = 256 * MIB;
pub const DECODED_IMAGE_BYTES: u64 = 512 * MIB;
pub const MESH_BYTES: u64 = 512 * MIB;
pub const MESH_TRIANGLES: usize = 5_000_000;
pub const MESH_VERTICES: usize = 3_000_000;
pub const GLTF_NODES: usize = 100_000;
pub const PLY_HEADER_LINES: u32 = 10_000;
/// MTL files of one OBJ.
pub const MATERIAL_LIBRARIES: usize = 64;
pub const PROJECT_BYTES: u64 = 4 * MIB;
pub const LIGHTS: usize = 64;
pub const OBJECTS: usize = 256;
/// Passes that a project lists, or that a shader's buffers make.
pub const PASSES: usize = 16;
/// Colour targets of one pass.
pub const TARGETS: usize = 8;
pub const TARGET_SIDE: u32 = 4096;
/// All the targets of a frame together.
pub const TARGET_BYTES: u64 = 1024 * MIB;
/// Objects that get a reflection probe of their own.
pub const PROBES: usize = 8;
/// What one stage may give or take in one draw, after geometry and tessellation have multiplied it.
pub const STAGE_VERTICES: u32 = 4_000_000;
/// One storage buffer or image, or one stage's vertices. Every GPU can bind this much.
pub const STORAGE_BYTES: u64 = 128 * MIB;
pub const INSTANCES: u32 = 1_000_000;
/// Vertices that one pass draws, over all its instances.
pub const DRAWN_VERTICES: u64 = 50_000_000;
pub const PATCH_VERTICES: u32 = 32;
pub const TESSELLATION_LEVEL: f32 = 64.0;
pub const GROUPS_ALONG_AXIS: u32 = 65_535;
pub const INVOCATIONS_IN_GROUP: u32 = 1024;
pub const INVOCATIONS: u64 = 1 << 26;
pub const FRAMES: u32 = 100_000;
pub const HAND_IN_BYTES: u64 = 64 * MIB;
pub const HAND_IN_ENTRIES: usize = 10_000;
pub const CLASS_ENTRIES: usize = 500_000;
pub const GRADING_TIME: Duration = Duration::from_secs(20);
/// For one hand-in, with the search for its mistakes.
pub const SEARCHING_TIME: Duration = Duration::from_secs(60);

/// Folders above a shader's own that may be searched for its host program.
pub const HOST_PARENTS: usize = 5;
/// Folders below each of those.
pub const HOST_DEPTH: usize = 8;
/// Files and folders of any kind that the search looks at.
pub const HOST_ENTRIES: usize = 10_000;
pub const HOST_FILES: usize = 500;
pub const HOST_FILE_BYTES: u64 = MIB;
/// All the host's files together.
pub const HOST_BYTES: usize = 4 << 20;
/// Blocks, brackets and members that are followed outward from one token.
pub const HOST_NESTING: usize = 16;
/// Names of shader files in one host file.
pub const HOST_LOADS: usize = 200;
/// Places where uniforms are set.
pub const HOST_SETTINGS: usize = 5_000;

pub fn in_mib(bytes: u64) -> String {
    format!("{} MiB", bytes / MIB)
}
