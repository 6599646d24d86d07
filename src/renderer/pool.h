#pragma once

#include <memory>

#include "renderer/budget.h"
#include "renderer/child.h"
#include "renderer/machine.h"

namespace ribbon::renderer {

/// What all of a process's renderers share: the machine's memory, divided between those that work
/// and those that rest between two pages of a document.
class Pool {
 public:
  explicit Pool(const Machine& machine);
  /// The one for this computer.
  static Pool& shared();

  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] Budget& budget() { return budget_; }
  /// What a renderer gets at first, which leaves room for paused ones, and for others where there
  /// is plenty.
  [[nodiscard]] std::uint64_t usual_memory() const;
  /// What it gets if that was too little.
  [[nodiscard]] std::uint64_t most_memory() const;

  /// Keeps a child for `owner`, and ends those that have rested longest to make room.
  void rest(const void* owner, std::unique_ptr<Child> child);
  /// Null if it has none.
  std::unique_ptr<Child> wake(const void* owner);

 private:
  struct Resting {
    const void* owner = nullptr;
    std::unique_ptr<Child> child;
    std::uint64_t memory = 0;
  };

  Machine machine_;
  std::uint64_t for_resting_;
  Budget budget_;
  std::mutex mutex_;
  std::list<Resting> resting_;  ///< Latest first.
};

}  // namespace ribbon::renderer
