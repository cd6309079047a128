// One walk gives each variable its status, with respect to whichever parameter
// it came from, and gathers the uses of each group. The choice of parameters is
// made afterwards, so nested groups cost nothing more.

#include "typecheck/nominal/guard/Guard.h"

#include "support/DeepStack.h"
#include "typecheck/nominal/solver/Choices.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

struct Status {
  /// The parameter, or the variable of an equation, that it is a part of.
  const Local *root = nullptr;
  bool isSmaller = false;
};

enum class Order : uint8_t { Unrelated, AtMost, Smaller };

/// A use of a member inside its group, with the arguments that it is given.
struct Call {
  uint32_t caller, callee;
  const Expr *whole;
  std::vector<const Expr *> arguments;
  /// The patterns of the equation around it, in a `fun`.
  const Pattern *row;
};

struct OpenGroup {
  struct Function {
    Local name;
    std::vector<Local> params;
  };
  std::vector<Function> functions;
  Options options;
  std::vector<Call> calls;
  uint32_t caller = 0;
  const Pattern *row = nullptr;
};

enum class Smaller : uint8_t { RecursiveFields, AllParts };

class Guard {
public:
  Guard(Context &context, Smaller smaller)
      : context(context), smaller(smaller) {}

  void checkGroup(Group &group);
  void checkFunctions(std::span<const Global *const> functions);

private:
  void walk(const Expr &expr);
  void walkCall(const Expr &expr);
  void match(const Pattern &pattern, const Expr &scrutinee);
  void match(const Pattern &pattern, Status status);
  void makeRoots(const Pattern &pattern);
  bool isRecursiveField(const Global &constructor, size_t index) const;
  Status statusOf(const Expr &expr) const;
  Order compare(const Expr &argument, const Pattern &pattern);
  Order compareFields(const Expr &argument, const Pattern &pattern);
  /// The caller's parameters than which an argument of the call is smaller.
  Values paramsAbove(const OpenGroup &group, const Call &call, uint32_t param);
  Choice choose(const OpenGroup &group);
  [[noreturn]] void report(const OpenGroup &group);
  std::string reasonFor(const OpenGroup &group, const Call &call,
                        const Choice &choice) const;

  Context &context;
  const Smaller smaller;
  std::unordered_map<const Local *, Status> statuses;
  /// Of a parameter of a `rec` binding: its function, and its index there.
  struct Owner {
    const OpenGroup *group;
    uint32_t function, index;
  };
  std::unordered_map<const Local *, Owner> owners;
  /// By their Local or Global, the members of the groups that are being walked.
  std::unordered_map<const void *, std::pair<OpenGroup *, uint32_t>> members;
  std::map<std::pair<const Expr *, const Pattern *>, Order> orders;
};

Status Guard::statusOf(const Expr &expr) const {
  const Expr *head = &unannotated(expr);
  while (head->kind == ExprKind::Apply)
    head = &unannotated(*head->parts[0]);
  auto known = statuses.find(head->local);
  return head->kind == ExprKind::Local && known != statuses.end()
             ? known->second
             : Status();
}

bool Guard::isRecursiveField(const Global &constructor, size_t index) const {
  DatatypeId owner = constructor.members[0].datatype;
  TypeId field = context.datatypes.find(owner, constructor.name)->fields[index];
  while (context.types.is(field, TypeKind::Arrow))
    field = context.types.result(field);
  return context.types.is(field, TypeKind::Data) &&
         context.datatypes.shareGroup(context.facts.headOf(field), owner);
}

void Guard::match(const Pattern &annotated, Status status) {
  checkStackDepth();
  const Pattern &pattern = unannotated(annotated);
  if (pattern.local)
    statuses[pattern.local] = status;
  for (size_t i = 0; i < pattern.parts.size(); ++i)
    if (smaller == Smaller::AllParts ||
        (pattern.constructor && isRecursiveField(*pattern.constructor, i)))
      match(*pattern.parts[i], {status.root, true});
}

void Guard::match(const Pattern &annotated, const Expr &scrutinee) {
  checkStackDepth();
  const Pattern &pattern = unannotated(annotated);
  const Expr &value = unannotated(scrutinee);
  if (value.kind == ExprKind::Tuple && pattern.kind == PatternKind::Tuple) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      match(*pattern.parts[i], *value.parts[i]);
  } else if (Status status = statusOf(value); status.root) {
    match(pattern, status);
  }
}

void Guard::makeRoots(const Pattern &pattern) {
  checkStackDepth();
  if (pattern.local)
    statuses[pattern.local] = {pattern.local};
  for (const Pattern *part : pattern.parts)
    makeRoots(*part);
}

