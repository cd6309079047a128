#include "typecheck/nominal/stages/Stages.h"

#include "support/DeepStack.h"

#include <unordered_set>

namespace subsume::nominal {

StageInference::StageInference(Context &context, StageSearch *search)
    : context(context), search(search), marks(context.types, context.facts),
      names(context),
      keepsValues(context.session.options.index || context.coercesStages()) {}

StageInference::Frame StageInference::enter(TypeList rigidStages) {
  uint32_t first = nextVariable;
  for (TypeId stage : rigidStages)
    names.name(rigids[stage] = fresh(), stage);
  return {first, nextVariable, edges.size()};
}

std::vector<Edge> StageInference::leave(const Frame &frame) {
  std::vector<Edge> own(edges.begin() + frame.firstEdge, edges.end());
  edges.resize(frame.firstEdge);
  if (search)
    search->spend(own.size());
  return own;
}

TypeId StageInference::atInstance(TypeId type) const {
  for (const Split &split : splits)
    type = split.applyTo(context, type);
  return type;
}

const Marked *StageInference::open(TypeId type) {
  return marks.decorate(type, [&](const Position &) { return Mark{fresh()}; });
}

const Marked *StageInference::written(TypeId type) {
  return marks.decorate(type, [&](const Position &position) -> Mark {
    if (position.stage.isInfinite())
      return {infiniteStage};
    return {rigids.at(position.stage.variable), position.stage.offset};
  });
}

const Marked *StageInference::annotated(TypeId annotation) {
  return context.facts.writesStage(annotation) ? written(annotation)
                                               : open(atInstance(annotation));
}

const Marked *StageInference::headerOf(const Binding &binding) {
  // The parameters and then the result, and whether each is written.
  std::vector<std::pair<TypeId, bool>> pieces;
  const Expr *rest = binding.value;
  for (; pieces.size() < binding.headerParams; rest = rest->parts[0])
    pieces.emplace_back(
        rest->annotation.value_or(context.types.param(rest->type)),
        rest->annotation.has_value());
  pieces.emplace_back(binding.writesResult ? *rest->annotation
                                           : rest->usedAt.value_or(rest->type),
                      binding.writesResult);
  bool writesStage = std::any_of(pieces.begin(), pieces.end(), [&](auto piece) {
    return context.facts.writesStage(piece.first);
  });
  const Marked *header = nullptr;
  for (; !pieces.empty(); pieces.pop_back()) {
    auto [type, isWritten] = pieces.back();
    const Marked *piece =
        writesStage && isWritten
            ? written(type)
            : marks.decorate(atInstance(type),
                             [](const Position &) { return Mark{unwritten}; });
    header = header ? marks.arrow(piece, header) : piece;
  }
  return header;
}

void StageInference::emit(Mark lower, Mark upper, const Expr *term,
                          const Expr *call) {
  constexpr size_t maxEdges = 8'000'000;
  if (edges.size() > maxEdges)
    rejectHugeTypes();
  if (upper.variable != infiniteStage)
    edges.push_back({lower.variable, upper.variable,
                     lower.offset - upper.offset, upper.offset, term, call});
}

void StageInference::require(const Marked *sub, const Marked *super,
                             const Expr *term, const Expr *call) {
  if (term)
    noteUse(*term, super);
  forEachBound(sub, super, [&](const Marked &lower, const Marked &upper) {
    emit(lower.mark, upper.mark, term, call);
  });
}

const Marked *StageInference::instantiate(const StageScheme &scheme,
                                          TypeList generics,
                                          TypeList typeArguments,
                                          const Expr *use) {
  // Each argument is decorated once, so a size can pass through its variable.
  std::vector<const Marked *> arguments;
  for (TypeId argument : typeArguments)
    arguments.push_back(open(argument));
  if (scheme.quantified.empty())
    return marks.substitute(scheme.type, {generics, arguments});
  std::unordered_map<uint32_t, uint32_t> copies;
  for (uint32_t variable : scheme.quantified)
    copies[variable] = fresh();
  auto copyOf = [&](Mark stage, bool = true) {
    auto copy = copies.find(stage.variable);
    return copy == copies.end() ? stage : Mark{copy->second, stage.offset};
  };
  for (const Edge &edge : scheme.edges)
    emit(copyOf({edge.from, edge.weight + edge.slack}),
         copyOf({edge.to, edge.slack}), edge.term ? edge.term : use, edge.call);
  return marks.remark(scheme.type, copyOf, {generics, arguments});
}

void StageInference::bind(const Local *local, StageScheme scheme,
                          BindingRef definition) {
  locals[local] = {std::move(scheme), definition};
}

const Marked *StageInference::instantiate(const Global &global,
                                          const Member &member,
                                          TypeList typeArguments, TypeId type,
                                          const Expr *use) {
  const StageScheme *scheme = &member.stages;
  if (auto recursive = locals.find(member.self); recursive != locals.end())
    scheme = &recursive->second.scheme;
  else if (search)
    scheme = search->schemeFor(global, member, typeArguments);
  return scheme ? instantiate(*scheme, global.generics, typeArguments, use)
                : open(type);
}

/// As if the definition stood in place of its name, with each occurrence of a
/// split variable at stages of its own.
StageScheme StageInference::repeat(BindingRef definition,
                                   const Split &instance) {
  std::vector<std::pair<const Local *, Bound>> generic;
  for (const Binding &binding : definition.group->bindings)
    generic.emplace_back(*locals.find(binding.local));
  splits.push_back(instance);
  StageScheme scheme = inferGroup(*definition.group)[definition.index];
  splits.pop_back();
  for (auto &[local, bound] : generic)
    locals[local] = std::move(bound);
  return scheme;
}

const Marked *StageInference::generateLocal(const Expr &use,
                                            TypeList typeArguments) {
  const Bound &bound = locals.at(use.local);
  if (typeArguments.empty())
    return instantiate(bound.scheme, {}, {}, &use);
  BindingRef definition = bound.definition;
  Split split = search ? Split(context, definition, typeArguments) : Split();
  return instantiate(!split.isEmpty() && search->allowsRepeat()
                         ? repeat(definition, split)
                         : bound.scheme,
                     definition->generics, typeArguments, &use);
}

/// (var) and (cons)
const Marked *StageInference::generateName(const Expr &use) {
  std::vector<TypeId> arguments;
  for (TypeId argument : use.typeArguments)
    arguments.push_back(atInstance(argument));
  const Marked *type =
      use.local ? generateLocal(use, arguments)
                : instantiate(*use.global, use.global->members[use.index],
                              arguments, atInstance(use.type), &use);
  if (!use.copy.group)
    return type;
  // The stages are those of the original, and the heads those of the copy.
  const Marked *copied = open(atInstance(use.type));
  require(type, copied, nullptr);
  return copied;
}

/// (app)
const Marked *StageInference::generateCall(const Expr &expr) {
  Spine<const Expr> call(expr);
  const Marked *type = generate(*call.head);
  for (size_t i = 0; i < call.size(); ++i) {
    require(generate(call.argument(i)), marks.part(type, 0), &call.argument(i),
            &expr);
    type = marks.part(type, 1);
  }
  return type;
}

const Marked *StageInference::matchAnnotation(const Pattern &pattern,
                                              const Marked *type,
                                              const Expr &scrutinee) {
  const Marked *bound = annotated(*pattern.annotation);
  if (pattern.narrows) {
    if (context.types.is(*pattern.annotation, TypeKind::Staged))
      reject(ErrorClass::Type, pattern.span,
             "a typed pattern that tests a constructor cannot write a stage",
             {{"its value may have any size as a member of the smaller type"}});
    bound = marks.node(bound->plain, {bound->parts.begin(), bound->parts.end()},
                       {infiniteStage});
  }
  forEachBound(type, bound, [&](const Marked &lower, const Marked &upper) {
    emit(lower.mark, upper.mark, &scrutinee, nullptr);
  });
  return context.rules.fitsPatterns && !pattern.narrows ? type : bound;
}

/// (case)
void StageInference::match(const Pattern &pattern, const Marked *type,
                           const Expr &scrutinee) {
  checkStackDepth();
  note(&pattern, type);
  if (pattern.local) {
    bind(pattern.local, {type});
  } else if (pattern.annotation) {
    match(*pattern.parts[0], matchAnnotation(pattern, type, scrutinee),
          scrutinee);
  } else if (pattern.constructor && !pattern.parts.empty()) {
    uint32_t inner = fresh();
    emit(type->mark, {inner, 1}, &scrutinee, nullptr);
    DatatypeId owner = context.facts.headOf(pattern.type);
    auto stageOf = [&](const Position &position) {
      DatatypeId head = context.facts.headOf(position.data);
      return Mark{context.datatypes.shareGroup(head, owner) ? inner
                                                            : infiniteStage};
    };
    const std::vector<TypeId> &fields =
        context.datatypes.find(owner, pattern.constructor->name)->fields;
    for (size_t i = 0; i < fields.size(); ++i)
      match(*pattern.parts[i],
            marks.decorate(fields[i], stageOf, {.arguments = type->parts}),
            scrutinee);
  } else {
    bool isSpelledOut = scrutinee.kind == ExprKind::Tuple &&
                        scrutinee.parts.size() == pattern.parts.size();
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      match(*pattern.parts[i], marks.part(type, i),
            isSpelledOut ? *scrutinee.parts[i] : scrutinee);
  }
}

const Marked *StageInference::generateChoice(const Expr &expr) {
  const Marked *subject = generate(*expr.parts[0]),
               *result = open(atInstance(expr.type));
  for (const Expr *branch : expr.parts.subspan(1))
    require(generate(*branch), result, branch);
  for (const Branch &branch : expr.branches) {
    match(*branch.pattern, subject, *expr.parts[0]);
    require(generate(*branch.body), result, branch.body);
  }
  return result;
}

const Marked *StageInference::generateForm(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Local:
  case ExprKind::Global:
    return generateName(expr);
  case ExprKind::Annotated: {
    const Marked *type = annotated(*expr.annotation);
    require(generate(*expr.parts[0]), type, expr.parts[0]);
    return type;
  }
  case ExprKind::Tuple: {
    std::vector<const Marked *> components;
    for (const Expr *component : expr.parts)
      components.push_back(generate(*component));
    return marks.tuple(components);
  }
  case ExprKind::Project:
    return marks.part(generate(*expr.parts[0]), expr.index);
  case ExprKind::Apply:
    return generateCall(expr);
  case ExprKind::Lambda: { // (abs)
    const Marked *param =
        annotated(expr.annotation.value_or(context.types.param(expr.type)));
    bind(expr.local, {param});
    return marks.arrow(param, generate(*expr.parts[0]));
  }
  case ExprKind::Let:
    inferGroup(*expr.group);
    return generate(*expr.parts[0]);
  case ExprKind::If:
  case ExprKind::Case:
    return generateChoice(expr);
  default:
    for (const Expr *operand : expr.parts)
      generate(*operand);
    return marks.leaf(expr.type);
  }
}

