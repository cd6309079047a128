#include "typecheck/nominal/heads/Labelling.h"

#include "support/DeepStack.h"
#include "typecheck/nominal/heads/Copies.h"
#include "typecheck/nominal/heads/Fit.h"
#include "typecheck/nominal/matches/Matches.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

constexpr uint64_t defaultFuel = 20'000'000;

struct OutOfFuel : std::exception {};

/// A term that takes a label: a use with its member, or a `case` on a datatype.
struct Site {
  DatatypeSet datatypes;
  size_t count, label = 0;
};
using Labels = std::unordered_map<const Expr *, Site>;

/// The atomic constraints of one labelling, and their satisfiability.
class Labelled {
public:
  Labelled(Context &context, const Labels &labels, const Copies *copies,
           uint64_t &fuel)
      : context(context), marks(context.types, context.facts), labels(labels),
        copies(copies), fuel(fuel) {}

  bool isTypable(const Group &group) {
    infer(group);
    return coversAll && satisfy(0);
  }

private:
  struct Head {
    DatatypeSet candidates;
    DatatypeId value{};
    /// The constraints `lower <= upper` that are decided once it has a value.
    std::vector<std::pair<uint32_t, uint32_t>> constraints;
  };

  void burn() {
    checkStackDepth();
    if (fuel == 0)
      throw OutOfFuel();
    --fuel;
  }

  const Marked *decorate(TypeId type, bool isFixed,
                         const Instance &instance = {}) {
    return marks.decorate(
        type,
        [&](const Position &position) -> Mark {
          DatatypeId id = context.facts.headOf(position.data);
          heads.push_back({isFixed ? DatatypeSet{id}
                                   : context.datatypes.withArity(
                                         context.datatypes[id].arity)});
          return {static_cast<uint32_t>(heads.size() - 1)};
        },
        instance);
  }

  void require(const Marked *sub, const Marked *super) {
    forEachBound(sub, super, [&](const Marked &lower, const Marked &upper) {
      heads[std::max(lower.mark.variable, upper.mark.variable)]
          .constraints.emplace_back(lower.mark.variable, upper.mark.variable);
    });
  }

  bool satisfy(size_t next) {
    if (next == heads.size())
      return true;
    Head &head = heads[next];
    for (DatatypeId candidate : head.candidates) {
      burn();
      head.value = candidate;
      if (std::all_of(head.constraints.begin(), head.constraints.end(),
                      [&](auto order) {
                        return context.datatypes.isBelow(
                            heads[order.first].value,
                            heads[order.second].value);
                      }) &&
          satisfy(next + 1))
        return true;
    }
    return false;
  }

  void infer(const Group &group) {
    for (const Binding &binding : group.bindings)
      locals[binding.local] = {decorate(binding.type, false), binding.generics};
    for (const Binding &binding : group.bindings) {
      const Marked *type = locals.at(binding.local).first;
      const Marked *inferred = infer(*binding.value);
      require(inferred, type);
      // What the header writes is what the uses see.
      const Expr *rest = binding.value;
      for (uint32_t i = 0; i < binding.headerParams;
           ++i, rest = rest->parts[0]) {
        if (rest->annotation)
          require(marks.part(inferred, 0), marks.part(type, 0));
        type = marks.part(type, 1);
        inferred = marks.part(inferred, 1);
      }
      if (binding.writesResult)
        require(type, inferred);
    }
  }

  const Marked *inferName(const Expr &use) {
    const Copies::Copy *copy = copies ? copies->of(use) : nullptr;
    std::vector<const Marked *> arguments;
    for (size_t i = 0; i < use.typeArguments.size(); ++i)
      arguments.push_back(
          copy && copy->split.contains(copy->original->generics[i])
              ? marks.leaf(use.typeArguments[i])
              : decorate(use.typeArguments[i], false));
    const Marked *original = instantiate(use, arguments);
    if (!copy)
      return original;
    infer(*copy->copy.group);
    const Marked *type =
        marks.substitute(locals.at(copy->copy->local).first,
                         {copy->original->generics, arguments});
    require(original, type);
    require(type, original);
    return type;
  }

  const Marked *instantiate(const Expr &use, MarkedList arguments) {
    if (use.global)
      return decorate(use.global->members[labels.at(&use).label].type, true,
                      {use.global->generics, arguments});
    auto [type, generics] = locals.at(use.local);
    return marks.substitute(type, {generics, arguments});
  }

  /// Gives false if the pattern is dead at this type.
  bool bind(const Pattern &pattern, const Marked *type) {
    if (pattern.local)
      locals[pattern.local] = {type, {}};
    const Datatype::Constructor *constructor = nullptr;
    if (pattern.constructor) {
      DatatypeId label = context.facts.headOf(type->plain);
      constructor = context.datatypes.find(label, pattern.constructor->name);
      if (!constructor) {
        DatatypeSet relatives = relativesOf(context, pattern);
        coversAll &= std::count(relatives.begin(), relatives.end(), label) > 0;
        return false;
      }
    }
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      bind(*pattern.parts[i], constructor
                                  ? decorate(constructor->fields[i], true,
                                             {.arguments = type->parts})
                                  : marks.part(type, i));
    return true;
  }

