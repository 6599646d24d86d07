// Work-around, for PAPPL 1.3: its own add, modify, options and submit silently drop -n, finishings,
// and any option or value that they do not know; and its status, jobs, cancel and pause cannot pass
// on what the server has to say.

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>

#include "cli/client.h"
#include "cli/commands.h"
#include "core/descriptor.h"
#include "core/error.h"
#include "core/plain_text.h"
#include "ipp/options.h"
#include "print/catalogue.h"
#include "print/formats.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "queue/pool.h"
#include "queue/settings.h"

namespace ribbon::cli {
namespace {

using ipp::ipp_string;
using ipp::IppMessage;

IppMessage describe_printer(Client& client) {
  return client.send(client.printer_request(IPP_OP_GET_PRINTER_ATTRIBUTES));
}

const Model& model_of(const IppMessage& printer) {
  const std::string name = ipp_string(printer.get(), "smi55357-driver");
  if (!name.empty()) return print::find_driver(name).model();
  // In the last resort a server gives PAPPL's attributes only.
  for (const auto& driver : print::drivers()) {
    if (print::make_and_model(driver->model()) ==
        ipp_string(printer.get(), "printer-make-and-model")) {
      return driver->model();
    }
  }
  throw Error("That printer is not one of this program's.");
}

void append(const IppMessage& request, const ipp::Attributes& attributes) {
  ippCopyAttributes(request.get(), attributes.get(), 0, nullptr, nullptr);
}

/// An empty value puts a setting back to its fallback.
ipp::Attributes settings_attributes(const Model& model, const Options& options) {
  const auto specs = queue::settable_options(model);
  const auto own_settings = queue::queue_settings(model);
  ipp::Attributes attributes(IPP_TAG_PRINTER);
  for (const auto& [given, value] : options) {
    const std::string name = given.substr(0, given.rfind("-default"));
    const std::string attribute =
        print::find_spec(own_settings, name) != nullptr ? name : name + "-default";
    if (value.empty()) {
      attributes.no_value(attribute);
    } else {
      const std::string checked = print::check_options(model, specs, {{name, value}}).at(name);
      ipp::write_option(attributes, attribute, *print::find_spec(specs, name), {checked});
    }
  }
  return attributes;
}

void add_job_options(ipp::Attributes& job, const Model& model, const Options& options) {
  const auto specs = print::job_options(model);
  for (const auto& [option, value] : print::check_options(model, specs, options)) {
    ipp::write_option(job, option, *print::find_spec(specs, option), {value});
  }
}

void print_job_id(const Arguments& arguments, const IppMessage& printer, const IppMessage& reply) {
  fmt::print("{}{}\n", arguments.uri.empty() ? ipp_string(printer.get(), "printer-name") + "-" : "",
             ipp::ipp_integer(reply.get(), "job-id").value_or(0));
}

void print_document(const Arguments& arguments, const std::string& name, std::string_view format,
                    int document) {
  Client client(arguments);
  const IppMessage printer = describe_printer(client);
  const Model& model = model_of(printer);
  Options options = arguments.options;
  const auto take = [&](const std::string& option, std::string_view fallback) {
    auto entry = options.extract(option);
    return entry ? entry.mapped() : std::string(fallback);
  };

  ipp::Attributes operation(IPP_TAG_OPERATION);
  operation.string("job-name", IPP_TAG_NAME,
                   plain_text(take("job-name", arguments.title.empty() ? name : arguments.title)));
  operation.string("document-format", IPP_TAG_MIMETYPE, take("document-format", format));
  operation.keyword("compression", take("compression", "none"));
  operation.boolean("ipp-attribute-fidelity", true);
  if (options.contains("document-password"))
    operation.octets("document-password", {take("document-password", "")});
  ipp::Attributes job(IPP_TAG_JOB);
  if (options.contains("job-hold-until")) job.keyword("job-hold-until", take("job-hold-until", ""));
  add_job_options(job, model, options);

  IppMessage request = client.printer_request(IPP_OP_PRINT_JOB);
  append(request, operation);
  append(request, job);
  print_job_id(arguments, printer, client.send(std::move(request), document));
}

/// The server draws it, but PAPPL's own job path takes no job without a document.
void print_drawn_page(const Arguments& arguments, const std::string& name,
                      std::string_view format) {
  const Descriptor document(memfd_create("page", MFD_CLOEXEC));
  if (!document || pwrite(document.get(), "\n", 1, 0) != 1)
    throw Error(fmt::format("Cannot make the page: {}.", std::strerror(errno)));
  print_document(arguments, name, format, document.get());
}

/// For a change that takes effect even if it cannot be stored. The server then says so.
void control(const Arguments& arguments, ipp_op_t operation,
             const ipp::Attributes& more = ipp::Attributes()) {
  Client client(arguments);
  IppMessage request = client.printer_request(operation);
  append(request, more);
  const std::string warning = ipp_string(client.send(std::move(request)).get(), "status-message");
  if (!warning.empty()) fmt::print(stderr, "{}\n", plain_text(warning));
}

/// A pool's printers say which it is, unless -m does.
const Model& model_to_add(const Arguments& arguments) {
  if (!arguments.driver.empty() || !queue::is_pool_uri(arguments.device))
    return print::find_driver(required(arguments.driver, "-m DRIVER")).model();
  Arguments member = arguments;
  member.printer = queue::pool_member_names(arguments.device).front();
  Client client(member);
  try {
    return model_of(describe_printer(client));
  } catch (const Error& error) {
    throw Error(fmt::format("Cannot put \"{}\" in a pool. {}", member.printer, error.what()));
  }
}

}  // namespace

void add_printer(const Arguments& arguments) {
  const Model& model = model_to_add(arguments);
  ipp::Attributes operation(IPP_TAG_OPERATION);
  operation.keyword("printer-service-type", "print");
  operation.keyword("smi55357-driver", model.driver_name);
  operation.string("smi55357-device-uri", IPP_TAG_URI, required(arguments.device, "-v DEVICE-URI"));
  ipp::Attributes printer = settings_attributes(model, arguments.options);
  printer.string("printer-name", IPP_TAG_NAME, required(arguments.printer, "-d PRINTER"));

  Client client(arguments);
  IppMessage request = client.system_request(IPP_OP_CREATE_PRINTER);
  append(request, operation);
  append(request, printer);
  client.send(std::move(request));
}

void modify_printer(const Arguments& arguments) {
  if (arguments.uri.empty()) required(arguments.printer, "-d PRINTER");
  Client client(arguments);
  const Model& model = model_of(describe_printer(client));
  if (!arguments.driver.empty() && arguments.driver != model.driver_name) {
    throw Error("A printer keeps its driver: delete it, and add it again with the other one.");
  }
  ipp::Attributes changes = settings_attributes(model, arguments.options);
  if (!arguments.device.empty())
    changes.string("smi55357-device-uri", IPP_TAG_URI, arguments.device);
  IppMessage request = client.printer_request(IPP_OP_SET_PRINTER_ATTRIBUTES);
  append(request, changes);
  client.send(std::move(request));
}

void list_options(const Arguments& arguments) {
  IppMessage printer;
  if (arguments.driver.empty()) {
    Client client(arguments);
    printer = describe_printer(client);
  }
  const Model& model = printer ? model_of(printer) : print::find_driver(arguments.driver).model();
  const auto list = [&](const std::vector<OptionSpec>& specs, const std::string& suffix) {
    Options current;
    for (const OptionSpec& spec : specs) {
      if (auto* attribute =
              ippFindAttribute(printer.get(), (spec.name + suffix).c_str(), IPP_TAG_ZERO)) {
        ipp::read_option(attribute, spec.name, specs, current);
      }
      const std::string& value = current[spec.name];
      fmt::print("  -o {}={}\n      {}: {}\n", spec.name, value.empty() ? spec.fallback : value,
                 spec.label, print::describe_values(spec));
    }
  };
  fmt::print("Job options, with their defaults (submit, render, add, modify):\n");
  list(print::job_options(model), "-default");
  fmt::print("\nPrinter settings (add, modify):\n");
  list(queue::queue_settings(model), "");
}

void show_status(const Arguments& arguments) {
  if (arguments.uri.empty() && !running_server_socket() && !server_socket_is_forbidden())
    return fmt::print("Server is not running.\n");
  Client client(arguments);
  const bool one =
      !arguments.printer.empty() || arguments.uri.find("/ipp/print/") != std::string::npos;
  const IppMessage reply =
      one ? describe_printer(client) : client.send(client.system_request(IPP_OP_GET_PRINTERS));
  if (!one) fmt::print("Running.\n");
  std::string name;
  std::string state;
  for (ipp_attribute_t* attribute : ipp::ipp_attributes(reply.get())) {
    const std::string_view key = ippGetName(attribute);
    if (key == "printer-name") name = ippGetString(attribute, 0, nullptr);
    if (key == "printer-state") state = ippEnumString("printer-state", ippGetInteger(attribute, 0));
    for (int index = 0; key == "printer-state-reasons" && index < ippGetCount(attribute); ++index) {
      const std::string reason = ippGetString(attribute, index, nullptr);
      if (reason != "none") state += ", " + reason;
    }
    if (key == "printer-state-message")
      fmt::print("{} ({}): {}\n", name, state, ippGetString(attribute, 0, nullptr));
  }
}

void list_jobs(const Arguments& arguments) {
  Client client(arguments);
  ipp::Attributes operation(IPP_TAG_OPERATION);
  operation.keyword("which-jobs", "all");
  operation.keywords("requested-attributes", {"job-id", "job-name", "job-originating-user-name",
                                              "job-state", "job-state-message"});
  IppMessage request = client.printer_request(IPP_OP_GET_JOBS);
  append(request, operation);
  std::vector<IppMessage> jobs =
      ipp::ipp_groups(client.send(std::move(request)).get(), IPP_TAG_JOB);
  const auto id_of = [](const IppMessage& job) {
    return ipp::ipp_integer(job.get(), "job-id").value_or(0);
  };
  const auto state_of = [](const IppMessage& job) {
    return ippGetInteger(ippFindAttribute(job.get(), "job-state", IPP_TAG_ENUM), 0);
  };
  // IPP lists finished jobs by when they ended. Scripts find the one that they sent last on top.
  const auto finished = std::find_if(jobs.begin(), jobs.end(), [&](const IppMessage& job) {
    return state_of(job) >= IPP_JSTATE_CANCELED;
  });
  std::sort(finished, jobs.end(),
            [&](const IppMessage& a, const IppMessage& b) { return id_of(a) > id_of(b); });
  for (const IppMessage& job : jobs) {
    const auto text = [&](const char* name) {
      return plain_text(ipp_string(job.get(), name), 1023);
    };
    fmt::print("{} {:<12} {:<16} {}\n", id_of(job), ippEnumString("job-state", state_of(job)),
               text("job-originating-user-name"), text("job-name"));
    // Scripts take each line of the output for a job, and its end for the name.
    std::fflush(stdout);
    if (const std::string message = text("job-state-message"); !message.empty())
      fmt::print(stderr, "    {}\n", message);
  }
}

void reprint_job(const Arguments& arguments) {
  const OptionSpec id = print::integer_option("job", "Job", 1, 1, std::numeric_limits<int>::max());
  ipp::Attributes operation(IPP_TAG_OPERATION);
  operation.integer("job-id",
                    std::stoi(print::check_value(id, required(arguments.job_id, "-j JOB"))));
  operation.boolean("ipp-attribute-fidelity", true);
  Client client(arguments);
  const IppMessage printer = describe_printer(client);
  ipp::Attributes job(IPP_TAG_JOB);
  add_job_options(job, model_of(printer), arguments.options);

  IppMessage request = client.printer_request(IPP_OP_RESUBMIT_JOB);
  append(request, operation);
  append(request, job);
  print_job_id(arguments, printer, client.send(std::move(request)));
}

void cancel_jobs(const Arguments& arguments) {
  if (arguments.all) return control(arguments, IPP_OP_CANCEL_MY_JOBS);
  if (arguments.job_id.empty()) return control(arguments, IPP_OP_CANCEL_CURRENT_JOB);
  const OptionSpec id = print::integer_option("job", "Job", 1, 1, std::numeric_limits<int>::max());
  ipp::Attributes which(IPP_TAG_OPERATION);
  which.integer("job-id", std::stoi(print::check_value(id, arguments.job_id)));
  control(arguments, IPP_OP_CANCEL_JOB, which);
}

void pause_printer(const Arguments& arguments) { control(arguments, IPP_OP_PAUSE_PRINTER); }
void resume_printer(const Arguments& arguments) { control(arguments, IPP_OP_RESUME_PRINTER); }

void submit(const Arguments& arguments) {
  std::vector<std::string> files = arguments.operands;
  if (files.empty() && isatty(STDIN_FILENO) != 0)
    throw OptionError("Name a file to print, or see --help.");
  if (files.empty()) files.emplace_back("-");
  for (const std::filesystem::path file : files) {
    const Descriptor document(file == "-" ? dup(STDIN_FILENO)
                                          : open(file.c_str(), O_RDONLY | O_CLOEXEC));
    if (!document)
      throw Error(fmt::format("Cannot read {}: {}.", file.string(), std::strerror(errno)));
    print_document(arguments, file == "-" ? "(stdin)" : file.filename().string(),
                   print::automatic_format, document.get());
  }
}

void print_test_page(const Arguments& arguments) {
  print_drawn_page(arguments, "Test page", print::test_page_format);
}

void print_alignment_page(const Arguments& arguments) {
  print_drawn_page(arguments, "Alignment page", print::alignment_page_format);
}

}  // namespace ribbon::cli
