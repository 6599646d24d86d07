#pragma once

#include "simulators/common/simulator.h"
#include "testsuite/unit/support/manual_clock.h"

namespace ribbon::testing {

/// An environment that keeps everything in memory.
struct TestEnvironment final : simulators::Environment {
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
