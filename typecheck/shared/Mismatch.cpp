#include "typecheck/shared/Mismatch.h"

#include "source/Diagnostic.h"
#include "typecheck/shared/Namesakes.h"
#include "typecheck/shared/Wording.h"

#include <fmt/core.h>

namespace subsume {
namespace {

/// The first member of `wanted` whose label `offered` lacks, or has with
/// another number of payloads.
std::optional<TypeId> firstUnmatched(const TypeStore &types, TypeId wanted,
                                     TypeId offered) {
  for (TypeId member : types.operands(wanted)) {
    std::optional<TypeId> other =
        types.findMember(offered, types.label(member));
    if (!other ||
        types.operands(*other).size() != types.operands(member).size())
      return member;
  }
  return std::nullopt;
}

/// Pairs each member of `wanted` with the one of `offered` that has its label.
/// Both are sorted, so equal labels are found by one merge.
template <typename Visit>
bool matchMembers(const TypeStore &types, TypeId wanted, TypeId offered,
                  Visit visit) {
  TypeList candidates = types.operands(offered);
  size_t next = 0;
  for (TypeId member : types.operands(wanted)) {
    if (next == candidates.size())
      return false;
    if (types.label(candidates[next]) != types.label(member)) {
      std::optional<uint32_t> position =
          types.positionOf(offered, types.label(member));
      if (!position)
        return false;
      next = *position;
    }
    TypeId other = candidates[next++];
    if (types.operands(other).size() != types.operands(member).size())
      return false;
    visit(member, other);
  }
  return true;
}

bool appendPremises(const TypeStore &types, TypeId sub, TypeId super,
                    std::vector<Premise> &premises) {
  TypeList subs = types.operands(sub), supers = types.operands(super);
  switch (types.kind(sub)) {
  case TypeKind::Arrow:
    premises.push_back({supers[0], subs[0], {Step::Kind::Param}, true});
    premises.push_back({subs[1], supers[1], {Step::Kind::Result}});
    return true;
  case TypeKind::Tuple:
    if (subs.size() != supers.size())
      return false;
    for (uint32_t i = 0; i < subs.size(); ++i)
      premises.push_back({subs[i], supers[i], {Step::Kind::Component, {}, i}});
    return true;
  case TypeKind::Record:
    return matchMembers(types, super, sub, [&](TypeId above, TypeId below) {
      premises.push_back({types.fieldType(below),
                          types.fieldType(above),
                          {Step::Kind::Field, types.label(above)}});
    });
  case TypeKind::Variant:
    return matchMembers(types, sub, super, [&](TypeId below, TypeId above) {
      for (uint32_t i = 0; i < types.operands(below).size(); ++i)
        premises.push_back({types.operands(below)[i],
                            types.operands(above)[i],
                            {Step::Kind::Payload, types.label(below), i}});
    });
  default:
    return false;
  }
}

} // namespace

std::string Step::describe() const {
  std::string name = backquoted(label.text());
  switch (kind) {
  case Kind::Param:
    return "in the parameter";
  case Kind::Result:
    return "in the result";
  case Kind::Component:
    return fmt::format("in component {}", index + 1);
  case Kind::Field:
    return fmt::format("in field {}", name);
  case Kind::Payload:
  case Kind::Argument:
    return fmt::format("in argument {} of {}", index + 1, name);
  case Kind::Body:
    return label.empty() ? "under the binder"
                         : fmt::format("under the binder of {}", name);
  case Kind::Bound:
    return label.empty() ? "in the bound"
                         : fmt::format("in the bound of {}", name);
  case Kind::Operand:
    return fmt::format("in operand {} of `&`", index + 1);
  }
  return {};
}

std::vector<std::string> Mismatch::lines() const {
  constexpr size_t shownAtEachEnd = 5;
  std::string line;
  for (size_t i = 0; i < path.size(); ++i) {
    line += i > 0 ? ", " : "";
    if (i == shownAtEachEnd && path.size() > 2 * shownAtEachEnd + 2) {
      size_t skipped = path.size() - 2 * shownAtEachEnd;
      line += fmt::format("{} steps further, ", skipped);
      i += skipped;
    }
    line += path[i].describe();
  }
  std::vector<std::string> all;
  if (!line.empty() || !clash.empty())
    all.push_back(line.empty() ? clash : line + ": " + clash);
  all.insert(all.end(), notes.begin(), notes.end());
  return all;
}

std::string describeClash(const TypeStore &types, const OpenType &sub,
                          const OpenType &super) {
  std::string below = quoted(types, sub), above = quoted(types, super);
  TypeKind kind = types.kind(sub.type);
  bool isSameFormer = kind == types.kind(super.type);
  size_t subSize = types.operands(sub.type).size();
  size_t superSize = types.operands(super.type).size();
  if (isSameFormer && kind == TypeKind::Tuple && subSize != superSize)
    return fmt::format("{} has {} components, and {} has {}", below, subSize,
                       above, superSize);
  if (isSameFormer && kind == TypeKind::Record)
    if (auto field = firstUnmatched(types, super.type, sub.type))
      return fmt::format("{} has no field {}", below,
                         backquoted(types.label(*field).text()));
  if (isSameFormer && kind == TypeKind::Variant)
    if (auto tag = firstUnmatched(types, sub.type, super.type)) {
      std::string name = backquoted(types.label(*tag).text());
      auto other = types.findMember(super.type, types.label(*tag));
      if (!other)
        return fmt::format("{} has no tag {}", above, name);
      return fmt::format("the tag {} takes {} in {}, and {} in {}", name,
                         countOfArguments(types.operands(*tag).size()), below,
                         types.operands(*other).size(), above);
    }
  if (below == above)
    return bothWritten(below);
  return fmt::format("{} is not a subtype of {}", below, above);
}

std::string countOfArguments(size_t count) {
  return count == 0 ? "no arguments" : counted(count, "argument");
}

bool structuralPremises(const TypeStore &types, TypeId sub, TypeId super,
                        std::vector<Premise> &premises) {
  size_t before = premises.size();
  if (types.kind(sub) == types.kind(super) &&
      appendPremises(types, sub, super, premises))
    return true;
  premises.resize(before);
  return false;
}

} // namespace subsume
