// What a DNP printer answers, and what its simulator is sent.

#include <fmt/format.h>

#include <algorithm>

#include "drivers/dnp/messages.h"
#include "simulators/dnp/dnp.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/support/test_environment.h"

namespace ribbon::fuzz {
namespace {

const Driver& take_dnp_driver(std::string_view& input) {
  std::vector<const Driver*> drivers = drivers_of("");
  std::erase_if(drivers, [](const Driver* one) { return one->model().family != dnp::family_name; });
  return *drivers.at(take_byte(input) % drivers.size());
}

/// Answers each read with the input's next line. A query may have a reply of several lines.
struct ScriptedDnp final : Transport {
  std::string_view script;
  bool asked = false;

  std::size_t write_some(ByteView bytes, Duration /*timeout*/,
                         const std::stop_token& /*stop*/) override {
    asked = true;
    return bytes.size();
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration /*timeout*/,
                        const std::stop_token& /*stop*/) override {
    if (!asked) return 0;
    const std::size_t length = std::min({script.find('\n'), script.size(), buffer.size()});
    std::copy_n(script.begin(), length, buffer.begin());
    script.remove_prefix(std::min(length + 1, script.size()));
    return length;
  }
};

struct NoteOfTwoPanels final : NoteStore {
  [[nodiscard]] std::optional<std::string> read() const override {
    return R"({"version":3,"entries":[
      {"kind":"printer","sheets":[],"values":{"lifetime-prints":7,"serial-number":"A1"}},
      {"kind":"panel","sheets":[],"values":{"id":1,"size-code":12}},
      {"kind":"panel","sheets":[],"values":{"id":2,"size-code":2,"step":1}},
      {"kind":"sheet","sheets":[{"job":1,"count":2}],"values":{"panel":1,"state":0}},
      {"kind":"sheet","sheets":[{"job":1,"count":1}],"values":{"panel":2,"state":0}}]})";
  }
  void write(std::string_view /*text*/, Survive /*survive*/) override {}
  bool erase(Survive /*survive*/) override { return true; }
};

/// The replies go through the whole conversation, which has two sheets to account for.
void read_dnp_replies(std::string_view input) {
  const auto conversation = take_dnp_driver(input).make_conversation();
  NoteOfTwoPanels note;
  int credited = 0;
  conversation->keep_notes_in(note);
  conversation->on_late_sheets([&](std::uint64_t /*job_key*/, int count) { credited += count; });
  ScriptedDnp printer;
  printer.script = input;
  testing::ManualClock clock;
  while (!printer.script.empty()) {
    const Status status = conversation->poll({printer, clock, {}});
    require(!status.blocked || (!status.reasons.empty() && !status.message.empty()),
            "a blocked printer has a reason and a message");
    require(!status.supply || (status.supply->prints_left >= 0 &&
                               status.supply->prints_left <= status.supply->prints_when_full),
            "the prints left are within the ribbon's count");
    require(credited <= 2, "no sheet is credited twice");
    clock.sleep(std::chrono::seconds(2), {});
  }
}

Seeds dnp_replies() {
  std::string ds40(1, '\0');
  for (const std::string_view text : {"DS40 01.60", "A1", "00000", "FBP02", "PQTY0000", "CL0000010",
                                      "00000", "MT00310", "MQTY0100"}) {
    ds40 += fmt::format("{:08}\n{}\r\n", text.size() + 1, text);
  }
  return {ds40};
}

void send_dnp_commands(std::string_view input) {
  const Driver& driver = take_dnp_driver(input);
  testing::TestEnvironment environment;
  simulators::make_dnp(driver.model().driver_name, {.speed = 0}, environment)
      ->write_some(as_bytes(input), {}, {});
}

Seeds dnp_commands() {
  using enum dnp::Command;
  return {'\3' + dnp::header(status) + dnp::header(size_code, 8) + "00000002" +
          dnp::header(yellow_plane, 2) + "BM" + dnp::header(start) + dnp::header(cancel)};
}

}  // namespace

std::vector<Target> dnp_targets() {
  return {{"dnp-replies", read_dnp_replies, dnp_replies},
          {"dnp-commands", send_dnp_commands, dnp_commands}};
}

}  // namespace ribbon::fuzz
