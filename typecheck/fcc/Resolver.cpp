#include "typecheck/fcc/Resolver.h"

#include "support/DeepStack.h"
#include "support/Restore.h"

namespace subsume::fcc {

std::vector<Symbol> symbolsOf(std::span<const syntax::Name> names) {
  std::vector<Symbol> symbols;
  for (const syntax::Name &name : names)
    symbols.push_back(name.symbol);
  return symbols;
}

Resolver::Resolver(Session &session, Prover &prover)
    : TypeResolver(session), prover(prover), forms(prover.context.forms),
      wellFoundedness(forms) {}

void Resolver::readWhole(const std::function<void()> &read) {
  Restore wasReading(isReading);
  isReading = true;
  pending = {.firstType = static_cast<TypeId>(types.size())};
  read();
}

TypeId Resolver::resolve(const syntax::Type &type) {
  if (isReading)
    return TypeResolver::resolve(type);
  TypeId whole = topType;
  readWhole([&] { whole = TypeResolver::resolve(type); });
  checkPending(nullptr);
  return whole;
}

void Resolver::declare(const syntax::TypeDecl &decl) {
  if (decl.recursive)
    readWhole([&] { TypeResolver::declare(decl); });
  else
    TypeResolver::declare(decl);
}

void Resolver::checkGroup(const RecursiveGroup &group) { checkPending(&group); }

TypeId Resolver::resolveBinder(const syntax::Binder &binder) {
  TypeId some = topType;
  readWhole([&] {
    LocalScope scope(session.typeNames);
    Restore depth(quantifierDepth);
    some = enter(binder, {});
  });
  checkPending(nullptr);
  return some;
}

std::vector<TypeId>
Resolver::resolveArguments(syntax::List<const syntax::Type *> list) {
  std::vector<TypeId> arguments;
  std::vector<const syntax::Type *> rest(list.rbegin(), list.rend());
  while (!rest.empty()) {
    const syntax::Type &next = *rest.back();
    rest.pop_back();
    if (next.is<syntax::ListType>()) {
      auto inner = next.as<syntax::ListType>().types;
      rest.insert(rest.end(), inner.rbegin(), inner.rend());
    } else {
      arguments.push_back(resolve(next));
    }
  }
  return arguments;
}

void Resolver::checkPending(const RecursiveGroup *group) {
  for (auto [written, mu] : pending.mus)
    wellFoundedness.requireGuard(*written, mu);
  if (group)
    wellFoundedness.checkGroup(*group, pending.blocks.binders(),
                               pending.firstType);
  for (auto [written, mu] : pending.mus)
    wellFoundedness.requireOutsidePropositions(*written, mu);
  pending.blocks.play(prover);
}

TypeId Resolver::resolveMu(const syntax::MuType &type) {
  pending.muNames.push_back(type.variable.symbol);
  TypeId mu = TypeResolver::resolveMu(type);
  pending.muNames.pop_back();
  pending.mus.emplace_back(&type, mu);
  return mu;
}

TypeId Resolver::resolveQuantified(const syntax::QuantifiedType &type) {
  using enum syntax::Quantifier;
  bool isPackage = type.quantifier == Exists || type.quantifier == Sigma;
  bool isCoherent = type.quantifier == Forall || type.quantifier == Exists;
  LocalScope scope(session.typeNames);
  Restore depth(quantifierDepth);
  std::vector<TypeId> blocks;
  for (const syntax::Binder &binder : type.binders) {
    if (isPackage) {
      // The result `r` of the encoding, which has no name.
      ++quantifierDepth;
      pending.blocks.bind({Symbol("r")});
    }
    std::string_view incoherentForm = isPackage ? "sigma" : "pi";
    blocks.push_back(
        types.blockOf(enter(binder, isCoherent ? incoherentForm : "")));
  }
  TypeId result = resolve(*type.body);
  TypeKind kind = isCoherent ? TypeKind::BlockForall : TypeKind::Pi;
  for (size_t i = blocks.size(); i-- > 0;) {
    std::vector<Symbol> names = symbolsOf(type.binders[i].names);
    result = isPackage ? forms.package(kind, blocks[i], result, names)
                       : forms.bind(kind, blocks[i], result, names);
    pending.blocks.leave();
    if (isPackage)
      pending.blocks.leave();
  }
  return result;
}

TypeId Resolver::enter(const syntax::Binder &binder,
                       std::string_view incoherentForm) {
  std::vector<TypeId> witnesses = resolveAll(binder.witnesses);
  // Too many or too few are reported with the other faults of coherence.
  if (witnesses.size() != binder.names.size())
    witnesses.clear();
  bindVariables(binder.names);
  std::vector<TypeId> propositions;
  if (binder.boundKind != syntax::BoundKind::None) {
    TypeId variable = types.boundIndex(0), bound = resolve(*binder.bound);
    propositions.push_back(binder.boundKind == syntax::BoundKind::Upper
                               ? forms.below(variable, bound)
                               : forms.below(bound, variable));
  }
  for (const syntax::Prop *prop : binder.props)
    addPropositions(*prop, propositions);

  TypeId block = types.block(binder.names.size(), propositions, witnesses);
  TypeId some = forms.some(block);
  for (TypeId node : {block, some})
    types.nameBinders(node, symbolsOf(binder.names));
  if (!propositions.empty())
    pending.blocks.constrain(
        binder, some, incoherentForm,
        std::span(pending.muNames).last(types[block].looseMu));
  return some;
}

void Resolver::bindVariables(std::span<const syntax::Name> names) {
  requireDistinct(names, "type variable");
  for (const syntax::Name &name : names)
    session.typeNames.bind(name.symbol,
                           {.kind = TypeName::Kind::QuantifiedVariable,
                            .depth = quantifierDepth++,
                            .definition = name.span});
  pending.blocks.bind(symbolsOf(names));
}

void Resolver::addPropositions(const syntax::Prop &prop,
                               std::vector<TypeId> &list) {
  checkStackDepth();
  if (prop.is<syntax::RelationProp>()) {
    const auto &relation = prop.as<syntax::RelationProp>();
    TypeId left = resolve(*relation.left), right = resolve(*relation.right);
    list.push_back(forms.below(left, right));
    if (relation.relation == syntax::Relation::Equal)
      list.push_back(forms.below(right, left));
    return;
  }
  LocalScope scope(session.typeNames);
  Restore depth(quantifierDepth);
  if (prop.is<syntax::SomeProp>()) {
    list.push_back(enter(prop.as<syntax::SomeProp>().binder, {}));
    pending.blocks.leave();
    return;
  }
  const auto &each = prop.as<syntax::EachProp>();
  std::vector<TypeId> blocks;
  for (const syntax::Binder &binder : each.binders)
    blocks.push_back(types.blockOf(enter(binder, {})));
  size_t first = list.size();
  addPropositions(*each.body, list);
  for (size_t i = blocks.size(); i-- > 0; pending.blocks.leave())
    for (TypeId &inner : std::span(list).subspan(first))
      inner = forms.bind(TypeKind::Each, blocks[i], inner,
                         symbolsOf(each.binders[i].names));
}

} // namespace subsume::fcc