  const Marked *inferCase(const Expr &match) {
    const Marked *subject = infer(*match.parts[0]);
    TypeId plain = match.parts[0]->type;
    if (auto site = labels.find(&match); site != labels.end()) {
      DatatypeId label = site->second.datatypes[site->second.label];
      plain = context.types.data(label, context.types.operands(plain));
      heads.push_back({{label}});
      const Marked *labelled =
          marks.node(plain, {subject->parts.begin(), subject->parts.end()},
                     {static_cast<uint32_t>(heads.size() - 1)});
      require(subject, labelled);
      subject = labelled;
    }
    coversAll &= !coverageOf(context, match, plain).missing;
    const Marked *result = decorate(match.type, false);
    for (const Branch &branch : match.branches)
      if (bind(*branch.pattern, subject))
        require(infer(*branch.body), result);
    return result;
  }

  const Marked *infer(const Expr &expr) {
    burn();
    if (expr.kind == ExprKind::Case)
      return inferCase(expr);
    const Marked *own = nullptr;
    if (expr.kind == ExprKind::Lambda) {
      own = decorate(expr.annotation.value_or(context.types.param(expr.type)),
                     expr.annotation.has_value());
      locals[expr.local] = {own, {}};
    }
    if (expr.group)
      infer(*expr.group);
    std::vector<const Marked *> parts;
    for (const Expr *part : expr.parts)
      parts.push_back(infer(*part));
    switch (expr.kind) {
    case ExprKind::Local:
    case ExprKind::Global:
      return inferName(expr);
    case ExprKind::Annotated:
    case ExprKind::If:
      own = decorate(expr.annotation.value_or(expr.type),
                     expr.annotation.has_value());
      for (size_t i = expr.annotation ? 0 : 1; i < parts.size(); ++i)
        require(parts[i], own);
      return own;
    case ExprKind::Tuple:
      return marks.tuple(parts);
    case ExprKind::Project:
      return marks.part(parts[0], expr.index);
    case ExprKind::Apply:
      require(parts[1], marks.part(parts[0], 0));
      return marks.part(parts[0], 1);
    case ExprKind::Lambda:
      return marks.arrow(own, parts[0]);
    case ExprKind::Let:
      return parts[0];
    default:
      return marks.leaf(expr.type);
    }
  }

  Context &context;
  Marks marks;
  const Labels &labels;
  const Copies *copies;
  uint64_t &fuel;
  std::vector<Head> heads;
  std::unordered_map<const Local *, std::pair<const Marked *, TypeList>> locals;
  bool coversAll = true;
};

bool isFlat(const Pattern &pattern) {
  return !pattern.annotation &&
         std::all_of(pattern.parts.begin(), pattern.parts.end(),
                     [](const Pattern *part) {
                       return part->local ||
                              part->kind == PatternKind::Wildcard;
                     });
}

/// Lists the sites in written order. Gives false if a pattern is not flat.
bool findSites(Context &context, const Expr &expr, const Copies *copies,
               Labels &labels, std::vector<Site *> &sites) {
  checkStackDepth();
  if (expr.global)
    sites.push_back(&(labels[&expr] = {{}, expr.global->members.size()}));
  if (expr.kind == ExprKind::Case &&
      context.types.is(expr.parts[0]->type, TypeKind::Data)) {
    DatatypeSet datatypes = context.datatypes.withArity(
        context.types.operands(expr.parts[0]->type).size());
    sites.push_back(&(labels[&expr] = {datatypes, datatypes.size()}));
  }
  bool areFlat =
      std::all_of(expr.branches.begin(), expr.branches.end(),
                  [](const Branch &branch) { return isFlat(*branch.pattern); });
  auto visit = [&](const Expr &child) {
    areFlat = areFlat && findSites(context, child, copies, labels, sites);
  };
  forEachChild(expr, visit);
  if (const Copies::Copy *copy = copies ? copies->of(expr) : nullptr)
    for (const Binding &binding : copy->copy.group->bindings)
      visit(*binding.value);
  return areFlat;
}

ClaimAnswer tryEachLabelling(Context &context, const Group &group,
                             const Copies *copies) {
  Labels labels;
  std::vector<Site *> sites;
  if (!findSites(context, *group.bindings[0].value, copies, labels, sites))
    return {Answer::Unknown,
            {"the algorithm `labelling` knows no nested or typed patterns"}};
  uint64_t fuel = context.session.fuel(defaultFuel), tried = 0;
  try {
    for (;;) {
      ++tried;
      if (Labelled(context, labels, copies, fuel).isTypable(group))
        return {Answer::Yes,
                {fmt::format("labelling {} is well typed", tried)}};
      auto site = sites.begin();
      for (; site != sites.end() && ++(*site)->label == (*site)->count; ++site)
        (*site)->label = 0;
      if (site == sites.end())
        return {Answer::No,
                {fmt::format("{} tried, and none is well typed",
                             counted(tried, "labelling"))}};
    }
  } catch (const OutOfFuel &) {
    return {
        Answer::Unknown,
        {fmt::format("the fuel ran out in labelling {}; `--fuel` gives more",
                     tried)}};
  }
}

} // namespace

ClaimAnswer typeByLabelling(Context &context, Group &group) {
  ClaimAnswer answer = tryEachLabelling(context, group, nullptr);
  if (answer.answer != Answer::No)
    return answer;
  Copies copies(context, &group, nullptr, Copies::Aim::Typing);
  return copies.isEmpty() ? answer : tryEachLabelling(context, group, &copies);
}

} // namespace subsume::nominal
