// What printers say, and what the simulators are sent.

#include <algorithm>
#include <array>
#include <set>

#include "core/error.h"
#include "drivers/mitsubishi/report.h"
#include "drivers/selphy/report.h"
#include "print/ticket.h"
#include "simulators/catalogue.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/support/manual_clock.h"
#include "testsuite/unit/support/test_feed.h"

namespace ribbon::fuzz {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

void check_status(const Status& status) {
  require(!status.blocked || (!status.reasons.empty() && !status.message.empty()),
          "a blocked printer has a reason and a message");
}

void read_selphy_status(std::string_view input) {
  const auto rows = selphy::model_rows();
  const selphy::Family family = rows[take_byte(input) % rows.size()].family;
  const auto wanted = static_cast<selphy::Paper>(take_byte(input) % 4);
  selphy::Frame frame{};
  std::copy_n(input.begin(), std::min(input.size(), frame.size()), frame.begin());
  if (const auto reading = selphy::decode(family, frame)) {
    check_status(selphy::to_status(*reading, reading->trouble));
    check_status(selphy::to_status(*reading, selphy::obstacle(*reading, wanted)));
  }
}

void read_d80_status(std::string_view input) {
  mitsubishi::decode_job_status(as_bytes(input));
  mitsubishi::decode_memory(as_bytes(input));
  if (const auto printer = mitsubishi::decode_printer_status(as_bytes(input))) {
    check_status(mitsubishi::describe(*printer));
    for (const auto& format : mitsubishi::formats()) mitsubishi::ribbon_obstacle(*printer, format);
  }
}

Seeds d80_replies() {
  const std::string start = "\xE4\x56";
  return {start + '1' + std::string(23, '\0'), start + '2' + std::string(253, '\0'),
          start + '3' + std::string(3, '\0')};
}

// A photo job has megabytes, too many to mutate. So in the inputs, this mark, a byte and a count of
// three bytes stand for a run.
constexpr char run_mark = '\xA7';

std::string packed(std::string_view job) {
  std::string input;
  while (!job.empty()) {
    const std::size_t run = std::min(job.find_first_not_of(job.front()), job.size());
    if (run > 16 || job.front() == run_mark) {
      input += {run_mark, job.front()};
      for (const int shift : {0, 8, 16}) input += static_cast<char>(run >> shift);
    } else {
      input += job.substr(0, run);
    }
    job.remove_prefix(run);
  }
  return input;
}

std::string unpacked(std::string_view input, std::size_t most) {
  std::string job;
  while (!input.empty() && job.size() < most) {
    auto byte = static_cast<char>(take_byte(input));
    std::size_t run = 1;
    if (byte == run_mark) {
      byte = static_cast<char>(take_byte(input));
      run = 0;
      for (const int shift : {0, 8, 16}) run |= take_byte(input) << shift;
    }
    job.append(std::min(run, most - job.size()), byte);
  }
  return job;
}

/// Ends the run early, since a few bytes can ask for hundreds of sheets.
struct SmallTray final : simulators::Surroundings {
  testing::ManualClock time;
  int sheets = 0;
  std::string last_violation;

