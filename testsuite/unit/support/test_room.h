#pragma once

#include "simulators/common/simulator.h"
#include "testsuite/unit/support/manual_clock.h"

namespace ribbon::testing {

/// Surroundings that keep everything in memory.
struct TestRoom final : simulators::Surroundings {
  ManualClock time;
  std::string current_fault;
  std::vector<Image> sheets;
  std::vector<std::string> violations;

  Clock& clock() override { return time; }
  std::string fault() override { return current_fault; }
  void deliver(const Image& sheet) override { sheets.push_back(sheet); }
  void violation(std::string_view what) override { violations.emplace_back(what); }
};

}  // namespace ribbon::testing
