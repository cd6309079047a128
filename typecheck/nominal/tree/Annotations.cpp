#include "typecheck/nominal/tree/Annotations.h"

#include "support/Restore.h"

#include <fmt/core.h>

namespace subsume::nominal {

Annotations::Annotations(Session &session) : TypeResolver(session) {
  session.track(stageNames);
}

TypeId Annotations::resolveQuantifying(const syntax::Type &type,
                                       Rigids &rigids) {
  Restore outer(quantifying);
  quantifying = &rigids;
  return resolve(type);
}

TypeId Annotations::resolveField(const syntax::Type &type) {
  Restore outer(inField);
  inField = true;
  return resolve(type);
}

std::vector<Annotations::Part>
Annotations::resolveParts(const syntax::Type &signature) {
  std::vector<Part> parts;
  std::vector<const syntax::Type *> pending{&signature};
  while (!pending.empty()) {
    const syntax::Type &next = *pending.back();
    pending.pop_back();
    if (next.is<syntax::MeetType>()) {
      auto written = next.as<syntax::MeetType>().parts;
      pending.insert(pending.end(), written.rbegin(), written.rend());
      continue;
    }
    Rigids rigids(*this);
    TypeId type = resolveQuantifying(next, rigids);
    parts.push_back({type, next.span, rigids.types, rigids.stages});
  }
  return parts;
}

TypeId Annotations::resolveUnknown(const syntax::NameType &type) {
  if (quantifying && type.arguments.empty() && !type.stage) {
    quantifying->types.push_back(types.freshVariable(type.name.symbol));
    bind(type.name, quantifying->types.back());
    return quantifying->types.back();
  }
  std::string_view name = type.name.symbol.text();
  if (name == "Nat")
    rejectUnbound("type", name, type.name.span, {{"`import nat` declares it"}});
  if (name.size() == 1 && std::islower(static_cast<unsigned char>(name[0])) &&
      type.arguments.empty() && !type.stage)
    rejectUnbound(
        "type", name, type.name.span,
        {{inField ? "a field may use only the parameters that follow the "
                    "name of its datatype"
                  : "only the header of a binding introduces a type "
                    "variable, as in `def f (x : a) = ...`"}});
  return TypeResolver::resolveUnknown(type);
}

TypeId Annotations::stageVariable(syntax::Name name) {
  if (inField)
    return topType;
  if (!stageNames.find(name.symbol)) {
    if (!quantifying)
      rejectUnbound("stage", name.symbol.text(), name.span,
                    {{"only the header of a binding introduces a stage, as in "
                      "`def f (x : Nat^i) = ...`"}});
    quantifying->stages.push_back(types.freshVariable(name.symbol));
    stageNames.bind(name.symbol, {quantifying->stages.back(), name.span});
  }
  const StageName &stage = *stageNames.find(name.symbol);
  session.noteName(name.span, stage.definition,
                   [&] { return "stage " + name.symbol.str(); });
  return stage.variable;
}

TypeId Annotations::resolveStage(const syntax::NameType &type,
                                 TypeId unstaged) {
  const syntax::Stage &stage = *type.stage;
  TypeId variable = stage.infinite ? topType : stageVariable(stage.variable);
  TypeName::Kind kind = session.typeNames.resolve(type.name)->kind;
  if (kind != TypeName::Kind::Declared)
    reject(ErrorClass::Type, type.span,
           fmt::format("only a datatype takes a stage, and {} is {}",
                       backquoted(type.name.symbol.text()),
                       kind == TypeName::Kind::Abbreviation ? "an abbreviation"
                       : isBaseType(unstaged)               ? "a base type"
                                                            : "opaque"));
  // `^inf` stays, since writing it fixes the other stages of an annotation.
  const TypeId operands[] = {unstaged, variable};
  return types.make(TypeKind::Staged, operands,
                    stage.infinite ? 0 : stage.offset);
}

TypeId Annotations::resolveMeet(const syntax::MeetType &type) {
  reject(ErrorClass::Calculus, type.span,
         fmt::format("in calculus `{}`, `&` is not a type: it lists the types "
                     "of an overloaded name",
                     session.calculus.name),
         {{"it may stand at the top of the signature of a `fun`, `extend` or "
           "`assume`, or opposite a `typeof`"},
          {"it binds tighter than `->`, so write `(A -> B) & (C -> D)`"}});
}

} // namespace subsume::nominal
