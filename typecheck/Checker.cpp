// Chooses the calculus and the coercion mode for a file, and has its
// declarations checked.

#include "typecheck/Checker.h"

#include "typecheck/Calculi.h"
#include "typecheck/Declarations.h"

#include <fmt/ranges.h>

namespace subsume {
namespace {

std::vector<std::string_view> calculusNames() {
  std::vector<std::string_view> names;
  for (const Calculus &calculus : calculi())
    names.push_back(calculus.name);
  return names;
}

const Calculus &chooseCalculus(const syntax::File &file,
                               const CheckOptions &options) {
  std::string_view name = options.calculus.empty()
                              ? file.calculus.symbol.text()
                              : std::string_view(options.calculus);
  const Calculus *calculus = findCalculus(name);
  std::string all =
      fmt::format("the calculi are {}", fmt::join(calculusNames(), ", "));
  if (!calculus && !options.calculus.empty())
    throw OptionError(
        fmt::format("there is no calculus {}; {}", backquoted(name), all));
  if (file.refusal)
    throw CompileError(*file.refusal);
  if (name.empty())
    reject(ErrorClass::Syntax, file.calculus.span,
           "a file starts by naming its calculus, as in `calculus equi`",
           {{all}});
  if (!calculus) {
    std::optional<std::string_view> near = nearestName(name, calculusNames());
    reject(ErrorClass::Calculus, file.calculus.span,
           fmt::format("there is no calculus {}", backquoted(name)),
           {{near ? fmt::format("did you mean `{}`?", *near) : all}});
  }
  return *calculus;
}

void requireAlgorithm(const Calculus &calculus, const std::string &name) {
  const auto &offered = calculus.algorithms;
  if (name.empty() ||
      std::find(offered.begin(), offered.end(), name) != offered.end())
    return;
  throw OptionError(fmt::format(
      "calculus `{}` has no subtyping algorithm {}; it has {}", calculus.name,
      backquoted(name),
      offered.empty() ? "only the default"
                      : fmt::format("default, {}", fmt::join(offered, ", "))));
}

/// Sets how the program runs, from its calculus and its libraries.
void chooseSemantics(core::Program &program, const Calculus &calculus,
                     const std::vector<const Library *> &libraries,
                     const CheckOptions &options) {
  program.semantics = calculus.semantics;
  for (const Library *library : libraries) {
    program.semantics.computesWithCoercions |= library->computesWithCoercions;
    if (library->runsByName)
      program.semantics.order = EvaluationOrder::ByName;
  }
  program.mode = options.coercions.value_or(
      program.semantics.computesWithCoercions ? CoercionMode::Explicit
                                              : CoercionMode::Erased);
}

} // namespace

CheckResult checkProgram(Sources &sources, const syntax::File &file,
                         std::span<const syntax::Decl *const> decls,
                         ImportSource &importSource,
                         const CheckOptions &givenOptions) {
  CheckOptions options = givenOptions;
  if (options.subtyping == "default")
    options.subtyping.clear();
  CheckResult result;
  try {
    result.calculus = &chooseCalculus(file, options);
    if (result.calculus->semantics.computesWithCoercions &&
        options.coercions == CoercionMode::Erased)
      reject(ErrorClass::Erasure, file.calculus.span,
             fmt::format("calculus `{}` computes with its coercions, so they "
                         "cannot be erased",
                         result.calculus->name),
             {{"leave out `--coercions erased`"}});
  } catch (CompileError &error) {
    result.diagnostics.push_back(std::move(error.diagnostic));
    return result;
  }
  const Calculus &calculus = *result.calculus;
  requireAlgorithm(calculus, options.subtyping);

  auto program = std::make_unique<core::Program>();
  Imports imports(sources, importSource, calculus, file);
  chooseSemantics(*program, calculus, imports.librariesOf(decls), options);
  Session session(calculus, calculi(), options, sources, *program);
  std::unique_ptr<Elaborator> elaborator = calculus.makeElaborator(session);
  DeclarationChecker checker(session, *elaborator, imports, result.reports);
  try {
    if (checker.checkAll(decls))
      result.program = std::move(program);
  } catch (CompileError &error) {
    session.diagnostics.push_back(std::move(error.diagnostic));
  }
  result.diagnostics = std::move(session.diagnostics);
  result.traces = std::move(session.traces);
  result.index = std::move(session.index);
  return result;
}

} // namespace subsume
