// The parser proper, private to this folder: recursive descent with a function
// for each production, and precedence climbing for operators, so that a level
// of nesting costs three or four small frames. A production rejects by
// throwing, and `declaration` catches.
#pragma once

#include "frontend/Parser.h"
#include "frontend/TokenCursor.h"

namespace subsume::syntax {

class Grammar : public TokenCursor {
public:
  Grammar(File &file, std::string_view text)
      : TokenCursor(file.id, text), file(file) {}

  // ParseDeclarations.cpp. None of these throws.
  void calculusLine();
  void declarations();
  void loneClaim();
  void loneExpression();

private:
  // ParseDeclarations.cpp
  using Production = Decl *(Grammar::*)();
  const Decl *recovering(Production production, bool underFail);
  Decl *declaration();
  Decl *importDeclaration();
  Decl *assumeDeclaration(Span start);
  Decl *askDeclaration(Span start);
  Decl *failDeclaration(Span start);
  Decl *wholeClaim();
  Decl *wholeExpression();
  TypeDefinition typeDefinition();
  DataDefinition dataDefinition();
  FunDefinition funDefinition();

  // ParseClaims.cpp
  const Claim *claim();
  const Claim *keywordClaim();
  const Claim *relationClaim(const Operand &left);
  Operand claimOperand();
  const Coercion *coercion();
  const Coercion *arrowCoercion();
  const Coercion *tupleCoercion();
  const Coercion *coercionOperand();
  const Coercion *atomicCoercion();
  const Coercion *bracketedCoercion();

  // ParseTypes.cpp
  enum class TypeLevel : uint8_t { Arrow, Meet, Sum, Product, Operand };
  const Type *type() { return typeAt(TypeLevel::Arrow); }
  const Type *typeAt(TypeLevel level);
  const Type *typeOperand();
  const Type *flatType(Span start, const Type *first, TypeLevel partLevel);
  const Type *sumType(Span start, const Type *left);
  const Type *quantifiedType(Quantifier quantifier);
  const Type *namedType(bool withArguments);
  const Type *atomicType();
  const Type *typeList(Span start, const Type *first);
  const Type *recordType();
  const Type *variantType();
  const Type *bracketedType();
  const Stage *stage();
  Constructor constructor();
  List<const Type *> atomicTypes();
  List<const Type *> types();
  List<Name> typeNames();
  List<Binder> binders();
  Binder binderGroup(TokenKind opener, TokenKind closer);
  void optionalBound(Binder &binder);
  const Prop *prop();
  Relation relation();
  bool acceptBelow();
  void expectBelow();
  static bool startsAtomicType(const Token &token);

  // ParseTerms.cpp
  const Expr *expression() { return expressionAt(0); }
  const Expr *expressionAt(int level);
  const Expr *operand();
  const Expr *negation();
  const Expr *application();
  const Expr *head();
  const Expr *typeArgument(Span start, const Expr *function);
  const Expr *atom();
  const Expr *simpleAtom();
  const Expr *projection(Span start, const Expr *subject);
  const Expr *parenthesised();
  const Expr *record();
  const Expr *caseExpression();
  const Expr *ifExpression();
  static bool startsAtom(const Token &token);
  static bool startsExpression(const Token &token);

  // ParseBindings.cpp
  const Expr *lambda();
  const Expr *typeLambda();
  const Expr *forExpression();
  const Expr *letExpression();
  const Expr *unpackExpression();
  Binding binding();
  List<Param> params(bool allowTypes);
  void parenthesisedParams(std::vector<Param> &params);
  const Pattern *pattern();
  const Pattern *atomicPattern();
  const Pattern *parenthesisedPattern();
  List<const Pattern *> atomicPatterns();
  static bool startsAtomicPattern(const Token &token);

  // Grammar.cpp
  Name name(bool acceptable, std::string_view wanted);
  Name variableName() { return name(token.isVariable(), "a variable name"); }
  Name typeName() { return name(token.isTypeName(), "a type name"); }
  Name label() { return name(token.isName(), "a label"); }
  Literal literal();
  /// Reads an integer token whose minus sign has been read.
  Literal negativeInteger();
  uint32_t smallInteger();
  std::string_view stringLiteral();
  void use(Construct construct, Span span);
  /// Goes down a level of nesting. The caller restores `depth` when it returns.
  void descend();

  Span from(Span start) const { return start.to(previous.span); }

  /// A node that reaches from `start` to the last token read. At most one
  /// argument may read tokens, since C++ leaves their order open.
  template <typename T, typename... Fields>
  T *make(Span start, const Fields &...fields) {
    return file.arena.make(T{{{{T::formKind, from(start)}}}, fields...});
  }

  /// One or more items. `items` may hold some that have been read already.
  template <typename T>
  List<T> separated(TokenKind separator, T (Grammar::*item)(),
                    std::vector<T> items = {}) {
    do
      items.push_back((this->*item)());
    while (accept(separator));
    return file.arena.copy(items);
  }

  /// One definition, or after `rec` several that `and` joins.
  template <typename T> List<T> group(bool recursive, T (Grammar::*item)()) {
    if (recursive)
      return separated(TokenKind::And, item);
    return {file.arena.make((this->*item)()), 1};
  }

  File &file;
  uint32_t depth = 0;
  /// Of the declaration being read.
  std::vector<ConstructUse> uses;
};

} // namespace subsume::syntax
