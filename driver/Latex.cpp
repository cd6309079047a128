// Derivations as proof trees in LaTeX. A tree grows wide quickly, so a premise
// that would overfill the line is given a name and set as a tree of its own.

#include "driver/Console.h"
#include "driver/Explain.h"
#include "source/Decode.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::driver {
namespace {

/// In characters of a conclusion, and in rules.
constexpr size_t lineWidth = 170;
constexpr size_t tallest = 20;
constexpr size_t gapWidth = 3;

struct Symbolic {
  std::string_view text, math;
};

constexpr Symbolic symbols[] = {{"<:", "\\leq"},    {":>", "\\geq"},
                                {"->", "\\to"},     {"=>", "\\Rightarrow"},
                                {"|-", "\\vdash"},  {"/\\", "\\Lambda"},
                                {"...", "\\ldots"}, {"\\", "\\lambda"},
                                {"*", "\\times"},   {"<", "<"},
                                {">", ">"},         {"|", "\\mid"},
                                {"{", "\\{"},       {"}", "\\}"},
                                {"'", "'"},         {"~", "\\sim"},
                                {"≤", "\\leq"},     {"≥", "\\geq"},
                                {"→", "\\to"},      {"⇒", "\\Rightarrow"},
                                {"×", "\\times"},   {"∧", "\\wedge"},
                                {"∀", "\\forall"},  {"∃", "\\exists"},
                                {"⊤", "\\top"},     {"⊥", "\\bot"},
                                {"∞", "\\infty"},   {"∂", "\\partial"},
                                {"⊢", "\\vdash"},   {"−", "-"},
                                {"µ", "\\mu"},      {"⩽", "\\leq"},
                                {"≦", "\\leq"},     {"⩾", "\\geq"},
                                {"≧", "\\geq"}};

constexpr Symbolic words[] = {{"mu", "\\mu"},         {"forall", "\\forall"},
                              {"exists", "\\exists"}, {"pi", "\\Pi"},
                              {"sigma", "\\Sigma"},   {"Top", "\\top"},
                              {"Bot", "\\bot"}};

/// From U+03B1 and from U+0391.
constexpr std::string_view smallGreek[] = {
    "\\alpha",   "\\beta",   "\\gamma",    "\\delta", "\\varepsilon",
    "\\zeta",    "\\eta",    "\\theta",    "\\iota",  "\\kappa",
    "\\lambda",  "\\mu",     "\\nu",       "\\xi",    "o",
    "\\pi",      "\\rho",    "\\varsigma", "\\sigma", "\\tau",
    "\\upsilon", "\\varphi", "\\chi",      "\\psi",   "\\omega"};
constexpr std::string_view capitalGreek[] = {
    "A",       "B",    "\\Gamma", "\\Delta",  "E",       "Z", "H",
    "\\Theta", "I",    "K",       "\\Lambda", "M",       "N", "\\Xi",
    "O",       "\\Pi", "P",       "\\Sigma",  "\\Sigma", "T", "\\Upsilon",
    "\\Phi",   "X",    "\\Psi",   "\\Omega"};

std::string math(std::string_view formula) {
  return fmt::format("${}$", formula);
}

/// Anything that TeX could take for a command is spelled out.
std::string latexCharacter(char32_t code) {
  if (code >= U'α' && code <= U'ω')
    return math(smallGreek[code - U'α']);
  if (code >= U'Α' && code <= U'Ω')
    return math(capitalGreek[code - U'Α']);
  if (code < ' ' || code > '~')
    return fmt::format("[U+{:04X}]", static_cast<uint32_t>(code));
  std::string plain(1, static_cast<char>(code));
  if (std::string_view("_&%$#").find(plain) != std::string_view::npos)
    return "\\" + plain;
  if (code == '`') // The quotes that a terminal needs around a type.
    return "";
  if (code == '^' || code == '"')
    return fmt::format("\\texttt{{\\char{}}}", static_cast<uint32_t>(code));
  return plain;
}

size_t nameLength(std::string_view text) {
  size_t length = 0;
  while (length < text.size() &&
         (std::isalnum(static_cast<unsigned char>(text[length])) ||
          text[length] == '_'))
    ++length;
  return length;
}

/// For text mode.
std::string latexText(std::string_view text) {
  std::string latex;
  auto replace = [&](std::span<const Symbolic> table, size_t length) {
    for (const Symbolic &entry : table)
      if (text.starts_with(entry.text) && entry.text.size() >= length) {
        latex += math(entry.math);
        text.remove_prefix(entry.text.size());
        return true;
      }
    return false;
  };
  while (!text.empty()) {
    size_t length = nameLength(text);
    if (length > 0 ? replace(words, length) : replace(symbols, 0))
      continue;
    for (size_t left = std::max<size_t>(length, 1); left > 0; --left) {
      Character next = firstCharacter(text);
      latex += latexCharacter(next.code);
      text.remove_prefix(std::max(next.length, 1U));
    }
  }
  return latex;
}

class ProofTrees {
public:
  std::string set(const Derivation &root) {
    std::string main = display("", layOut(root));
    return main + parts;
  }

private:
  struct Tree {
    std::string commands;
    size_t width = 0;
    size_t height = 1;
  };

