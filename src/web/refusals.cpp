#include "web/refusals.h"

#include "core/plain_text.h"
#include "core/refusal.h"
#include "document/document.h"
#include "print/bad_option.h"
#include "print/option_specs.h"
#include "queue/event/event_limit.h"
#include "queue/sheet_limit_reached.h"

namespace ribbon::web {
namespace {

Explanation coded(int status, std::string_view code) {
  return {status, code.empty() ? Json::object() : Json{{"code", code}}};
}

bool guests_are_off(const Request& request) {
  return request.queue && !request.caller.owner &&
         request.queue->settings_for_guests().get("guest-printing") != "true";
}

Explanation explain_refusal(const Request& request, const Refusal& refusal) {
  using enum Refusal::Cause;
  switch (refusal.cause()) {
    case not_found:
      return coded(404, "not-found");
    case forbidden:
      return coded(403, guests_are_off(request) ? "guests-off" : "forbidden");
    case too_large:
      return coded(413, "too-large");
    case not_possible:
      return coded(409, "not-possible");
    case not_accepting:
      return coded(409, "not-accepting");
    case too_many:
      return coded(503, "too-many");
    case no_space:
      break;
  }
  return coded(503, "no-space");
}

Explanation explain_limit(const queue::SheetLimitReached::Facts& facts) {
  Explanation explanation = coded(403, facts.wait ? "guest-sheets" : "guest-sheets-job");
  explanation.fields["limit"] = facts.limit;
  explanation.fields["sheets-left"] = facts.left;
  if (facts.wait) explanation.fields["retry-after"] = facts.wait->count();
  return explanation;
}

Explanation explain_own(const WebError& error) {
  Explanation explanation = coded(error.status(), error.code());
  for (const auto& [name, value] : error.details()) explanation.fields[name] = value;
  return explanation;
}

/// With the option's label, so that a page can point at the field in its own words.
Explanation explain_option(const Request& request, const print::BadOption& bad) {
  Explanation explanation = coded(400, "bad-option");
  if (!request.queue) return explanation;
  const Model& model = request.queue->driver().model();
  for (const auto& specs : {print::job_options(model), queue::queue_settings(model)}) {
    if (const OptionSpec* spec = print::find_spec(specs, bad.name())) {
      explanation.fields.update({{"option", spec->name},
                                 {"label", spec->label},
                                 {"advice", plain_text(bad.advice(), 1000)}});
    }
  }
  return explanation;
}

Explanation explain_event_limit(int left) {
  Explanation explanation = coded(403, left > 0 ? "event-sheets" : "event-over");
  explanation.fields["sheets-left"] = left;
  return explanation;
}

template <typename Kind>
const Kind* as(const std::exception& failure) {
  return dynamic_cast<const Kind*>(&failure);
}

Explanation classify(const Request& request, const std::exception& failure) {
  if (const auto* error = as<WebError>(failure)) return explain_own(*error);
  if (const auto* limit = as<queue::SheetLimitReached>(failure))
    return explain_limit(limit->facts());
  if (const auto* limit = as<queue::EventLimitReached>(failure))
    return explain_event_limit(limit->left());
  if (const auto* refusal = as<Refusal>(failure)) return explain_refusal(request, *refusal);
  if (const auto* bad = as<print::BadOption>(failure)) return explain_option(request, *bad);
  if (as<OptionError>(failure) != nullptr) return coded(400, "bad-option");
  if (as<document::PasswordError>(failure) != nullptr) return coded(400, "encrypted");
  if (as<DocumentError>(failure) != nullptr) return coded(400, "bad-document");
  return coded(500, "");
}

}  // namespace

Explanation explain(const Request& request, const std::exception& failure) {
  Explanation explanation = classify(request, failure);
  explanation.fields["error"] = plain_text(failure.what(), 1000);
  return explanation;
}

}  // namespace ribbon::web
