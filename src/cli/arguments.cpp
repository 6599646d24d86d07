#include "cli/arguments.h"

#include <cups/cups.h>
#include <fmt/format.h>
#include <getopt.h>

#include <algorithm>
#include <filesystem>
#include <span>

#include "core/error.h"
#include "print/catalogue.h"

namespace ribbon::cli {
namespace {

/// Its value is someone's own words, in which anything may stand.
bool is_free_text(std::string_view name) {
  constexpr std::string_view names[] = {
      "caption",          "contact-name",         "document-password",          "job-name",
      "printer-location", "printer-organization", "printer-organizational-unit"};
  return std::find(std::begin(names), std::end(names), name) != std::end(names);
}

/// One -o may hold several options, as in CUPS. A single one needs no quotes around its spaces, and
/// free text that comes first and without quotes is always a single one.
void add_options(Options& options, const std::string& text) {
  const std::size_t equals = text.find('=');
  const bool single = equals != std::string::npos &&
                      (text.rfind('=') == equals || is_free_text(text.substr(0, equals)));
  if (single && text.find(' ') > equals && text.find_first_of("'\"") != equals + 1) {
    options[text.substr(0, equals)] = text.substr(equals + 1);
    return;
  }
  cups_option_t* parsed = nullptr;
  const int count = cupsParseOptions(text.c_str(), 0, &parsed);
  for (const cups_option_t& option : std::span(parsed, count)) options[option.name] = option.value;
  cupsFreeOptions(count, parsed);
}

}  // namespace

Arguments::Arguments(int argc, char** argv) {
  enum : int { operand = 1, output_flag = 256, help_flag, version_flag };
  const option long_flags[] = {{"driver", required_argument, nullptr, 'm'},
                               {"output", required_argument, nullptr, output_flag},
                               {"help", no_argument, nullptr, help_flag},
                               {"version", no_argument, nullptr, version_flag},
                               {}};
  optind = 0;  // Starts afresh.
  for (int flag = 0;
       (flag = getopt_long(argc, argv, "-:ad:j:m:n:o:t:u:v:", long_flags, nullptr)) != -1;) {
    switch (flag) {
      case operand:
        operands.emplace_back(optarg);
        break;
      case 'a':
        all = true;
        break;
      case 'd':
        printer = optarg;
        break;
      case 'j':
        job_id = optarg;
        break;
      case 'm':
        driver = optarg;
        break;
      case 'n':
        options["copies"] = optarg;
        break;
      case 'o':
        add_options(options, optarg);
        break;
      case 't':
        title = optarg;
        break;
      case 'u':
        uri = optarg;
        break;
      case 'v':
        device = optarg;
        break;
      case output_flag:
        output = optarg;
        break;
      case help_flag:
        help = true;
        break;
      case version_flag:
        version = true;
        break;
      case ':':
        throw OptionError(fmt::format("{} needs a value.", argv[optind - 1]));
      default:
        throw OptionError(fmt::format(
            "Unknown flag {}: see --help.",
            optopt != 0 ? fmt::format("-{}", static_cast<char>(optopt)) : argv[optind - 1]));
    }
  }
  operands.insert(operands.end(), argv + optind, argv + argc);
}

std::string required(const std::string& value, std::string_view flag) {
  if (value.empty()) throw OptionError(fmt::format("Missing {}.", flag));
  return value;
}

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

}  // namespace ribbon::cli