  Clock& clock() override { return time; }
  std::string fault() override { return {}; }
  void deliver(const Image& /*sheet*/) override {
    if (++sheets > 1) throw Error("The tray is full.");
  }
  void violation(std::string_view what) override { last_violation = what; }
};

/// The model, a byte that chooses between a file and the wire, the settings and the job.
void simulate(std::string_view input, std::string_view make, std::size_t longest_job) {
  const Driver& driver = take_driver(input, make);
  const bool as_a_file = take_byte(input) % 2 == 0;
  simulators::Settings settings{.speed = 0, .others = take_options(input)};
  if (auto media = settings.others.extract("media")) settings.media = media.mapped();
  SmallTray tray;
  const auto simulator = simulators::make_simulator(driver.model().driver_name, settings, tray);
  const std::string job = unpacked(input, longest_job);
  if (as_a_file) {
    simulator->replay(as_bytes(job));
    if (!tray.last_violation.empty()) throw Error(tray.last_violation);
    return;
  }
  std::array<std::uint8_t, 256> reply{};
  ByteView rest = as_bytes(job);
  for (int turn = 0; turn < 64 && !rest.empty(); ++turn) {
    rest = rest.subspan(simulator->write_some(rest, 1s, {}));
    simulator->read_some(reply, 1s, {});
  }
}

std::string job_for(const Driver& driver, const Ticket& ticket, Page page) {
  testing::TestFeed feed(ticket);
  feed.add(std::move(page));
  std::string job;
  driver.encode(feed, [&](ByteView piece) {
    job.append(reinterpret_cast<const char*>(piece.data()), piece.size());
  });
  return job;
}

Image blank_page(const Driver& driver, const Ticket& ticket) {
  const Canvas canvas = driver.canvas(ticket);
  return {canvas.size, canvas.channels};
}

void add_job(Seeds& seeds, std::size_t model, const std::string& settings, std::string_view job) {
  const std::string rest = settings + '\n' + packed(job);
  for (const char way : {'\0', '\1'})
    seeds.push_back(std::string{static_cast<char>(model), way} + rest);
}

Seeds selphy_jobs() {
  Seeds seeds;
  std::set<selphy::Family> families;
  const auto drivers = drivers_of("canon");
  for (std::size_t model = 0; model < drivers.size(); ++model) {
    if (!families.insert(selphy::model_rows()[model].family).second) continue;
    const Driver& driver = *drivers[model];
    const Ticket ticket = print::make_ticket(driver, {{"media", "om_card_54x86mm"}}, {});
    add_job(seeds, model, "media=om_card_54x86mm",
            job_for(driver, ticket, blank_page(driver, ticket)));
  }
  return seeds;
}

Seeds d80_jobs() {
  const Driver& driver = *drivers_of("mitsubishi").front();
  const Ticket ticket = print::make_ticket(driver, {}, {});
  std::string job = job_for(driver, ticket, blank_page(driver, ticket));
  // One energy whose two bytes are equal, so that the planes pack.
  for (std::size_t at = 1024; at + 1 < job.size(); at += 2) {
    if (job[at] != 0) job[at] = job[at + 1] = '\x10';
  }
  Seeds seeds;
  add_job(seeds, 0, "", job);
  return seeds;
}

/// Apart from whole jobs, each of which takes as long as a thousand of these.
Seeds d80_commands() {
  Seeds seeds{d80_jobs().back().substr(0, 200)};
  for (const Bytes& command : {mitsubishi::printer_status_request(), mitsubishi::cancel_command(1),
                               mitsubishi::job_status_request(1), mitsubishi::wake_up_command()}) {
    seeds.push_back("\0\1\n"s + packed(std::string(command.begin(), command.end())));
  }
  return seeds;
}

Seeds compuprint_jobs() {
  const std::string media = "custom_label_4x2in";
  Seeds seeds;
  const auto drivers = drivers_of("compuprint");
  for (std::size_t model = 0; model < drivers.size(); ++model) {
    const Driver& driver = *drivers[model];
    const Ticket ticket = print::make_ticket(driver, {{"media", media}}, {});
    Image picture = blank_page(driver, ticket);
    for (int y = 20; y < 30; ++y) picture.row(0, y)[y] = 0;
    add_job(seeds, model, "media=" + media, job_for(driver, ticket, picture));
    add_job(seeds, model, "media=" + media + " mode=lenient",
            job_for(driver, ticket, driver.typeset(U"Total\t12 \u00A3\nA\bA\n", ticket).pages[0]));
  }
  // What other programs send: a bar code, tab stops, a form, a downloaded letter and an old image.
  for (const std::string& commands :
       {"\033(B\015\0\1\2\0\060\0\1"s + "1234567", "\033D\4\10\0\tA\033b\1\2\0\033/\1\vB"s,
        "\033(U\1\0\12\033(C\2\0\320\2\033N\1\033$\4\0\033(-\3\0\1\1\1A"s,
        "\033&\0AA\1\1\1xyz\033%\1A"s, "\033?K\1\033K\2\0xy\033j\1"s}) {
    seeds.push_back("\0\1media="s + media + " mode=lenient\n");
    seeds.back().append(commands).append("\r\n");
  }
  return seeds;
}

}  // namespace

std::vector<Target> printer_data_targets() {
  const auto reader = [](const char* make, std::size_t longest_job) {
    return [=](std::string_view input) { simulate(input, make, longest_job); };
  };
  return {
      {"selphy-status", read_selphy_status, [] { return Seeds{std::string(14, '\1')}; }},
      {"d80-status", read_d80_status, d80_replies},
      {"selphy-job", reader("canon", 8 << 20), selphy_jobs},
      {"d80-job", reader("mitsubishi", 16 << 20), d80_jobs},
      {"d80-commands", reader("mitsubishi", 8 << 10), d80_commands},
      {"compuprint-job", reader("compuprint", 4 << 10), compuprint_jobs},
  };
}

}  // namespace ribbon::fuzz
