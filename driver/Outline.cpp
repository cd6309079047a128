#include "driver/Outline.h"

namespace subsume::driver {

std::vector<OutlineEntry> outlineOf(const syntax::Decl &decl) {
  using namespace syntax;
  using Kind = OutlineEntry::Kind;
  std::vector<OutlineEntry> entries;
  switch (decl.kind) {
  case DeclKind::Type:
    for (const TypeDefinition &type : decl.as<TypeDecl>().definitions)
      entries.push_back({Kind::Type, type.name, type.span});
    break;
  case DeclKind::Data:
    for (const DataDefinition &data : decl.as<DataDecl>().definitions) {
      entries.push_back({Kind::Datatype, data.name, data.span});
      for (const Constructor &constructor : data.constructors)
        entries.push_back(
            {Kind::Constructor, constructor.name, constructor.name.span});
    }
    break;
  case DeclKind::Def:
    for (const Binding &binding : decl.as<DefDecl>().bindings) {
      bool isFunction =
          !binding.params.empty() || binding.body->is<LambdaExpr>();
      entries.push_back({isFunction ? Kind::Function : Kind::Value,
                         binding.name, binding.span});
    }
    break;
  case DeclKind::Fun:
    for (const FunDefinition &function : decl.as<FunDecl>().definitions)
      entries.push_back({Kind::Function, function.name, function.span});
    break;
  case DeclKind::AssumeType:
    return {{Kind::Type, decl.as<AssumeTypeDecl>().name, decl.span}};
  case DeclKind::AssumeValue:
    return {{Kind::Value, decl.as<AssumeValueDecl>().name, decl.span}};
  case DeclKind::Coercion:
    return {{Kind::Coercion, decl.as<CoercionDecl>().name, decl.span}};
  default:
    break;
  }
  return entries;
}

} // namespace subsume::driver
