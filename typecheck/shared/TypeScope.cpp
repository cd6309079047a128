#include "typecheck/shared/TypeScope.h"

#include "typecheck/shared/Session.h"

namespace subsume {
namespace {

/// Of a `type rec` name or a datatype that has arguments.
Symbol appliedName(const TypeStore &types, TypeId type) {
  if (types.operands(type).empty())
    return {};
  return types.is(type, TypeKind::Named)  ? types.recursiveNameOf(type).name
         : types.is(type, TypeKind::Data) ? types.datatypeOf(type).name
                                          : Symbol();
}

bool means(TypeStore &types, const TypeName &meaning, Symbol name,
           TypeId type) {
  if (meaning.kind == TypeName::Kind::Declared)
    return types.kind(meaning.type) == types.kind(type) &&
           types.payload(meaning.type) == types.payload(type);
  if (meaning.kind != TypeName::Kind::Abbreviation)
    return meaning.type == type;
  // After `type T = T Int`, the old `T` takes other arguments than the new.
  if (appliedName(types, type) == name)
    return false;
  const Spelling *spelling = types.spellingOf(type);
  TypeList arguments =
      spelling && spelling->name == name ? spelling->arguments : TypeList();
  return arguments.size() == meaning.arity &&
         types.instantiate(meaning.type, arguments) == type;
}

} // namespace

TypeScope typeScopeOf(Session &session) {
  return [&session](Symbol name, TypeId type) {
    try {
      const TypeName *meaning = session.typeNames.find(name);
      return !meaning ? NameInScope::Nothing
             : means(session.types, *meaning, name, type)
                 ? NameInScope::ThisType
                 : NameInScope::AnotherType;
    } catch (const FollowOnError &) {
      return NameInScope::AnotherType;
    }
  };
}

} // namespace subsume
