#include "pappl/dispatcher.h"

#include <array>
#include <charconv>

#include "http/reply.h"
#include "http/upload.h"
#include "ipp/printer_attributes.h"
#include "print/bad_option.h"
#include "queue/plain_text.h"
#include "queue/refusal.h"

namespace ribbon::server {
namespace {

/// PAPPL hands an operation that it does not know to the application, so each request that is ours
/// to answer goes through PAPPL's checks under this number from the vendors' range.
constexpr auto diverted_operation = static_cast<ipp_op_t>(0x7fff);

/// The request that this thread is serving.
struct Passage {
  Exchange exchange;
  ipp_op_t id;
  const Operation* operation;
  Doorkeeper& doorkeeper;
  bool keep_connection = true;
};
thread_local Passage* passage = nullptr;

int leading_number(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// Reads /ipp/print[/SLUG][/JOB] as PAPPL does.
void find_target(Exchange& exchange, ipp_op_t id) {
  ipp_t* request = exchange.request;
  exchange.job_id = ipp_integer(request, "job-id").value_or(0);
  if (id == IPP_OP_CUPS_GET_DEFAULT) {
    exchange.queue = exchange.queues.default_queue();
  } else if (ippFindAttribute(request, "system-uri", IPP_TAG_URI) != nullptr) {
    const auto printer_id = ipp_integer(request, "printer-id");
    exchange.queue = id == IPP_OP_GET_PRINTER_ATTRIBUTES
                         ? exchange.queues.default_queue()
                         : exchange.queues.find(printer_id.value_or(0));
  } else {
    std::array<char, 256> unused{};
    std::array<char, 256> resource{};
    int port = 0;
    const std::string uri = ipp_string(request, "printer-uri", ipp_string(request, "job-uri"));
    httpSeparateURI(HTTP_URI_CODING_ALL, uri.c_str(), unused.data(), unused.size(), unused.data(),
                    unused.size(), unused.data(), unused.size(), &port, resource.data(),
                    resource.size());
    constexpr std::string_view prefix = "/ipp/print/";
    const std::string_view path = resource.data();
    const std::string_view rest = path.starts_with(prefix) ? path.substr(prefix.size()) : "";
    const bool named = !rest.empty() && leading_number(rest) == 0;
    exchange.queue = named ? exchange.queues.find(rest.substr(0, rest.find('/')))
                           : exchange.queues.default_queue();
    if (exchange.job_id == 0) exchange.job_id = leading_number(path.substr(path.rfind('/') + 1));
  }
}

/// PAPPL would look for the job among its own.
void hide_job_from_pappl(ipp_t* request) {
  while (ipp_attribute_t* id = ippFindAttribute(request, "job-id", IPP_TAG_ZERO))
    ippDeleteAttribute(request, id);
  if (ipp_attribute_t* uri = ippFindAttribute(request, "job-uri", IPP_TAG_URI))
    ippSetName(request, &uri, "printer-uri");
}

bool is_permitted(const Operation& operation, const Caller& caller) {
  return operation.open == Operation::Open::to_anyone || caller.owner;
}

void carry_out(Passage& current) {
  Exchange& exchange = current.exchange;
  const Operation* operation = current.operation;
  if (operation == nullptr)
    throw IppError(IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED, "Operation not supported.");
  if (!is_permitted(*operation, exchange.caller)) {
    throw IppError(IPP_STATUS_ERROR_FORBIDDEN, current.doorkeeper.advice(exchange.caller));
  }
  if (operation->run == nullptr ||
      (operation->target != Operation::Target::system && !exchange.queue)) {
    throw IppError(IPP_STATUS_ERROR_NOT_FOUND, "There is no such printer.");
  }
  if (operation->target == Operation::Target::job && exchange.job_id == 0) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request names no job.");
  }
  operation->run(exchange);
}

ipp_status_t status_for(queue::Refusal::Cause cause) {
  using enum queue::Refusal::Cause;
  switch (cause) {
    case not_found:
      return IPP_STATUS_ERROR_NOT_FOUND;
    case not_possible:
      return IPP_STATUS_ERROR_NOT_POSSIBLE;
    case forbidden:
      return IPP_STATUS_ERROR_FORBIDDEN;
    case not_accepting:
      return IPP_STATUS_ERROR_NOT_ACCEPTING_JOBS;
    case too_large:
      return IPP_STATUS_ERROR_REQUEST_ENTITY;
    case too_many:
      return IPP_STATUS_ERROR_TOO_MANY_JOBS;
    case no_space:
      break;
  }
  return IPP_STATUS_ERROR_TEMPORARY;
}

/// The exception that is being handled, in IPP's terms.
IppError current_failure() {
  try {
    throw;
  } catch (const IppError& error) {
    return error;
  } catch (const queue::Refusal& refusal) {
    return {status_for(refusal.cause()), refusal.what()};
  } catch (const print::BadOption& bad) {
    return {IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES, bad.what(), bad.name()};
  } catch (const OptionError& error) {
    return {IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES, error.what()};
  } catch (const DocumentError& error) {
    return {IPP_STATUS_ERROR_DOCUMENT_FORMAT_ERROR, error.what()};
  } catch (const std::exception& error) {
    return {IPP_STATUS_ERROR_INTERNAL, error.what()};
  }
}

void list_as_unsupported(ipp_t* response, ipp_attribute_t* attribute) {
  ipp_attribute_t* copy = ippCopyAttribute(response, attribute, 0);
  ippSetGroupTag(response, &copy, IPP_TAG_UNSUPPORTED_GROUP);
}

void refuse(const Passage& current, const IppError& error, ipp_t* response) {
  const Exchange& exchange = current.exchange;
  const std::string message = queue::plain_text(error.what());
  exchange.queues.context().log(
      error.status() == IPP_STATUS_ERROR_INTERNAL ? queue::LogLevel::error : queue::LogLevel::info,
      fmt::format("{} from {} is refused. {}", ippOpString(current.id),
                  exchange.caller.peer.address, message));
  ippSetStatusCode(response, error.status());
  ippAddString(response, IPP_TAG_OPERATION, IPP_TAG_TEXT, "status-message", nullptr,
               message.c_str());
  for (const std::string& name :
       {error.attribute(), error.attribute() + "-col", error.attribute() + "-default"}) {
    if (auto* attribute = ippFindAttribute(exchange.request, name.c_str(), IPP_TAG_ZERO)) {
      list_as_unsupported(response, attribute);
    }
  }
}

bool password_could_help(const Passage& current, ipp_status_t status) {
  const Caller& caller = current.exchange.caller;
  return (status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED) &&
         !caller.owner && !caller.must_wait && current.doorkeeper.has_password();
}

/// libcups starts TLS on a 426, and asks its user on a 401. PAPPL sends nothing after this.
bool ask_for_password(pappl_client_t* client, const Caller& caller) {
  HttpReply reply{"text/plain", "This needs the owner's password, over TLS.\n",
                  HTTP_STATUS_UPGRADE_REQUIRED};
  if (caller.peer.encrypted) {
    reply.status = HTTP_STATUS_UNAUTHORIZED;
    reply.headers = {R"(WWW-Authenticate: Basic realm="Ribbon Printer App")"};
  }
  return send_reply(client, reply);
}

void answer(pappl_client_t* client) {
  Exchange& exchange = passage->exchange;
  ipp_t* response = papplClientGetResponse(client);
  ippSetOperation(exchange.request, passage->id);
  try {
    carry_out(*passage);
    if (!exchange.ignored.empty()) ippSetStatusCode(response, IPP_STATUS_OK_IGNORED_OR_SUBSTITUTED);
    for (ipp_attribute_t* attribute : exchange.ignored) list_as_unsupported(response, attribute);
    ippCopyAttributes(response, exchange.reply.get(), 0, nullptr, nullptr);
  } catch (const std::exception&) {
    refuse(*passage, current_failure(), response);
  }
  passage->keep_connection = discard_body(client);
  if (password_could_help(*passage, ippGetStatusCode(response)) &&
      !ask_for_password(client, exchange.caller)) {
    passage->keep_connection = false;
  }
}

bool answer_diverted(pappl_client_t* client, void* /*data*/) noexcept {
  if (passage == nullptr) return false;
  try {
    answer(client);
  } catch (...) {
    passage->keep_connection = false;  // There is no memory left even to say why.
  }
  return true;
}

}  // namespace

Gate::Gate(pappl_system_t* system, queue::Queues& queues, PapplPrinters& printers,
           Doorkeeper& doorkeeper, int max_clients)
    : queues_(queues),
      printers_(printers),
      doorkeeper_(doorkeeper),
      connections_(max_clients, queues.context().limits.document_timeout) {
  papplSystemSetOperationCallback(system, answer_diverted, nullptr);
}

bool Gate::ipp_request(pappl_client_t* client, Proceed proceed) noexcept {
  try {
    ipp_t* request = papplClientGetRequest(client);
    const ipp_op_t id = ippGetOperation(request);
    Passage current{{client, request, doorkeeper_.identify(client), queues_, started_},
                    id,
                    find_operation(id),
                    doorkeeper_};
    find_target(current.exchange, id);
    hide_job_from_pappl(request);
    printers_.follow_default();

    const Operation* operation = current.operation;
    const bool needs_queue = operation != nullptr && operation->amend == amend_printer_attributes;
    const bool pappl_answers = operation != nullptr && operation->run == nullptr &&
                               is_permitted(*operation, current.exchange.caller) &&
                               (!needs_queue || current.exchange.queue);
    std::shared_lock<std::shared_mutex> printers_stay;
    if (pappl_answers) {
      printers_stay = printers_.hold();
    } else {
      ippSetOperation(request, diverted_operation);
    }
    passage = &current;
    const bool sent = proceed(client);
    passage = nullptr;
    return sent && current.keep_connection;
  } catch (const std::exception& failure) {
    queues_.context().log(queue::LogLevel::error, failure.what());
    return false;
  }
}

void Gate::ipp_reply(pappl_client_t* client) noexcept {
  ipp_t* response = papplClientGetResponse(client);
  if (passage == nullptr || passage->operation == nullptr || passage->operation->amend == nullptr ||
      ippGetStatusCode(response) != IPP_STATUS_OK) {
    return;
  }
  try {
    passage->operation->amend(passage->exchange, response);
  } catch (const std::exception& failure) {
    queues_.context().log(queue::LogLevel::error, failure.what());
    ippSetStatusCode(response, IPP_STATUS_ERROR_INTERNAL);
  }
}

}  // namespace ribbon::server
