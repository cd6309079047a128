// The terms of `fmeet`, with their abbreviations expanded and their variables
// resolved. A phrase may be typed many times, once for each combination of the
// alternatives around it, so what does not depend on them is done here, once.
#pragma once

#include "ir/core/Builtins.h"
#include "typecheck/shared/Session.h"

namespace subsume::pierce {

/// A term variable, a type variable, or the variable of a `for`.
struct Binder {
  syntax::Name name;
  bool isType = false;
  /// The variable of a `for`, or one bound inside a `for`.
  bool varies = false;
  /// An assumed constant, or a definition that names one.
  bool isAssumed = false;
  /// Binders are numbered as they are met, so an inner one is higher. A
  /// global one has 0.
  uint32_t number = 0;
  const core::Builtin *builtin = nullptr;

  // No phrase is entered again from inside itself, so these slots are the
  // environments of synthesis and of translation.

  /// The type of a term variable, or the meaning of a type name.
  TypeId type = topType;
  core::VariableId variable{};
};

/// Each comment gives the parts.
enum class PhraseKind : uint8_t {
  Literal,
  Variable,
  Lambda,     ///< body
  TypeLambda, ///< body
  For,        ///< body
  Apply,      ///< function, argument
  TypeApply,  ///< function
  Let,        ///< value, body
  LetRec,     ///< values, and then the body, which a `def rec` lacks
  Ascription, ///< operand
  If,         ///< condition, branches
  Operator,   ///< operands
  Probe,      ///< operand
};

struct Phrase {
  PhraseKind kind;
  Span span;
  std::span<Phrase *const> parts;
  /// Those that it binds; for a Variable, the one that it names.
  std::span<Binder *const> binders;
  /// The domain, the bound, the alternatives, the type arguments, the ascribed
  /// type, or the types of a recursive group. `\()` and a plain `/\X` have
  /// none.
  syntax::List<const syntax::Type *> types;
  /// For `\x : A, B. e`, which is a For around a Lambda: the variable of that
  /// For, in both. It is in no scope, and is the domain of the Lambda.
  Binder *alternative = nullptr;
  /// A Literal, or the label of a Probe.
  core::Constant constant;
  /// Of an Operator, where with one operand it is the sign; and of an Apply
  /// that was written with `:=` or `;`.
  std::optional<syntax::Operator> op;
  Span operatorSpan;

  bool isUnderAlternatives = false;
  /// The free variables that vary, by number: all that one typing of it can
  /// tell from another. They are listed only if it `isMemoizable`.
  std::span<Binder *const> free;
  bool isMemoizable = true;

  // What its typings so far agree on, for erasure.

  bool isTyped = false;
  /// Top if they differ.
  TypeId commonType = topType;
  std::optional<core::OperandKind> operandKind;
};

/// Whether an Operator is `&&` or `||`, which are conditionals.
bool isConnective(const Phrase &phrase);
/// Of any other Operator.
core::Primitive primitiveOf(const Phrase &phrase);

/// Makes the phrases of one declaration, which live as long as it does.
class PhraseReader {
public:
  PhraseReader(Session &session, Scope<Binder *> &variables)
      : session(session), variables(variables) {}

  Phrase *read(const syntax::Expr &expr);
  Phrase *rightSide(const syntax::Binding &binding);
  /// A LetRec. Its names are left in scope.
  Phrase *recursiveGroup(Span span, syntax::List<syntax::Binding> group,
                         const syntax::Expr *body);

  struct Mention {
    Span span;
    const Binder *binder;
  };
  /// Each term variable, where it is bound and used, if an editor listens.
  std::vector<Mention> mentions;
  /// The first variable that it names which `isAssumed`.
  std::optional<Mention> assumption;

private:
  Phrase *variable(syntax::Name name);
  Phrase *lambda(const syntax::LambdaExpr &expr, size_t index);
  Phrase *alternatives(const syntax::AlternativesExpr &expr);
  Phrase *typeLambda(const syntax::TypeLambdaExpr &expr, size_t group,
                     size_t index);
  Phrase *forEach(const syntax::ForExpr &expr);
  Phrase *let(const syntax::LetExpr &expr);
  Phrase *binary(const syntax::BinaryExpr &expr);

  Binder *declare(syntax::Name name, bool isType);
  Binder *bind(syntax::Name name, bool isType);
  Phrase *make(PhraseKind kind, Span span,
               std::initializer_list<Phrase *> parts, Binder *binder = nullptr,
               syntax::List<const syntax::Type *> types = {});
  Phrase *findFree(Phrase *phrase);
  void addTypeNames(const syntax::Type &type, std::vector<Binder *> &free);

  Session &session;
  Scope<Binder *> &variables;
  Scope<Binder *> typeVariables;
  Arena arena;
  uint32_t binderCount = 0;
  uint32_t enclosingFors = 0;
};

} // namespace subsume::pierce
