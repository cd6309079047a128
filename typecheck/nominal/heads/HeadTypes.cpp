#include "typecheck/nominal/heads/HeadTypes.h"

#include "ir/core/TypePrinter.h"

namespace subsume::nominal {

HeadTypes::HeadTypes(Context &context)
    : context(context), marks(context.types, context.facts) {}

Unknown HeadTypes::addChoice(Domain domain, Unknown guard) {
  choices.push_back(solver.addUnknown(domain, guard));
  return choices.back();
}

Unknown HeadTypes::addHead(uint32_t arity, Unknown guard) {
  Unknown head = addChoice(Domain::Anything, guard);
  arities[head] = arity;
  return head;
}

const Marked *HeadTypes::fixed(TypeId type, const Instance &instance) {
  return marks.decorate(
      type,
      [&](const Position &position) -> Mark {
        return {solver.constant(valueFor(context.facts.headOf(position.data)))};
      },
      instance);
}

const Marked *HeadTypes::open(TypeId type, Unknown guard) {
  return marks.decorate(type, [&](const Position &position) -> Mark {
    return {addHead(context.types.operands(position.data).size(), guard)};
  });
}

std::vector<const Marked *>
HeadTypes::fieldsOf(const Datatype::Constructor &constructor,
                    const Marked &position) {
  std::vector<const Marked *> fields;
  fields.reserve(constructor.fields.size());
  for (TypeId field : constructor.fields)
    fields.push_back(fixed(field, {.arguments = position.parts}));
  return fields;
}

std::optional<DatatypeId> HeadTypes::headAt(const Marked &position) const {
  std::optional<Value> value = solver.valueOf(position.mark.variable);
  return value ? std::optional(datatypeFor(*value)) : std::nullopt;
}

std::vector<Value> HeadTypes::valuesOf(Unknown unknown) const {
  Domain domain = solver.domainOf(unknown);
  auto arity = arities.find(unknown);
  std::vector<Value> values;
  if (domain != Domain::Anything)
    values = solver.valuesIn(domain);
  else
    for (DatatypeId id : context.datatypes.withArity(arity->second))
      values.push_back(valueFor(id));
  if (arity != arities.end())
    std::sort(values.begin(), values.end(), [&](Value one, Value other) {
      return context.datatypes.comesBefore(datatypeFor(one),
                                           datatypeFor(other));
    });
  return values;
}

TypeId HeadTypes::read(const Marked *type) {
  return MarkReader(context.types,
                    [&](const Marked &position, TypeList arguments) {
                      Domain domain = solver.domainOf(position.mark.variable);
                      return context.types.data(
                          domain == Domain::Anything
                              ? context.facts.headOf(position.plain)
                              : datatypeFor(solver.valuesIn(domain)[0]),
                          arguments);
                    })
      .read(type);
}

DatatypeSet HeadTypes::extremesOf(Unknown head, bool least) const {
  constexpr size_t maxShown = 4;
  DatatypeSet extremes;
  for (Value value : valuesOf(head)) {
    DatatypeId id = datatypeFor(value);
    const DatatypeSet &beyond =
        least ? context.datatypes.below(id) : context.datatypes.above(id);
    if (extremes.size() < maxShown &&
        std::none_of(beyond.begin(), beyond.end(), [&](DatatypeId other) {
          return other != id && solver.allows(head, valueFor(other));
        }))
      extremes.push_back(id);
  }
  return extremes;
}

std::string HeadTypes::show(const Marked *type, bool least) const {
  std::map<const Marked *, DatatypeSet> options;
  size_t mostOptions = 1, openPositions = 0;
  forEachPosition(type, [&](const Marked &position, bool isPositive) {
    DatatypeSet &heads = options[&position];
    if (solver.domainOf(position.mark.variable) != Domain::Anything)
      heads = extremesOf(position.mark.variable, least == isPositive);
    mostOptions = std::max(mostOptions, heads.size());
    openPositions += heads.size() > 1;
  });
  // Several open heads may depend on each other, so they are not multiplied
  // out.
  auto alternative = [&](size_t index) {
    return MarkReader(context.types,
                      [&](const Marked &position, TypeList parts) {
                        const DatatypeSet &heads = options[&position];
                        if (heads.size() == 1 ||
                            (!heads.empty() && openPositions == 1))
                          return context.types.data(heads[index % heads.size()],
                                                    parts);
                        std::string name;
                        for (DatatypeId head : heads)
                          name += (name.empty() ? "" : "/") +
                                  context.datatypes[head].name.str();
                        auto placeholder = context.types.declare(
                            RecursiveName{Symbol(name.empty() ? "_" : name),
                                          static_cast<uint32_t>(parts.size())});
                        return context.types.named(placeholder, parts);
                      })
        .read(type);
  };
  std::string text;
  for (size_t i = 0; i < (openPositions == 1 ? mostOptions : 1); ++i)
    text += (i == 0 ? "" : " or ") + context.session.show(alternative(i));
  return text;
}

Domain HeadTypes::domainOf(const DatatypeSet &datatypes) {
  Values values;
  for (DatatypeId id : datatypes)
    values.push_back(valueFor(id));
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return solver.intern(values);
}

Domain HeadTypes::closure(Domain domain, bool isUpward) {
  if (domain == Domain::Anything)
    return domain;
  if (const Domain *known = closures.find(domain, isUpward))
    return *known;
  DatatypeSet reached;
  for (Value value : solver.valuesIn(domain)) {
    const DatatypeSet &related =
        isUpward ? context.datatypes.above(datatypeFor(value))
                 : context.datatypes.below(datatypeFor(value));
    reached.insert(reached.end(), related.begin(), related.end());
  }
  return *closures.insert(domain, isUpward, domainOf(reached)).first;
}

bool HeadTypes::order(Unknown lower, Unknown upper) {
  return solver.restrict(upper, closure(solver.domainOf(lower), true)) &&
         solver.restrict(lower, closure(solver.domainOf(upper), false));
}

bool HeadTypes::equate(const Marked *one, const Marked *other) {
  bool holds = true;
  forEachBound(one, other, [&](const Marked &left, const Marked &right) {
    Unknown a = left.mark.variable, b = right.mark.variable;
    holds = holds && solver.restrict(a, solver.domainOf(b)) &&
            solver.restrict(b, solver.domainOf(a));
  });
  return holds;
}

std::vector<Unknown> unknownsIn(const Solver &solver, const Marked *type) {
  std::vector<Unknown> unknowns;
  forEachPosition(type, [&](const Marked &position, bool) {
    if (!solver.valueOf(position.mark.variable))
      unknowns.push_back(position.mark.variable);
  });
  return unknowns;
}

} // namespace subsume::nominal
