#include "source/Render.h"

#include "source/Decode.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume {
namespace {

/// In characters: of a source line, and of the part of it before the span.
constexpr size_t longestExcerpt = 140;
constexpr size_t longestLead = 100;
constexpr size_t shortenedLead = 40;

constexpr std::string_view bold = "\x1B[1m";
constexpr std::string_view red = "\x1B[1;31m";
constexpr std::string_view yellow = "\x1B[1;33m";
constexpr std::string_view blue = "\x1B[1;34m";

size_t forward(std::string_view line, size_t offset, size_t characters) {
  for (; characters > 0 && offset < line.size(); --characters)
    offset += firstCharacter(line.substr(offset)).length;
  return offset;
}

size_t backward(std::string_view line, size_t offset, size_t characters) {
  while (characters > 0 && offset > 0)
    characters -= !isContinuationByte(line[--offset]);
  return offset;
}

/// The columns that a terminal gives to the text: two for East Asian scripts
/// and emoji, and none for a combining accent.
size_t displayWidth(std::string_view text) {
  size_t width = 0;
  while (!text.empty()) {
    auto [code, length] = firstCharacter(text);
    bool wide = (code >= 0x2E80 && code < 0xA4D0) ||
                (code >= 0xAC00 && code < 0xD7A4) ||
                (code >= 0xFF01 && code < 0xFF61) ||
                (code >= 0x1F300 && code < 0x1FB00);
    width += wide ? 2 : code >= 0x300 && code < 0x370 ? 0 : 1;
    text.remove_prefix(length);
  }
  return width;
}

std::string shown(std::string_view source) {
  std::string text;
  for (char byte : printable(source))
    if (byte == '\t')
      text += "    ";
    else
      text += byte;
  return text;
}

class Renderer {
public:
  Renderer(const Sources &sources, bool color)
      : sources(sources), color(color) {}

  std::string render(const Diagnostic &diagnostic) const {
    bool isError = diagnostic.severity == Severity::Error;
    std::string_view style = isError ? red : yellow;
    std::string heading = fmt::format("{}[{}]:", isError ? "error" : "warning",
                                      errorClassName(diagnostic.errorClass));
    std::string text = fmt::format(
        "{} {} {}\n{}",
        paint(bold, printable(sources.location(diagnostic.span)) + ":"),
        paint(style, heading), paint(bold, printable(diagnostic.message)),
        excerpt(diagnostic.span, style));
    for (const Note &note : diagnostic.notes)
      text += render(note);
    return text;
  }

private:
  std::string render(const Note &note) const {
    std::string message;
    for (char byte : printable(note.message))
      message += byte == '\n' ? "\n  " : std::string(1, byte);
    if (!note.span || !note.span->known())
      return "  " + message + "\n";
    return fmt::format("  {}: {}\n{}", printable(sources.location(*note.span)),
                       message, excerpt(*note.span, blue));
  }

  std::string paint(std::string_view style, const std::string &text) const {
    return color ? fmt::format("{}{}\x1B[0m", style, text) : text;
  }

  std::string excerpt(Span span, std::string_view style) const {
    if (!span.known())
      return "";
    const SourceFile &file = sources.file(span.file);
    auto [number, column] = file.position(span.begin);
    std::string_view line = file.lineText(number);
    if (line.empty() ||
        (span.end == 0 && file.text().find('\0') != std::string_view::npos))
      return "";
    size_t begin = span.begin - file.lineStart(number);
    size_t first =
        column > longestLead ? backward(line, begin, shortenedLead) : 0;
    size_t last = forward(line, first, longestExcerpt);
    size_t end =
        std::clamp<size_t>(span.end - file.lineStart(number), begin, last);

    std::string lead =
        (first > 0 ? "..." : "") + shown(line.substr(first, begin - first));
    std::string marked = shown(line.substr(begin, end - begin));
    std::string rest =
        shown(line.substr(end, last - end)) + (last < line.size() ? "..." : "");
    std::string gutter = fmt::format("{:>5} |", number);
    return fmt::format(
        "{} {}{}{}\n{} {}{}\n", paint(blue, gutter), lead, marked, rest,
        paint(blue, std::string(gutter.size() - 1, ' ') + "|"),
        std::string(displayWidth(lead), ' '),
        paint(style,
              std::string(std::max<size_t>(displayWidth(marked), 1), '^')));
  }

  const Sources &sources;
  bool color;
};

} // namespace

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    auto [code, length] = firstCharacter(text);
    bool harmless =
        length != 0 && (!isInvisible(code) || code == '\n' || code == '\t');
    safe += harmless ? text.substr(0, length) : "\uFFFD";
    text.remove_prefix(std::max(length, 1U));
  }
  return safe;
}

std::string renderDiagnostic(const Sources &sources,
                             const Diagnostic &diagnostic, bool color) {
  return Renderer(sources, color).render(diagnostic);
}

} // namespace subsume
