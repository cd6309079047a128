// The module that is being written, with what all parts of the lowering share:
// its sites, its texts and its small helper functions.
#pragma once

#include "ir/code/Builder.h"
#include "ir/core/Program.h"

#include <functional>
#include <map>
#include <utility>

namespace subsume::lowering {

using code::Arm;
using code::Atom;
using code::Atoms;
using code::BlockId;
using code::Builder;
using code::FunctionId;
using code::Op;

/// The tag of every block that is no constructor.
inline constexpr uint32_t plainTag = 0;

class Output {
public:
  Output(core::Program &program, const Sources &sources)
      : program(program), types(program.types), sources(sources) {}

  code::SiteId site(Span span, std::string_view note = {});
  Atom text(std::string_view text);

  /// Declares a function and has `write` fill it in.
  FunctionId function(std::string name, size_t arity,
                      const std::function<void(Builder &)> &write);
  /// As function(), but once for each name. It may call itself.
  FunctionId helper(const std::string &name, size_t arity,
                    const std::function<void(Builder &, FunctionId)> &write);

  core::Program &program;
  TypeStore &types;
  const Sources &sources;
  code::Module module;

private:
  std::map<std::pair<FileId, uint32_t>, code::SiteId> sites;
  std::map<std::string, Atom, std::less<>> texts;
  std::map<std::string, FunctionId> helpers;
};

/// Leaves for `otherwise` unless `condition` holds.
void require(Builder &builder, Atom condition, BlockId otherwise);
/// The value of `condition ? whenTrue() : whenFalse()`.
Atom choose(Builder &builder, Atom condition,
            const std::function<Atom()> &whenTrue,
            const std::function<Atom()> &whenFalse);
/// Parameters `first` and on of the builder's function.
Atoms paramsFrom(const Builder &builder, size_t first);

} // namespace subsume::lowering