/// `f a b` as `f` and its arguments, looking through annotations.
const Expr &headOf(const Expr &expr, std::vector<const Expr *> &arguments) {
  const Expr *head = &unannotated(expr);
  for (; head->kind == ExprKind::Apply; head = &unannotated(*head->parts[0]))
    arguments.push_back(head->parts[1]);
  std::reverse(arguments.begin(), arguments.end());
  return *head;
}

void Guard::walkCall(const Expr &expr) {
  std::vector<const Expr *> arguments;
  const Expr &head = headOf(expr, arguments);
  if (head.kind != ExprKind::Local && head.kind != ExprKind::Global) {
    walk(head);
  } else if (auto member =
                 members.find(head.local ? static_cast<const void *>(head.local)
                                         : head.global);
             member != members.end()) {
    auto [group, callee] = member->second;
    group->calls.push_back(
        {group->caller, callee, &expr, arguments, group->row});
  }
  for (const Expr *argument : arguments)
    walk(*argument);
}

void Guard::walk(const Expr &expr) {
  checkStackDepth();
  switch (expr.kind) {
  case ExprKind::Local:
  case ExprKind::Global:
  case ExprKind::Apply:
    return walkCall(expr);
  case ExprKind::Let:
    checkGroup(*expr.group);
    return walk(*expr.parts[0]);
  default:
    for (const Branch &branch : expr.branches)
      match(*branch.pattern, *expr.parts[0]);
    forEachChild(expr, [this](const Expr &child) { walk(child); });
  }
}

/// `C as` against `C ps`, where a tuple counts as a constructor.
Order Guard::compareFields(const Expr &argument, const Pattern &pattern) {
  std::vector<const Expr *> fields;
  const Expr &head = headOf(argument, fields);
  if (head.kind == ExprKind::Tuple)
    fields.assign(head.parts.begin(), head.parts.end());
  bool isSameFormer = pattern.constructor ? head.global == pattern.constructor
                                          : head.kind == ExprKind::Tuple;
  if (!isSameFormer || fields.size() != pattern.parts.size())
    return Order::Unrelated;
  Order whole = Order::AtMost;
  for (size_t i = 0; i < fields.size(); ++i) {
    Order field = compare(*fields[i], *pattern.parts[i]);
    if (field == Order::Unrelated)
      return field;
    whole = std::max(whole, field);
  }
  return whole;
}

/// Figure 9.3.
Order Guard::compare(const Expr &argument, const Pattern &annotated) {
  checkStackDepth();
  const Pattern &pattern = unannotated(annotated);
  switch (pattern.kind) {
  case PatternKind::Variable: {
    Status status = statusOf(argument);
    return status.root != pattern.local ? Order::Unrelated
           : status.isSmaller           ? Order::Smaller
                                        : Order::AtMost;
  }
  case PatternKind::Literal:
    return unannotated(argument).kind == ExprKind::Literal &&
                   unannotated(argument).literal == pattern.literal
               ? Order::AtMost
               : Order::Unrelated;
  case PatternKind::Constructor:
  case PatternKind::Tuple:
    break;
  default:
    return Order::Unrelated;
  }
  auto [known, isNew] = orders.try_emplace({&argument, &pattern});
  if (!isNew)
    return known->second;
  for (const Pattern *part : pattern.parts)
    if (compare(argument, *part) != Order::Unrelated)
      return known->second = Order::Smaller;
  return known->second = compareFields(argument, pattern);
}

Values Guard::paramsAbove(const OpenGroup &group, const Call &call,
                          uint32_t param) {
  Values above;
  if (param >= call.arguments.size())
    return above;
  const Expr &argument = *call.arguments[param];
  if (call.row) {
    for (uint32_t i = 0; i < call.row->parts.size(); ++i)
      if (compare(argument, *call.row->parts[i]) == Order::Smaller)
        above.push_back(i);
  } else if (Status status = statusOf(argument); status.isSmaller) {
    auto owner = owners.find(status.root);
    if (owner != owners.end() && owner->second.group == &group &&
        owner->second.function == call.caller)
      above.push_back(owner->second.index);
  }
  return above;
}

std::string Guard::reasonFor(const OpenGroup &group, const Call &call,
                             const Choice &choice) const {
  uint32_t k = choice[call.callee], own = choice[call.caller];
  std::string callee = context.quote(group.functions[call.callee].name);
  if (call.arguments.empty())
    return callee + " is passed on, where the guard needs a call";
  std::string where = "in " + context.quote(*call.whole);
  if (k >= call.arguments.size())
    return fmt::format("{}, {} lacks its argument {}", where, callee, k + 1);
  const Expr &argument = *call.arguments[k];
  where += ", the argument " + context.quote(argument);
  if (call.row)
    return fmt::format("{} is not smaller than the pattern {}", where,
                       context.quote(call.row->parts[own]->span));
  const Local &param = group.functions[call.caller].params[own];
  std::vector<const Expr *> applied;
  const Expr &head = headOf(argument, applied);
  bool isVariable = head.kind == ExprKind::Local ||
                    (head.global && applied.empty() &&
                     head.global->kind != Global::Kind::Constructor);
  const Local *root = statusOf(argument).root;
  if (root && root->span == param.span)
    return fmt::format("{} is {} itself", where, describeParam(context, param));
  if (isVariable && (root || applied.empty()))
    return fmt::format("{} is no part of {}", where,
                       describeParam(context, param));
  return where + " is not a variable";
}

