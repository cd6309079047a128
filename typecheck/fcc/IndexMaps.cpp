#include "typecheck/fcc/IndexMaps.h"

#include "support/DeepStack.h"
#include "support/PairTable.h"
#include "typecheck/structural/Rules.h"

namespace subsume::fcc {
namespace {

/// The body of one map. It converts between two types that differ only where
/// one has a parameter `ai` and the other `bi`, so it never has to search.
class Conversion {
public:
  Conversion(Context &context, IndexMaps &maps, const Opening &parameters)
      : context(context), types(context.types), coercions(context.coercions),
        forms(context.forms), build(context), maps(maps) {
    for (CoercionId given : build.hypotheses(parameters))
      known.set(coercions[given].source, coercions[given].target, given);
  }

  /// Between two recursive types, by their unfoldings.
  CoercionId unfolded(TypeId from, TypeId to) {
    TypeId source = types.unfold(from), target = types.unfold(to);
    std::vector steps{coercions.add(CoercionKind::Unfold, from, source),
                      convert(source, target),
                      coercions.add(CoercionKind::Fold, target, to)};
    return build.sequence(steps);
  }

private:
  CoercionId convert(TypeId from, TypeId to) {
    checkStackDepth();
    if (forms.identical(from, to))
      return coercions.add(CoercionKind::Identity, from, to);
    if (CoercionId *found = known.find(from, to))
      return *found;
    if (types.isRecursive(from) && !forms.isIndexed(from)) {
      CoercionId cycle = coercions.reserve(from, to);
      known.set(from, to, cycle);
      coercions.define(cycle, coercions[unfolded(from, to)]);
      return cycle;
    }
    CoercionId coercion = forms.isIndexed(from) ? indexed(from, to)
                          : forms.isForall(from) || types.is(from, TypeKind::Pi)
                              ? quantified(from, to)
                              : structural(from, to);
    known.set(from, to, coercion);
    return coercion;
  }

  CoercionId indexed(TypeId from, TypeId to) {
    TypeList ours = types.operands(from), theirs = types.operands(to);
    std::vector<CoercionId> evidence;
    for (size_t i = 0; i < ours.size(); ++i)
      evidence.insert(evidence.end(), {convert(ours[i], theirs[i]),
                                       convert(theirs[i], ours[i])});
    return maps.call(from, to, evidence);
  }

  CoercionId structural(TypeId from, TypeId to) {
    std::vector<Premise> premises;
    invariant(structuralPremises(types, from, to, premises),
              "two instances of a name differ in shape");
    std::vector<CoercionId> parts;
    for (const Premise &premise : premises)
      parts.push_back(convert(premise.sub, premise.super));
    return coercions.add(structuralCoercion(types.kind(from)), from, to, parts);
  }

  CoercionId quantified(TypeId from, TypeId to) {
    Opening opening(context, to);
    TypeList variables = opening.variables;
    std::vector<CoercionId> evidence =
        convertBlock(build.hypotheses(opening), from, variables);
    CoercionId body = build.sequence(
        {build.instantiation(from, variables, evidence),
         convert(forms.bodyAt(from, variables), forms.bodyAt(to, variables))});
    return build.generalization(from, to, opening, body);
  }

  /// Evidence for the block of `binder`, from that for its counterpart.
  std::vector<CoercionId> convertBlock(std::vector<CoercionId> evidence,
                                       TypeId binder, TypeList variables) {
    TypeList wanted = forms.propositionsOf(binder);
    for (size_t i = 0; i < wanted.size(); ++i)
      evidence[i] =
          convertEvidence(evidence[i], types.instantiate(wanted[i], variables));
    return evidence;
  }

  CoercionId convertEvidence(CoercionId given, TypeId wanted) {
    checkStackDepth();
    if (types.is(wanted, TypeKind::Each))
      return convertEach(given, wanted);
    if (types.is(wanted, TypeKind::Some))
      return convertSome(given, wanted);
    return build.sequence(
        {convert(forms.left(wanted), coercions[given].source), given,
         convert(coercions[given].target, forms.right(wanted))});
  }

