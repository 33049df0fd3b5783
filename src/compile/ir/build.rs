//! Tools for adding code to a module. The code itself is written in WGSL, in `shaders/`, and grafted on.

use std::collections::HashMap;

use naga::{
    Arena, Binding, Block, Expression, Function, Handle, Literal, Module, Span, Statement, Type, TypeInner, UniqueArena,
};

pub type Value = Handle<Expression>;

/// The blocks directly inside a statement.
pub fn children(statement: &Statement) -> Vec<&Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Loop { body, continuing, .. } => vec![body, continuing],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        _ => Vec::new(),
    }
}

pub fn children_mut(statement: &mut Statement) -> Vec<&mut Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Loop { body, continuing, .. } => vec![body, continuing],
        Statement::Switch { cases, .. } => cases.iter_mut().map(|case| &mut case.body).collect(),
        _ => Vec::new(),
    }
}

/// Every statement in a block and the blocks within it, in source order.
pub fn walk<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Statement, Span)) {
    for (statement, span) in block.span_iter() {
        visit(statement, *span);
        for child in children(statement) {
            walk(child, visit);
        }
    }
}

pub fn first_span(block: &Block) -> Span {
    let mut first = Span::UNDEFINED;
    walk(block, &mut |_, span| first = if first.is_defined() { first } else { span });
    first
}

/// The very end of a block's last statement that has a span.
pub fn last_span(block: &Block) -> Span {
    let mut last = 0;
    walk(block, &mut |_, span| last = last.max(span.to_range().map_or(0, |range| range.end as u32)));
    Span::new(last.saturating_sub(1), last)
}

/// Callees before their callers, and the entry point last.
pub fn functions(module: &Module) -> impl Iterator<Item = &Function> {
    let helpers = module.functions.iter().map(|(_, function)| function);
    helpers.chain(module.entry_points.iter().map(|entry| &entry.function))
}

pub fn functions_mut(module: &mut Module) -> impl Iterator<Item = &mut Function> {
    module
        .functions
        .iter_mut()
        .map(|(_, function)| function)
        .chain(module.entry_points.iter_mut().map(|entry| &mut entry.function))
}

/// A block being written.
pub struct Writer<'a> {
    pub expressions: &'a mut Arena<Expression>,
    pub block: Block,
}

impl<'a> Writer<'a> {
    pub fn new(expressions: &'a mut Arena<Expression>) -> Self {
        Self { expressions, block: Block::new() }
    }

    pub fn push(&mut self, statement: Statement, span: Span) {
        self.block.push(statement, span);
    }

    pub fn value(&mut self, expression: Expression) -> Value {
        let needs_emit = !expression.needs_pre_emit();
        let value = self.expressions.append(expression, Span::UNDEFINED);
        if needs_emit {
            self.push(Statement::Emit(naga::Range::new_from_bounds(value, value)), Span::UNDEFINED);
        }
        value
    }

    pub fn uint(&mut self, number: u32) -> Value {
        self.value(Expression::Literal(Literal::U32(number)))
    }

    pub fn part(&mut self, base: Value, index: u32) -> Value {
        self.value(Expression::AccessIndex { base, index })
    }

    pub fn run(&mut self, function: Handle<Function>, arguments: &[Value]) {
        self.push(Statement::Call { function, arguments: arguments.to_vec(), result: None }, Span::UNDEFINED);
    }

    pub fn call(&mut self, function: Handle<Function>, arguments: &[Value]) -> Value {
        let result = self.expressions.append(Expression::CallResult(function), Span::UNDEFINED);
        self.push(Statement::Call { function, arguments: arguments.to_vec(), result: Some(result) }, Span::UNDEFINED);
        result
    }

    /// Puts what was written in front of a block.
    pub fn before(mut self, block: &mut Block) {
        self.block.append(block);
        *block = self.block;
    }
}

/// Makes the entry point call a function before anything else.
pub fn run_first(module: &mut Module, function: Handle<Function>) {
    let entry = &mut module.entry_points[0].function;
    let mut start = Writer::new(&mut entry.expressions);
    start.run(function, &[]);
    start.before(&mut entry.body);
}

/// Hands every statement, inner ones first, to `pass`, which writes what should stand in its place.
pub fn rewrite(
    block: &mut Block,
    expressions: &mut Arena<Expression>,
    pass: &mut impl FnMut(&mut Writer, Statement, Span),
) {
    let mut writer = Writer::new(expressions);
    for (mut statement, span) in std::mem::take(block).span_into_iter() {
        for child in children_mut(&mut statement) {
            rewrite(child, writer.expressions, pass);
        }
        pass(&mut writer, statement, span);
    }
    *block = writer.block;
}

