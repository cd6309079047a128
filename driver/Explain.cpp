#include "driver/Explain.h"

#include "driver/Console.h"
#include "frontend/Lexer.h"
#include "source/Render.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::driver {
namespace {

/// `lead` starts the node's own line, and `margin` those of its premises.
void drawTree(const Derivation &node, const std::string &lead,
              const std::string &margin, std::string &text) {
  checkStackDepth();
  text += lead + node.conclusion;
  if (!node.rule.empty())
    text += "   [" + node.rule + "]";
  if (!node.holds && node.premises.empty())
    text += "   fails";
  text += '\n';
  for (const Derivation &premise : node.premises) {
    bool last = &premise == &node.premises.back();
    drawTree(premise, margin + (last ? "└─ " : "├─ "),
             margin + (last ? "   " : "│  "), text);
  }
}

} // namespace

std::string oneLine(const Sources &sources, Span span) {
  constexpr size_t longest = 160;
  std::string_view source = sources.text(span);
  std::string line;
  Lexer lexer(span.file, source);
  uint32_t lastEnd = 0;
  for (Token token = lexer.next(); token.kind != TokenKind::EndOfText;
       token = lexer.next()) {
    size_t length = token.span.end - token.span.begin;
    if (token.span.begin > lastEnd)
      line += ' ';
    if (line.size() + length > longest)
      return printable(line) + "...";
    line += source.substr(token.span.begin, length);
    lastEnd = token.span.end;
  }
  return printable(line);
}

std::string explainAsText(const Sources &sources, const CheckResult &result) {
  std::string text;
  for (const Report &report : result.reports) {
    text +=
        fmt::format("{}: {}\n", printable(sources.location(report.declaration)),
                    oneLine(sources, report.declaration));
    if (report.derivation && report.answer) {
      text += fmt::format("{}\n", answerName(*report.answer));
      drawTree(*report.derivation, "  ", "  ", text);
    } else {
      text += showAnswer(report);
    }
    text += '\n';
  }
  return text;
}

} // namespace subsume::driver
