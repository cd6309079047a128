// Written types to interned types, and the declarations that name them.
//
// The base class reads the forms that mean the same everywhere, in one pass and
// with no substitution under binders. A calculus overrides the forms that it
// reads in its own way.
#pragma once

#include "typecheck/shared/Session.h"

namespace subsume {

/// A `type rec` group whose bodies have been read, and stored as they stand.
struct RecursiveGroup {
  struct Member {
    RecursiveNameId id;
    const syntax::TypeDefinition *definition;
    /// The free variables that stood for its parameters while it was read.
    std::vector<TypeId> params;
  };
  /// A name of the group, as the body of `members[within]` applies it.
  struct Use {
    TypeId named;
    size_t within;
    Span span;
  };
  std::vector<Member> members;
  std::vector<Use> uses;

  bool contains(const TypeStore &types, TypeId type) const;
};

class TypeResolver {
public:
  explicit TypeResolver(Session &session)
      : session(session), types(session.types) {}
  virtual ~TypeResolver() = default;

  virtual TypeId resolve(const syntax::Type &type);
  std::vector<TypeId> resolveAll(syntax::List<const syntax::Type *> list);

  /// `type` and `type rec`.
  virtual void declare(const syntax::TypeDecl &decl);
  /// Brings `name` into scope as `type`.
  void bind(syntax::Name name, TypeId type);
  /// Binds each name as a new opaque variable.
  std::vector<TypeId> bindParameters(syntax::List<syntax::Name> params);
  /// Binds `name` as a new variable with this bound, and gives the variable;
  /// but under `<: Bot` the name means Bot, and under `:> Top` Top.
  TypeId bindBounded(syntax::Name name, BoundKind boundKind, TypeId bound);
  /// The bound of a binder, which is `<: Top` if none is written.
  std::pair<BoundKind, TypeId> resolveBound(const syntax::Binder &binder);

protected:
  /// By default, an error of class `scope`.
  virtual TypeId resolveUnknown(const syntax::NameType &type);
  /// Puts the stage that `type` writes on what its name and arguments mean.
  virtual TypeId resolveStage(const syntax::NameType &type, TypeId unstaged);
  /// By default a flat intersection.
  virtual TypeId resolveMeet(const syntax::MeetType &type);
  virtual TypeId resolveRecord(const syntax::RecordType &type);
  /// By default, with no check and no simplification.
  virtual TypeId resolveMu(const syntax::MuType &type);
  /// By default, one bounded quantifier for each name.
  virtual TypeId resolveQuantified(const syntax::QuantifiedType &type);
  /// Rejects a group that is not well founded. It may rewrite the bodies.
  virtual void checkGroup(const RecursiveGroup &) {}

  /// Reads `body` under one more `mu`, whose variable has all of `names`.
  TypeId resolveUnderMu(std::span<const syntax::Name> names,
                        const syntax::Type &body);

  Session &session;
  TypeStore &types;
  /// The group whose bodies are being read, if there is one.
  RecursiveGroup *openGroup = nullptr;
  /// The binders of each count around the part that is being read.
  uint32_t muDepth = 0, quantifierDepth = 0;

private:
  TypeId resolveName(const syntax::NameType &type);
  TypeId apply(const syntax::NameType &type, const TypeName &meaning);
  TypeId resolveVariant(const syntax::VariantType &type);
  void declareAbbreviation(const syntax::TypeDefinition &definition);
  void declareGroup(syntax::List<syntax::TypeDefinition> definitions);
  std::string describe(Symbol name, const TypeName &meaning) const;

  size_t openMember = 0;
};

} // namespace subsume