  CoercionId convertEach(CoercionId given, TypeId wanted) {
    Opening opening(context, wanted);
    TypeList variables = opening.variables;
    CoercionId result =
        build.call(given, variables,
                   convertBlock(build.hypotheses(opening),
                                coercions[given].source, variables));
    CoercionId body = convertEvidence(result, forms.bodyAt(wanted, variables));
    return build.proving(wanted, {.kind = CoercionKind::EvidenceFunction,
                                  .parts = {&body, 1},
                                  .binds = opening.evidence,
                                  .typeArguments = variables});
  }

  CoercionId convertSome(CoercionId given, TypeId wanted) {
    std::vector<TypeId> witnesses = forms.freshVariablesFor(wanted);
    std::vector<CoercionId> parts;
    for (TypeId proposition : forms.propositionsOf(coercions[given].source))
      parts.push_back(
          build.proving(types.instantiate(proposition, witnesses),
                        {.kind = CoercionKind::EvidencePart,
                         .parts = {&given, 1},
                         .typeArguments = witnesses,
                         .index = static_cast<uint32_t>(parts.size())}));
    parts = convertBlock(parts, wanted, witnesses);
    return build.proving(wanted, {.kind = CoercionKind::EvidenceTuple,
                                  .parts = parts,
                                  .typeArguments = witnesses});
  }

  Context &context;
  TypeStore &types;
  CoercionStore &coercions;
  Forms &forms;
  CoercionBuilder build;
  IndexMaps &maps;
  PairTable<CoercionId> known;
};

} // namespace

CoercionId IndexMaps::call(TypeId sub, TypeId super,
                           std::vector<CoercionId> evidence) {
  std::vector<TypeId> arguments;
  for (TypeId side : {sub, super})
    for (TypeId argument : context.types.operands(side))
      arguments.push_back(argument);
  return CoercionBuilder(context).call(mapOf(sub), arguments,
                                       std::move(evidence));
}

CoercionId IndexMaps::mapOf(TypeId named) {
  auto name = static_cast<RecursiveNameId>(context.types.payload(named));
  if (auto known = maps.find(name); known != maps.end())
    return known->second;
  TypeId proposition = propositionFor(named);
  CoercionId map = context.coercions.reserve(proposition, proposition);
  maps.emplace(name, map);
  Opening parameters(context, proposition);
  auto [from, to] = context.forms.sidesOf(
      context.forms.bodyAt(proposition, parameters.variables));
  CoercionId body = Conversion(context, *this, parameters).unfolded(from, to);
  context.coercions.define(map, {.kind = CoercionKind::EvidenceFunction,
                                 .source = proposition,
                                 .target = proposition,
                                 .parts = {&body, 1},
                                 .binds = parameters.evidence,
                                 .typeArguments = parameters.variables});
  return map;
}

TypeId IndexMaps::propositionFor(TypeId named) {
  TypeStore &types = context.types;
  Forms &forms = context.forms;
  uint32_t arity = types.recursiveNameOf(named).arity;
  std::vector<TypeId> sources, targets, equations;
  std::vector<Symbol> names(arity, Symbol("a"));
  names.insert(names.end(), arity, Symbol("b"));
  for (uint32_t i = 0; i < arity; ++i) {
    sources.push_back(types.boundIndex(2 * arity - 1 - i));
    targets.push_back(types.boundIndex(arity - 1 - i));
    equations.push_back(forms.below(sources[i], targets[i]));
    equations.push_back(forms.below(targets[i], sources[i]));
  }
  return forms.bind(
      TypeKind::Each, types.block(2 * arity, equations, {}),
      forms.below(types.rebuild(named, sources), types.rebuild(named, targets)),
      names);
}

} // namespace subsume::fcc