  static std::string display(std::string_view name, const Tree &tree) {
    return fmt::format(
        "\\derivation{{{}\\begin{{prooftree}}\n{}\\end{{prooftree}}}}\n", name,
        tree.commands);
  }

  Tree setApart(const Tree &tree) {
    std::string name = fmt::format("\\mathcal{{D}}_{{{}}}", ++partCount);
    parts.insert(0, display(math(name + " ={}"), tree));
    return {fmt::format("  \\hypo{{{}}}\n", name), gapWidth};
  }

  Tree layOut(const Derivation &node) {
    checkStackDepth();
    std::vector<Tree> premises;
    premises.reserve(node.premises.size());
    for (const Derivation &premise : node.premises)
      premises.push_back(layOut(premise));

    Tree tree;
    size_t share = lineWidth / std::max<size_t>(premises.size(), 1);
    size_t total = 0;
    for (const Tree &premise : premises)
      total += premise.width + gapWidth;
    for (Tree &premise : premises) {
      if (premise.height >= tallest ||
          (total > lineWidth && premise.width > share && premises.size() > 1))
        premise = setApart(premise);
      tree.commands += premise.commands;
      tree.width += premise.width + gapWidth;
      tree.height = std::max(tree.height, premise.height + 1);
    }
    std::string rule = !node.holds && premises.empty() && node.rule.empty()
                           ? "fails"
                           : node.rule;
    tree.commands += fmt::format(
        "  \\infer{{{}}}[{{\\scriptsize {}}}]{{\\mbox{{{}}}}}\n",
        premises.size(), latexText(rule), latexText(node.conclusion));
    tree.width = std::max(tree.width, node.conclusion.size()) + rule.size();
    return tree;
  }

  std::string parts;
  size_t partCount = 0;
};

} // namespace

std::string explainAsLatex(const Sources &sources, const CheckResult &result) {
  std::string latex;
  for (const Report &report : result.reports) {
    latex += fmt::format("\n\\claim{{{}}}{{{}}}{{{}}}\n",
                         sources.position(report.declaration).line,
                         latexText(oneLine(sources, report.declaration)),
                         report.answer ? answerName(*report.answer) : "");
    if (report.derivation)
      latex += ProofTrees().set(*report.derivation);
    else
      for (const std::string &line : report.lines)
        latex += latexText(line) + "\\par\n";
  }
  return latex;
}

std::string latexDocument(std::string_view body) {
  constexpr std::string_view preamble = R"(\documentclass{article}
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{graphicx}
\usepackage{ebproof}
\frenchspacing
\setlength{\parindent}{0pt}
% A line number, a declaration and its answer.
\newcommand{\claim}[3]{\bigskip\textbf{Line #1.} #2\quad\textit{#3}\par\nopagebreak}
% A tree, made smaller if it is wider than the page.
\newcommand{\derivation}[1]{\medskip\centerline{%
  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}\par}
\begin{document}
)";
  return fmt::format("{}{}\n\\end{{document}}\n", preamble,
                     body.empty() ? "There are no claims.\n" : body);
}

} // namespace subsume::driver
