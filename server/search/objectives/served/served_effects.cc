#include "server/search/objectives/served/served_effects.h"

#include <algorithm>

namespace k2ga {

void ServedEffects::Reset(std::span<const NodeId> nodes) {
  Effects::Reset(nodes);
  gone_.clear();
  for (NodeId choice = 0; choice < std::ssize(removed()); ++choice) {
    if (IsRemoved(choice)) gone_.push_back(choice);
  }
  // The work of a count depends on where it goes on from, and a trial has to repeat.
  dispatch_.reset();
  known_.Clear();
}

void ServedEffects::SetRemoved(NodeId choice, bool gone) {
  if (gone == IsRemoved(choice)) return;
  Effects::SetRemoved(choice, gone);
  const auto place = std::ranges::lower_bound(gone_, choice);
  gone ? gone_.insert(place, choice) : gone_.erase(place);
}

void ServedEffects::Apply(NodeId choice, Dispatch& dispatch) {
  const NodeId n = grid_.node_count();
  const auto set_link = [&](int32_t link) {
    const auto [source, target] = grid_.wiring().links[link];
    const bool cut = objective_.traits().links && IsRemoved(n + link);
    dispatch.SetLink(link, !cut && !IsRemoved(source) && !IsRemoved(target));
  };
  if (choice >= n) return set_link(choice - n);
  dispatch.SetNode(choice, !IsRemoved(choice));
  std::ranges::for_each(grid_.LinksAt(choice), set_link);
}

const Dispatch& ServedEffects::Solved(Meter& meter) {
  if (dispatch_ && applied_ == gone_) return *dispatch_;
  std::unique_ptr<Dispatch> dispatch = std::move(dispatch_);
  if (!dispatch) {
    dispatch = objective_.intact().Clone(meter);
    applied_.clear();
  }
  std::vector<NodeId> changed;
  std::ranges::set_symmetric_difference(gone_, applied_, std::back_inserter(changed));
  for (const NodeId choice : changed) {
    meter.Spend(20);
    Apply(choice, *dispatch);
  }
  solved_ = objective_.ValueOf(dispatch->Solve(meter));
  known_.Add(gone_, solved_);
  objective_.counted().Add(gone_, solved_);
  applied_ = gone_;
  return *(dispatch_ = std::move(dispatch));
}

Value ServedEffects::Served(Meter& meter) {
  meter.Spend(30 + 2 * std::ssize(gone_));
  if (gone_.empty()) return objective_.whole();
  if (const auto known = (trusts_others_ ? objective_.counted() : known_).Find(gone_))
    return *known;
  std::ignore = Solved(meter);
  return solved_;
}

Value ServedEffects::Effect(NodeId choice, Meter& meter) {
  const bool was_removed = IsRemoved(choice);
  const Value now = Served(meter);
  SetRemoved(choice, !was_removed);
  try {
    const Value other = Served(meter);
    SetRemoved(choice, was_removed);
    return was_removed ? other - now : now - other;
  } catch (const Interrupted&) {
    SetRemoved(choice, was_removed);
    throw;
  }
}

std::vector<double> ServedEffects::Guesses(Work /*work*/, Trial& trial) {
  // What carries nothing now may yet be the only way round something else.
  constexpr double kLeast = 1e-3;
  // With no difference in price, most of a link's flow finds another way.
  const double without_price = trial.random().LogUniform(0.02, 0.5);
  const Dispatch& dispatch = Solved(trial.meter());
  trial.meter().Spend(grid_.pass());
  const double scale = 1 / static_cast<double>(objective_.units_per_value());
  const NodeId n = grid_.node_count();
  std::vector<double> guesses(removed().size(), kLeast);
  for (NodeId node = 0; node < n; ++node)
    guesses[node] += scale * static_cast<double>(grid_.DemandOf(node));
  for (int32_t link = 0; link < grid_.wiring().size(); ++link) {
    const Dispatch::Load load = dispatch.LoadOf(link);
    const double guess = scale * load.flow * (without_price + load.price);
    if (objective_.traits().links) guesses[n + link] += guess;
    const auto [source, target] = grid_.wiring().links[link];
    for (const NodeId end : {source, target}) guesses[end] += guess;
  }
  return guesses;
}

}  // namespace k2ga
