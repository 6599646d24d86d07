#include "ipp/printer_attributes.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <climits>

#include "core/plain_text.h"
#include "ipp/capabilities.h"
#include "ipp/operations.h"
#include "ipp/option_strings.h"
#include "ipp/quirks.h"
#include "ipp/subscription_operations.h"
#include "print/catalogue.h"
#include "print/media.h"
#include "queue/describe.h"

namespace ribbon::ipp {
namespace {

/// The beginnings of the names that PAPPL gives out and that we do not honour.
constexpr std::string_view withdrawn_attributes[] = {
    "finishing-col-",
    "media-col-ready",
    "media-ready",
    "printer-settable-attributes",
    "notify-",
    "printer-firmware-",
    "printer-speed-default",
    "printer-impressions-completed",
    "system-configured-printers",
};

void overwrite(const Request& request, const Attributes& ours, ipp_t* response) {
  for (ipp_attribute_t* theirs : ipp_attributes(response)) {
    const std::string_view name = ippGetName(theirs);
    const auto begins = [&](std::string_view prefix) { return name.starts_with(prefix); };
    if (ippFindAttribute(ours.get(), ippGetName(theirs), IPP_TAG_ZERO) != nullptr ||
        std::any_of(std::begin(withdrawn_attributes), std::end(withdrawn_attributes), begins)) {
      ippDeleteAttribute(response, theirs);
    }
  }
  Wanted(request.asked).copy(ours, response);
}

/// A printer that waits for paper is still processing. "Stopped" would make a CUPS client, and its
/// user, believe that someone has to restart it.
ipp_pstate_t ipp_printer_state(const queue::Snapshot& queue) {
  if (queue.printing) return IPP_PSTATE_PROCESSING;
  if (queue.config.paused) return IPP_PSTATE_STOPPED;
  return IPP_PSTATE_IDLE;
}

std::vector<std::string> ipp_printer_reasons(const queue::Snapshot& queue) {
  std::vector<std::string> reasons;
  const auto add = [&](std::string_view reason) {
    if (std::find(reasons.begin(), reasons.end(), reason) == reasons.end())
      reasons.emplace_back(reason);
  };
  for (const Reason reason : queue.status.reasons) {
    add(keyword(reason));
    // IPP Everywhere clients ask their user for paper on this one.
    if (reason == Reason::media_empty && queue.waiting_jobs > 0) add(keyword(Reason::media_needed));
  }
  if (queue.config.paused) add(queue.printing ? "moving-to-paused" : "paused");
  if (queue.config.hold_new_jobs) add("hold-new-jobs");
  if (!queue.notice.empty()) add("identify-printer-requested");
  if (reasons.empty()) add("none");
  return reasons;
}

void add_supply(Attributes& to, const Status& status) {
  constexpr int unknown = -2;
  const Supply supply = status.supply.value_or(Supply{unknown, unknown});
  const bool empty =
      std::count(status.reasons.begin(), status.reasons.end(), Reason::marker_supply_empty) > 0;
  int percent = empty ? 0 : unknown;
  if (supply.prints_when_full > 0) {
    percent = std::min(
        100, (100 * supply.prints_left + supply.prints_when_full - 1) / supply.prints_when_full);
    to.integer("prints-remaining", supply.prints_left);
  }
  to.octets("printer-supply",
            {fmt::format("index=1;class=supplyThatIsConsumed;type=inkRibbon;unit=impressions;"
                         "maxcapacity={};level={};",
                         supply.prints_when_full, supply.prints_left)});
  const std::string description =
      status.supply ? fmt::format("Ribbon ({} prints left)", supply.prints_left) : "Ribbon";
  to.text("printer-supply-description", description);
  to.string("marker-names", IPP_TAG_NAME, description);
  to.string("marker-colors", IPP_TAG_NAME, "none");
  to.keyword("marker-types", "ink-ribbon");
  to.integer("marker-levels", percent);
  to.integer("marker-low-levels", 10);
  to.integer("marker-high-levels", 100);
}

void add_counts(Attributes& to, const queue::Snapshot& queue) {
  const auto add = [&](const char* name, std::int64_t count) {
    to.integer(name, static_cast<int>(std::min<std::int64_t>(count, INT_MAX)));
  };
  add("printer-media-sheets-completed", queue.counts.sheets_printed);
  add("sheets-printed", queue.counts.sheets_printed);
  add("trip-sheets", queue.counts.trip_sheets);
  // Not as a supply level, at the end of which a client might refuse to print.
  if (queue.ribbon_estimate) add("prints-left-estimated", queue.ribbon_estimate->prints_left);
}

void add_facts(Attributes& to, const Model& model, const Status& status) {
  // Windows asks for the firmware of any printer, so this program stands in if none is reported.
  std::string firmware = "ribbon-printer-app";
  std::string version = RIBBON_VERSION;
  for (const Fact& fact : status.facts) {
    const std::string value = plain_text(fact.value, 63);
    if (fact.key == "serial-number") to.text("printer-serial-number", value);
    if (fact.key == "firmware-version") {
      firmware = model.name;
      version = value;
    }
    if (int count = 0;
        fact.key == "lifetime-prints" &&
        std::from_chars(value.data(), value.data() + value.size(), count).ec == std::errc()) {
      to.integer("printer-impressions-completed", count);
    }
  }
  to.string("printer-firmware-name", IPP_TAG_NAME, firmware);
  to.text("printer-firmware-patches", "");
  to.text("printer-firmware-string-version", version);
  to.octets("printer-firmware-version", {version});
}

void add_input_tray(Attributes& to, const queue::Queue& queue, const Status& status) {
  const Medium medium =
      print::find_medium(queue.driver().model(), queue.settings().default_media(status));
  const bool empty =
      std::count(status.reasons.begin(), status.reasons.end(), Reason::media_empty) > 0;
  // One for each of media-source-supported. -2 is "unknown".
  const std::string main = fmt::format(
      "type=sheetFeedAutoRemovableTray;mediafeed={};mediaxfeed={};maxcapacity=-2;level={};"
      "status=0;name=main;",
      medium.length.hundredths_mm, medium.width.hundredths_mm, empty ? 0 : -2);
  const std::string any =
      "type=other;mediafeed=0;mediaxfeed=0;maxcapacity=-2;level=-2;status=0;name=auto;";
  to.octets("printer-input-tray", {main, any});
}

void add_identity(Attributes& to, const Request& request, const queue::Config& config) {
  const Model& model = request.queue->driver().model();
  // PAPPL's changes with the host name and the port, and clients would see a new printer.
  to.string("printer-uuid", IPP_TAG_URI, config.uuid);
  to.string("device-uuid", IPP_TAG_URI, config.uuid);
  to.text("mopria-certified", mopria_version);
  to.string("printer-dns-sd-name", IPP_TAG_NAME, config.announced_name());
  to.text("printer-device-id",
          fmt::format("MFG:{};MDL:{};CMD:{};", model.make, model.name, command_set));
  to.string("printer-strings-languages-supported", IPP_TAG_LANGUAGE, "en");
  to.string("printer-strings-uri", IPP_TAG_URI,
            request.http.uri(request.http.is_encrypted() ? "https" : "http", strings_path(model)));
}

void add_addresses(Attributes& to, const Request& request, const queue::Queue& queue) {
  // PAPPL gives lists of unequal length to a client on this machine.
  to.strings(
      "printer-uri-supported", IPP_TAG_URI,
      {request.http.uri("ipp", resource_of(queue)), request.http.uri("ipps", resource_of(queue))});
  to.keywords("uri-security-supported", {"none", "tls"});
  to.keywords("uri-authentication-supported", {"none", "none"});
}

Attributes summary_of(const Request& request, const queue::Queue& queue,
                      const queue::Snapshot& now) {
  Attributes attributes(IPP_TAG_PRINTER);
  attributes.integer("printer-id", queue.id());
  attributes.string("printer-name", IPP_TAG_NAME, queue.name());
  attributes.text("printer-make-and-model", print::make_and_model(queue.driver().model()));
  add_addresses(attributes, request, queue);
  attributes.keyword("smi55357-driver", now.config.driver_name);
  if (request.caller.owner)
    attributes.string("smi55357-device-uri", IPP_TAG_URI, now.config.device_uri);

  add_printer_state(attributes, now);
  attributes.integer("queued-job-count", now.waiting_jobs);
  return attributes;
}

}  // namespace

void add_printer_state(Attributes& to, const queue::Snapshot& queue) {
  to.integers("printer-state", IPP_TAG_ENUM, {ipp_printer_state(queue)});
  to.keywords("printer-state-reasons", ipp_printer_reasons(queue));
  to.text("printer-state-message", queue::describe(queue));
  to.boolean("printer-is-accepting-jobs", queue.config.accepting);
}

Attributes printer_summary(const Request& request, const queue::Queue& queue) {
  Attributes attributes = summary_of(request, queue, queue.snapshot());
  attributes.text("printer-info", queue.name());
  attributes.text("printer-location", location_of(queue.settings()));
  return attributes;
}

void amend_printer_attributes(const Request& request, ipp_t* response) {
  const queue::Queue& queue = *request.queue;
  const queue::Snapshot now = queue.snapshot();
  Attributes ours = summary_of(request, queue, now);
  ours.integer("printer-up-time", request.service.up_time.now());
  ours.integer("printer-state-change-time",
               std::max(1, request.service.up_time.at(now.state_changed)));
  ours.date("printer-state-change-date-time", now.state_changed);
  ours.integer("printer-config-change-time",
               std::max(1, request.service.up_time.at(now.config_changed)));
  ours.date("printer-config-change-date-time", now.config_changed);
  ours.string("printer-supply-info-uri", IPP_TAG_URI, request.http.uri("http", page_of(queue)));
  ours.integers("operations-supported", IPP_TAG_ENUM, printer_operation_ids());
  add_identity(ours, request, now.config);
  add_input_tray(ours, queue, now.status);
  add_supply(ours, now.status);
  add_facts(ours, queue.driver().model(), now.status);
  add_capabilities(ours, queue, now.status, request.service.queues.context().limits,
                   request.caller.owner);
  add_counts(ours, now);
  add_subscription_capabilities(ours);
  overwrite(request, ours, response);
  apply_client_quirks(request, response);
}

void amend_system_attributes(const Request& request, ipp_t* response) {
  const auto queues = request.service.queues.all();
  const bool printing = std::any_of(queues.begin(), queues.end(),
                                    [](const auto& each) { return each->snapshot().printing; });
  Attributes ours(IPP_TAG_SYSTEM);
  ours.integers("system-state", IPP_TAG_ENUM, {printing ? IPP_PSTATE_PROCESSING : IPP_PSTATE_IDLE});
  ours.integers("operations-supported", IPP_TAG_ENUM, system_operation_ids());
  ours.integer("system-up-time", request.service.up_time.now());
  add_subscription_capabilities(ours);
  ours.keyword("system-settable-attributes-supported", "system-default-printer-id");
  overwrite(request, ours, response);
}

}  // namespace ribbon::ipp
