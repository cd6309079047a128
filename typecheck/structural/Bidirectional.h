// The one bidirectional elaborator of the structural calculi.
//
// A term is either checked against an expected type, which it passes inward, or
// it synthesizes a type of its own, which must then be below the expected one.
// Everything that depends on the calculus is asked of its StructuralRules.
// Each term is elaborated once.
#pragma once

#include "typecheck/structural/Rules.h"

namespace subsume {

namespace core {
struct Builtin;
}

class Bidirectional final : public Elaborator {
public:
  Bidirectional(Session &session, std::unique_ptr<StructuralRules> rules);

  // Declarations.cpp
  TypeResolver &resolver() override { return rules->resolver(); }
  void assumeType(const syntax::AssumeTypeDecl &decl) override;
  void assumeValue(const syntax::AssumeValueDecl &decl) override;
  void define(const syntax::DefDecl &decl) override;
  void print(const syntax::PrintDecl &decl) override;
  void declareCoercion(const syntax::CoercionDecl &decl) override;
  ClaimAnswer decide(const syntax::Claim &claim, Detail detail) override;
  std::vector<std::string> describe(const syntax::Operand &operand) override;
  const core::Term *elaborateAlone(const syntax::Expr &expr) override {
    return synthesize(expr);
  }
  const core::Unreached *unreached() const override { return &leftOut; }
  void poison(const syntax::DeclaredName &name) override;
  bool assumeHeaders(const syntax::DefDecl &decl) override;
  void noteImport() override;
  std::function<void()>
  hideForeignFacts(const std::function<bool(FileId)> &isVisible) override;

  // For the rules of the forms that only some calculi have.

  /// With an expected type, the term has exactly that type.
  const core::Term *elaborate(const syntax::Expr &expr, Expected expected);
  const core::Term *synthesize(const syntax::Expr &expr) {
    return elaborate(expr, std::nullopt);
  }
  const core::Term *check(const syntax::Expr &expr, TypeId expected) {
    return elaborate(expr, expected);
  }
  /// Uses `term` at `super`, or rejects it.
  const core::Term *subsume(const core::Term *term, TypeId super) {
    return subsume(term->span, term, super);
  }
  /// Takes a term that was built at buildAt(expected) to `expected`.
  const core::Term *introduce(const core::Term *term, TypeId expected);
  /// Uses `term` at a type that expose() gave for its own.
  const core::Term *eliminate(const core::Term *term, TypeId exposed);
  /// For `written`, which takes apart a `subject` of type Bot: that subject.
  const core::Term *absurd(const core::Term *subject,
                           const core::Term *written);
  /// expose(), where finding nothing is an error of class `type` that reads
  /// "this has type `T`, " and then `complaint`, such as "which is no package".
  std::vector<TypeId> exposeOrReject(const core::Term &term, const Shape &shape,
                                     std::string_view complaint);
  [[noreturn]] void rejectShape(TypeId type, const Shape &shape,
                                std::string message);
  /// Takes `subject` apart at each of `candidates`, by `use`, which is given
  /// the subject at that candidate. `resultOf` tells the type that it will
  /// give. The result is the intersection of the least results (Zhou 6.3).
  const core::Term *
  takeApart(const core::Term *subject, const std::vector<TypeId> &candidates,
            const std::function<TypeId(TypeId)> &resultOf,
            const std::function<const core::Term *(const core::Term *)> &use);
  /// Brings a new variable into `variables`; see LocalScope.
  core::VariableId bind(syntax::Name name, TypeId type);

  /// A variable, or else a built-in function.
  struct Meaning {
    core::VariableId variable{};
    const core::Builtin *builtin = nullptr;
  };
  Scope<Meaning> variables;
  core::Unreached leftOut;
  Session &session;
  core::Program &program;
  TypeStore &types;

private:
  // Declarations.cpp
  void assume(Span span, syntax::Name name, const syntax::Type &type);

  // Terms.cpp
  const core::Term *infer(const syntax::Expr &expr);
  const core::Term *subsume(Span span, const core::Term *term, Expected super);
  const core::Term *variable(const syntax::VariableExpr &expr);
  const core::Term *annotated(const syntax::AnnotatedExpr &expr);
  const core::Term *let(const syntax::LetExpr &expr, Expected expected);
  const core::Term *coerce(const syntax::CoerceExpr &expr);
  core::Binding binding(const syntax::Binding &binding);
  std::vector<core::Binding>
  recursiveGroup(syntax::List<syntax::Binding> group);

  // Introductions.cpp
  const core::Term *introduction(const syntax::Expr &expr, TypeKind former,
                                 Expected expected);
  // `shape` is what buildAt() makes of the expected type.
  const core::Term *lambda(const syntax::LambdaExpr &expr, size_t param,
                           Expected shape);
  const core::Term *tuple(const syntax::TupleExpr &expr, Expected shape);
  const core::Term *record(const syntax::RecordExpr &expr, Expected shape);
  const core::Term *tag(const syntax::Expr &expr, Expected shape);

  // Eliminations.cpp
  const core::Term *application(const syntax::ApplyExpr &expr);
  const core::Term *apply(const core::Term *function,
                          const syntax::ApplyExpr &expr);
  const core::Term *applyOverloaded(const core::Term *function,
                                    std::vector<TypeId> arrows,
                                    const core::Term *argument, Span span);
  const core::Term *field(const syntax::FieldExpr &expr);
  const core::Term *component(const syntax::ComponentExpr &expr);

  // Operations.cpp
  const core::Term *binary(const syntax::BinaryExpr &expr);
  [[noreturn]] void rejectOperands(Span operatorSpan, core::Primitive primitive,
                                   core::TermList operands);
  const core::Term *operation(Span span, Span operatorSpan,
                              core::Primitive primitive,
                              std::vector<const core::Term *> operands);

  // Branches.cpp
  const core::Term *conditional(const syntax::IfExpr &expr, Expected expected);
  const core::Term *match(Span span, const syntax::Expr &subject,
                          syntax::List<syntax::Branch> branches,
                          Expected expected);
  TypeId upperBound(Span span, core::TermList branches);

  core::VariableId temporary(const core::Term &value);
  TypeId operandType(const syntax::Operand &operand);

  std::unique_ptr<StructuralRules> rules;
  /// For the terms and types that bindings with parameters abbreviate.
  Arena desugared;
};

/// For the row of a structural calculus.
template <typename Rules>
std::unique_ptr<Elaborator> elaboratorWith(Session &session) {
  return std::make_unique<Bidirectional>(session,
                                         std::make_unique<Rules>(session));
}

} // namespace subsume
