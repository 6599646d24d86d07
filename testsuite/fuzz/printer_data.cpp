// What printers say, and what the simulators are sent.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/error.h"
#include "drivers/mitsubishi/decks.h"
#include "drivers/mitsubishi/report.h"
#include "drivers/selphy/report.h"
#include "print/ticket.h"
#include "simulators/catalogue.h"
#include "simulators/mitsubishi/head.h"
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
    check_status(selphy::to_status(*reading, reading->fault));
    check_status(selphy::to_status(*reading, selphy::fault_for_paper(*reading, wanted)));
  }
}

const mitsubishi::ModelRow& take_d80_sister(std::string_view& input) {
  const auto rows = mitsubishi::model_rows();
  return rows[take_byte(input) % rows.size()];
}

void read_d80_status(std::string_view input) {
  const mitsubishi::ModelRow& model = take_d80_sister(input);
  mitsubishi::decode_job_status(as_bytes(input));
  mitsubishi::decode_memory(as_bytes(input));
  const auto printer = mitsubishi::decode_printer_status(as_bytes(input));
  if (!printer) return;
  check_status(mitsubishi::describe(model, *printer));
  for (const mitsubishi::Format& format : model.formats) {
    const mitsubishi::PrintMode mode{&model, &format};
    const int deck = mitsubishi::choose_deck(*printer, mode);
    check_status(mitsubishi::describe(model, *printer, deck));
    mitsubishi::ribbon_fault(printer->decks.at(deck), mode);
    mitsubishi::wants_pair(printer->decks.at(deck), mode);
  }
}

