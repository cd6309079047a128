// Where a datatype may occur in its own fields. A negative occurrence lets a
// program loop with no recursion (Frade 1.2). Stages allow any positive one
// (definition 3.3.5), constructor subtyping a strictly positive one (8.1.17),
// and the guard only a field that is the datatype or a function into it
// (figure 5.1). Subtyping also needs every parameter to be covariant.

#include "support/DeepStack.h"
#include "typecheck/nominal/data/DataDeclarations.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

/// From the best place for an occurrence to the worst.
enum class Place : uint8_t {
  /// The field, or the final result of its arrows.
  Result,
  /// Left of no arrow, but inside a tuple or a datatype.
  Strict,
  Positive,
  Negative
};

class FieldWalk {
public:
  explicit FieldWalk(Context &context) : context(context) {}

  /// Visits each part of `type` once for each kind of place that it has.
  template <typename Visit> void walk(TypeId type, Place place, Visit &visit) {
    checkStackDepth();
    if (!seen.emplace(type, place).second)
      return;
    visit(type, place);
    TypeList parts = context.types.operands(type);
    for (size_t i = 0; i < parts.size(); ++i)
      walk(parts[i], placeOfPart(type, i, place), visit);
  }

private:
  Place placeOfPart(TypeId type, size_t index, Place place) {
    if (context.types.is(type, TypeKind::Arrow))
      return index == 1                 ? place
             : place == Place::Negative ? Place::Positive
                                        : Place::Negative;
    bool isStrict =
        !context.types.is(type, TypeKind::Data) ||
        context.datatypes.strictParams(context.facts.headOf(type))[index];
    return std::max(place, isStrict ? Place::Strict : Place::Positive);
  }

  Context &context;
  std::set<std::pair<TypeId, Place>> seen;
};

/// The greatest fixed point, since the members of a group use each other.
void findStrictParams(Context &context,
                      std::span<const WrittenDatatype> group) {
  for (bool changed = true; changed;) {
    changed = false;
    for (const WrittenDatatype &datatype : group) {
      std::vector<bool> strict = context.datatypes.strictParams(datatype.id);
      auto visit = [&](TypeId part, Place place) {
        auto param =
            std::find(datatype.params.begin(), datatype.params.end(), part);
        if (param != datatype.params.end() && place > Place::Strict)
          strict[param - datatype.params.begin()] = false;
      };
      FieldWalk walk(context);
      for (const std::vector<TypeId> &fields : datatype.fields)
        for (TypeId field : fields)
          walk.walk(context.facts.withoutStages(field), Place::Result, visit);
      for (DatatypeId base : datatype.bases) {
        const std::vector<bool> &ofBase = context.datatypes.strictParams(base);
        for (size_t i = 0; i < std::min(strict.size(), ofBase.size()); ++i)
          strict[i] = strict[i] && ofBase[i];
      }
      changed |= strict != context.datatypes.strictParams(datatype.id);
      context.datatypes.strictParams(datatype.id) = std::move(strict);
    }
  }
}

class FieldCheck {
public:
  FieldCheck(Context &context, const WrittenDatatype &owner, Symbol constructor,
             Span span)
      : context(context), types(context.types), owner(owner),
        constructor(constructor), span(span) {}

  void run(TypeId field) {
    if (context.facts.writesStage(field))
      refuse("a stage is written",
             "stages are implicit in a declaration: a field of the group has "
             "the constructor's stage, and any other has `inf`");
    FieldWalk(context).walk(field, Place::Result, *this);
  }

  void operator()(TypeId part, Place place) const {
    if (types.is(part, TypeKind::Data) &&
        context.datatypes.shareGroup(context.facts.headOf(part), owner.id))
      return checkRecursion(part, place);
    if (place == Place::Negative && allowed != Recurrence::Result &&
        std::count(owner.params.begin(), owner.params.end(), part) > 0)
      refuse(fmt::format("the parameter {} stands left of an arrow",
                         context.session.show(part)),
             "with subtyping, every parameter of a datatype is covariant");
  }

private:
  void checkRecursion(TypeId data, Place place) const {
    std::string name = context.datatypes.nameOf(context.facts.headOf(data));
    TypeList arguments = types.operands(data);
    if (!std::equal(arguments.begin(), arguments.end(), owner.params.begin(),
                    owner.params.end()))
      refuse(fmt::format("{} is not applied to the parameters of its "
                         "declaration",
                         context.session.show(data)),
             fmt::format("inside {}, each datatype of the group takes exactly "
                         "these parameters, in order",
                         context.session.show(
                             context.types.data(owner.id, owner.params))));
    if (place == Place::Negative)
      refuse(name + " stands left of an arrow",
             "a value could then be applied to itself, and loop with no "
             "recursion");
    if (allowed == Recurrence::Result && place != Place::Result)
      refuse(name + " is nested in another type",
             "the guard needs a field to be the datatype itself, or a function "
             "that gives it; calculus `sized` allows this one");
    if (allowed == Recurrence::StrictlyPositive && place == Place::Positive)
      refuse(name + " does not occur strictly positively",
             "it may stand left of no arrow, not even inside another datatype; "
             "calculus `sized` allows it left of two");
  }

  [[noreturn]] void refuse(const std::string &what, std::string why) const {
    reject(ErrorClass::Positivity, span,
           fmt::format("{}, in a field of {}", what,
                       backquoted(constructor.text())),
           {{std::move(why)}});
  }

  Context &context;
  const TypeStore &types;
  const Recurrence allowed = context.rules.recurrence;
  const WrittenDatatype &owner;
  Symbol constructor;
  Span span;
};

} // namespace

void checkPositivity(Context &context, std::span<const WrittenDatatype> group) {
  findStrictParams(context, group);
  for (const WrittenDatatype &datatype : group)
    for (size_t c = 0; c < datatype.fields.size(); ++c) {
      const syntax::Constructor &written = datatype.syntax->constructors[c];
      for (size_t f = 0; f < written.payload.size(); ++f)
        FieldCheck(context, datatype, written.name.symbol,
                   written.payload[f]->span)
            .run(datatype.fields[c][f]);
    }
}

} // namespace subsume::nominal
