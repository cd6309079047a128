// Written types, with their stages. In a header, a signature or a claim, a name
// that is not in scope is quantified there; anywhere else it is an error.
#pragma once

#include "typecheck/shared/TypeResolver.h"

namespace subsume::nominal {

class Annotations final : public TypeResolver {
public:
  explicit Annotations(Session &session);

  /// The names that some annotations quantify, in scope while this lasts.
  class Rigids {
  public:
    explicit Rigids(Annotations &annotations)
        : typeScope(annotations.session.typeNames),
          stageScope(annotations.stageNames) {}

    std::vector<TypeId> types, stages;

  private:
    LocalScope typeScope, stageScope;
  };
  TypeId resolveQuantifying(const syntax::Type &type, Rigids &rigids);
  /// Lets any stage pass, for the check of positivity to refuse.
  TypeId resolveField(const syntax::Type &type);

  /// One part of `A & B`, with names of its own.
  struct Part {
    TypeId type;
    Span span;
    std::vector<TypeId> types, stages;
  };
  std::vector<Part> resolveParts(const syntax::Type &signature);

private:
  TypeId resolveUnknown(const syntax::NameType &type) override;
  TypeId resolveStage(const syntax::NameType &type, TypeId unstaged) override;
  TypeId resolveMeet(const syntax::MeetType &type) override;
  TypeId stageVariable(syntax::Name name);

  struct StageName {
    TypeId variable;
    Span definition;
  };
  Scope<StageName> stageNames;
  Rigids *quantifying = nullptr;
  bool inField = false;
};

} // namespace subsume::nominal
