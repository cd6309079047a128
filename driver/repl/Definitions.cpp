#include "driver/repl/Definitions.h"

#include "driver/Console.h"
#include "driver/Files.h"
#include "driver/Outline.h"
#include "driver/repl/Interrupt.h"
#include "frontend/Lexer.h"
#include "ir/core/Assumed.h"
#include "ir/interpret/Interpret.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>
#include <sstream>
#include <unordered_map>

namespace subsume::driver {
namespace {

using syntax::DeclKind;

/// Whether it leaves something in scope.
bool defines(const syntax::Decl &decl) {
  return decl.kind == DeclKind::Import || decl.kind == DeclKind::Subtype ||
         !outlineOf(decl).empty();
}

bool contains(Span outer, Span inner) {
  return outer.file == inner.file && outer.begin <= inner.begin &&
         inner.end <= outer.end;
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

/// Drops the items that are neither written in `entry` nor used by one that is.
void keepOnlyNeeded(core::Program &program, Span entry) {
  std::unordered_map<core::VariableId, size_t> definers;
  std::vector<bool> needed(program.items.size());
  std::vector<const core::Term *> pending;
  auto need = [&](size_t index) {
    if (needed[index])
      return;
    needed[index] = true;
    pending.push_back(program.items[index].value);
    for (const core::Binding &binding : program.items[index].bindings)
      pending.push_back(binding.value);
  };
  for (size_t index = 0; index < needed.size(); ++index) {
    const core::Item &item = program.items[index];
    for (const core::Binding &binding : item.bindings)
      definers[binding.variable] = index;
    if (item.kind == core::ItemKind::Print || contains(entry, item.span))
      need(index);
  }
  while (!pending.empty()) {
    const core::Term *term = pending.back();
    pending.pop_back();
    if (!term)
      continue;
    if (term->kind == core::TermKind::Reference)
      if (auto definer = definers.find(term->as<core::Reference>().variable);
          definer != definers.end())
        need(definer->second);
    for (const core::Term *child : core::childrenOf(*term))
      pending.push_back(child);
  }
  std::vector<core::Item> items;
  for (size_t index = 0; index < needed.size(); ++index)
    if (needed[index])
      items.push_back(std::move(program.items[index]));
  program.items = std::move(items);
}

/// Drops what was said when the earlier entries were new.
void keepOnlyNews(CheckResult &result, Span entry) {
  std::erase_if(result.traces, [&](const Session::Trace &trace) {
    return !contains(entry, trace.span);
  });
  std::erase_if(result.diagnostics, [&](const Diagnostic &diagnostic) {
    return diagnostic.severity == Severity::Warning &&
           !contains(entry, diagnostic.span);
  });
  // An expression is checked twice, for its type and for its value.
  auto repeats = [](const Diagnostic &first, const Diagnostic &second) {
    return first.span == second.span && first.message == second.message;
  };
  std::vector<Diagnostic> &all = result.diagnostics;
  all.erase(std::unique(all.begin(), all.end(), repeats), all.end());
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

Definitions::Definitions(Options options) : options(std::move(options)) {
  if (calculus().empty())
    restart(calculi().front().name);
}

void Definitions::restart(std::string_view newCalculus) {
  options.check.calculus = newCalculus;
  kept.clear();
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
    else if (attempt(*entry, {decl}, false) && defines(*decl))
      kept.push_back(decl);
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

bool Definitions::load(const std::string &path, bool calculusIsFixed) {
  Input input = readInput(path);
  const syntax::File &file = entries.emplace_back(
      parseFile(sources, sources.add(input.name, std::move(input.bytes))));
  CheckOptions own = options.check;
  if (!calculusIsFixed && !file.calculus.symbol.empty())
    own.calculus = file.calculus.symbol.str();
  bool continues = own.calculus == calculus();
  Decls all = continues ? kept : Decls();
  all.insert(all.end(), file.decls.begin(), file.decls.end());

  bool loaded = succeedsApart([&] {
    // Left to the file's own line, a misspelt calculus is reported there.
    if (!continues)
      own.calculus.clear();
    FileImports imports;
    CheckResult result = checkProgram(sources, file, all, imports, own);
    keepOnlyNews(result, {file.id, 0, UINT32_MAX});
    writeAnswers(result);
    writeDiagnostics(sources, result, options.color);
    return result.program ? Success : Rejected;
  });
  if (!loaded)
    return false;
  restart(own.calculus);
  std::copy_if(all.begin(), all.end(), std::back_inserter(kept),
               [](const syntax::Decl *decl) { return defines(*decl); });
  return true;
}

bool Definitions::attempt(const syntax::File &entry, const Decls &added,
                          bool showsTypeWithValue) {
  return succeedsApart([&]() -> int {
    try {
      return evaluate(entry, added, showsTypeWithValue);
    } catch (const CompileError &error) {
      writeDiagnostic(sources, error.diagnostic, options.color);
      return Rejected;
    }
  });
}

int Definitions::evaluate(const syntax::File &entry, const Decls &added,
                          bool showsTypeWithValue) {
  Decls all = kept;
  all.insert(all.end(), added.begin(), added.end());
  const syntax::Decl &last = *added.back();
  CheckOptions indexing = options.check;
  indexing.index = defines(last);
  FileImports imports;
  CheckResult result = checkProgram(sources, entry, all, imports, indexing);
  keepOnlyNews(result, last.span);
  writeDiagnostics(sources, result, options.color);
  if (!result.program)
    return Rejected;

  core::dropAssumptions(*result.program);
  keepOnlyNeeded(*result.program, last.span);
  std::istringstream noInput;
  std::ostringstream printed;
  if (int status = interpret(*result.program, sources,
                             {.input = &noInput, .output = &printed});
      status != 0)
    return status;
  std::string text = printed.str();
  if (showsTypeWithValue)
    text.replace(text.size() - 1, 1, " : ");
  writeOutput(text);
  writeAnswers(result);
  writeDefinedTypes(last, result.index);
  return Success;
}

std::vector<std::string> Definitions::names() const {
  std::vector<std::string> all;
  for (const syntax::Decl *decl : kept)
    for (const OutlineEntry &entry : outlineOf(*decl))
      all.push_back(entry.name.symbol.str());
  return all;
}

} // namespace subsume::driver
