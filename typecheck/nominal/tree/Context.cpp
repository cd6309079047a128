#include "typecheck/nominal/tree/Context.h"

#include <fmt/core.h>
#include <utility>

namespace subsume::nominal {

Context::Context(Session &session, Rules rules)
    : session(session), types(session.types), rules(rules), facts(types),
      datatypes(session, facts), annotations(session),
      schemeTypes(types, facts) {
  session.track(terms);
  session.track(constructors);
}

Global &Context::addGlobal(Global::Kind kind, syntax::Name name) {
  globals.push_back({kind, name.symbol, name.span});
  return globals.back();
}

std::function<void()>
Context::hideForeignMembers(const std::function<bool(FileId)> &isVisible) {
  auto isOwn = [&](const Member &member) {
    bool all = true;
    facts.restage(member.type, [&](const Position &position) {
      all &= isVisible(datatypes.spanOf(facts.headOf(position.data)).file);
      return position.stage;
    });
    return all;
  };
  std::vector<std::pair<Global *, std::vector<Member>>> whole;
  for (Global &global : globals) {
    std::vector<Member> own;
    std::copy_if(global.members.begin(), global.members.end(),
                 std::back_inserter(own), isOwn);
    if (!own.empty() && own.size() < global.members.size())
      whole.emplace_back(&global, std::exchange(global.members, own));
  }
  if (whole.empty())
    return nullptr;
  return [whole = std::move(whole)] {
    for (const auto &[global, members] : whole)
      global->members = members;
  };
}

Member Context::writtenMember(TypeId written) {
  Member member{.type = facts.withoutStages(written), .written = written};
  if (!rules.hasStages)
    return member;
  StageScheme scheme;
  std::unordered_map<TypeId, uint32_t> numbers;
  Marks marks(types, facts);
  scheme.type = marks.decorate(written, [&](const Position &position) -> Mark {
    if (position.stage.isInfinite())
      return {infiniteStage};
    auto [number, isNew] = numbers.emplace(position.stage.variable,
                                           firstStageVariable + numbers.size());
    if (isNew)
      scheme.quantified.push_back(number->second);
    return {number->second, position.stage.offset};
  });
  member.stages = keep(std::move(scheme));
  return member;
}

StageScheme Context::keep(StageScheme stages) {
  // Stages are numbered in the order that they occur, so that two schemes that
  // differ only in heads get one placement.
  std::unordered_map<uint32_t, uint32_t> numbers{
      {zeroStage, zeroStage}, {infiniteStage, infiniteStage}};
  auto renumber = [&](uint32_t &variable) {
    variable = numbers.emplace(variable, numbers.size()).first->second;
  };
  std::vector<int64_t> placement;
  stages.type = schemeTypes.remark(stages.type, [&](Mark mark, bool) {
    renumber(mark.variable);
    placement.insert(placement.end(), {mark.variable, mark.offset});
    return mark;
  });
  std::for_each(stages.quantified.begin(), stages.quantified.end(), renumber);
  for (Edge &edge : stages.edges) {
    renumber(edge.from);
    renumber(edge.to);
    placement.insert(placement.end(), {edge.from, edge.to, edge.weight});
    edge.term = edge.call = nullptr;
  }
  stages.placement =
      placements.emplace(placement, placements.size() + 1).first->second;
  return stages;
}

TypeId Context::parameter(size_t index) {
  while (parameters.size() <= index)
    parameters.push_back(
        types.freshVariable(Symbol(letterName("abcdefgh", parameters.size()))));
  return parameters[index];
}

std::string Context::quote(Span span) const {
  constexpr size_t enough = 400;
  std::string line;
  for (char c : session.sources.text(span)) {
    bool isSpace = c == ' ' || c == '\n' || c == '\t';
    if (!isSpace || (!line.empty() && line.back() != ' '))
      line += isSpace ? ' ' : c;
    if (line.size() > enough)
      break;
  }
  return backquoted(line);
}

std::string Context::quote(const Expr &expr) const {
  return expr.kind == ExprKind::Local ? quote(*expr.local) : quote(expr.span);
}

std::string Context::quote(const Local &local) const {
  return local.number > 0 ? fmt::format("parameter {}", local.number)
                          : backquoted(local.name.text());
}

std::optional<DatatypeId> datatypeNamedBy(Context &context,
                                          const Pattern &pattern) {
  if (!pattern.annotation)
    return std::nullopt;
  std::optional<Position> position =
      context.facts.positionAt(*pattern.annotation);
  return position ? std::optional(context.facts.headOf(position->data))
                  : std::nullopt;
}

} // namespace subsume::nominal
