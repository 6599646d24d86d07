// A printer's settings.

#include <cups/cups.h>

#include <algorithm>

#include "core/descriptor.h"
#include "core/handle.h"
#include "print/bad_option.h"
#include "print/catalogue.h"
#include "print/option_specs.h"
#include "print/ticket.h"
#include "queue/pool.h"
#include "web/form_fields.h"
#include "web/owner/handlers.h"

namespace ribbon::web {
namespace {

/// The printers that are in the pool or could be.
Json possible_members(const Request& request, const queue::Snapshot& pool) {
  Json printers = Json::array();
  for (const auto& printer : request.queues().all()) {
    if (printer->is_pool() || !queue::can_share_pool(request.queue->driver(), printer->driver()))
      continue;
    const auto is_it = [&](const queue::MemberState& each) { return each.name == printer->name(); };
    printers.push_back({{"name", printer->name()},
                        {"slug", queue::slug_for(printer->name())},
                        {"model", print::make_and_model(printer->driver().model())},
                        {"member", std::any_of(pool.members.begin(), pool.members.end(), is_it)}});
  }
  return printers;
}

/// A queue would accept the port, and wait for it with only the log to say so.
void check_port_is_free(const Request& request, const std::string& port) {
  const auto queues = request.queues().all();
  const auto has_it = [&](const auto& queue) { return queue->settings().get("raw-port") == port; };
  if (port.empty() || port == "0" || std::any_of(queues.begin(), queues.end(), has_it)) return;
  const std::string& host = request.server().listen_hostname;
  const Handle<http_addrlist_t, httpAddrFreeList> addresses(
      httpAddrGetList(host.empty() || host == "*" ? nullptr : host.c_str(), AF_INET, port.c_str()));
  if (!addresses || Descriptor(httpAddrListen(&addresses->addr, std::stoi(port)))) return;
  throw print::BadOption(
      "raw-port", port,
      fmt::format("the server cannot listen on it ({}), so choose another", cupsLastErrorString()));
}

/// Why no text can be printed with these settings, if that is so.
std::optional<std::string> text_problem(const Request& request, const queue::Settings& settings) {
  const Driver& driver = request.queue->driver();
  if (!driver.model().prints_text) return std::nullopt;
  try {
    const Options options = settings.for_job({}, request.queue->snapshot().status, false);
    (void)driver.typeset(
        U"x", print::make_ticket(driver, options, request.queues().context().state_directory));
    return std::nullopt;
  } catch (const OptionError& error) {
    return error.what();
  }
}

/// Refuses values that are each allowed, but would not work here.
void check_changes_work(const Request& request) {
  const queue::Settings before = request.queue->settings();
  const auto with = [&](const Options& changes) {
    return queue::Settings(request.queue->driver(), before.changed(changes),
                           request.queues().context().state_directory);
  };
  const queue::Settings after = with(request.fields);
  check_port_is_free(request, after.get("raw-port"));
  const auto problem = text_problem(request, after);
  if (!problem || text_problem(request, before)) return;
  for (const auto& [name, value] : request.fields) {
    if (name.starts_with("text-margin-") && text_problem(request, with({{name, value}})))
      throw print::BadOption(name, value, "it leaves no room for text on the form, so reduce it");
  }
  throw OptionError(*problem);
}

}  // namespace

Reply settings_form(Request& request) {
  const queue::Snapshot now = request.queue->snapshot();
  const Model& model = request.queue->driver().model();
  const bool pool = request.queue->is_pool();
  std::vector<OptionSpec> specs = queue::settable_options(model);
  for (OptionSpec& spec : specs) {
    // Unset, each of these follows the other.
    if (spec.name == "media") {
      spec.choices.insert(spec.choices.begin(), {"", "Whatever is loaded"});
      spec.fallback.clear();
    } else if (spec.name == "media-ready") {
      spec.fallback = request.queue->settings().get("media");
    }
  }
  Json fields = form_fields(model, specs, now.config.settings);
  for (Json& field : fields) {
    const auto name = field["name"].get<std::string>();
    field["default"] = print::find_spec(specs, name)->fallback;
    field["set"] = now.config.settings.contains(name);
  }
  Json facts = Json::array();
  for (const Fact& fact : now.status.facts)
    facts.push_back({{"label", fact.label}, {"value", fact.value}});
  return json_reply({{"options", fields},
                     {"photo", model.photo},
                     {"pool", pool ? possible_members(request, now) : Json()},
                     {"driver", now.config.driver_name},
                     {"device-uri", now.config.device_uri},
                     {"facts", facts}});
}

void change_settings(Request& request) {
  std::optional<std::string> device;
  if (request.fields.contains("device-uri")) device = take_device_uri(request);
  check_changes_work(request);
  request.queues().modify(*request.queue, request.fields, device);
}

}  // namespace ribbon::web
