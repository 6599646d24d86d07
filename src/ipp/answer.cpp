#include "ipp/answer.h"

#include "core/plain_text.h"
#include "core/refusal.h"
#include "http/reply.h"
#include "http/upload.h"
#include "ipp/operations.h"
#include "ipp/printer_attributes.h"
#include "ipp/quirks.h"
#include "ipp/request_reader.h"
#include "print/bad_option.h"
#include "queue/sheet_limit_reached.h"

namespace ribbon::ipp {
namespace {

bool is_permitted(const Operation& operation, const access::Caller& caller) {
  return operation.open == Operation::Open::to_anyone || caller.owner;
}

void carry_out(Request& request) {
  if (request.too_large) {
    throw IppError(
        IPP_STATUS_ERROR_REQUEST_ENTITY,
        fmt::format("A request can have {} KiB of attributes, {} values and {} levels of "
                    "collections at most.",
                    most_attribute_bytes >> 10, most_attribute_values, deepest_collection));
  }
  const Operation* operation = find_operation(request.operation);
  if (operation == nullptr)
    throw IppError(IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED, "Operation not supported.");
  if (!is_permitted(*operation, request.caller)) {
    throw IppError(IPP_STATUS_ERROR_FORBIDDEN,
                   request.service.authenticator.advice(request.caller));
  }
  if (operation->run == nullptr || (operation->needs_queue() && !request.queue)) {
    throw IppError(IPP_STATUS_ERROR_NOT_FOUND, "There is no such printer.");
  }
  if (operation->target == Operation::Target::job && request.job_id == 0) {
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request names no job.");
  }
  apply_request_quirks(request);
  operation->run(request);
}

ipp_status_t status_for(Refusal::Cause cause) {
  using enum Refusal::Cause;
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
  } catch (const queue::SheetLimitReached& limit) {
    // "Forbidden" would have a phone ask for the password. CUPS tries the first of these again, and
    // gives up on the second.
    return {limit.facts().wait ? IPP_STATUS_ERROR_ACCOUNT_LIMIT_REACHED
                               : IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
            limit.what()};
  } catch (const Refusal& refusal) {
    return {status_for(refusal.cause()), refusal.what()};
  } catch (const print::BadOption& bad) {
    return {IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES, bad.what(), bad.name()};
  } catch (const OptionError& error) {
    return {IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES, error.what()};
  } catch (const DocumentError& error) {
    return {IPP_STATUS_ERROR_DOCUMENT_FORMAT_ERROR, error.what()};
  } catch (const ShortageError& error) {
    return {IPP_STATUS_ERROR_BUSY, error.what()};
  } catch (const std::exception& error) {
    return {IPP_STATUS_ERROR_INTERNAL, error.what()};
  }
}

void list_as_unsupported(ipp_t* response, ipp_attribute_t* attribute) {
  ipp_attribute_t* copy = ippCopyAttribute(response, attribute, 0);
  ippSetGroupTag(response, &copy, IPP_TAG_UNSUPPORTED_GROUP);
}

void refuse(const Request& request, const IppError& error, ipp_t* response) {
  const std::string message = plain_text(error.what());
  request.service.queues.context().log(
      error.status() == IPP_STATUS_ERROR_INTERNAL ? LogLevel::error : LogLevel::info,
      fmt::format("{} from {} is refused. {}", ippOpString(request.operation),
                  request.caller.peer.address, message));
  ippSetStatusCode(response, error.status());
  ippAddString(response, IPP_TAG_OPERATION, IPP_TAG_TEXT, "status-message", nullptr,
               message.c_str());
  for (const std::string& name :
       {error.attribute(), error.attribute() + "-col", error.attribute() + "-default"}) {
    if (auto* attribute = ippFindAttribute(request.asked, name.c_str(), IPP_TAG_ZERO)) {
      list_as_unsupported(response, attribute);
    }
  }
}

bool password_could_help(const Request& request, ipp_status_t status) {
  return (status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED) &&
         !request.caller.owner && !request.caller.must_wait &&
         request.service.authenticator.has_password();
}

/// libcups starts TLS on a 426, and asks its user on a 401. PAPPL sends nothing after this.
bool ask_for_password(const Request& request) {
  http::Reply reply{"text/plain", "This needs the owner's password, over TLS.\n",
                    HTTP_STATUS_UPGRADE_REQUIRED};
  if (request.caller.peer.encrypted) {
    reply.status = HTTP_STATUS_UNAUTHORIZED;
    reply.headers = {R"(WWW-Authenticate: Basic realm="Ribbon Printer App")"};
  }
  return http::send_reply(request.http.connection, reply);
}

}  // namespace

bool is_left_to_pappl(const Request& request) {
  const Operation* operation = find_operation(request.operation);
  return !request.too_large && operation != nullptr && operation->run == nullptr &&
         is_permitted(*operation, request.caller) &&
         (operation->amend != amend_printer_attributes || request.queue);
}

bool answer(Request& request, ipp_t* response) {
  try {
    carry_out(request);
    if (!request.ignored.empty() && request.status == IPP_STATUS_OK)
      request.status = IPP_STATUS_OK_IGNORED_OR_SUBSTITUTED;
    ippSetStatusCode(response, request.status);
    if (!request.status_message.empty())
      request.reply_header.text("status-message", plain_text(request.status_message));
    ippCopyAttributes(response, request.reply_header.get(), 0, nullptr, nullptr);
    for (ipp_attribute_t* attribute : request.ignored) list_as_unsupported(response, attribute);
    ippCopyAttributes(response, request.reply.get(), 0, nullptr, nullptr);
  } catch (const std::exception&) {
    refuse(request, current_failure(), response);
  }
  apply_client_quirks(request, response);
  const bool drained = http::discard_body(request.http.connection);
  const bool sent =
      !password_could_help(request, ippGetStatusCode(response)) || ask_for_password(request);
  return drained && sent;
}

void amend(const Request& request, ipp_t* response) {
  const Operation* operation = find_operation(request.operation);
  if (operation->amend != nullptr && ippGetStatusCode(response) == IPP_STATUS_OK)
    operation->amend(request, response);
}

}  // namespace ribbon::ipp
