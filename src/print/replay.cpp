#include "print/replay.h"

#include <fmt/format.h>

#include "core/error.h"
#include "simulators/catalogue.h"

namespace ribbon::print {
namespace {

struct LightTable final : simulators::Environment {
  std::function<void(const Image&)> on_sheet;
  int sheets = 0;
  std::string first_violation;

  Clock& clock() override { return real_clock(); }
  std::string fault() override { return {}; }
  void deliver(const Image& sheet) override {
    ++sheets;
    on_sheet(sheet);
  }
  void violation(std::string_view what) override {
    if (first_violation.empty()) first_violation = what;
  }
};

}  // namespace

void replay(const Driver& driver, ByteView job, const Options& settings,
            const std::function<void(const Image& sheet)>& on_sheet) {
  simulators::Settings instant{.speed = 0, .others = settings};
  if (auto media = instant.others.extract("media")) instant.media = media.mapped();
  LightTable table;
  table.on_sheet = on_sheet;
  simulators::make_simulator(driver.model().driver_name, instant, table)->replay(job);
  if (!table.first_violation.empty()) {
    throw DocumentError(fmt::format("The {} would reject this job: {}", driver.model().name,
                                    table.first_violation));
  }
  if (table.sheets == 0) throw DocumentError("The job prints no sheet.");
}

}  // namespace ribbon::print
