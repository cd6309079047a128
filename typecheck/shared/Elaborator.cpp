#include "typecheck/shared/Elaborator.h"

namespace subsume {
namespace {

[[noreturn]] void unexpectedDeclaration() {
  internalError("a declaration reached a calculus that lacks it");
}

} // namespace

void Elaborator::assumeType(const syntax::AssumeTypeDecl &decl) {
  TypeId bound = decl.bound ? resolver().resolve(*decl.bound) : topType;
  resolver().bindBounded(decl.name, BoundKind::Upper, bound);
}

void Elaborator::declareCoercion(const syntax::CoercionDecl &) {
  unexpectedDeclaration();
}

void Elaborator::declareData(const syntax::DataDecl &) {
  unexpectedDeclaration();
}

void Elaborator::declareSubtypes(std::span<const syntax::SubtypeDecl *const>) {
  unexpectedDeclaration();
}

void Elaborator::declareFunctions(const syntax::FunDecl &) {
  unexpectedDeclaration();
}

} // namespace subsume
