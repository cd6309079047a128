#include "typecheck/fcc/Reach.h"

namespace subsume::fcc {

Reach::Reach(Search &search, TypeId start, std::optional<TypeId> target)
    : search(search), context(search.context), queue{{start}},
      queued{search.forms.plain(start)} {
  if (target)
    targetHead = context.headOf(*target);
}

bool Reach::has(size_t position) {
  while (position >= queue.size()) {
    if (!untried.empty()) {
      uint32_t oldest = untried.back();
      untried.pop_back();
      tryToFire(context[oldest]);
    } else if (visited < queue.size()) {
      untried = context.applicableTo(queue[visited++].type);
      std::reverse(untried.begin(), untried.end());
      search.fuel.work(untried.size());
    } else if (!addMeet()) {
      return false;
    }
  }
  return true;
}

void Reach::tryToFire(const Hypothesis &hypothesis) {
  Forms &forms = search.forms;
  if (!isRelevant(hypothesis))
    return;
  std::optional<TypeId> edge = search.edgeOf(hypothesis.proposition);
  if (!edge || queued.contains(forms.plain(forms.right(*edge))))
    return;
  size_t from = visited - 1;
  const Proof *link =
      search.go(queue[from].type, forms.left(*edge), Mode::Link);
  if (!link)
    return;
  queued.insert(forms.plain(forms.right(*edge)));
  queue.push_back({forms.right(*edge), from, link,
                   search.given(hypothesis.evidence, *edge)});
}

bool Reach::addMeet() {
  std::vector<TypeId> reached;
  reached.reserve(queue.size());
  for (const Reached &entry : queue)
    reached.push_back(entry.type);
  std::optional<TypeId> meet = search.meetOfReached(reached);
  if (!meet || !queued.insert(search.forms.plain(*meet)).second)
    return false;
  queue.push_back({*meet});
  return true;
}

std::vector<const Proof *> Reach::pathTo(size_t position) const {
  std::vector<const Proof *> steps;
  for (; position != 0; position = queue[position].from) {
    steps.push_back(queue[position].hypothesis);
    steps.push_back(queue[position].link);
  }
  std::reverse(steps.begin(), steps.end());
  return steps;
}

bool Reach::leadsToTarget(Head start) {
  if (context.fits(start, *targetHead))
    return true;
  auto question = [&](Head head) {
    return Question(head, *targetHead, context);
  };
  std::vector<Head> heads{start};
  std::unordered_map<Head, Head> cameFrom{{start, start}};
  for (size_t i = 0; i < heads.size(); ++i) {
    Head head = heads[i];
    auto known = search.leads.find(question(head));
    bool isKnown = known != search.leads.end();
    if (isKnown ? known->second : context.fits(head, *targetHead)) {
      for (; head != start; head = cameFrom[head])
        search.leads[question(cameFrom[head])] = true;
      return true;
    }
    if (isKnown)
      continue;
    for (uint32_t position : context.startingFrom(head)) {
      search.fuel.work(4);
      Head next = context[position].rightHead;
      if (cameFrom.try_emplace(next, head).second)
        heads.push_back(next);
    }
  }
  for (Head head : heads)
    search.leads[question(head)] = false;
  return false;
}

} // namespace subsume::fcc
