#include "driver/lsp/Places.h"

#include "source/Decode.h"

#include <charconv>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace subsume::driver {
namespace {

constexpr std::string_view fileScheme = "file://";

/// A character of four bytes takes two units.
size_t unitsStartedBy(char byte) {
  return isContinuationByte(byte) ? 0 : (byte & 0xF8) == 0xF0 ? 2 : 1;
}

} // namespace

std::string pathOfUri(std::string_view uri) {
  size_t start = uri.find('/', fileScheme.size());
  if (!uri.starts_with(fileScheme) || start == std::string_view::npos)
    return std::string(uri);
  std::string path;
  for (size_t at = start; at < uri.size(); ++at) {
    unsigned char byte = 0;
    bool escaped =
        uri[at] == '%' && at + 2 < uri.size() &&
        std::from_chars(&uri[at + 1], &uri[at + 1] + 2, byte, 16).ptr ==
            &uri[at + 1] + 2;
    path += escaped ? static_cast<char>(byte) : uri[at];
    at += escaped ? 2 : 0;
  }
  return path;
}

std::string uriOfPath(std::string_view absolutePath) {
  std::string uri(fileScheme);
  for (char byte : absolutePath) {
    auto code = static_cast<unsigned char>(byte);
    if (std::isalnum(code) ||
        std::string_view("/-._~").find(byte) != std::string_view::npos)
      uri += byte;
    else
      uri += fmt::format("%{:02X}", code);
  }
  return uri;
}

Json positionAt(const SourceFile &file, uint32_t offset) {
  auto [line, column] = file.position(offset);
  uint32_t start = file.lineStart(line);
  size_t units = column - 1;
  if (units != offset - start) {
    units = 0;
    for (char byte : file.text().substr(start, offset - start))
      units += unitsStartedBy(byte);
  }
  return {{"line", line - 1}, {"character", units}};
}

Json rangeOf(const Sources &sources, Span span) {
  const SourceFile &file = sources.file(span.file);
  return {{"start", positionAt(file, span.begin)},
          {"end", positionAt(file, span.end)}};
}

uint32_t offsetAt(const SourceFile &file, const Json &position) {
  auto line = position.at("line").get<uint64_t>();
  auto wanted = position.at("character").get<uint64_t>();
  if (line >= file.lineCount())
    return file.text().size();
  uint32_t offset = file.lineStart(line + 1);
  size_t units = 0;
  for (char byte : file.lineText(line + 1)) {
    units += unitsStartedBy(byte);
    if (units > wanted)
      break;
    ++offset;
  }
  return offset;
}

} // namespace subsume::driver
