#include "ir/code/Printer.h"

#include "ir/code/Graph.h"

#include <fmt/core.h>

namespace subsume::code {

namespace {

const char *suffixOf(Rep rep) {
  switch (rep) {
  case Rep::Any:
    return "";
  case Rep::Int:
    return ":int";
  case Rep::Pointer:
    return ":ptr";
  case Rep::Real:
    return ":real";
  }
  return "";
}

std::string quoted(const std::string &text) {
  std::string out = "\"";
  for (unsigned char byte : text) {
    if (byte == '"' || byte == '\\')
      out += {'\\', static_cast<char>(byte)};
    else if (byte == '\n')
      out += "\\n";
    else if (byte < ' ' || byte == 0x7F)
      out += fmt::format("\\x{:02x}", byte);
    else
      out += static_cast<char>(byte);
  }
  return out + '"';
}

template <typename Items, typename Show>
std::string commaList(const Items &items, Show show) {
  std::string out;
  for (const auto &item : items)
    out += (out.empty() ? "" : ", ") + show(item);
  return out;
}

class Printer {
public:
  explicit Printer(const Module &module) : module(module) {}

  std::string run() {
    for (StaticId id : module.statics.ids())
      if (const Static &data = module.statics[id]; !data.isString())
        out += fmt::format("static s{} = block #{} ({})\n", indexOf(id),
                           data.tag, show(data.fields));
    for (FunctionId id : module.functions.ids())
      printFunction(id);
    return std::move(out);
  }

private:
  std::string show(Atom atom) const {
    switch (atom.kind) {
    case Atom::Kind::Int:
      return std::to_string(atom.bits);
    case Atom::Kind::Var:
      return fmt::format("v{}", atom.bits);
    case Atom::Kind::Real:
      return fmt::format("{}r", atom.real());
    case Atom::Kind::Static:
      break;
    }
    const Static &data = module.statics[atom.staticId()];
    return data.isString() ? quoted(data.text) : fmt::format("s{}", atom.bits);
  }

  std::string show(const Atoms &atoms) const {
    return commaList(atoms, [&](Atom atom) { return show(atom); });
  }

  std::string declare(const std::vector<Var> &vars) const {
    return commaList(vars, [&](Var var) {
      return show(var) + suffixOf(module.functions[current].vars[var]);
    });
  }

  std::string nameOf(FunctionId id) const {
    return fmt::format("{}.{}", module.functions[id].name, indexOf(id));
  }

  std::string subjectOf(const Instruction &instruction) const {
    uint32_t subject = instruction.subject;
    switch (infoOf(instruction.op).subject) {
    case Subject::None:
      return "";
    case Subject::Site:
      return instruction.op == Op::Locate ? " " + module.sites[SiteId(subject)]
                                          : "";
    case Subject::Tag:
    case Subject::Label:
    case Subject::Counter:
      return fmt::format(" #{}", subject);
    case Subject::TagAndIndex:
      return fmt::format(" #{}.{}", subject, instruction.index);
    case Subject::Index:
      return fmt::format(" {}", instruction.index);
    case Subject::Shape:
      return " {" +
             commaList(
                 module.shapes[ShapeId(subject)],
                 [](LabelId id) { return fmt::format("#{}", indexOf(id)); }) +
             "}";
    case Subject::Global:
      return fmt::format(" {}.{}", module.globals[instruction.global()].name,
                         subject);
    case Subject::Function:
      return " " + nameOf(instruction.function());
    }
    return "";
  }

  std::string show(const Instruction &instruction) const {
    return fmt::format("{}{} ({})", infoOf(instruction.op).name,
                       subjectOf(instruction), show(instruction.operands));
  }

  std::string show(const Exit &exit) const {
    switch (exit.kind) {
    case Exit::Kind::Unreachable:
      return "unreachable";
    case Exit::Kind::Return:
      return "return " + show(exit.operands);
    case Exit::Kind::Jump:
      return fmt::format("jump b{} ({})", indexOf(exit.target),
                         show(exit.operands));
    case Exit::Kind::Switch:
      break;
    }
    std::string arms = commaList(exit.arms, [](const Arm &arm) {
      std::string key = arm.kind == Arm::Kind::Block ? "#" : "";
      key += arm.kind == Arm::Kind::Default ? "_" : std::to_string(arm.key);
      return fmt::format("{} -> b{}", key, indexOf(arm.target));
    });
    return fmt::format("switch {} [{}]", show(exit.operands), arms);
  }

  void printBody(const BasicBlock &block) {
    bool tail = block.endsInTailCall();
    for (size_t n = 0; n + tail < block.instructions.size(); ++n) {
      const Instruction &instruction = block.instructions[n];
      std::vector<Var> results;
      results.reserve(instruction.resultCount);
      for (uint32_t k = 0; k < instruction.resultCount; ++k)
        results.push_back(instruction.resultAt(k));
      out += fmt::format("  {} = {}\n", declare(results), show(instruction));
    }
    if (!tail) {
      out += fmt::format("  {}\n", show(block.exit));
      return;
    }
    const Instruction &call = block.instructions.back();
    if (call.op == Op::Call && call.function() == current)
      out += fmt::format("  loop ({})\n", show(call.operands));
    else
      out += fmt::format("  tail {}\n", show(call));
  }

  void printFunction(FunctionId id) {
    current = id;
    const Function &function = module.functions[id];
    out += fmt::format("{}{} {} ({})\n", out.empty() ? "" : "\n",
                       id == module.entry ? "entry" : "function", nameOf(id),
                       declare(function.params()));
    for (BlockId block : blockOrder(function)) {
      const std::vector<Var> &params = function.blocks[block].params;
      if (block != BlockId{})
        out += fmt::format("b{}{}:\n", indexOf(block),
                           params.empty() ? "" : " (" + declare(params) + ")");
      printBody(function.blocks[block]);
    }
  }

  const Module &module;
  FunctionId current{};
  std::string out;
};

} // namespace

std::string print(const Module &module) { return Printer(module).run(); }

} // namespace subsume::code
