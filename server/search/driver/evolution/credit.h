#pragma once

#include <array>

#include "server/runtime/meter.h"

namespace k2ga {

// Shares the work between two ways of searching by what each has gained of late for its work.
class Credit {
 public:
  void Record(bool first, double gain, Work work) {
    // The weight that past gains and work keep with each record.
    constexpr double kMemory = 0.85;
    for (Account& each : accounts_) each = {each.gain * kMemory, 1 + each.work * kMemory};
    Account& account = accounts_[first ? 0 : 1];
    account.gain += gain;
    account.work += static_cast<double>(work);
  }

  // From 0 to 1; a half while neither has gained.
  [[nodiscard]] double ShareOfFirst() const {
    const auto rate = [](Account account) { return 1e-15 + account.gain / account.work; };
    return rate(accounts_[0]) / (rate(accounts_[0]) + rate(accounts_[1]));
  }

 private:
  struct Account {
    double gain = 0;
    double work = 1;
  };

  std::array<Account, 2> accounts_;
};

}  // namespace k2ga
