#include "typecheck/pierce/Primitives.h"

#include "typecheck/pierce/Translation.h"

namespace subsume::pierce {
namespace {

using core::Primitive;
using core::Term;
using core::VariableId;

/// Each term is built from its declared type, so the library alone says which
/// base types have cells and what `Comm` is called.
class PrimitiveBuilder {
public:
  PrimitiveBuilder(core::Program &program, BoundEvidence &evidence, Span span)
      : program(program), types(program.types), evidence(evidence), span(span) {
  }

  /// /\A B. \a b. (a, b)
  const Term *glue() {
    TypeId first = types.freshVariable(Symbol("A"));
    TypeId second = types.freshVariable(Symbol("B"));
    VariableId a = declare("a", first), b = declare("b", second);
    const Term *both = intersectTerms(program, span, {use(a), use(b)});
    return forall(first, forall(second, lambda(a, lambda(b, both))));
  }

  const Term *skip(TypeId command) {
    return asCommand(program.literal(span, {}), command);
  }

  /// \first second. first; second, at each of its types
  const Term *before(TypeId type) {
    std::vector<const Term *> cases;
    for (TypeId arrow : types.operands(type)) {
      VariableId first = declare("first", types.param(arrow));
      VariableId second = declare("second", types.param(types.result(arrow)));
      cases.push_back(
          lambda(first, lambda(second, sequence(use(first), use(second)))));
    }
    return intersectTerms(program, span, cases);
  }

  /// \body. escape (\label. body (exit label))
  const Term *escape(TypeId type) {
    VariableId body = declare("body", types.param(type));
    VariableId label = declare("label", topType);
    const Term *exit = operation(Primitive::Exit,
                                 types.param(types.param(type)), {use(label)});
    const Term *run = lambda(label, applyTerm(program, span, use(body), exit));
    return lambda(body, asCommand(operation(Primitive::Escape, unitType, {run}),
                                  types.result(type)));
  }

  /// /\R. \initial body. let! cell = new initial in body (variable cell)
  const Term *newCell(TypeId type) {
    TypeId result = types.freshVariable(Symbol("R"));
    TypeId opened = types.instantiate(types.body(type), result);
    VariableId initial = declare("initial", types.param(opened));
    VariableId body = declare("body", types.param(types.result(opened)));
    VariableId cell = declare("cell", topType);
    const Term *run = withCell(cell, use(initial), runOn(body, cell));
    return forall(result, lambda(initial, lambda(body, run)));
  }

  /// \body. let! cell = new initial in body (variable cell); read cell
  const Term *runOnCell(TypeId type, const core::Constant &initial) {
    VariableId body = declare("body", types.param(type));
    VariableId cell = declare("cell", topType);
    const Term *held =
        operation(Primitive::ReadCell, types.result(type), {use(cell)});
    return lambda(body, withCell(cell, program.literal(span, initial),
                                 sequence(runOn(body, cell), held)));
  }

private:
  /// body (read cell, \value. write cell value)
  const Term *runOn(VariableId body, VariableId cell) {
    TypeId acceptor = types.operands(types.param(program[body].type))[1];
    VariableId value = declare("value", types.param(acceptor));
    const Term *read =
        operation(Primitive::ReadCell, types.param(acceptor), {use(cell)});
    const Term *write = asCommand(
        operation(Primitive::WriteCell, unitType, {use(cell), use(value)}),
        types.result(acceptor));
    return applyTerm(
        program, span, use(body),
        intersectTerms(program, span, {read, lambda(value, write)}));
  }

  /// That a command evaluates to () is an axiom of the library.
  const Term *asCommand(const Term *unit, TypeId command) {
    const TypeId sides[] = {unitType, command};
    EvidenceId axiom = program.coercions.declare(
        {.name = Symbol("command"),
         .proposition = types.make(TypeKind::Below, sides),
         .isAssumed = true});
    return program.coerce(
        unit, program.coercions.hypothesis(axiom, unitType, command), command);
  }

  const Term *withCell(VariableId cell, const Term *initial, const Term *body) {
    return strictLet(cell, operation(Primitive::NewCell, topType, {initial}),
                     body);
  }
  const Term *sequence(const Term *first, const Term *second) {
    return strictLet(declare("_", first->type), first, second);
  }
  const Term *strictLet(VariableId variable, const Term *value,
                        const Term *body) {
    return program.make(
        core::Let{{span, body->type}, {variable, value}, body, true});
  }
  const Term *operation(Primitive primitive, TypeId type,
                        std::initializer_list<const Term *> operands) {
    return program.make(core::Operation{{span, type},
                                        primitive,
                                        core::OperandKind::Int,
                                        program.list(operands)});
  }
  const Term *forall(TypeId variable, const Term *body) {
    return abstractType(program, evidence, span, variable, body);
  }
  const Term *lambda(VariableId param, const Term *body) {
    return program.lambda(span, param, body);
  }
  const Term *use(VariableId variable) {
    return program.reference(span, variable);
  }
  VariableId declare(std::string_view name, TypeId type) {
    return program.declare({Symbol(name), type, span});
  }

  core::Program &program;
  TypeStore &types;
  BoundEvidence &evidence;
  Span span;
};

const Term *build(PrimitiveBuilder builder, std::string_view name,
                  TypeId type) {
  if (name == "glue")
    return builder.glue();
  if (name == "skip")
    return builder.skip(type);
  if (name == "before")
    return builder.before(type);
  if (name == "escape")
    return builder.escape(type);
  if (name == "runInt")
    return builder.runOnCell(type, int64_t{0});
  if (name == "runText")
    return builder.runOnCell(type, std::string_view());
  invariant(name.starts_with("new") && name.ends_with("Cell"),
            "a bundled library assumes an unknown primitive");
  return builder.newCell(type);
}

} // namespace

const Term *primitiveTerm(core::Program &program, BoundEvidence &evidence,
                          Symbol name, Span span, TypeId type) {
  const Term *term = build({program, evidence, span}, name.text(), type);
  invariant(term->type == type, "a primitive is declared at another type");
  return term;
}

} // namespace subsume::pierce
