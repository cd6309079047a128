// Source files, decoded to UTF-8 with `\n` line ends, and places in them.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace subsume {

enum class FileId : uint32_t { None };

/// The bytes [begin, end) of a file's decoded text. The default is no place.
struct Span {
  FileId file = FileId::None;
  uint32_t begin = 0;
  uint32_t end = 0;

  bool known() const { return file != FileId::None; }
  /// From the start of this span to the end of `last`.
  Span to(Span last) const { return {file, begin, last.end}; }
  bool operator==(const Span &) const = default;
};

/// Both count from 1, and a column counts characters.
struct LineColumn {
  uint32_t line = 1;
  uint32_t column = 1;
};

/// The parser refuses a longer file, so a reader may stop one byte past this.
constexpr size_t maxSourceBytes = size_t{64} << 20;

class SourceFile {
public:
  /// Decodes `bytes` as they were saved: see Decode.h.
  SourceFile(std::string name, std::string bytes);

  const std::string &name() const { return fileName; }
  std::string_view text() const { return decoded; }
  bool tooLong() const { return oversized; }

  /// Takes logarithmic time, however long the line is.
  LineColumn position(uint32_t offset) const;
  uint32_t lineCount() const { return lineStarts.size(); }
  uint32_t lineStart(uint32_t line) const { return lineStarts[line - 1]; }
  /// Without its line end.
  std::string_view lineText(uint32_t line) const;

private:
  uint32_t charactersBefore(uint32_t offset) const;

  std::string fileName;
  bool oversized;
  std::string decoded;
  std::vector<uint32_t> lineStarts;
  /// The number of characters before each block of the text.
  std::vector<uint32_t> blockCharacters;
};

/// Owns every file of a run. References to files and their text stay valid.
class Sources {
public:
  FileId add(std::string name, std::string bytes);
  const SourceFile &file(FileId id) const;

  std::string_view text(Span span) const;
  LineColumn position(Span span) const;
  /// "FILE:LINE:COLUMN" of the span's start, or "subsume" for no place.
  std::string location(Span span) const;

private:
  std::deque<SourceFile> files;
};

} // namespace subsume