const Marked *StageInference::generate(const Expr &expr) {
  checkStackDepth();
  const Marked *type = generateForm(expr);
  note(&expr, type);
  return type;
}

void StageInference::checkBody(const Binding &binding, const Marked *header) {
  const Expr *rest = binding.value;
  for (uint32_t i = 0; i < binding.headerParams; ++i, rest = rest->parts[0]) {
    note(rest, header);
    bind(rest->local, {marks.part(header, 0)});
    header = marks.part(header, 1);
  }
  if (binding.writesResult)
    rest = rest->parts[0];
  require(generate(*rest), header, rest);
}

std::optional<Diagnostic>
StageInference::checkRigidStages(const Frame &frame,
                                 std::span<const Edge> graph) {
  if (frame.first == frame.rigidEnd)
    return std::nullopt;
  StageGraph solution(graph,
                      [&](uint32_t stage) { return frame.isFixed(stage); });
  for (const Edge &edge : graph)
    if (frame.isRigid(edge.to) && !solution.bringsAtMost(edge, edge.to))
      return stageError(*this, solution, edge, edge.to);
  return std::nullopt;
}

std::vector<StageScheme> StageInference::close(const Frame &frame,
                                               std::span<const Edge> graph,
                                               MarkedList headers) {
  auto isOuter = [&](uint32_t stage) { return frame.isOuter(stage); };
  StageGraph solution(graph, isOuter);
  auto summarise = [&](uint32_t stage, const StageTest &isKept,
                       std::vector<Edge> &into) {
    if (std::optional<Edge> bound = solution.lowerBound(stage))
      into.push_back(*bound);
    for (const Edge &path : solution.pathsFrom(stage, isKept))
      into.push_back(path);
  };
  std::vector<uint32_t> outers = solution.variables();
  std::erase_if(outers, std::not_fn(isOuter));
  for (uint32_t outer : outers)
    summarise(outer, isOuter, edges);
  // A rigid stage may be anything, and an outer variable must be above it.
  for (uint32_t rigid = frame.first; rigid < frame.rigidEnd; ++rigid)
    for (const Edge &path : solution.pathsFrom(rigid, isOuter))
      edges.push_back(
          {infiniteStage, path.to, 0, path.slack, path.term, path.call});

  std::vector<StageScheme> schemes;
  for (const Marked *header : headers) {
    StageScheme scheme{header};
    std::unordered_set<uint32_t> own;
    forEachPosition(header, [&](const Marked &position, bool) {
      uint32_t stage = position.mark.variable;
      if (!isOuter(stage) && own.insert(stage).second)
        scheme.quantified.push_back(stage);
    });
    for (uint32_t stage : scheme.quantified)
      summarise(
          stage, [&](uint32_t to) { return isOuter(to) || own.contains(to); },
          scheme.edges);
    for (size_t i = 0; i < outers.size() && !own.empty(); ++i)
      for (const Edge &path : solution.pathsFrom(
               outers[i], [&](uint32_t to) { return own.contains(to); }))
        scheme.edges.push_back(path);
    schemes.push_back(std::move(scheme));
  }
  return schemes;
}

