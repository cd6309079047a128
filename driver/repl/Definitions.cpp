#include "driver/repl/Definitions.h"

#include "driver/Console.h"
#include "driver/Outline.h"
#include "frontend/Lexer.h"
#include "ir/interpret/Evaluator.h"
#include "support/Interrupt.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>

namespace subsume::driver {
namespace {

using syntax::DeclKind;

/// Whether it leaves something in scope.
bool defines(const syntax::Decl &decl) {
  return decl.kind == DeclKind::Import || decl.kind == DeclKind::Subtype ||
         !outlineOf(decl).empty();
}

/// A bare expression, as opposed to `print e`.
bool isExpression(const Sources &sources, const syntax::Decl &decl) {
  return decl.is<syntax::PrintDecl>() &&
         Lexer(decl.span.file, sources.text(decl.span)).next().kind !=
             TokenKind::Print;
}

const syntax::Decl *askingType(syntax::File &entry, const syntax::Decl &print) {
  syntax::AskTypeDecl ask{
      {print},
      {.span = print.span, .typeOf = print.as<syntax::PrintDecl>().expr}};
  ask.kind = DeclKind::AskType;
  return entry.arena.make(ask);
}

/// An expression is checked twice, for its type and for its value.
void dropRepeats(CheckResult &result) {
  auto repeats = [](const Diagnostic &first, const Diagnostic &second) {
    return first.span == second.span && first.message == second.message;
  };
  std::vector<Diagnostic> &all = result.diagnostics;
  all.erase(std::unique(all.begin(), all.end(), repeats), all.end());
}

/// A warning that a step is given up, for the first error in `result`.
Diagnostic lossOf(const CheckResult &result) {
  Diagnostic loss = *std::find_if(
      result.diagnostics.begin(), result.diagnostics.end(),
      [](const Diagnostic &one) { return one.severity == Severity::Error; });
  loss.severity = Severity::Warning;
  loss.notes.push_back({"this earlier entry does not fit the new version of "
                        "the file, and is forgotten"});
  return loss;
}

void writeDefinedTypes(const syntax::Decl &decl, const EditorIndex &index) {
  using Kind = OutlineEntry::Kind;
  for (const OutlineEntry &entry : outlineOf(decl)) {
    auto found = std::find_if(
        index.occurrences.rbegin(), index.occurrences.rend(),
        [&](const auto &name) { return name.span == entry.name.span; });
    if (found != index.occurrences.rend() &&
        (entry.kind == Kind::Value || entry.kind == Kind::Function))
      writeOutput(found->description + "\n");
  }
}

} // namespace

struct Definitions::State {
  State(Definitions &owner, const syntax::File &file,
        const Semantics &semantics, const Decls &foreseen,
        const CheckOptions &options)
      : checker(owner.sources, file, *findCalculus(options.calculus), semantics,
                foreseen, owner.imports, options),
        evaluator(checker.program(), owner.sources,
                  {.input = &owner.noInput, .output = &owner.printed}) {}

  void undo() {
    checker.undo();
    evaluator.noteRemoval();
  }

