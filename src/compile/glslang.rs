//! The calls into glslang. Its safe wrapper cannot ask for line information, so this uses the C interface.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char};
use std::sync::Once;

use glslang_sys::*;
use serde::{Deserialize, Serialize};

use crate::source::Stage;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// Parse by the rules of the shader's own version, and generate nothing.
    CheckOnly,
    OpenGl,
    Vulkan,
    /// For a course's own program to load, so without line information.
    VulkanExport,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Output {
    pub accepted: bool,
    pub log: String,
    pub spirv: Vec<u32>,
}

fn resources() -> glslang_resource_t {
    let counts = std::mem::offset_of!(glslang_resource_t, limits) / size_of::<i32>();
    // SAFETY: the struct is `counts` C ints followed by bools, for which zero is valid.
    let mut resources: glslang_resource_t = unsafe {
        let mut resources: glslang_resource_t = std::mem::zeroed();
        std::slice::from_raw_parts_mut((&raw mut resources).cast::<i32>(), counts).fill(1024);
        resources
    };
    resources.min_program_texel_offset = -8;
    resources.max_program_texel_offset = 7;
    resources.max_draw_buffers = 8;
    resources.max_lights = 8;
    resources.max_texture_coords = 8;
    resources.max_clip_planes = 8;
    resources.max_clip_distances = 8;
    resources.max_samples = 4;
    resources.max_patch_vertices = crate::limits::PATCH_VERTICES as i32;
    resources.max_tess_gen_level = crate::limits::TESSELLATION_LEVEL as i32;
    resources.limits = glslang_limits_t {
        non_inductive_for_loops: true,
        while_loops: true,
        do_while_loops: true,
        general_uniform_indexing: true,
        general_attribute_matrix_vector_indexing: true,
        general_varying_indexing: true,
        general_sampler_indexing: true,
        general_variable_indexing: true,
        general_constant_matrix_vector_indexing: true,
    };
    resources
}

/// # Safety
/// `pointer` is null or a C string.
unsafe fn owned(pointer: *const c_char) -> String {
    if pointer.is_null() { String::new() } else { unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned() }
}

/// Compiles one stage of preprocessed text.
pub fn compile(text: &str, stage: Stage, target: Target) -> Output {
    static INITIALISED: Once = Once::new();
    let Ok(code) = CString::new(text) else { return Output::default() };
    let resources = resources();
    let stage = match stage {
        Stage::Compute => glslang_stage_t::Compute,
        Stage::Vertex => glslang_stage_t::Vertex,
        Stage::Control => glslang_stage_t::TesselationControl,
        Stage::Evaluation => glslang_stage_t::TesselationEvaluation,
        Stage::Geometry => glslang_stage_t::Geometry,
        Stage::Fragment => glslang_stage_t::Fragment,
    };
    let spirv_rules = glslang_messages_t::SPV_RULES;
    let vulkan = glslang_target_client_version_t::Vulkan1_0;
    let (client, client_version, rules) = match target {
        Target::CheckOnly => (glslang_client_t::None, vulkan, glslang_messages_t::DEFAULT),
        Target::OpenGl => (glslang_client_t::OpenGL, glslang_target_client_version_t::OpenGL450, spirv_rules),
        Target::Vulkan | Target::VulkanExport => {
            (glslang_client_t::Vulkan, vulkan, spirv_rules | glslang_messages_t::VULKAN_RULES)
        }
    };
    let generates = target != Target::CheckOnly;
    let input = glslang_input_t {
        language: glslang_source_t::GLSL,
        stage,
        client,
        client_version,
        target_language: if generates { glslang_target_language_t::SPIRV } else { glslang_target_language_t::None },
        target_language_version: glslang_target_language_version_t::SPIRV1_0,
        code: code.as_ptr(),
        default_version: 100,
        default_profile: glslang_profile_t::None,
        force_default_version_and_profile: 0,
        forward_compatible: 0,
        messages: rules | glslang_messages_t::CASCADING_ERRORS,
        resource: &resources,
        callbacks: glsl_include_callbacks_t { include_system: None, include_local: None, free_include_result: None },
        callbacks_ctx: std::ptr::null_mut(),
    };
    // SAFETY: `input`, `code` and `resources` outlive the shader, the shader outlives the program that
    // refers to it, strings and words are copied before their owner is deleted, and each is deleted once.
    unsafe {
        INITIALISED.call_once(|| _ = glslang_initialize_process());
        let shader = glslang_shader_create(&input);
        if target == Target::OpenGl {
            let automatic = glslang_shader_options_t::AUTO_MAP_BINDINGS | glslang_shader_options_t::AUTO_MAP_LOCATIONS;
            glslang_shader_set_options(shader, automatic.0);
        }
        glslang_shader_set_preprocessed_code(shader, code.as_ptr());
        let accepted = glslang_shader_parse(shader, &input) != 0;
        let mut output = Output { accepted, log: owned(glslang_shader_get_info_log(shader)), spirv: Vec::new() };
        if accepted && generates {
            let program = glslang_program_create();
            glslang_program_add_shader(program, shader);
            output.accepted = glslang_program_link(program, input.messages.0) != 0;
            output.log += &owned(glslang_program_get_info_log(program));
            if output.accepted {
                let mut options: glslang_spv_options_t = std::mem::zeroed();
                options.generate_debug_info = target != Target::VulkanExport;
                options.disable_optimizer = true;
                glslang_program_SPIRV_generate_with_options(program, stage, &mut options);
                output.spirv = vec![0; glslang_program_SPIRV_get_size(program)];
                glslang_program_SPIRV_get(program, output.spirv.as_mut_ptr());
            }
            glslang_program_delete(program);
        }
        glslang_shader_delete(shader);
        output
    }
}
