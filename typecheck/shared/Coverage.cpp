// One walk over the pattern matrix finds a missing value and the rows that can
// be taken (after Maranget, "Warnings for pattern matching", 2007).
//
// Where some constructor heads no row, a value made with it is matched by the
// fewest rows. So that case alone is searched for a missing value and for the
// rows that start with a variable; the others are searched only on behalf of
// the rows that name them. This keeps wide matrices from taking exponential
// time.

#include "typecheck/shared/Coverage.h"

#include "ir/core/CorePrinter.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using core::Pattern;
using core::PatternKind;

constexpr size_t maxSteps = 20'000'000;

/// Rows and columns are stacks that share their tails.
template <typename T> struct Stack {
  T head;
  const Stack *tail;
};
using Patterns = Stack<const Pattern *>;
using Columns = Stack<TypeId>;

struct Row {
  const Patterns *patterns;
  uint32_t number;
  /// How many of its patterns test something.
  uint32_t tests;
  bool isWanted;
};

/// One way to build a value of a column's type.
struct Head {
  /// A tag, a literal, or tupleName().
  std::string name;
  std::vector<TypeId> fields;
  Symbol tag;
};

/// A missing value in prefix order, the last entry first.
struct Token {
  std::string name;
  size_t arity = 0;
};
using Witness = std::vector<Token>;

/// Null for a pattern that tests nothing.
const Pattern *testOf(const Pattern *pattern) {
  while (pattern && pattern->kind == PatternKind::Coerce)
    pattern = pattern->parts[0];
  bool tests = pattern && pattern->kind != PatternKind::Wildcard &&
               pattern->kind != PatternKind::Bind;
  return tests ? pattern : nullptr;
}

std::string tupleName(size_t length) { return fmt::format(",{}", length); }

std::string nameOf(const Pattern &test) {
  if (test.kind == PatternKind::Tuple)
    return tupleName(test.parts.size());
  return test.kind == PatternKind::Literal ? core::showConstant(test.literal)
                                           : test.tag.str();
}

/// The rows of a matrix, by what they test in its first column.
struct FirstColumn {
  explicit FirstColumn(const std::vector<Row> &rows) {
    for (uint32_t i = 0; i < rows.size(); ++i) {
      const Pattern *test = rows[i].patterns->head;
      if (!test)
        open.push_back(i);
      else if (test->kind != PatternKind::Among)
        add(nameOf(*test), *test, i);
      else
        for (Symbol tag : test->tags)
          add(tag.str(), *test, i);
    }
  }
  void add(std::string name, const Pattern &test, uint32_t row) {
    std::vector<uint32_t> &rows = naming[std::move(name)];
    if (rows.empty())
      tests.push_back(&test);
    rows.push_back(row);
  }

  /// A literal that no row names, or else `_`.
  std::string otherValue() const {
    if (tests.empty() || tests[0]->kind != PatternKind::Literal)
      return "_";
    TypeId type = core::typeOf(tests[0]->literal);
    for (size_t n = 0;; ++n) {
      std::string text = type == intType    ? fmt::format("{}", n)
                         : type == realType ? fmt::format("{}.0", n)
                         : n == 0           ? "\"\""
                                            : fmt::format("\"{}\"", n);
      if (!naming.contains(text))
        return text;
    }
  }

  std::unordered_map<std::string, std::vector<uint32_t>> naming;
  /// For each name, the first pattern that has it.
  std::vector<const Pattern *> tests;
  /// The rows that test nothing there.
  std::vector<uint32_t> open;
};

class Search {
public:
  Search(TypeStore &types, CoverageTypes &calculus, size_t rowCount, Span span)
      : isReachable(rowCount), types(types), calculus(calculus), span(span) {}

  Row push(Row row, std::span<const Pattern *const> patterns) {
    for (size_t i = patterns.size(); i-- > 0;) {
      const Pattern *test = testOf(patterns[i]);
      row.patterns = arena.make(Patterns{test, row.patterns});
      row.tests += test ? 1 : 0;
    }
    spend(patterns.size() + 1);
    return row;
  }
  /// Explores with `more` columns in front. If one is empty, no value is
  /// missing and none takes a row.
  std::optional<Witness> explore(std::vector<Row> rows, TypeList more,
                                 const Columns *columns, bool wantsMissing) {
    if (hasEmpty(more))
      return std::nullopt;
    for (size_t i = more.size(); i-- > 0;)
      columns = arena.make(Columns{more[i], columns});
    return explore(std::move(rows), columns, wantsMissing);
  }

