#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/outbreak/samples/cascade.h"

namespace k2ga {

// Finds the worth of every choice in one sample: the tally with it, less the tally without it,
// whether it is removed or not. One worker's; it takes time linear in the live links.
//
// Most of a sample is trees, which are peeled off leaf by leaf. Only the cycles that remain need
// Tarjan's search for cut nodes. Directed links are left to a Cascade.
class Worths {
 public:
  explicit Worths(const Percolation& percolation);

  // Adds each worth, less Percolation::Alone, to its sum. Both spans are by choice. Where links
  // may be removed, only their sums mean anything.
  void Add(uint64_t seed, std::span<const uint8_t> removed, std::span<double> sums, Meter& meter);

 private:
  // A kept node that has a live link to another. The cells are numbered anew in each sample.
  struct Cell {
    Content hanging;  // The node, and all that its removal would part from the root...
    double parted;    // ...and what joining those adds to the tally.
    int32_t degree;   // Among the cells that have not been peeled.
    int32_t bonds;    // The exclusive or of its bonds' numbers, so a leaf knows its last one.
    int32_t root;     // Of its component. For a peeled cell, at first the cell that it hangs on.
    int32_t mark;     // Scratch space of one step at a time.
  };
  // A live link between two cells.
  struct Bond {
    int32_t first;
    int32_t second;
    int32_t link;
  };
  // A bond whose loss would part `side` from the component of `cell`.
  struct Bridge {
    Content side;
    int32_t cell;
    int32_t link;
  };
  // A cell on the path of the depth-first search.
  struct Visit {
    Content subtree;
    int32_t cell;
    int32_t via;  // The bond from its parent.
    int32_t low;  // The earliest visit that its subtree has another bond to.
    int32_t next_bond;
  };
  // A live link from a removed node to a kept one.
  struct Border {
    NodeId kept;
    int32_t next;
  };

  void Sort(std::span<const int32_t> live, std::span<const uint8_t> removed, Meter& meter);
  void Peel(Meter& meter);
  void SearchCycles(Meter& meter);
  void SearchFrom(int32_t root, Meter& meter);
  void Hang(Content piece, Cell& on) const;
  [[nodiscard]] double LossOf(Content piece, int32_t cell) const;
  void AddRemovedNodes(std::span<double> sums, Meter& meter);
  void AddLinks(std::span<const int32_t> live, std::span<double> sums, Meter& meter) const;

  const Percolation& percolation_;
  std::optional<Cascade> cascade_;
  LinkDraw::Scratch scratch_;
  // For each node, its cell; for a removed one, its first Border; or -1.
  std::vector<int32_t> slot_;
  std::vector<NodeId> nodes_;  // Of the cells. It has room beyond `cell_count_`.
  int32_t cell_count_ = 0;
  std::vector<Cell> cells_;
  std::vector<Bond> bonds_;
  int32_t bond_count_ = 0;
  std::vector<Edge> crossing_;  // The borders as they are found, with the removed end as source.
  int32_t crossing_count_ = 0;
  std::vector<Border> borders_;
  std::vector<int32_t> peeled_;
  int32_t peeled_count_ = 0;
  std::vector<int32_t> first_bond_;
  std::vector<int32_t> bonds_at_;
  std::vector<Visit> path_;
  std::vector<Bridge> bridges_;
};

}  // namespace k2ga
