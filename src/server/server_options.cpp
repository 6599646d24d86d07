#include "server/server_options.h"

#include "print/bad_option.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/state_option.h"

namespace ribbon::server {

std::vector<OptionSpec> server_option_specs() {
  using print::integer_option, print::keyword_option, print::text_option;
  const queue::Limits limits;
  const std::vector<Choice> off_or_on{{"false", "Off"}, {"true", "On"}};
  const auto mebibytes = [](std::uint64_t bytes) { return static_cast<int>(bytes / mebibyte); };
  return {
      integer_option("server-port", "The TCP port for IPP and the web pages", 8000, 1, 65535),
      integer_option("lpd-port", "The TCP port for LPD, usually 515; 0 for none", 0, 0, 65535),
      text_option("state-directory", "Where everything is stored"),
      text_option("listen-hostname", "The one address to listen on"),
      text_option("server-hostname", "Further names of this machine, with commas"),
      keyword_option("claim", "Let a printed code set the first password", off_or_on),
      text_option("box-socket", "The socket of ribbon-printer-box, whose unit sets this"),
      text_option("log-file", "A file, \"syslog\", or - for standard error"),
      keyword_option("log-level", "How much to log",
                     {{"warn"}, {"debug"}, {"info"}, {"error"}, {"fatal"}}),
      keyword_option("demo", "Add a simulated printer of each family", off_or_on),
      keyword_option("auto-add", "Give each known USB printer a queue; off in the demo",
                     {{"true", "On"}, {"false", "Off"}}),
      keyword_option("wire-trace", "Log what passes to and from printers, without pictures",
                     off_or_on),
      keyword_option("last-resort", "Leave the jobs to PAPPL, and serve this machine only",
                     off_or_on),
      integer_option("max-clients", "Connections at once", 256, 2, 4096),
      integer_option("max-document-size", "MiB in one document", mebibytes(limits.document_size), 1,
                     2047),
      integer_option("max-spool-size", "MiB in all documents", mebibytes(limits.spool_size), 1,
                     1 << 24),
      integer_option("max-waiting-jobs", "Jobs in one queue", limits.waiting_jobs, 1, 100'000),
      integer_option("document-timeout", "Seconds to wait for a document, or on a silent upload",
                     static_cast<int>(limits.document_timeout.count()), 1, 3600),
  };
}

ServerOptions::ServerOptions(const Options& given)
    : state_directory(print::state_directory_in(given)),
      own_names(given.contains("server-hostname") ? given.at("server-hostname") : "") {
  const auto specs = server_option_specs();
  Options values;
  for (const auto& [name, value] : given) {
    const OptionSpec* spec = print::find_spec(specs, name);
    if (spec == nullptr)
      throw OptionError(fmt::format("The server has no option \"{}\": see --help.", name));
    values[name] = spec->kind == OptionSpec::Kind::text ? value : print::check_value(*spec, value);
  }
  wire_trace = values["wire-trace"] == "true";
  if (wire_trace) values.emplace("log-level", "info");
  if (values.contains("demo") && values["demo"] == "true") values.emplace("auto-add", "false");
  values.emplace("log-file", "-");
  for (const OptionSpec& spec : specs) values.emplace(spec.name, spec.fallback);

  const auto number = [&](const char* name) { return std::stoi(values.at(name)); };
  port = number("server-port");
  lpd_port = number("lpd-port");
  if (lpd_port == port) throw OptionError("lpd-port must differ from server-port.");
  listen_hostname = values.at("listen-hostname");
  last_resort = values.at("last-resort") == "true";
  box_socket = values.at("box-socket");
  log_file = values.at("log-file");
  log_level = values.at("log-level");
  claim = values.at("claim") == "true";
  demo = values.at("demo") == "true";
  auto_add = values.at("auto-add") == "true";
  max_clients = number("max-clients");
  limits.document_size = number("max-document-size") * mebibyte;
  limits.spool_size = number("max-spool-size") * mebibyte;
  limits.waiting_jobs = number("max-waiting-jobs");
  limits.document_timeout = std::chrono::seconds(number("document-timeout"));
}

}  // namespace ribbon::server
