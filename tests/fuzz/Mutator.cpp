// A change of bytes hardly ever leaves a program that parses. So most mutations
// here work on tokens: one takes the place of another of its kind, a phrase in
// brackets stands for a name or for another phrase, or a stretch of
// declarations goes.

#include "frontend/Lexer.h"

#include <algorithm>
#include <random>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" size_t LLVMFuzzerMutate(char *data, size_t size, size_t maxSize);
extern "C" size_t LLVMFuzzerCustomMutator(char *data, size_t size,
                                          size_t maxSize, unsigned seed);
// NOLINTEND(readability-identifier-naming)

using namespace subsume;

namespace {

class Mutation {
public:
  Mutation(std::string_view text, std::minstd_rand &random)
      : text(text), random(random) {
    Lexer lexer(FileId::None, text);
    std::vector<Span> open;
    for (Token token = lexer.next(); token.kind != TokenKind::EndOfText;
         token = lexer.next()) {
      std::string_view word = of(token.span);
      if (token.indent == 0)
        lineStarts.push_back(token.span);
      if (token.isName())
        (token.isVariable() ? variables : capitals).push_back(token.span);
      if (token.isName() || word.find_first_of("0123456789\"") == 0)
        phrases.push_back(token.span);
      if (word == "(" || word == "[" || word == "{") {
        open.push_back(token.span);
      } else if (!open.empty() && (word == ")" || word == "]" || word == "}")) {
        phrases.push_back(open.back().to(token.span));
        open.pop_back();
      }
    }
  }

  std::string apply() {
    static const std::string_view types[] = {
        "Top", "Bot", "Int", "Real", "Bool", "(Int -> Top)", "(mu a. a)"};
    switch (random() % 8) {
    case 0:
    case 1:
      return replaced(pick(variables), of(pick(variables)));
    case 2:
      return replaced(pick(capitals), of(pick(capitals)));
    case 3:
      return replaced(pick(capitals), types[random() % std::size(types)]);
    case 4:
    case 5:
      return replaced(pick(phrases), of(pick(phrases)));
    default: {
      auto [from, to] =
          std::minmax({pick(lineStarts).begin, pick(lineStarts).begin});
      return replaced({FileId::None, from == 0 ? to : from, to}, "");
    }
    }
  }

private:
  std::string_view of(Span span) const {
    return text.substr(span.begin, span.end - span.begin);
  }
  Span pick(const std::vector<Span> &spans) {
    return spans.empty() ? Span() : spans[random() % spans.size()];
  }
  std::string replaced(Span span, std::string_view by) const {
    return std::string(text).replace(span.begin, span.end - span.begin, by);
  }

  std::string_view text;
  std::minstd_rand &random;
  std::vector<Span> variables, capitals, phrases, lineStarts;
};

} // namespace

size_t LLVMFuzzerCustomMutator(char *data, size_t size, size_t maxSize,
                               unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 4 == 0)
    return LLVMFuzzerMutate(data, size, maxSize);
  SourceFile file("", std::string(data, size));
  return Mutation(file.text(), random).apply().copy(data, maxSize);
}