  Checker checker;
  interpreter::Evaluator evaluator;
};

Definitions::Definitions(Options given) : options(std::move(given)) {
  options.check.index = true;
  printed.exceptions(std::ios::badbit);
  restart(
      std::string(calculus().empty() ? calculi().front().name : calculus()));
}

Definitions::~Definitions() = default;

void Definitions::restart(std::string_view newCalculus) {
  options.check.calculus = newCalculus;
  semantics = findCalculus(newCalculus)->semantics;
  kept.clear();
  current.reset();
  imports = {};
}

syntax::File *Definitions::parse(std::string text) {
  syntax::File &entry = entries.emplace_back(
      parseEntry(sources, sources.add("<repl>", std::move(text))));
  if (!entry.refusal)
    return &entry;
  writeDiagnostic(sources, *entry.refusal, options.color);
  return nullptr;
}

void Definitions::enter(std::string text) {
  syntax::File *entry = parse(std::move(text));
  if (!entry)
    return;
  for (const syntax::Decl *decl : entry->decls)
    if (isExpression(sources, *decl))
      attempt(*entry, {askingType(*entry, *decl), decl}, true);
    else
      attempt(*entry, {decl}, false);
}

void Definitions::showType(std::string expression) {
  syntax::File *entry = parse(std::move(expression));
  if (!entry)
    return;
  const syntax::Decl *decl = entry->decls.empty() ? nullptr : entry->decls[0];
  if (decl && decl->is<syntax::InvalidDecl>())
    attempt(*entry, {decl}, false);
  else if (decl && isExpression(sources, *decl))
    attempt(*entry, {askingType(*entry, *decl)}, false);
  else
    throw UsageError("`:type` takes an expression");
}

void Definitions::attempt(const syntax::File &entry, Decls added,
                          bool showsTypeWithValue) {
  checkInterrupt();
  Step step{&entry, std::move(added), imports.beginStep()};
  CheckResult result;
  bool ran = false;
  auto report = [&] {
    dropRepeats(result);
    writeDiagnostics(sources, result, options.color);
  };
  append(step, result, [&] {
    ran = true;
    report();
    return run(step, result, showsTypeWithValue) && defines(*step.decls.back());
  });
  if (!ran)
    report();
}

bool Definitions::run(const Step &step, const CheckResult &result,
                      bool showsTypeWithValue) {
  // What an import brings is evaluated only when an entry needs it.
  const std::vector<core::Item> &items = current->checker.program().items;
  std::vector<size_t> own;
  for (size_t i = current->checker.firstNewItem(); i < items.size(); ++i)
    if (items[i].span.file == step.file->id)
      own.push_back(i);
  printed.str("");
  printed.clear();
  try {
    if (!own.empty() && !current->evaluator.run(own))
      return false;
  } catch (const CompileError &error) {
    writeDiagnostic(sources, error.diagnostic, options.color);
    return false;
  }
  std::string text = std::move(printed).str();
  if (showsTypeWithValue)
    text.replace(text.size() - 1, 1, " : ");
  writeOutput(text);
  writeAnswers(result);
  writeDefinedTypes(*step.decls.back(), result.index);
  return true;
}

bool Definitions::load(const std::string &path, bool calculusIsFixed) {
  Input input = readInput(path);
  const syntax::File &file = entries.emplace_back(
      parseFile(sources, sources.add(input.name, std::move(input.bytes))));
  std::string own = calculusIsFixed || file.calculus.symbol.empty()
                        ? calculus()
                        : file.calculus.symbol.str();
  Step step{&file, file.decls, imports.beginStep(), identityOfPath(path)};
  CheckResult result;
  bool loaded = false;
  if (file.refusal || !findCalculus(own)) {
    // Left to the file's own line, a misspelt calculus is reported there.
    result = checkProgram(sources, file, {}, imports, {});
  } else if (own != calculus()) {
    loaded = startWith(step, own, result);
  } else {
    imports.lookAgainAt(path);
    loaded = append(step, result, [] { return true; }) || reload(step, result);
  }
  writeAnswers(result);
  writeDiagnostics(sources, result, options.color);
  return loaded;
}

bool Definitions::append(const Step &step, CheckResult &result,
                         const std::function<bool()> &confirm) {
  if (!current && !replay(step, {}, result))
    return false;
  imports.showStep(step.number, step.isLoad());
  bool changesSemantics = !current->checker.canTake(step.decls);
  if (changesSemantics && !replay(step, step.decls, result))
    return false;
  auto takeBack = [&] {
    if (changesSemantics)
      current.reset();
    else if (current)
      current->undo();
  };
  try {
    if (check(current, step, step.isLoad(), result) && confirm()) {
      keep(step);
      return true;
    }
  } catch (...) {
    takeBack();
    throw;
  }
  takeBack();
  return false;
}

bool Definitions::replay(const Step &next, const Decls &foreseen,
                         CheckResult &result) {
  current.reset();
  auto state =
      std::make_unique<State>(*this, kept.empty() ? *next.file : *kept[0].file,
                              semantics, foreseen, options.check);
  for (const Step &step : kept)
    if (CheckResult old; !check(state, step, false, old)) {
      result = std::move(old);
      return false;
    }
  current = std::move(state);
  return true;
}

/// A constructor of the `cs` calculi cannot be shadowed, nor an equation
/// withdrawn. So the session is checked again, with the file in its old place.
bool Definitions::reload(const Step &step, CheckResult &result) {
  auto isOlder = [&](const Step &other) { return other.origin == step.origin; };
  auto older = std::find_if(kept.begin(), kept.end(), isOlder);
  if (older == kept.end() && !imports.foundEdits())
    return false;
  std::vector<Step> steps(kept.begin(), older), survivors;
  steps.push_back(step);
  std::remove_copy_if(older, kept.end(), std::back_inserter(steps), isOlder);

  imports.showStep(step.number, true);
  auto state = std::make_unique<State>(*this, *steps[0].file, semantics,
                                       step.decls, options.check);
  std::vector<Diagnostic> losses;
  for (Step &next : steps) {
    bool isNew = next.number == step.number;
    next.number = step.number;
    CheckResult found;
    bool accepted = check(state, next, isNew, found);
    if (accepted) {
      survivors.push_back(std::move(next));
    } else if (!isNew) {
      state->undo();
      losses.push_back(lossOf(found));
    }
    if (isNew)
      result = std::move(found);
    if (isNew && !accepted)
      return false;
  }
  result.diagnostics.insert(result.diagnostics.end(), losses.begin(),
                            losses.end());
  current = std::move(state);
  kept.clear();
  for (Step &survivor : survivors)
    keep(std::move(survivor));
  return true;
}

bool Definitions::startWith(const Step &step, const std::string &newCalculus,
                            CheckResult &result) {
  CheckOptions own = options.check;
  own.calculus = newCalculus;
  imports.showStep(step.number, true);
  auto state = std::make_unique<State>(
      *this, *step.file, findCalculus(newCalculus)->semantics, step.decls, own);
  if (!check(state, step, true, result))
    return false;
  options.check = own;
  current = std::move(state);
  kept.clear();
  imports.forgetEarlierSteps();
  keep(step);
  return true;
}

bool Definitions::check(std::unique_ptr<State> &state, const Step &step,
                        bool seesEdits, CheckResult &result) {
  imports.showStep(step.number, seesEdits);
  std::unique_ptr<State> busy = std::move(state);
  InterruptibleRecursion interruptible;
  bool accepted = busy->checker.check(step.decls, result);
  checkInterrupt();
  state = std::move(busy);
  return accepted;
}

void Definitions::keep(Step step) {
  std::erase_if(step.decls,
                [](const syntax::Decl *decl) { return !defines(*decl); });
  kept.push_back(std::move(step));
  semantics = current->checker.program().semantics;
  imports.keepLatestStep();
}

std::vector<std::string> Definitions::names() const {
  std::vector<std::string> all;
  for (const Step &step : kept)
    for (const syntax::Decl *decl : step.decls)
      for (const OutlineEntry &entry : outlineOf(*decl))
        all.push_back(entry.name.symbol.str());
  return all;
}

} // namespace subsume::driver
