// Two equations overlap if one value matches both (Frade, figure 9.5). Order
// and types play no part. Equations are first sorted into buckets by the tests
// that they all make, so only those that no such test parts are compared in
// pairs.

#include "ir/core/CorePrinter.h"
#include "support/DeepStack.h"
#include "typecheck/nominal/matches/Matches.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

bool isVariable(const Pattern &pattern) {
  return pattern.kind == PatternKind::Wildcard ||
         pattern.kind == PatternKind::Variable;
}

class OverlapFinder {
public:
  OverlapFinder(Context &context, const Global &function)
      : context(context), function(function) {}

  struct Row {
    size_t equation;
    /// The columns that are left, the first one last.
    std::vector<const Pattern *> columns;
  };
  void partition(std::vector<Row> rows);
  /// A value that matches both, which overlap. Only its start is spelled out.
  std::string witness(const Pattern &one, const Pattern &other, size_t depth);

  /// The earliest pair that overlaps, the later equation first.
  std::optional<std::pair<size_t, size_t>> found;

private:
  bool overlap(const Pattern &one, const Pattern &other);
  /// The datatypes that the typed patterns around the two name.
  DatatypeSet limitsOf(const Pattern &one, const Pattern &other);
  bool allow(const DatatypeSet &limits, Symbol constructor) const;
  const Datatype::Constructor *firstAllowed(const DatatypeSet &limits) const;
  void comparePairs(const std::vector<Row> &rows);

  Context &context;
  const Global &function;
};

DatatypeSet OverlapFinder::limitsOf(const Pattern &one, const Pattern &other) {
  DatatypeSet limits;
  for (const Pattern *next : {&one, &other})
    for (; next->annotation; next = next->parts[0])
      if (std::optional<DatatypeId> named = datatypeNamedBy(context, *next))
        limits.push_back(*named);
  return limits;
}

bool OverlapFinder::allow(const DatatypeSet &limits, Symbol constructor) const {
  return std::all_of(limits.begin(), limits.end(), [&](DatatypeId id) {
    return context.datatypes.find(id, constructor);
  });
}

const Datatype::Constructor *
OverlapFinder::firstAllowed(const DatatypeSet &limits) const {
  for (const auto &constructor : context.datatypes[limits[0]].constructors)
    if (allow(limits, constructor.name))
      return &constructor;
  return nullptr;
}

bool OverlapFinder::overlap(const Pattern &one, const Pattern &other) {
  checkStackDepth();
  if (isVariable(one) || isVariable(other))
    return true;
  const Pattern &left = unannotated(one), &right = unannotated(other);
  DatatypeSet limits = limitsOf(one, other);
  if (const Global *tested =
          left.constructor ? left.constructor : right.constructor) {
    if (!allow(limits, tested->name))
      return false;
  } else if (!limits.empty()) {
    return firstAllowed(limits) != nullptr;
  }
  if (isVariable(left) || isVariable(right))
    return true;
  if (left.constructor != right.constructor || left.literal != right.literal)
    return false;
  for (size_t i = 0; i < left.parts.size(); ++i)
    if (!overlap(*left.parts[i], *right.parts[i]))
      return false;
  return true;
}

std::string OverlapFinder::witness(const Pattern &one, const Pattern &other,
                                   size_t depth) {
  constexpr size_t maxDepth = 20, maxLength = 200;
  const Pattern &left = unannotated(one), &right = unannotated(other);
  const Pattern &form = isVariable(left) ? right : left;
  if (depth > maxDepth)
    return "...";
  if (form.kind == PatternKind::Literal)
    return core::showConstant(form.literal);
  if (isVariable(form)) {
    DatatypeSet limits = limitsOf(one, other);
    const auto *constructor = limits.empty() ? nullptr : firstAllowed(limits);
    std::string text = constructor ? constructor->name.str() : "_";
    for (size_t i = 0; constructor && i < constructor->fields.size(); ++i)
      text += " _";
    return text;
  }
  std::string text = form.constructor ? form.constructor->name.str() : "(";
  for (size_t i = 0; i < form.parts.size() && text.size() < maxLength; ++i) {
    std::string part =
        witness(*form.parts[i], *(isVariable(right) ? form : right).parts[i],
                depth + 1);
    text +=
        form.constructor ? " " + asArgument(part) : (i == 0 ? "" : ", ") + part;
  }
  return form.constructor ? text : text + ")";
}

void OverlapFinder::comparePairs(const std::vector<Row> &rows) {
  for (size_t later = 1; later < rows.size(); ++later)
    for (size_t earlier = 0; earlier < later; ++earlier) {
      std::pair pair(rows[later].equation, rows[earlier].equation);
      if (found && *found < pair)
        return;
      if (overlap(*function.equations[pair.first].branch.pattern,
                  *function.equations[pair.second].branch.pattern))
        found = pair;
    }
}

void OverlapFinder::partition(std::vector<Row> rows) {
  checkStackDepth();
  while (rows.size() > 1 && !rows[0].columns.empty()) {
    bool allTest = std::none_of(rows.begin(), rows.end(), [](const Row &row) {
      return isVariable(unannotated(*row.columns.back()));
    });
    if (!allTest) {
      for (Row &row : rows)
        row.columns.pop_back();
      continue;
    }
    std::map<std::pair<uint32_t, core::Constant>, std::vector<Row>> buckets;
    for (Row &row : rows) {
      const Pattern &test = unannotated(*row.columns.back());
      row.columns.pop_back();
      row.columns.insert(row.columns.end(), test.parts.rbegin(),
                         test.parts.rend());
      buckets[{test.constructor ? test.constructor->name.index() : 0,
               test.literal}]
          .push_back(std::move(row));
    }
    for (auto &[test, bucket] : buckets)
      partition(std::move(bucket));
    return;
  }
  comparePairs(rows);
}

} // namespace

void requireNoOverlap(Context &context, const Global &function) {
  std::vector<OverlapFinder::Row> rows;
  for (const Equation &equation : function.equations)
    rows.push_back({rows.size(), {equation.branch.pattern}});
  OverlapFinder finder(context, function);
  finder.partition(std::move(rows));
  if (!finder.found)
    return;
  const Pattern &later =
      *function.equations[finder.found->first].branch.pattern;
  const Pattern &earlier =
      *function.equations[finder.found->second].branch.pattern;
  std::string call = function.name.str();
  for (size_t i = 0; i < later.parts.size(); ++i)
    call +=
        " " + asArgument(finder.witness(*later.parts[i], *earlier.parts[i], 0));
  reject(ErrorClass::Overlap, later.span,
         fmt::format("two equations match {}", backquoted(call)),
         {{"this is the other one", earlier.span},
          {"equations have no order, so that `extend` can add more; a `case` "
           "tries its branches in turn"}});
}

} // namespace subsume::nominal