/// Passes one output of an entry point through `change`, at every return.
pub fn change_output(
    function: &mut Function,
    types: &UniqueArena<Type>,
    is_wanted: impl Fn(&Binding) -> bool,
    mut change: impl FnMut(&mut Writer, Value) -> Value,
) {
    let Some(result) = function.result.clone() else { return };
    rewrite(&mut function.body, &mut function.expressions, &mut |writer, mut statement, span| {
        if let Statement::Return { value: Some(value) } = &mut statement {
            if let TypeInner::Struct { members, .. } = &types[result.ty].inner {
                let mut components = Vec::new();
                for (index, member) in (0..).zip(members) {
                    let part = writer.part(*value, index);
                    components.push(if member.binding.as_ref().is_some_and(&is_wanted) {
                        change(writer, part)
                    } else {
                        part
                    });
                }
                *value = writer.value(Expression::Compose { ty: result.ty, components });
            } else if result.binding.as_ref().is_some_and(&is_wanted) {
                *value = change(writer, *value);
            }
        }
        writer.push(statement, span);
    });
}

/// `moved` has, for each function, the one to call in its place.
pub fn redirect_calls(function: &mut Function, moved: &[Handle<Function>]) {
    for (_, expression) in function.expressions.iter_mut() {
        if let Expression::CallResult(callee) = expression {
            *callee = moved[callee.index()];
        }
    }
    rewrite(&mut function.body, &mut function.expressions, &mut |writer, mut statement, span| {
        if let Statement::Call { function: callee, .. } = &mut statement {
            *callee = moved[callee.index()];
        }
        writer.push(statement, span);
    });
}

/// The grafted functions by name. They come first in the module, since naga wants callees before callers.
pub struct Graft(HashMap<String, Handle<Function>>);

impl Graft {
    /// `wgsl` is ours, and has no module-level constants.
    pub fn onto(module: &mut Module, wgsl: &str) -> Self {
        let helper = naga::front::wgsl::parse_str(wgsl).expect("the program's own WGSL parses");
        let mut types: Vec<Handle<Type>> = Vec::new();
        for (_, ty) in helper.types.iter() {
            let mut ty = ty.clone();
            match &mut ty.inner {
                TypeInner::Array { base, .. } | TypeInner::Pointer { base, .. } => *base = types[base.index()],
                TypeInner::Struct { members, .. } => {
                    for member in members {
                        member.ty = types[member.ty.index()];
                    }
                }
                _ => {}
            }
            types.push(module.types.insert(ty, Span::UNDEFINED));
        }
        let add_global = |(_, global): (_, &naga::GlobalVariable)| {
            module
                .global_variables
                .append(naga::GlobalVariable { ty: types[global.ty.index()], ..global.clone() }, Span::UNDEFINED)
        };
        let globals: Vec<_> = helper.global_variables.iter().map(add_global).collect();

        let mut own = module.functions.take();
        let mut by_name = HashMap::new();
        for (_, function) in helper.functions.iter() {
            let mut function = function.clone();
            let arguments = function.arguments.iter_mut().map(|argument| &mut argument.ty);
            let locals = function.local_variables.iter_mut().map(|(_, local)| &mut local.ty);
            let result = function.result.iter_mut().map(|result| &mut result.ty);
            for ty in arguments.chain(locals).chain(result) {
                *ty = types[ty.index()];
            }
            for (_, expression) in function.expressions.iter_mut() {
                match expression {
                    Expression::Compose { ty, .. }
                    | Expression::ZeroValue(ty)
                    | Expression::AtomicResult { ty, .. } => *ty = types[ty.index()],
                    Expression::GlobalVariable(global) => *global = globals[global.index()],
                    _ => {}
                }
            }
            by_name
                .insert(function.name.clone().unwrap_or_default(), module.functions.append(function, Span::UNDEFINED));
        }
        let moved: Vec<_> = own.drain().map(|(_, function, span)| module.functions.append(function, span)).collect();
        for function in functions_mut(module).skip(by_name.len()) {
            redirect_calls(function, &moved);
        }
        Self(by_name)
    }

    pub fn function(&self, name: &str) -> Handle<Function> {
        self.0[name]
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