  std::vector<bool> isReachable;

private:
  void spend(size_t count) {
    steps += count;
    if (steps > maxSteps)
      reject(ErrorClass::Limit, span,
             "these patterns are too intricate to check for coverage",
             {{"split the `case` into several"}});
  }

  bool hasEmpty(TypeList columns) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](TypeId type) { return calculus.isEmpty(type); });
  }

  std::optional<Witness> explore(std::vector<Row> rows, const Columns *columns,
                                 bool wantsMissing);
  std::optional<Witness> split(const std::vector<Row> &rows,
                               const Columns &columns, bool wantsMissing);
  std::optional<std::vector<Head>> signatureOf(TypeId view);
  /// The heads to try, and how many of the first ones list the whole type.
  std::pair<std::vector<Head>, std::optional<size_t>>
  headsOf(TypeId type, const FirstColumn &column);
  std::vector<Row> rowsFor(const Head &head, const std::vector<Row> &rows,
                           const FirstColumn &column, bool wantsOpenRows);
  std::optional<Row> specialize(Row row, const Head &head);

  TypeStore &types;
  CoverageTypes &calculus;
  Span span;
  Arena arena;
  size_t steps = 0;
};

std::optional<Witness> Search::explore(std::vector<Row> rows,
                                       const Columns *columns,
                                       bool wantsMissing) {
  checkStackDepth();
  // Nothing below a row that tests nothing can be taken.
  for (size_t i = 0; i < rows.size(); ++i)
    if (rows[i].tests == 0) {
      rows.resize(i + 1);
      wantsMissing = false;
    }
  while (!wantsMissing && !rows.empty() &&
         (!rows.back().isWanted || isReachable[rows.back().number]))
    rows.pop_back();
  if (rows.empty() && !wantsMissing)
    return std::nullopt;
  if (!rows.empty() && rows[0].tests == 0) {
    isReachable[rows[0].number] = true;
    return std::nullopt;
  }
  if (!columns)
    return Witness();
  return split(rows, *columns, wantsMissing);
}

/// Nothing if the type has too many values to list.
std::optional<std::vector<Head>> Search::signatureOf(TypeId view) {
  TypeList parts = types.operands(view);
  std::vector<Head> heads;
  switch (types.kind(view)) {
  case TypeKind::Unit:
    return std::vector<Head>{{"()"}};
  case TypeKind::Bool:
    return std::vector<Head>{{"true"}, {"false"}};
  case TypeKind::Tuple:
    return std::vector<Head>{
        {tupleName(parts.size()), {parts.begin(), parts.end()}}};
  case TypeKind::Variant:
    for (TypeId tag : parts) {
      TypeList payloads = types.operands(tag);
      heads.push_back({types.label(tag).str(),
                       {payloads.begin(), payloads.end()},
                       types.label(tag)});
    }
    return heads;
  case TypeKind::Data:
    for (const auto &constructor : types.datatypeOf(view).constructors)
      heads.push_back({constructor.name.str(),
                       types.fieldsOf(view, constructor), constructor.name});
    return heads;
  default:
    return std::nullopt;
  }
}

/// The row for the values that are built with `head`, if it matches any.
std::optional<Row> Search::specialize(Row row, const Head &head) {
  const Pattern *test = row.patterns->head;
  row.tests -= test ? 1 : 0;
  row.patterns = row.patterns->tail;
  for (; test && test->kind == PatternKind::Among;
       test = testOf(test->parts[0]))
    if (std::find(test->tags.begin(), test->tags.end(), head.tag) ==
        test->tags.end())
      return std::nullopt;
  if (!test)
    return push(row, std::vector<const Pattern *>(head.fields.size()));
  if (nameOf(*test) != head.name || test->parts.size() != head.fields.size())
    return std::nullopt;
  return push(row, test->parts);
}

/// Under an intersection, one column may be seen at several types. The first
/// that can be listed is the one to cover.
std::pair<std::vector<Head>, std::optional<size_t>>
Search::headsOf(TypeId type, const FirstColumn &column) {
  std::vector<Head> heads, literals;
  std::optional<size_t> listed;
  std::vector<TypeId> views;
  for (const Pattern *test : column.tests) {
    TypeId view = calculus.viewedBy(type, *test);
    if (std::find(views.begin(), views.end(), view) != views.end())
      continue;
    if (std::optional<std::vector<Head>> signature = signatureOf(view)) {
      views.push_back(view);
      heads.insert(heads.end(), signature->begin(), signature->end());
      listed = listed.value_or(heads.size());
    } else if (test->kind != PatternKind::Among) {
      literals.push_back({nameOf(*test),
                          std::vector<TypeId>(test->parts.size(), topType),
                          test->tag});
    }
  }
  heads.insert(heads.end(), literals.begin(), literals.end());
  spend(heads.size());
  return {std::move(heads), listed};
}

