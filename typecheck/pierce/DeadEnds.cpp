#include "typecheck/pierce/DeadEnds.h"

#include <fmt/core.h>

namespace subsume::pierce {
namespace {

/// What is wrong at a dead end, at the narrowest place that shows it.
struct Complaint {
  Span span;
  std::string message;
  std::vector<Note> notes;
};

/// "`A`", "`A` or `B`", "`A`, `B` or `C`"; the end of a long list is counted.
std::string listOf(FmeetTypes &fmeet, TypeList list, std::string_view last) {
  constexpr size_t mostShown = 6;
  size_t shown = list.size() > mostShown ? mostShown - 1 : list.size();
  std::string text;
  for (size_t i = 0; i < shown; ++i)
    text += (i == 0                ? ""
             : i + 1 < list.size() ? ", "
                                   : std::string(last)) +
            fmeet.show(list[i]);
  if (shown < list.size())
    text += fmt::format("{}{} others", last, list.size() - shown);
  return text;
}

/// The different domains or bounds of the arrows or quantifiers in `type`.
std::vector<TypeId> domainsOf(const TypeStore &types, TypeId type,
                              TypeKind kind) {
  std::vector<TypeId> domains;
  for (TypeId former : basisOf(types, type, kind)) {
    TypeId domain = types.operands(former)[0];
    if (std::find(domains.begin(), domains.end(), domain) == domains.end())
      domains.push_back(domain);
  }
  return domains;
}

/// The reasons for a no, less the one that only repeats it.
std::vector<Note> reasons(FmeetTypes &fmeet, TypeId sub, TypeId super) {
  std::string plain = fmt::format("{} is not a subtype of {}", fmeet.show(sub),
                                  fmeet.show(super));
  std::vector<Note> notes;
  if (!fmeet.subtyping.isTop(sub) || fmeet.subtyping.pathsOf(super) > 1)
    for (std::string &line : fmeet.whyNot(sub, super))
      if (line != plain)
        notes.push_back({std::move(line)});
  return notes;
}

/// `f [A, B]` is easily taken for `f [A] [B]`, which it is in `fsub`.
const char *typeArgumentHint(const Phrase &function) {
  if (function.kind == PhraseKind::TypeApply && function.types.size() > 1)
    return "`[A, B]` lists alternatives for one type argument; two arguments "
           "are written `[A] [B]`";
  return "give it a type argument first, as in `f [Int]`";
}

void addDivisionHint(const Typing &typing, std::vector<Note> &notes) {
  auto isInt = [](const Typing *operand) { return operand->type == intType; };
  if (typing.phrase->op == syntax::Operator::Divide &&
      std::all_of(typing.parts.begin(), typing.parts.end(), isInt))
    notes.push_back({"`/` always gives a `Real` here; `div` divides `Int`s"});
}

/// `A -> B & C -> D` is one arrow, though in the thesis it is two.
void addPrecedenceHint(const TypeStore &types, TypeId found, TypeId written,
                       std::vector<Note> &notes) {
  if (types.is(found, TypeKind::Intersection) &&
      types.is(written, TypeKind::Arrow) &&
      types.is(types.result(written), TypeKind::Arrow) &&
      types.is(types.param(types.result(written)), TypeKind::Intersection))
    notes.push_back({"`&` binds tighter than `->`: two arrows are intersected "
                     "as `(A -> B) & (C -> D)`"});
}

Complaint ofApplication(FmeetTypes &fmeet, const Typing &typing) {
  const TypeStore &types = fmeet.subtyping.types;
  const Typing &function = *typing.parts[0], &argument = *typing.parts[1];
  bool assigns = typing.phrase->op == syntax::Operator::Assign;
  std::vector<TypeId> domains =
      domainsOf(types, function.type, TypeKind::Arrow);
  if (domains.empty()) {
    Complaint complaint{
        function.phrase->span,
        fmt::format("this has type {}, which {}", fmeet.show(function.type),
                    assigns ? "cannot be assigned to" : "is not a function")};
    if (!basisOf(types, function.type, TypeKind::Forall).empty())
      complaint.notes = {{typeArgumentHint(*function.phrase)}};
    return complaint;
  }
  bool sequences = typing.phrase->op == syntax::Operator::Sequence;
  Complaint complaint{argument.phrase->span,
                      fmt::format("this has type {}, but {} takes {}",
                                  fmeet.show(argument.type),
                                  assigns     ? "the left side of `:=`"
                                  : sequences ? "`;`"
                                              : "the function",
                                  listOf(fmeet, domains, " or "))};
  if (domains.size() == 1)
    complaint.notes = reasons(fmeet, argument.type, domains[0]);
  addDivisionHint(argument, complaint.notes);
  return complaint;
}

Complaint ofTypeApplication(FmeetTypes &fmeet, const Typing &typing) {
  const Typing &function = *typing.parts[0];
  syntax::List<const syntax::Type *> written = typing.phrase->types;
  std::vector<TypeId> bounds =
      domainsOf(fmeet.subtyping.types, function.type, TypeKind::Forall);
  if (bounds.empty())
    return {function.phrase->span,
            fmt::format("this has type {}, which takes no type argument",
                        fmeet.show(function.type))};
  Complaint complaint{written[0]->span.to(written.back()->span),
                      fmt::format("{} {} not below the bound {}",
                                  listOf(fmeet, typing.types, " and "),
                                  written.size() == 1 ? "is" : "are",
                                  listOf(fmeet, bounds, " or "))};
  if (written.size() == 1 && bounds.size() == 1)
    complaint.notes = reasons(fmeet, typing.types[0], bounds[0]);
  return complaint;
}

const char *operandsWanted(const Phrase &phrase) {
  using enum syntax::Operator;
  if (phrase.parts.size() == 1)
    return "a number";
  switch (*phrase.op) {
  case And:
  case Or:
    return "two `Bool`s";
  case Equal:
  case NotEqual:
    return "two numbers, two `String`s or two `Bool`s";
  case Less:
  case LessEqual:
  case Greater:
  case GreaterEqual:
    return "two numbers or two `String`s";
  case Concat:
    return "two `String`s";
  case Remainder:
    return "two `Int`s";
  default:
    return "two numbers";
  }
}

Complaint ofOperation(FmeetTypes &fmeet, const Typing &typing) {
  std::vector<TypeId> operands;
  std::vector<Note> notes;
  for (const Typing *part : typing.parts) {
    operands.push_back(part->type);
    if (notes.empty() && typing.phrase->op == syntax::Operator::Remainder)
      addDivisionHint(*part, notes);
  }
  return {typing.phrase->operatorSpan,
          fmt::format("`{}` takes {}, but is given {}",
                      syntax::spelling(*typing.phrase->op),
                      operandsWanted(*typing.phrase),
                      listOf(fmeet, operands, " and ")),
          std::move(notes)};
}

Complaint complaintOf(FmeetTypes &fmeet, const Typing &deadEnd) {
  const Typing &first = *deadEnd.parts[0];
  switch (deadEnd.phrase->kind) {
  case PhraseKind::Apply:
    return ofApplication(fmeet, deadEnd);
  case PhraseKind::TypeApply:
    return ofTypeApplication(fmeet, deadEnd);
  case PhraseKind::Operator:
    return ofOperation(fmeet, deadEnd);
  case PhraseKind::If:
    return {first.phrase->span,
            fmt::format("this condition has type {}, not `Bool`",
                        fmeet.show(first.type))};
  default:
    return {first.phrase->span,
            fmt::format("this has type {}, which is not below the written {}",
                        fmeet.show(first.type), fmeet.show(deadEnd.types[0]))};
  }
}

void addFirstDeadEnd(FmeetTypes &fmeet, const Typing &typing,
                     std::vector<Note> &notes) {
  if (!typing.deadEnd)
    return;
  Complaint complaint = complaintOf(fmeet, *typing.deadEnd);
  notes.push_back({"the first dead end: " + complaint.message, complaint.span});
  notes.insert(notes.end(), complaint.notes.begin(), complaint.notes.end());
}

/// The typing that gives `typing` its result, under binders and definitions.
const Typing &resultIn(const Typing &typing) {
  using enum PhraseKind;
  const Typing *inner = &typing;
  for (PhraseKind kind = inner->phrase->kind;
       kind == Lambda || kind == TypeLambda || kind == Let || kind == LetRec ||
       kind == Probe;
       kind = inner->phrase->kind)
    inner = inner->parts.back();
  return *inner;
}

/// Two branches with nothing in common are no dead end, but look like one.
void addUselessJoin(FmeetTypes &fmeet, const Typing &typing,
                    std::vector<Note> &notes) {
  const Typing &result = resultIn(typing);
  auto isTop = [&](const Typing *part) {
    return fmeet.subtyping.isTop(part->type);
  };
  if (result.phrase->kind == PhraseKind::If && !result.deadEnd &&
      isTop(&result) &&
      std::none_of(result.parts.begin(), result.parts.end(), isTop))
    notes.push_back(
        {fmt::format("no type but `Top` was found above both {} and {}",
                     fmeet.show(result.parts[1]->type),
                     fmeet.show(result.parts[2]->type)),
         result.phrase->span});
}

} // namespace

void rejectWrittenType(FmeetTypes &fmeet, const Typing &typing,
                       TypeId written) {
  std::string found = fmeet.show(typing.type), wanted = fmeet.show(written);
  std::vector<Note> notes = reasons(fmeet, typing.type, written);
  addDivisionHint(typing, notes);
  addPrecedenceHint(fmeet.subtyping.types, typing.type, written, notes);
  addFirstDeadEnd(fmeet, typing, notes);
  addUselessJoin(fmeet, typing, notes);
  reject(ErrorClass::Type, typing.phrase->span,
         fmt::format("{} is not a subtype of {}", found, wanted),
         std::move(notes));
}

void warnOfDeadEnd(Session &session, FmeetTypes &fmeet, const Typing &deadEnd) {
  Complaint complaint = complaintOf(fmeet, deadEnd);
  session.warn(ErrorClass::Type, complaint.span,
               "dead end: " + complaint.message, std::move(complaint.notes));
}

void warnIfTop(Session &session, FmeetTypes &fmeet, const Typing &typing,
               Span span, const std::string &what) {
  if (!fmeet.subtyping.isTop(typing.type) ||
      resultIn(typing).phrase->kind == PhraseKind::Ascription)
    return;
  std::vector<Note> notes;
  // Outside alternatives a dead end has a warning of its own.
  if (typing.deadEnd && typing.deadEnd->phrase->isUnderAlternatives)
    addFirstDeadEnd(fmeet, typing, notes);
  addUselessJoin(fmeet, typing, notes);
  session.warn(ErrorClass::Type, span,
               what + " has the type `Top`, so nothing can be done with it",
               std::move(notes));
}

} // namespace subsume::pierce