void Guard::report(const OpenGroup &group) {
  std::vector<const Call *> fewest;
  Choice best;
  for (const Choice &choice : choicesToReport(group.options)) {
    std::vector<const Call *> bad;
    for (const Call &call : group.calls) {
      Values above = paramsAbove(group, call, choice[call.callee]);
      if (std::count(above.begin(), above.end(), choice[call.caller]) == 0)
        bad.push_back(&call);
    }
    if (best.empty() || bad.size() < fewest.size()) {
      best = choice;
      fewest = std::move(bad);
    }
  }
  const Call &call = *fewest[0];
  const OpenGroup::Function &caller = group.functions[call.caller];
  Local tried = caller.params[best[call.caller]];
  if (call.row)
    tried.span = call.row->parts[best[call.caller]]->span;
  Diagnostic error = terminationError(context, caller.name, call.whole->span,
                                      reasonFor(group, call, best), tried);
  if (uint32_t k = best[call.callee];
      k < call.arguments.size() && call.arguments[k]->type == intType)
    error.notes.push_back({"an `Int` has no parts; `import nat`, and recurse "
                           "on the `Nat` that `ofInt` gives"});
  throw CompileError(error);
}

Choice Guard::choose(const OpenGroup &group) {
  std::vector<Demand> demands;
  for (const Call &call : group.calls)
    for (uint32_t param : group.options[call.callee])
      demands.push_back(
          {call.callee, param, call.caller, paramsAbove(group, call, param)});
  Choice found;
  forEachChoice(group.options, demands, [&](const Choice &choice) {
    found = choice;
    return true;
  });
  if (found.empty())
    report(group);
  return found;
}

void Guard::checkGroup(Group &group) {
  if (!group.isRecursive)
    return walk(*group.bindings[0].value);
  OpenGroup open;
  for (const Binding &binding : group.bindings) {
    auto function = static_cast<uint32_t>(open.functions.size());
    members[binding.local] = {&open, function};
    std::vector<Local> params;
    Values options;
    for (const Expr *lambda : leadingLambdas(binding)) {
      auto index = static_cast<uint32_t>(params.size());
      statuses[lambda->local] = {lambda->local};
      owners[lambda->local] = {&open, function, index};
      params.push_back(*lambda->local);
      if (smaller == Smaller::AllParts ||
          context.types.is(context.types.param(lambda->type), TypeKind::Data))
        options.push_back(index);
    }
    if (options.empty())
      rejectWithoutChoice(context, binding);
    open.functions.push_back({*binding.local, std::move(params)});
    open.options.push_back(std::move(options));
  }
  for (; open.caller < group.bindings.size(); ++open.caller)
    walk(*group.bindings[open.caller].value);
  Choice choice = choose(open);
  for (size_t i = 0; i < choice.size(); ++i) {
    group.bindings[i].local->decreasingParam = choice[i];
    members.erase(group.bindings[i].local);
  }
}

void Guard::checkFunctions(std::span<const Global *const> functions) {
  OpenGroup open;
  for (const Global *function : functions) {
    members[function] = {&open, open.functions.size()};
    open.functions.push_back({{function->name, function->span}});
    open.options.emplace_back();
    for (uint32_t i = 0; i < function->arity; ++i) {
      open.functions.back().params.push_back({.number = i + 1});
      open.options.back().push_back(i);
    }
  }
  for (; open.caller < functions.size(); ++open.caller)
    for (const Equation &equation : functions[open.caller]->equations) {
      open.row = equation.branch.pattern;
      makeRoots(*open.row);
      walk(*equation.branch.body);
    }
  choose(open);
}

} // namespace

void guardByRecursiveFields(Context &context, Group &group) {
  Guard(context, Smaller::RecursiveFields).checkGroup(group);
}

void guardByAllParts(Context &context, Group &group) {
  Guard(context, Smaller::AllParts).checkGroup(group);
}

void guardEquations(Context &context,
                    std::span<const Global *const> functions) {
  Guard(context, Smaller::AllParts).checkFunctions(functions);
}

} // namespace subsume::nominal
