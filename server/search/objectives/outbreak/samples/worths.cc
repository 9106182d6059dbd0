#include "server/search/objectives/outbreak/samples/worths.h"

#include <algorithm>
#include <utility>

namespace k2ga {
namespace {

// Makes room without clearing it, for loops that write first and then decide whether to keep it.
template <typename Item>
void Reserve(std::vector<Item>& items, size_t size) {
  if (items.size() < size) items.resize(size);
}

}  // namespace

Worths::Worths(const Percolation& percolation)
    : percolation_(percolation),
      slot_(percolation.graph().node_count(), -1),
      nodes_(slot_.size() + 1) {
  if (percolation.draw().directed()) cascade_.emplace(percolation);
}

void Worths::Add(uint64_t seed, std::span<const uint8_t> removed, std::span<double> sums,
                 Meter& meter) {
  if (cascade_) return cascade_->AddWorths(seed, removed, sums, meter);
  // The last sample is cleared away here, since it may have been interrupted.
  for (const NodeId node : std::span(nodes_).first(cell_count_)) slot_[node] = -1;
  for (const Edge border : std::span(crossing_).first(crossing_count_)) slot_[border.source] = -1;
  cell_count_ = crossing_count_ = 0;
  bridges_.clear();
  const std::span<const int32_t> live = percolation_.draw().Draw(seed, scratch_, meter);
  Sort(live, removed, meter);
  Peel(meter);
  if (peeled_count_ < cell_count_) SearchCycles(meter);
  for (int32_t i = peeled_count_; i-- > 0;) {
    Cell& cell = cells_[peeled_[i]];
    cell.root = cells_[cell.root].root;
  }
  meter.Spend(20 + peeled_count_ / 2);
  if (percolation_.spread().links) return AddLinks(live, sums, meter);
  for (int32_t i = 0; i < cell_count_; ++i) {
    meter.Spend(1);
    Cell& cell = cells_[i];
    sums[nodes_[i]] += cell.parted + LossOf(cell.hanging, i);
    cell.mark = kNoNode;
  }
  AddRemovedNodes(sums, meter);
}

// Makes the bonds, the cells and the list of borders. Whether an end is removed or new cannot be
// predicted, so these loops do not branch on it.
void Worths::Sort(std::span<const int32_t> live, std::span<const uint8_t> removed, Meter& meter) {
  const std::span<const Edge> links = percolation_.links();
  Reserve(bonds_, live.size());
  Reserve(crossing_, live.size());
  int32_t bonds = 0;
  int32_t crossings = 0;
  const NodeId n = percolation_.graph().node_count();
  const bool of_links = percolation_.spread().links;
  for (const int32_t link : live) {
    meter.Spend(1);
    const auto [source, target] = links[link];
    const int gone = removed[source] + removed[target];
    bonds_[bonds] = {source, target, link};
    bonds += gone + (of_links ? removed[n + link] : 0) == 0 ? 1 : 0;
    const NodeId exchange = (source ^ target) * removed[target];
    crossing_[crossings] = {source ^ exchange, target ^ exchange};
    crossings += gone & 1;
  }
  bond_count_ = bonds;
  crossing_count_ = crossings;
  const std::span<Bond> kept = std::span(bonds_).first(bonds);
  int32_t cells = 0;
  for (Bond& bond : kept) {
    for (int32_t* const end : {&bond.first, &bond.second}) {
      const int32_t known = slot_[*end];
      const int32_t fresh = known >> 31;  // All ones or none.
      nodes_[cells] = *end;
      const int32_t cell = (cells & fresh) | (known & ~fresh);
      slot_[*end] = cell;
      *end = cell;
      cells -= fresh;
    }
    cell_count_ = cells;
    meter.Spend(percolation_.link_work() - 2);
  }
  Reserve(cells_, cells);
  for (int32_t i = 0; i < cells; ++i)
    cells_[i] = {percolation_.ContentOf(nodes_[i]), 0, 0, 0, i, -1};
  for (int32_t i = 0; i < bonds; ++i) {
    meter.Spend(1);
    for (const int32_t end : {kept[i].first, kept[i].second}) {
      ++cells_[end].degree;
      cells_[end].bonds ^= i;
    }
  }
}

void Worths::Hang(Content piece, Cell& on) const {
  on.parted += percolation_.Joined(on.hanging, piece);
  on.hanging += piece;
}

// What the tally loses if this piece of the cell's component is parted from the rest.
double Worths::LossOf(Content piece, int32_t cell) const {
  const Content whole = cells_[cells_[cell].root].hanging;
  return percolation_.Joined(piece, {std::max(0.0, whole.origins - piece.origins),
                                     std::max(0.0, whole.weight - piece.weight)});
}

void Worths::Peel(Meter& meter) {
  Reserve(peeled_, cell_count_ + 1);
  int32_t count = 0;
  for (int32_t i = 0; i < cell_count_; ++i) {
    peeled_[count] = i;
    count += cells_[i].degree == 1 ? 1 : 0;
  }
  const bool of_links = percolation_.spread().links;
  for (int32_t head = 0; head < count; ++head) {
    meter.Spend(2);
    const int32_t leaf = peeled_[head];
    Cell& cell = cells_[leaf];
    if (cell.degree == 0) continue;  // The last of a tree is its root.
    const Bond& bond = bonds_[cell.bonds];
    cell.root = bond.first ^ bond.second ^ leaf;
    cell.degree = 0;
    Cell& parent = cells_[cell.root];
    Hang(cell.hanging, parent);
    parent.bonds ^= cell.bonds;
    peeled_[count] = cell.root;
    count += --parent.degree == 1 ? 1 : 0;
    if (of_links) bridges_.push_back({cell.hanging, leaf, bond.link});
  }
  peeled_count_ = count;
}

void Worths::SearchCycles(Meter& meter) {
  // Each cell's entry is at first the end of its bonds, and moves to their start as they are added.
  Reserve(first_bond_, cell_count_ + 1);
  int32_t total = 0;
  for (int32_t i = 0; i < cell_count_; ++i) first_bond_[i] = total += cells_[i].degree;
  first_bond_[cell_count_] = total;
  Reserve(bonds_at_, total);
  for (int32_t i = 0; i < bond_count_; ++i) {
    meter.Spend(1);
    const Bond& bond = bonds_[i];
    if (std::min(cells_[bond.first].degree, cells_[bond.second].degree) == 0) continue;
    bonds_at_[--first_bond_[bond.first]] = i;
    bonds_at_[--first_bond_[bond.second]] = i;
  }
  for (int32_t i = 0; i < cell_count_; ++i) {
    if (cells_[i].degree > 0 && cells_[i].mark < 0) SearchFrom(i, meter);
  }
}

// A cell's mark is its depth on the path. A finished cell is only ever met from above it.
void Worths::SearchFrom(int32_t root, Meter& meter) {
  path_.clear();
  const auto enter = [&](int32_t index, int32_t via) {
    Cell& cell = cells_[index];
    meter.Spend(percolation_.link_work() * (2 + cell.degree) / 2);
    cell.mark = static_cast<int32_t>(path_.size());
    cell.root = root;
    path_.push_back({cell.hanging, index, via, cell.mark, first_bond_[index]});
  };
  enter(root, -1);
  while (true) {
    Visit& visit = path_.back();
    if (visit.next_bond < first_bond_[visit.cell + 1]) {
      const int32_t bond = bonds_at_[visit.next_bond++];
      const int32_t other = bonds_[bond].first ^ bonds_[bond].second ^ visit.cell;
      if (const int32_t depth = cells_[other].mark; depth < 0) {
        enter(other, bond);
      } else {
        visit.low = std::min(visit.low, bond == visit.via ? visit.low : depth);
      }
      continue;
    }
    const Visit child = visit;
    path_.pop_back();
    if (path_.empty()) return;
    Visit& parent = path_.back();
    Cell& cell = cells_[parent.cell];
    parent.subtree += child.subtree;
    parent.low = std::min(parent.low, child.low);
    if (child.low >= cell.mark) Hang(child.subtree, cell);
    if (child.low > cell.mark && percolation_.spread().links)
      bridges_.push_back({child.subtree, child.cell, bonds_[child.via].link});
  }
}

// A removed node would join the components of its live neighbours. A root's mark says which node
// has counted it last.
void Worths::AddRemovedNodes(std::span<double> sums, Meter& meter) {
  Reserve(borders_, crossing_count_);
  const std::span<const Edge> crossing = std::span(crossing_).first(crossing_count_);
  for (int32_t i = 0; i < crossing_count_; ++i)
    borders_[i] = {crossing[i].target, std::exchange(slot_[crossing[i].source], i)};
  for (const Edge border : crossing) {
    meter.Spend(percolation_.link_work());
    const NodeId node = border.source;
    if (slot_[node] < 0) continue;
    Cell joined{percolation_.ContentOf(node)};
    for (int32_t at = std::exchange(slot_[node], -1); at >= 0; at = borders_[at].next) {
      const NodeId kept = borders_[at].kept;
      if (slot_[kept] < 0) {
        Hang(percolation_.ContentOf(kept), joined);
      } else if (Cell& root = cells_[cells_[slot_[kept]].root]; root.mark != node) {
        root.mark = node;
        Hang(root.hanging, joined);
      }
    }
    sums[node] += joined.parted;
  }
}

// A link's worth is its chance times what it joins, live or not. That has far less noise than
// waiting for it to be live, but takes all links, so it is not for a local draw.
void Worths::AddLinks(std::span<const int32_t> live, std::span<double> sums, Meter& meter) const {
  const LinkDraw& draw = percolation_.draw();
  const std::span<const Edge> links = percolation_.links();
  const auto add = [&](int32_t link, double worth) {
    sums[percolation_.graph().node_count() + link] +=
        draw.local() ? worth : worth * draw.chances().Of(link);
  };
  for (const auto& [side, cell, link] : bridges_) add(link, LossOf(side, cell));
  const auto component = [&](NodeId node) {
    if (slot_[node] < 0) return std::pair(~node, percolation_.ContentOf(node));
    const int32_t root = cells_[slot_[node]].root;
    return std::pair(root, cells_[root].hanging);
  };
  const auto add_between_components = [&](int32_t link) {
    meter.Spend(percolation_.link_work() - 1);
    const auto [first, first_content] = component(links[link].source);
    const auto [second, second_content] = component(links[link].target);
    if (first != second) add(link, percolation_.Joined(first_content, second_content));
  };
  if (draw.local()) {
    std::ranges::for_each(live, add_between_components);
  } else {
    for (int32_t link = 0; link < std::ssize(links); ++link) add_between_components(link);
  }
}

}  // namespace k2ga
