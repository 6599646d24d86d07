#include <fmt/core.h>

#include <cstring>
#include <fstream>
#include <list>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "core/error.h"
#include "pappl/driver_data.h"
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

Bytes read_job_file(const std::string& path) {
  Bytes job(static_cast<std::size_t>(std::filesystem::file_size(path)));
  if (!std::ifstream(path, std::ios::binary)
           .read(reinterpret_cast<char*>(job.data()), std::ssize(job))) {
    throw Error(fmt::format("Cannot read {}: {}.", path, std::strerror(errno)));
  }
  return job;
}

}  // namespace

void render(const Arguments& arguments) {
  const Driver& driver = print::find_driver(required(arguments.driver, "--driver NAME"));
  const std::string& file = only_file(arguments);
  required(arguments.output, "--output JOB");
  Options options = arguments.options;
  const std::string label = options["document-format"];
  options.erase("document-format");
  options.erase("state-directory");
  Ticket ticket =
      print::make_ticket(driver, options, server::state_directory_in(arguments.options));

  print::DocumentFeed feed(driver, {file, print::detect_format(driver.model(), file, label)},
                           std::move(ticket), {});
  OutputFile output(arguments.output);
  driver.encode(feed, [&](ByteView bytes) { output.write(bytes); });
  output.commit();
  if (!feed.note().empty()) fmt::print(stderr, "{}\n", feed.note());
}

void preview(const Arguments& arguments) {
  const Driver& driver = print::find_driver(required(arguments.driver, "--driver NAME"));
  const std::filesystem::path first = required(arguments.output, "--output PNG");
  std::list<OutputFile> sheets;
  print::replay(
      driver, read_job_file(only_file(arguments)), arguments.options, [&](const Image& sheet) {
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
  for (const pappl_pr_driver_t& driver : server::driver_list()) {
    if (!all && match->model().driver_name != driver.name) continue;
    fmt::print("{} \"{}\" \"{}\"\n", driver.name, driver.description,
               driver.device_id != nullptr ? driver.device_id : "");
  }
}

}  // namespace ribbon::cli