Seeds d80_replies() {
  const std::string start = "\0\xE4\x56"s;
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
struct SmallTray final : simulators::Environment {
  testing::ManualClock time;
  int sheets = 0;
  int room_for = 1;
  std::string current_fault;
  std::string last_violation;

  Clock& clock() override { return time; }
  std::string fault() override { return current_fault; }
  void deliver(const Image& /*sheet*/) override {
    if (++sheets > room_for) throw Error("The tray is full.");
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

/// What the next bytes of a d80-job input do.
enum class Step : char { bytes, header, zeros, read, wait, fault, unplug, power_off };

std::size_t take_number(std::string_view& input, int bytes) {
  std::size_t number = 0;
  for (int place = 0; place < bytes; ++place) number |= take_byte(input) << 8 * place;
  return number;
}

void act_out(std::string_view& input, simulators::Simulator& printer, SmallTray& tray) {
  static const Bytes zeros(1 << 20);
  std::array<std::uint8_t, 256> reply{};
  const auto write = [&printer](ByteView bytes) { printer.write_some(bytes, 1s, {}); };
  switch (const auto step = static_cast<Step>(take_byte(input) % 8)) {
    case Step::bytes:
    case Step::header: {
      const std::size_t asked = take_byte(input);
      const std::size_t length = std::min(asked, input.size());
      write(as_bytes(input).first(length));
      if (step == Step::header) write(ByteView(zeros).first(512 - length));
      return input.remove_prefix(length);
    }
    case Step::zeros: {
      // Outside a job each byte is parsed on its own, so only a little of the run goes there.
      tray.last_violation.clear();
      std::size_t left = 512 * take_number(input, 2);
      for (std::size_t piece = 512; left > 0 && !tray.last_violation.starts_with("Byte");
           piece = std::min(2 * piece, zeros.size())) {
        piece = std::min(piece, left);
        write(ByteView(zeros).first(piece));
        left -= piece;
      }
      return;
    }
    case Step::read:
      return static_cast<void>(printer.read_some(reply, 1s, {}));
    case Step::wait:
      return static_cast<void>(tray.time.sleep(static_cast<int>(take_byte(input)) * 500ms, {}));
    case Step::fault: {
      const std::vector<Choice> faults = printer.faults();
      const std::size_t index = take_byte(input);
      tray.current_fault = index < faults.size() ? faults[index].keyword : "";
      return;
    }
    case Step::unplug:
      return printer.unplug();
    case Step::power_off:
      return printer.power_off();
  }
}

/// The model, the settings, and steps that take whole jobs through the printer in time. The dots,
/// which cost a thousand times as much as the rest, are only counted here: d80-dots has them.
void run_d80_jobs(std::string_view input) {
  const mitsubishi::ModelRow& model = take_d80_sister(input);
  simulators::Settings settings{.others = take_options(input)};
  if (auto media = settings.others.extract("media")) settings.media = media.mapped();
  settings.others["draw"] = "false";
  SmallTray tray;
  tray.room_for = 100;
  const auto printer = simulators::make_simulator(model.driver_name, settings, tray);
  for (int step = 0; step < 64 && !input.empty(); ++step) act_out(input, *printer, tray);
}

std::string step_of(Step step, ByteView bytes) {
  return std::string{static_cast<char>(step), static_cast<char>(bytes.size())} +
         std::string(bytes.begin(), bytes.end());
}

std::string steps_to_print(const mitsubishi::Panel& panel) {
  const auto ask = [](const Bytes& request) {
    return step_of(Step::bytes, request) + static_cast<char>(Step::read);
  };
  const std::size_t blocks = panel.planes_length() / 512;
  const std::string planes{static_cast<char>(Step::zeros), static_cast<char>(blocks),
                           static_cast<char>(blocks >> 8)};
  const std::string wait{static_cast<char>(Step::wait), 30};
  const Bytes wake_up = mitsubishi::wake_up_command();
  const Bytes header = panel.header(1);
  return step_of(Step::header, ByteView(wake_up).first(4)) +
         ask(mitsubishi::printer_status_request()) + ask(mitsubishi::memory_request(panel)) +
         step_of(Step::header, ByteView(header).first(49)) + planes + wait +
         ask(mitsubishi::job_status_request(1)) +
         step_of(Step::bytes, mitsubishi::cancel_command(1)) + wait +
         ask(mitsubishi::job_status_request(0));
}

Seeds d80_jobs() {
  Seeds seeds;
  char index = 0;
  for (const mitsubishi::ModelRow& model : mitsubishi::model_rows()) {
    for (const mitsubishi::Format& format : model.formats) {
      const bool matte = format.makes_strips();
      const mitsubishi::PrintMode mode{&model, &format,
                                       (matte ? model.matte_speeds : model.gloss_speeds)[0], matte};
      const auto page = std::make_shared<const Page>(Image(format.canvas().size, 3));
      const bool pair = format.pairing && !matte;
      seeds.push_back(fmt::format("{}media={}\n", index, pair ? "na_5x7_5x7in" : format.pwg_name) +
                      steps_to_print({mode, {}, mitsubishi::Panel::Pages(pair ? 2 : 1, page)}));
    }
    ++index;
  }
  return seeds;
}

/// A narrow plane of any energies through the simulated head.
void print_d80_dots(std::string_view input) {
  namespace family = simulators::d70_family;
  const std::array tones{&family::tones::d80_fine, &family::tones::k60_hg_ultra,
                         &family::tones::kodak_ultra, &family::tones::ask_super};
  const std::size_t choice = take_byte(input);
  const int columns = 1 + static_cast<int>(take_byte(input) % 48);
  family::DyePass pass(*tones.at(choice % tones.size()), static_cast<int>(choice % 3), columns);
  family::OverdriveWatch watch(columns);
  std::vector<std::uint16_t> energies(columns);
  Bytes levels(columns);
  for (int row = 0; row < 64 && !input.empty(); ++row) {
    for (std::uint16_t& energy : energies)
      energy = static_cast<std::uint16_t>(take_number(input, 2));
    pass.print_row(energies, levels);
    const int column = watch.add_row(energies).value_or(0);
    require(column == 0 || column + 32 <= columns, "an overdriven block lies within the plane");
  }
}

Seeds d80_commands() {
  Seeds seeds;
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
      {"d80-job", run_d80_jobs, d80_jobs},
      {"d80-dots", print_d80_dots, [] { return Seeds{"\0\x23"s + std::string(2600, '\xD0')}; }},
      {"d80-commands", reader("mitsubishi", 8 << 10), d80_commands},
      {"compuprint-job", reader("compuprint", 4 << 10), compuprint_jobs},
  };
}

}  // namespace ribbon::fuzz