std::vector<Row> Search::rowsFor(const Head &head, const std::vector<Row> &rows,
                                 const FirstColumn &column,
                                 bool wantsOpenRows) {
  const std::vector<uint32_t> &naming = column.naming.at(head.name);
  std::vector<uint32_t> chosen;
  std::merge(naming.begin(), naming.end(), column.open.begin(),
             column.open.end(), std::back_inserter(chosen));
  std::vector<Row> result;
  for (uint32_t i : chosen)
    if (std::optional<Row> row = specialize(rows[i], head)) {
      row->isWanted &= wantsOpenRows || rows[i].patterns->head;
      result.push_back(*row);
    }
  return result;
}

std::optional<Witness> Search::split(const std::vector<Row> &rows,
                                     const Columns &columns,
                                     bool wantsMissing) {
  FirstColumn column(rows);
  auto [heads, listed] = headsOf(columns.head, column);
  const Head *unnamed = nullptr;
  for (size_t i = 0; i < listed.value_or(0) && !unnamed; ++i)
    if (!column.naming.contains(heads[i].name) && !hasEmpty(heads[i].fields))
      unnamed = &heads[i];
  bool isComplete = listed && !unnamed;

  std::optional<Witness> missing;
  if (!isComplete) {
    std::vector<Row> rest;
    rest.reserve(column.open.size());
    for (uint32_t i : column.open)
      rest.push_back(*specialize(rows[i], {}));
    missing = explore(std::move(rest), columns.tail, wantsMissing);
    if (missing) {
      size_t arity = unnamed ? unnamed->fields.size() : 0;
      missing->resize(missing->size() + arity, {"_"});
      missing->push_back(
          {unnamed ? unnamed->name : column.otherValue(), arity});
    }
  }
  for (size_t i = 0; i < heads.size(); ++i) {
    const Head &head = heads[i];
    if (!column.naming.contains(head.name))
      continue;
    bool isListed = isComplete && i < *listed;
    std::optional<Witness> found =
        explore(rowsFor(head, rows, column, isListed), head.fields,
                columns.tail, wantsMissing && isListed && !missing);
    if (found) {
      missing = std::move(found);
      missing->push_back({head.name, head.fields.size()});
    }
  }
  return missing;
}

/// Takes one pattern off `witness`. A long one is cut short.
void render(Witness &witness, bool asAtom, std::string &out) {
  constexpr size_t width = 160;
  checkStackDepth();
  Token token = std::move(witness.back());
  witness.pop_back();
  auto write = [&](std::string_view text) {
    if (out.size() < width)
      out += text;
    else if (!out.ends_with("..."))
      out += "...";
  };
  bool isTuple = token.name.starts_with(',');
  bool isWrapped = isTuple || (asAtom && token.arity > 0);
  write(isWrapped ? "(" : "");
  write(isTuple ? "" : token.name);
  for (size_t i = 0; i < token.arity; ++i) {
    write(!isTuple ? " " : i > 0 ? ", " : "");
    render(witness, !isTuple, out);
  }
  write(isWrapped ? ")" : "");
}

} // namespace

Coverage
checkCoverage(TypeStore &types, CoverageTypes &calculus, TypeList columns,
              const std::vector<std::vector<const core::Pattern *>> &rows,
              Span span) {
  Search search(types, calculus, rows.size(), span);
  std::vector<Row> matrix;
  matrix.reserve(rows.size());
  for (uint32_t i = 0; i < rows.size(); ++i)
    matrix.push_back(search.push(Row{nullptr, i, 0, true}, rows[i]));
  std::optional<Witness> witness =
      search.explore(std::move(matrix), columns, nullptr, true);

  Coverage coverage{.isReachable = std::move(search.isReachable)};
  if (witness) {
    coverage.missing.emplace(columns.size());
    for (std::string &value : *coverage.missing)
      render(*witness, columns.size() > 1, value);
  }
  return coverage;
}

} // namespace subsume
