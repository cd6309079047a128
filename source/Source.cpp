#include "source/Source.h"

#include "source/Decode.h"
#include "support/InternalError.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume {

constexpr uint32_t blockBytes = 256;

SourceFile::SourceFile(std::string name, std::string bytes)
    : fileName(std::move(name)), oversized(bytes.size() > maxSourceBytes),
      decoded(oversized ? "" : decodeSource(std::move(bytes))), lineStarts{0},
      blockCharacters{0} {
  for (size_t end = decoded.find('\n'); end != std::string::npos;
       end = decoded.find('\n', end + 1))
    lineStarts.push_back(end + 1);
  for (size_t at = 0; at + blockBytes <= decoded.size(); at += blockBytes)
    blockCharacters.push_back(blockCharacters.back() +
                              countCharacters(text().substr(at, blockBytes)));
}

uint32_t SourceFile::charactersBefore(uint32_t offset) const {
  uint32_t inBlock = offset % blockBytes;
  return blockCharacters[offset / blockBytes] +
         countCharacters(text().substr(offset - inBlock, inBlock));
}

LineColumn SourceFile::position(uint32_t offset) const {
  invariant(offset <= decoded.size(), "a span lies outside its file");
  uint32_t line =
      std::upper_bound(lineStarts.begin(), lineStarts.end(), offset) -
      lineStarts.begin();
  return {line,
          charactersBefore(offset) - charactersBefore(lineStart(line)) + 1};
}

std::string_view SourceFile::lineText(uint32_t line) const {
  size_t end = line < lineCount() ? lineStart(line + 1) - 1 : decoded.size();
  return text().substr(lineStart(line), end - lineStart(line));
}

FileId Sources::add(std::string name, std::string bytes) {
  files.emplace_back(std::move(name), std::move(bytes));
  return static_cast<FileId>(files.size());
}

const SourceFile &Sources::file(FileId id) const {
  size_t index = static_cast<size_t>(id) - 1;
  invariant(index < files.size(), "a span has no file");
  return files[index];
}

std::string_view Sources::text(Span span) const {
  return file(span.file).text().substr(span.begin, span.end - span.begin);
}

LineColumn Sources::position(Span span) const {
  return file(span.file).position(span.begin);
}

std::string Sources::location(Span span) const {
  if (!span.known())
    return "subsume";
  auto [line, column] = position(span);
  return fmt::format("{}:{}:{}", file(span.file).name(), line, column);
}

} // namespace subsume
