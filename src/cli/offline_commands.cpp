#include <fmt/core.h>

#include <fstream>
#include <list>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "core/error.h"
#include "document/input_file.h"
#include "print/catalogue.h"
#include "print/document_feed.h"
#include "print/formats.h"
#include "print/replay.h"
#include "print/ticket.h"
#include "server/server_options.h"
#include "simulators/common/png_file.h"

namespace ribbon::cli {
namespace {

const std::string& only_file(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw OptionError("Name one file.");
  const std::string& file = arguments.operands.front();
  std::error_code failure;
  if (!std::filesystem::is_regular_file(file, failure)) {
    throw Error(fmt::format("Cannot read {}: {}.", file,
                            failure ? failure.message() : "it is not a regular file"));
  }
  return file;
}

const Driver& named_driver(const Arguments& arguments) {
  required(arguments.driver, "--driver NAME");
  return print::find_driver(arguments.driver);
}

/// The first line of the file that the option names. On a command line, anyone could read it.
std::string take_password(Options& options) {
  const auto option = options.extract("document-password-file");
  if (!option) return {};
  std::ifstream file(option.mapped());
  std::string password;
  if (!std::getline(file, password))
    throw OptionError(fmt::format("Cannot read a password from {}.", option.mapped()));
  if (password.ends_with('\r')) password.pop_back();
  return password;
}

}  // namespace

void render(const Arguments& arguments) {
  const Driver& driver = named_driver(arguments);
  const std::string& file = only_file(arguments);
  required(arguments.output, "--output JOB");
  Options options = arguments.options;
  const std::string label = options["document-format"];
  options.erase("document-format");
  options.erase("state-directory");
  const std::string password = take_password(options);
  Ticket ticket =
      print::make_ticket(driver, options, server::state_directory_in(arguments.options));

  const print::Source source{
      file, print::detect_format(driver.model(), file, label, ticket.driver_options), password};
  print::DocumentFeed feed(driver, source, std::move(ticket), {});
  OutputFile output(arguments.output);
  driver.encode(feed, [&](ByteView bytes) { output.write(bytes); });
  output.commit();
  if (!feed.note().empty()) fmt::print(stderr, "{}\n", feed.note());
}

void preview(const Arguments& arguments) {
  const Driver& driver = named_driver(arguments);
  const std::filesystem::path first = required(arguments.output, "--output PNG");
  std::list<OutputFile> sheets;
  print::replay(
      driver, document::InputFile(only_file(arguments)).read_all(), arguments.options,
      [&](const Image& sheet) {
        std::filesystem::path path = first;
        if (!sheets.empty() && first != "-") {
          path.replace_filename(fmt::format("{}-{}{}", first.stem().string(), sheets.size() + 1,
                                            first.extension().string()));
        }
        sheets.emplace_back(path).write(simulators::encode_png(sheet));
      });
  for (OutputFile& sheet : sheets) sheet.commit();
}

void list_drivers(const Arguments& arguments) {
  const auto device_id = arguments.options.find("device-id");
  const bool all = device_id == arguments.options.end();
  const Driver* match = all ? nullptr : print::match_device_id(device_id->second);
  if (!all && match == nullptr) throw Error("No driver matches that device ID.");
  for (const auto& driver : print::drivers()) {
    if (!all && match != driver.get()) continue;
    const Model& model = driver->model();
    fmt::print("{} \"{}\" \"{}\"\n", model.driver_name, print::listed_name(model), model.device_id);
  }
}

}  // namespace ribbon::cli
