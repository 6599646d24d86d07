// Options, device URIs, and the files in the state directory.

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "core/plain_text.h"
#include "drivers/mitsubishi/color_table.h"
#include "drivers/mitsubishi/head_model.h"
#include "print/catalogue.h"
#include "print/device_id.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/printer.h"
#include "print/ticket.h"
#include "queue/config.h"
#include "queue/job.h"
#include "queue/settings.h"
#include "testsuite/fuzz/target.h"
#include "testsuite/unit/mitsubishi/strip.h"
#include "transport/usb_address.h"

namespace ribbon::fuzz {
namespace {

constexpr const char* one_of_each_family[] = {"canon_selphy-cp760", "mitsubishi_cp-d80dw",
                                              "compuprint_3056-oki"};

void take_job(const Driver& driver, const Options& settings, const Options& asked) {
  const Options options = queue::Settings(driver, settings, scratch()).for_job(asked, {}, true);
  try {
    const Canvas canvas = driver.canvas(print::make_ticket(driver, options, scratch()));
    require(canvas.size.width > 0 && canvas.size.height > 0, "an accepted size has a canvas");
  } catch (const Error&) {
    require(false, "options that were accepted make a ticket");
  }
}

/// The model, a line of the queue's settings and a line of the job's options.
void read_options(std::string_view input) {
  const Driver& driver = take_driver(input);
  const Options settings = queue::Settings(driver, {}, scratch()).changed(take_options(input));
  take_job(driver, settings, take_options(input));
}

Seeds option_lines() {
  Seeds seeds{byte_for("compuprint_3046-escpk") +
              "media-ready=custom_a_100x139.7mm printer-geo-location=geo:1,2\n"
              "media=custom_a_4x2in page-ranges=1-3,7,9- printer-resolution=180x180"};
  for (const char* name : one_of_each_family) {
    for (const OptionSpec& spec : print::job_options(print::find_driver(name).model())) {
      if (spec.fallback.empty()) continue;
      seeds.push_back(byte_for(name) + "guest-copies=2\n" + spec.name + '=' + spec.fallback);
    }
  }
  return seeds;
}

/// The model and the URI. No device is opened.
void read_uri(std::string_view input) {
  const Driver& driver = take_driver(input);
  print::match_device_id(input);
  if (const auto address = transport::UsbAddress::parse(input)) {
    require(transport::UsbAddress::parse(address->uri()) == address, "an address reads back");
  }
  const print::Printer printer(driver, std::string(input), scratch());
}

Seeds uris() {
  const std::string compuprint = byte_for("compuprint_3046-escpk");
  return {compuprint + transport::UsbAddress{{0x04A9, 0x31AB}, "A 1%", ""}.uri(),
          compuprint + transport::UsbAddress{{0x04A9, 0x31AB}, "", "1-1.2"}.uri(),
          compuprint + "serial:///dev/ttyS0?baud=9600&parity=even",
          compuprint + "parallel:///dev/lp0",
          compuprint + "socket://[::1]:9100",
          compuprint + "file:///tmp/a%20job",
          compuprint + "sim://a?speed=2.5&form-length=22/6in&media=na_letter_8.5x11in",
          byte_for("mitsubishi_cp-d80dw") + "sim://a?prints-left=3&serial=A1&sleep-minutes=5",
          byte_for("canon_selphy-cp760") + "sim://a?speed=instant&media=om_card_54x86mm"};
}

void load_stored(std::string_view input, const std::function<void(const nlohmann::json&)>& read) {
  std::string damage;
  const auto log = [&](LogLevel, std::string_view line) { damage = line; };
  if (!storage::StoredFile(as_file(input), queue::job_format_version).load(read, log))
    throw Error(damage);
}

void load_queue(std::string_view input) {
  queue::Config config;
  load_stored(input, [&](const nlohmann::json& json) { config = queue::config_from_json(json); });
  const Driver& driver = print::find_driver(config.driver_name);
  print::check_options(driver.model(), queue::settable_options(driver.model()), config.settings);
  require(!queue::slug_for(config.name).empty(), "a queue has a name for its URIs");
  take_job(driver, config.settings, {});
}

void load_job(std::string_view input) {
  const std::string plain = plain_text(input, 40);
  require(plain.size() <= 40 && plain_text(plain) == plain, "plain text stays as it is");
  queue::Job job;
  load_stored(input, [&](const nlohmann::json& json) { job = queue::job_from_json(json); });
  require(!keyword(job.state).empty() && job.sheets_done >= 0, "a loaded job is a possible one");
}

constexpr const char* stored_queue = R"({"version":1,"id":1,"uuid":"urn:uuid:1","name":"Booth 1",
"driver":"canon_selphy-cp760","device-uri":"sim://a","paused":false,"accepting":true,"alias":"B",
"settings":{"copies":"2","guest-copies":"3","media":"om_card_54x86mm"}})";

constexpr const char* stored_job = R"({"version":1,"id":1,"uuid":"urn:uuid:1","name":"\u00e9",
"user":"a","address":"::1","format":"image/jpeg","options":{"copies":"2"},"hold":false,
"state":"printing","message":"","bad-document":false,"sheets":2,"sheets-done":1,"created":5,
"started":6,"finished":0})";

/// A line of a made-up .cpc file. Its curves fall from entry to entry, as they must.
std::string heat_line(int entry) {
  if (entry >= 256) return "0,1,2,3\n";
  return fmt::format("0,1,2,3,{0},{0},{0},1,.99,.99,.1,.1,.01,.01,.125,0,9,.01,1\n",
                     36000 - 100 * entry);
}

constexpr int fuzzed_heat_lines = 5;

/// The first lines of the file: the thousands that follow would only dilute the mutations.
void use_heat_table(std::string_view input) {
  static const std::string rest = [] {
    std::string lines;
    for (int entry = fuzzed_heat_lines; entry < 2730; ++entry) lines += heat_line(entry);
    return lines;
  }();
  static const Image picture = mitsubishi::harsh_picture({24, 16}, 1);
  const auto table = mitsubishi::parse_heat_table(std::string(input) + rest, "heat");
  constexpr auto dye = mitsubishi::Dye::cyan;
  mitsubishi::energies_of(picture, dye, [&](auto& raster, const auto& sink) {
    mitsubishi::head_energies(raster, table, dye, 1, sink);
  });
}

Seeds heat_tables() {
  std::string head = "names\n0,2730,2730,2730,256,256,256,256,128,128,128,128,11,11,4,3,5,72,101\n";
  for (int entry = 0; entry < fuzzed_heat_lines; ++entry) head += heat_line(entry);
  return {head};
}

/// Only the length tells the two kinds of file apart.
void use_binary_table(std::string_view input) {
  static const Image picture = mitsubishi::harsh_picture({8, 8}, 1);
  if (input.size() % 2 == 0) {
    mitsubishi::parse_matte_pattern(input, "matte");
  } else {
    mitsubishi::through_color_table(picture, mitsubishi::parse_color_table(input, "colour"));
  }
}

}  // namespace

std::vector<Target> owners_input_targets() {
  return {
      {"options", read_options, option_lines},
      {"device-uri", read_uri, uris},
      {"stored-queue", load_queue, [] { return Seeds{stored_queue}; }},
      {"stored-job", load_job, [] { return Seeds{stored_job}; }},
      {"d80-heat-table", use_heat_table, heat_tables},
      {"d80-binary-tables", use_binary_table,
       [] {
         return Seeds{std::string(3 * 17 * 17 * 17, 'a'),
                      std::string(2 * mitsubishi::head_dots, 'a')};
       }},
  };
}

}  // namespace ribbon::fuzz