StageScheme StageInference::inferPlain(const Group &group) {
  Frame frame = enter(group.rigidStages);
  const Marked *header =
      marks.remark(headerOf(group.bindings[0]), [&](Mark stage, bool) {
        return stage.variable == unwritten ? Mark{fresh()} : stage;
      });
  checkBody(group.bindings[0], header);
  std::vector<Edge> graph = leave(frame);
  if (std::optional<Diagnostic> error = checkRigidStages(frame, graph))
    throw CompileError(*error);
  if (keepsValues && !isRepeating())
    keepValues(solveForCaller(
        graph, [&](uint32_t stage) { return frame.isFixed(stage); },
        {&header, 1}));
  return close(frame, graph, {&header, 1})[0];
}

std::vector<StageScheme> StageInference::inferGroup(Group &group) {
  std::vector<StageScheme> schemes = group.isRecursive
                                         ? inferRecursion(*this, group)
                                         : std::vector{inferPlain(group)};
  for (uint32_t i = 0; i < schemes.size(); ++i) {
    const Binding &binding = group.bindings[i];
    bind(binding.local, schemes[i], {&group, i});
    note(binding.local, schemes[i].type);
  }
  return schemes;
}

std::vector<GroupStages> StageInference::inferEveryWay(Group &group,
                                                       const Split &instance) {
  splits = {instance};
  if (group.isRecursive)
    return inferEveryRecursion(*this, group);
  return {{{0}, {inferPlain(group)}}};
}

InferredStages inferStages(Context &context, Group &group,
                           StageSearch *search) {
  std::vector<StageScheme> schemes;
  StagedTypes staged;
  solveStages(context, search, [&](StageInference &inference) {
    schemes = inference.inferGroup(group);
    if (inference.search && !search->isDecided())
      return;
    staged = inference.takeValues();
    for (StageScheme &scheme : schemes)
      scheme = context.keep(std::move(scheme));
  });
  std::shared_ptr<StageSource> source = sourceFor(context, group);
  for (uint32_t b = 0; b < schemes.size(); ++b) {
    schemes[b].source = source;
    schemes[b].binding = b;
  }
  return {std::move(schemes), std::move(staged)};
}

} // namespace subsume::nominal
