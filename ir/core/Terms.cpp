#include "ir/core/Terms.h"

namespace subsume::core {

std::vector<const Term *> childrenOf(const Term &term) {
  auto all = [](TermList terms) {
    return std::vector<const Term *>(terms.begin(), terms.end());
  };
  switch (term.kind) {
  case TermKind::Literal:
  case TermKind::Reference:
    return {};
  case TermKind::Lambda:
    return {term.as<Lambda>().body};
  case TermKind::Apply:
    return {term.as<Apply>().function, term.as<Apply>().argument};
  case TermKind::Let:
    return {term.as<Let>().binding.value, term.as<Let>().body};
  case TermKind::LetRec: {
    std::vector<const Term *> children;
    for (const Binding &binding : term.as<LetRec>().bindings)
      children.push_back(binding.value);
    children.push_back(term.as<LetRec>().body);
    return children;
  }
  case TermKind::If: {
    const auto &choice = term.as<If>();
    return {choice.condition, choice.whenTrue, choice.whenFalse};
  }
  case TermKind::Case: {
    std::vector<const Term *> children{term.as<Case>().subject};
    for (const Branch &branch : term.as<Case>().branches)
      children.push_back(branch.body);
    return children;
  }
  case TermKind::Operation:
    return all(term.as<Operation>().operands);
  case TermKind::Tuple:
    return all(term.as<Tuple>().components);
  case TermKind::Project:
    return {term.as<Project>().tuple};
  case TermKind::Record:
    return all(term.as<Record>().values);
  case TermKind::Field:
    return {term.as<Field>().record};
  case TermKind::Construct:
    return all(term.as<Construct>().arguments);
  case TermKind::Intersect:
    return all(term.as<Intersect>().parts);
  case TermKind::Coerce:
    return {term.as<Coerce>().operand};
  case TermKind::TypeLambda:
    return {term.as<TypeLambda>().body};
  case TermKind::TypeApply:
    return {term.as<TypeApply>().operand};
  case TermKind::Pack:
    return {term.as<Pack>().contents};
  case TermKind::Unpack:
    return {term.as<Unpack>().package, term.as<Unpack>().body};
  }
  internalError("a term has no form");
}

} // namespace subsume::core
