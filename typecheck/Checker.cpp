// Chooses the calculus and the coercion mode for a file, and has its
// declarations checked.

#include "typecheck/Checker.h"

#include "typecheck/Calculi.h"
#include "typecheck/Declarations.h"

#include <fmt/ranges.h>
#include <utility>

namespace subsume {
namespace {

const Calculus &chooseCalculus(const syntax::File &file,
                               const CheckOptions &options) {
  std::string_view name = options.calculus.empty()
                              ? file.calculus.symbol.text()
                              : std::string_view(options.calculus);
  const Calculus *calculus = findCalculus(name);
  std::string all =
      fmt::format("the calculi are {}", fmt::join(namesIn(calculi()), ", "));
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
    std::optional<std::string_view> near =
        nearestName(name, namesIn(calculi()));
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

Semantics withLibraries(Semantics semantics,
                        const std::vector<const Library *> &libraries) {
  for (const Library *library : libraries) {
    semantics.computesWithCoercions |= library->computesWithCoercions;
    if (library->runsByName)
      semantics.order = EvaluationOrder::ByName;
  }
  return semantics;
}

std::unique_ptr<core::Program> emptyProgram(const Semantics &semantics,
                                            const CheckOptions &options) {
  auto program = std::make_unique<core::Program>();
  program->semantics = semantics;
  program->mode = options.coercions.value_or(semantics.computesWithCoercions
                                                 ? CoercionMode::Explicit
                                                 : CoercionMode::Erased);
  return program;
}

} // namespace

struct Checker::State {
  State(Sources &sources, const syntax::File &file, const Calculus &calculus,
        const Semantics &semantics, Decls foreseen, ImportSource &source,
        const CheckOptions &options)
      : imports(sources, source, calculus, file),
        program(emptyProgram(
            withLibraries(semantics, imports.librariesOf(foreseen)), options)),
        session(calculus, calculi(), options, sources, *program),
        elaborator(calculus.makeElaborator(session)),
        declarations(session, *elaborator, imports) {}

  Imports imports;
  std::unique_ptr<core::Program> program;
  Session session;
  std::unique_ptr<Elaborator> elaborator;
  DeclarationChecker declarations;
  Session::Checkpoint beforeLatest{};
};

Checker::Checker(Sources &sources, const syntax::File &file,
                 const Calculus &calculus, const Semantics &semantics,
                 Decls foreseen, ImportSource &imports,
                 const CheckOptions &givenOptions) {
  CheckOptions options = givenOptions;
  if (options.subtyping == "default")
    options.subtyping.clear();
  requireAlgorithm(calculus, options.subtyping);
  state = std::make_unique<State>(sources, file, calculus, semantics, foreseen,
                                  imports, options);
}

Checker::~Checker() = default;

bool Checker::canTake(Decls decls) {
  const Semantics &now = program().semantics;
  Semantics then = withLibraries(now, state->imports.librariesOf(decls));
  return then.order == now.order &&
         then.computesWithCoercions == now.computesWithCoercions;
}

bool Checker::check(Decls decls, CheckResult &result) {
  Session &session = state->session;
  state->beforeLatest = session.checkpoint();
  bool accepted = false;
  try {
    accepted = state->declarations.checkAll(decls);
  } catch (CompileError &error) {
    session.diagnostics.push_back(std::move(error.diagnostic));
  }
  result.calculus = &session.calculus;
  result.diagnostics = std::exchange(session.diagnostics, {});
  result.reports = std::exchange(state->declarations.reports, {});
  result.traces = std::exchange(session.traces, {});
  result.index = std::exchange(session.index, {});
  return accepted;
}

void Checker::undo() { state->session.rollBack(state->beforeLatest); }

core::Program &Checker::program() { return *state->program; }

size_t Checker::firstNewItem() const { return state->beforeLatest.itemCount; }

std::unique_ptr<core::Program> Checker::takeProgram() {
  return std::move(state->program);
}

CheckResult checkProgram(Sources &sources, const syntax::File &file,
                         std::span<const syntax::Decl *const> decls,
                         ImportSource &imports, const CheckOptions &options) {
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
  Checker checker(sources, file, *result.calculus, result.calculus->semantics,
                  decls, imports, options);
  if (checker.check(decls, result))
    result.program = checker.takeProgram();
  return result;
}

} // namespace subsume
