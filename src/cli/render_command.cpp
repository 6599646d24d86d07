#include <fmt/format.h>

#include <fstream>

#include "cli/commands.h"
#include "cli/output_file.h"
#include "core/error.h"
#include "print/document_feed.h"
#include "print/formats.h"
#include "print/state_option.h"
#include "print/ticket.h"

namespace ribbon::cli {
namespace {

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
  Ticket ticket = print::make_ticket(driver, options, print::state_directory_in(arguments.options));

  const print::Source source{
      file, print::detect_format(driver.model(), file, label, ticket.driver_options), password};
  print::DocumentFeed feed(driver, source, std::move(ticket), {});
  OutputFile output(arguments.output);
  driver.encode(feed, [&](ByteView bytes) { output.write(bytes); });
  output.commit();
  if (!feed.note().empty()) fmt::print(stderr, "{}\n", feed.note());
}

}  // namespace ribbon::cli
