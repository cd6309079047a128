// Lays out the records of each flow class. A field that the class never selects
// is left out. The labels that most shapes share come first, so that a label
// usually has one offset in the whole class, and is read by a direct load.
// The other labels are coloured, so that no two in one shape are alike; a
// record's tag then points to a row of offsets, indexed by colour.
#include "ir/optimize/LayOutRecords.h"

#include "ir/optimize/Inspect.h"
#include "ir/optimize/PackRows.h"
#include "support/InternalError.h"

#include <algorithm>

namespace subsume::code {

namespace {

struct ShapeLayout {
  std::vector<uint32_t> operands; ///< of the Record, for each field
  OffsetRow row;
  uint32_t firstFreeColour = 0;

  bool uses(uint32_t colour) const {
    return row.offsetOfColour.contains(colour);
  }
};

struct LabelLayout {
  /// The shapes that have the label, each with its operand and later its
  /// offset.
  std::vector<std::pair<ShapeLayout *, uint32_t>> places;
  bool isColoured = false;
  uint32_t index = 0; ///< the offset, or the colour
};

struct ClassLayout {
  std::map<ShapeId, ShapeLayout> shapes;
  std::map<LabelId, LabelLayout> labels;
};

void colour(LabelLayout &label) {
  label.isColoured = true;
  label.index = 0;
  for (auto [shape, offset] : label.places)
    label.index = std::max(label.index, shape->firstFreeColour);
  while (std::any_of(label.places.begin(), label.places.end(), [&](auto place) {
    return place.first->uses(label.index);
  }))
    ++label.index;
  for (auto [shape, offset] : label.places) {
    shape->row.offsetOfColour[label.index] = offset;
    while (shape->uses(shape->firstFreeColour))
      ++shape->firstFreeColour;
  }
}

void place(LabelLayout &label) {
  for (auto &[shape, position] : label.places) {
    shape->operands.push_back(position);
    label.index = position = shape->operands.size() - 1;
  }
  if (std::any_of(label.places.begin(), label.places.end(),
                  [&](auto place) { return place.second != label.index; }))
    colour(label);
}

void layOut(const Module &module, ClassLayout &layout) {
  for (auto &[id, shape] : layout.shapes)
    for (uint32_t n = 0; n < module.shapes[id].size(); ++n)
      if (auto label = layout.labels.find(module.shapes[id][n]);
          label != layout.labels.end())
        label->second.places.emplace_back(&shape, n);

  std::multimap<size_t, LabelLayout *, std::greater<>> commonFirst;
  for (auto &[id, label] : layout.labels)
    commonFirst.emplace(label.places.size(), &label);
  for (auto [count, label] : commonFirst)
    place(*label);
}

void rewriteRecord(Instruction &record, const ShapeLayout &shape) {
  Atoms fields;
  for (uint32_t operand : shape.operands)
    fields.push_back(record.operands[operand]);
  // Its class is known to hold pointers, so it must stay a block.
  if (fields.empty())
    fields.emplace_back();
  record = {Op::Block, shape.row.tag, 0, std::move(fields), record.result};
}

} // namespace

void layOutRecords(Module &module, Flow &flow) {
  std::map<FlowClass, ClassLayout> layouts;
  std::vector<std::pair<Instruction *, ShapeLayout *>> records;
  std::vector<std::pair<Instruction *, LabelLayout *>> selections;
  for (FunctionId id : module.functions.ids())
    forEachInstruction(module.functions[id], [&](Instruction &each) {
      if (each.op == Op::Record)
        records.emplace_back(&each, &layouts[flow.ofVar(id, each.result)]
                                         .shapes[ShapeId(each.subject)]);
      else if (each.op == Op::Select)
        selections.emplace_back(&each,
                                &layouts[flow.ofAtom(id, each.operands[0])]
                                     .labels[LabelId(each.subject)]);
    });
  std::vector<OffsetRow *> rows;
  for (auto &[flowClass, layout] : layouts) {
    layOut(module, layout);
    for (auto &[id, shape] : layout.shapes)
      if (!shape.row.offsetOfColour.empty())
        rows.push_back(&shape.row);
  }
  invariant(rows.size() <= blockLimit, "too many shapes of record");
  module.offsets = packRows(rows);
  for (auto [record, shape] : records)
    rewriteRecord(*record, *shape);
  for (auto [select, label] : selections) {
    select->op = label->isColoured ? Op::FieldByColour : Op::Field;
    select->subject = 0;
    select->index = label->index;
  }
}

} // namespace subsume::code
