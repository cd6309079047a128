#include "typecheck/iso/Iso.h"

#include "typecheck/iso/FmuRules.h"
#include "typecheck/iso/MergeRules.h"
#include "typecheck/structural/Bidirectional.h"

namespace subsume {
namespace {

template <typename Rules>
std::unique_ptr<Elaborator> elaboratorWith(Session &session) {
  return std::make_unique<Bidirectional>(session,
                                         std::make_unique<Rules>(session));
}

} // namespace

std::unique_ptr<Elaborator> makeIsoElaborator(Session &session) {
  return elaboratorWith<iso::IsoRules>(session);
}

std::unique_ptr<Elaborator> makeMergeElaborator(Session &session) {
  return elaboratorWith<iso::MergeRules>(session);
}

std::unique_ptr<Elaborator> makeFmuElaborator(Session &session) {
  return elaboratorWith<iso::FmuRules>(session);
}

} // namespace subsume
