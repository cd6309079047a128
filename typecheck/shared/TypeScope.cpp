#include "typecheck/shared/TypeScope.h"

#include "typecheck/shared/Session.h"

namespace subsume {
namespace {

bool means(TypeStore &types, const TypeName &meaning, Symbol name,
           TypeId type) {
  if (meaning.kind == TypeName::Kind::Declared)
    return types.kind(meaning.type) == types.kind(type) &&
           types.payload(meaning.type) == types.payload(type);
  if (meaning.kind != TypeName::Kind::Abbreviation || meaning.arity == 0)
    return meaning.type == type;
  const Spelling *spelling = types.spellingOf(type);
  return spelling && spelling->name == name &&
         spelling->arguments.size() == meaning.arity &&
         types.instantiate(meaning.type, spelling->arguments) == type;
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
