// The bodies of the functions that conversions become (Brandt 6.2.2, Pierce
// 5.3.3.3).
#include "ir/lower/Converter.h"

#include <algorithm>

namespace subsume::lowering {

namespace {

/// A site where `free` are the first parameters.
ConversionSite siteIn(Builder &builder, const std::vector<EvidenceId> &free,
                      code::CounterId counter) {
  auto variable = [&builder, &free](EvidenceId id) {
    auto found = std::lower_bound(free.begin(), free.end(), id);
    invariant(found != free.end() && *found == id, "evidence was not passed");
    return builder.param(found - free.begin());
  };
  return {builder, variable, counter};
}

ConversionSite binding(const ConversionSite &outer, EvidenceList variables,
                       Atoms values) {
  auto variable = [&outer, variables,
                   values = std::move(values)](EvidenceId id) {
    auto found = std::find(variables.begin(), variables.end(), id);
    return found == variables.end() ? outer.variable(id)
                                    : values[found - variables.begin()];
  };
  return {outer.builder, variable, outer.counter};
}

size_t arityFor(size_t evidenceCount) {
  return std::max<size_t>(evidenceCount, 1);
}

/// Calls `write` in a block of its own for each case.
void forEachCase(Builder &builder, Atom value, const Conversion &node,
                 const std::function<void(const TagCase &)> &write) {
  std::vector<Arm> arms;
  for (const TagCase &one : node.cases)
    arms.push_back(armFor(one.from, one.arity, builder.newBlock()));
  builder.switchOn(value, arms);
  for (size_t n = 0; n < arms.size(); ++n) {
    builder.enter(arms[n].target);
    write(node.cases[n]);
  }
}

} // namespace

void Converter::write(Request request, FunctionId function) {
  Builder builder(output.module, function);
  const std::vector<EvidenceId> &free = conversions[request.id].free;
  ConversionSite site = siteIn(builder, free, request.counter);
  if (request.role == Role::Prove)
    return builder.ret(prove(site, request.id));
  Atom held = builder.param(free.size());
  if (request.role == Role::Convert)
    return writeConversion(site, request.id, held);
  delays.returnForced(builder, convert(site, request.id, delays.held(held)));
}

void Converter::writeConversion(const ConversionSite &site, ConversionId id,
                                Atom held) {
  Builder &builder = site.builder;
  const Conversion &node = conversions[id];
  auto counted = [&] {
    builder.count(site.counter);
    return held;
  };
  switch (node.kind) {
  case ConversionKind::Sequence:
    return delays.returnForced(
        builder, convertSteps(site, node.parts, delays.held(held)));
  case ConversionKind::Arrow:
    if (roundTrips.includes(node.source, node.target))
      return RoundTrips::returnCrossed(output, builder, counted(), node.source,
                                       node.target,
                                       [&] { return wrap(site, id, held); });
    [[fallthrough]];
  case ConversionKind::Generalize:
  case ConversionKind::Abstract:
    return builder.ret(wrap(site, id, counted()));
  case ConversionKind::Rebuild:
  case ConversionKind::Fan: {
    counted();
    Atoms fields;
    for (ConversionId part : node.parts) {
      Atom source =
          node.kind == ConversionKind::Fan
              ? held
              : builder.field(held, plainTag, node.sources[fields.size()]);
      fields.push_back(convertHeld(site, part, source));
    }
    return builder.ret(builder.block(plainTag, std::move(fields)));
  }
  case ConversionKind::Retag:
    return retag(site, node, counted());
  case ConversionKind::Repack:
    return builder.ret(repack(site, node, counted()));
  case ConversionKind::DistributeArrow:
  case ConversionKind::DistributeFields:
  case ConversionKind::DistributeTags:
    return distribute(site, id, counted());
  case ConversionKind::EvidenceFunction:
  case ConversionKind::EvidenceTuple:
    internalError("evidence that is no coercion is applied to a value");
  default:
    delays.returnForced(builder, convertStep(site, id, delays.held(held)));
  }
}

Atom Converter::enclose(
    const ConversionSite &site, ConversionId id, Atoms captured, size_t arity,
    const std::function<void(const ConversionSite &, Atoms)> &body) {
  const Conversion &node = conversions[id];
  Atoms prefix = variablesOf(site, id);
  prefix.insert(prefix.end(), captured.begin(), captured.end());
  FunctionId function =
      output.function("wrapper", prefix.size() + arity, [&](Builder &builder) {
        ConversionSite outer = siteIn(builder, node.free, site.counter);
        body(binding(outer, node.binds, paramsFrom(builder, prefix.size())),
             paramsFrom(builder, node.free.size()));
      });
  return site.builder.closure(function, std::move(prefix));
}

Atom Converter::wrap(const ConversionSite &site, ConversionId id, Atom held) {
  const Conversion &node = conversions[id];
  auto body = [&](const ConversionSite &inner, Atoms params) {
    Builder &builder = inner.builder;
    builder.count(inner.counter);
    Operand operand = delays.held(params[0]);
    if (node.kind == ConversionKind::Arrow) {
      Atom argument = convertHeld(inner, node.parts[0], params[1]);
      auto call = [&](Builder &caller, Atom function, Atom given) {
        return roundTrips.apply(
            caller, delays.force(caller, delays.held(function)), {given});
      };
      if (!delays.isLazy() || needsValue(node.parts[1])) {
        operand = {call(builder, params[0], argument)};
      } else {
        FunctionId later =
            output.helper("callLater", 3, [&](Builder &thunk, FunctionId) {
              thunk.ret(call(thunk, thunk.param(0), thunk.param(1)));
            });
        operand = delays.held(delays.suspend(
            builder, builder.closure(later, {params[0], argument})));
      }
    }
    delays.returnForced(builder, convert(inner, node.parts.back(), operand));
  };
  return enclose(site, id, {held}, arityFor(node.binds.size()), body);
}

void Converter::retag(const ConversionSite &site, const Conversion &node,
                      Atom value) {
  Builder &builder = site.builder;
  forEachCase(builder, value, node, [&](const TagCase &one) {
    Atoms fields;
    for (uint32_t n = 0; n < one.arity; ++n)
      fields.push_back(convertHeld(site, node.parts[one.firstPart + n],
                                   builder.field(value, one.from, n)));
    builder.ret(builder.block(one.to, std::move(fields)));
  });
}

/// A package is its evidence, and then its contents.
Atom Converter::repack(const ConversionSite &site, const Conversion &node,
                       Atom package) {
  Builder &builder = site.builder;
  Atoms stored, fields;
  for (uint32_t n = 0; n <= node.binds.size(); ++n)
    stored.push_back(builder.field(package, plainTag, n));
  ConversionSite inner = binding(site, node.binds, stored);
  for (ConversionId part : std::span(node.parts).subspan(1))
    fields.push_back(evidence(inner, part));
  fields.push_back(convertHeld(inner, node.parts[0], stored.back()));
  return builder.block(plainTag, std::move(fields));
}

/// `value` is a function of evidence, and the parts are witnesses for it.
void Converter::distribute(const ConversionSite &site, ConversionId id,
                           Atom value) {
  Builder &builder = site.builder;
  const Conversion &node = conversions[id];
  size_t arity = arityFor(node.parts.size());

  if (node.kind == ConversionKind::DistributeArrow) {
    // \x. let g = \cs. f cs (x cs) in (g w; g)
    FunctionId pointwise =
        output.function("distribute", 2 + arity, [&](Builder &body) {
          Atoms given = paramsFrom(body, 2);
          Atom function = body.apply(body.param(0), given);
          body.ret(roundTrips.apply(body, function,
                                    {body.apply(body.param(1), given)}));
        });
    return builder.ret(enclose(
        site, id, {value}, 1, [&](const ConversionSite &inner, Atoms params) {
          Atom result = inner.builder.closure(pointwise, std::move(params));
          inner.builder.apply(result, evidenceArguments(inner, node.parts));
          inner.builder.ret(result);
        }));
  }

  // Part n is \cs. (v cs).n
  auto rebuild = [&](uint32_t tag, uint32_t count) {
    Atoms parts;
    for (uint32_t n = 0; n < count; ++n) {
      FunctionId part =
          output.function("distribute", 1 + arity, [&](Builder &body) {
            Atom whole = body.apply(body.param(0), paramsFrom(body, 1));
            body.ret(body.field(whole, tag, n));
          });
      parts.push_back(builder.closure(part, {value}));
    }
    builder.ret(builder.block(tag, std::move(parts)));
  };
  if (node.kind == ConversionKind::DistributeFields)
    return rebuild(plainTag, node.index);
  Atom sample = builder.apply(value, evidenceArguments(site, node.parts));
  forEachCase(builder, sample, node,
              [&](const TagCase &one) { rebuild(one.from, one.arity); });
}

Atom Converter::prove(const ConversionSite &site, ConversionId id) {
  Builder &builder = site.builder;
  const Conversion &node = conversions[id];
  if (node.kind == ConversionKind::EvidenceFunction)
    return enclose(site, id, {}, arityFor(node.binds.size()),
                   [&](const ConversionSite &inner, const Atoms &) {
                     inner.builder.ret(evidence(inner, node.parts[0]));
                   });
  if (node.kind == ConversionKind::EvidenceTuple)
    return node.parts.empty()
               ? Atom()
               : builder.block(plainTag, evidenceArguments(site, node.parts));
  Atom first = evidence(site, node.parts[0]);
  if (node.kind == ConversionKind::EvidencePart)
    return builder.field(first, plainTag, node.index);
  return builder.apply(
      first, evidenceArguments(site, std::span(node.parts).subspan(1)));
}

} // namespace subsume::lowering
