// Patterns against structural types.
#pragma once

#include "typecheck/shared/Coverage.h"
#include "typecheck/structural/Bidirectional.h"

namespace subsume {

struct CheckedPattern {
  const core::Pattern *pattern = nullptr;
  /// It names a tag that the subject lacks.
  bool isDead = false;
  /// It takes a Bot apart. No value gets that far, and there it is `_`.
  bool isAbsurd = false;
};

class PatternChecker final : public CoverageTypes {
public:
  PatternChecker(Bidirectional &elaborator, StructuralRules &rules)
      : elaborator(elaborator), rules(rules), session(elaborator.session),
        program(elaborator.program), types(elaborator.types) {}

  /// Binds the pattern's variables.
  CheckedPattern check(const syntax::Pattern &pattern, TypeId subject);
  TypeId viewedBy(TypeId type, const core::Pattern &pattern) override;

private:
  const core::Pattern *visit(const syntax::Pattern &pattern, TypeId subject);
  const core::Pattern *literal(const syntax::LiteralPattern &, TypeId subject);
  const core::Pattern *tuple(const syntax::TuplePattern &, TypeId subject);
  const core::Pattern *tag(const syntax::ConstructorPattern &, TypeId subject);
  const core::Pattern *annotated(const syntax::AnnotatedPattern &,
                                 TypeId subject);

  TypeId expose(TypeId subject, const Shape &shape, std::string_view what);
  std::span<const core::Pattern *const>
  visitAll(syntax::List<const syntax::Pattern *> patterns, TypeList subjects);
  /// The `_` that stands for `written`, with `parts`, if no value reaches it.
  const core::Pattern *unreached(core::Pattern written,
                                 syntax::List<const syntax::Pattern *> parts);
  const core::Pattern *seenFrom(TypeId subject, const core::Pattern &pattern);

  Bidirectional &elaborator;
  StructuralRules &rules;
  Session &session;
  core::Program &program;
  TypeStore &types;
  CheckedPattern result;
  std::vector<syntax::Name> bound;
};

} // namespace subsume
