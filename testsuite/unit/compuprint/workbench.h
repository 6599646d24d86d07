#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "core/error.h"
#include "drivers/compuprint/compuprint.h"
#include "simulators/compuprint/compuprint.h"
#include "testsuite/unit/support/test_environment.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;
using namespace std::chrono_literals;
using namespace std::string_literals;

constexpr std::array each_set{"3046-escpk", "3046-ar", "3046-oki"};
/// Where the first column lies on a sheet with a plain edge, in its pixels of 1/360 in.
constexpr int leftmost_column = 90;

inline std::string driver_name(const std::string& model) {
  return (model.starts_with("24-pin") ? "epson_" : "compuprint_") + model;
}

inline const Driver& driver_of(const std::string& model) {
  static const Drivers all = compuprint::drivers();
  for (const auto& driver : all) {
    if (driver->model().driver_name == driver_name(model)) return *driver;
  }
  throw std::invalid_argument(model);
}

/// A job for one of the drivers.
struct Job {
  const Driver& driver;
  TestFeed feed;
  Ticket& ticket = feed.job_ticket;

  explicit Job(const std::string& model, const Options& options = {})
      : driver(driver_of(model)), feed(default_ticket(driver.model())) {
    for (const auto& [name, value] : options) ticket.driver_options.at(name) = value;
  }

  /// Small forms keep the tests quick.
  void use_form(double width, double length) {
    ticket.medium.width = inches(width);
    ticket.medium.length = inches(length);
  }
  [[nodiscard]] Image white_page() const { return {driver.canvas(ticket).size, 1}; }
  std::string add_text(std::u32string_view text) {
    TypesetText typeset = driver.typeset(text, ticket);
    for (TextPage& page : typeset.pages) feed.add(std::move(page));
    return typeset.note;
  }
  /// Adds the forms that the ticket's page-ranges choose.
  std::string add_raw(std::string_view bytes) {
    const auto raw = std::make_shared<const Bytes>(bytes.begin(), bytes.end());
    const RawForms forms = driver.split_raw(*raw, ticket);
    const auto count = static_cast<int>(forms.ends.size());
    for (int index = 0; index < count; ++index) {
      const auto has_it = [&](PageRange range) {
        return range.first <= index + 1 && index < range.last;
      };
      if (!ticket.page_ranges.empty() && std::ranges::none_of(ticket.page_ranges, has_it)) continue;
      feed.add(RawPage{raw, index == 0 ? 0 : forms.ends[index - 1], forms.ends[index], count});
    }
    return forms.note;
  }
  std::string encode() {
    std::string bytes;
    driver.encode(feed, [&](ByteView part) { bytes.append(part.begin(), part.end()); });
    feed.done = 0;
    return bytes;
  }
};

inline Bytes as_bytes(std::string_view text) { return {text.begin(), text.end()}; }

/// A simulator, which draws each dot as one pixel unless told otherwise.
struct Machine {
  TestEnvironment environment;
  std::unique_ptr<simulators::Simulator> printer;

  explicit Machine(const std::string& model, Options settings = {}, const std::string& media = "",
                   double speed = 0) {
    settings.emplace("dots", "exact");
    printer =
        simulators::make_compuprint(driver_name(model), {speed, media, settings}, environment);
  }
  Machine& replay(std::string_view job) {
    printer->replay(as_bytes(job));
    return *this;
  }
};

/// Black pixels, as x from the first column and y.
using Dots = std::vector<std::pair<int, int>>;

inline Dots dots_of(const Image& sheet, int first_column = leftmost_column) {
  Dots dots;
  const ByteView pixels = sheet.plane(0);
  const std::string_view all(reinterpret_cast<const char*>(pixels.data()), pixels.size());
  for (auto at = all.find('\0'); at != std::string_view::npos; at = all.find('\0', at + 1)) {
    const auto index = static_cast<int>(at);
    dots.emplace_back(index % sheet.width() - first_column, index / sheet.width());
  }
  return dots;
}

inline Dots moved(Dots dots, int right, int down) {
  for (auto& [x, y] : dots) {
    x += right;
    y += down;
  }
  return dots;
}

/// The dots of a job that fills one form and breaks no rule.
inline Dots printed(const std::string& model, std::string_view job, const Options& settings = {}) {
  Machine machine(model, settings, "custom_test_8.5x2in");
  machine.replay(job);
  EXPECT_THAT(machine.environment.violations, IsEmpty());
  return dots_of(machine.environment.sheets.at(0));
}

inline std::u32string repeated(std::u32string_view text, int count) {
  std::u32string all;
  while (count-- > 0) all += text;
  return all;
}

}  // namespace ribbon::testing
