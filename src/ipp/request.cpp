#include "ipp/request.h"

#include <array>
#include <charconv>

#include "core/plain_text.h"

namespace ribbon::ipp {
namespace {

std::string resource_for(std::string_view queue_name) {
  return "/ipp/print/" + queue::slug_for(queue_name);
}

int leading_number(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// /printers/SLUG is how CUPS names a queue. To such a URI it sends a job's files and options as
/// they are.
void respell_cups_uri(ipp_t* asked) {
  constexpr std::string_view folder = "/printers/";
  ipp_attribute_t* attribute = ippFindAttribute(asked, "printer-uri", IPP_TAG_URI);
  std::string uri = ipp_string(asked, "printer-uri");
  const std::size_t path = uri.find('/', std::string_view("ipps://").size());
  if (attribute != nullptr && path != uri.npos && uri.compare(path, folder.size(), folder) == 0)
    ippSetString(asked, &attribute, 0, uri.replace(path, folder.size(), "/ipp/print/").c_str());
}

/// Reads /ipp/print[/SLUG][/JOB] as PAPPL does.
void find_target(Request& request) {
  ipp_t* asked = request.asked;
  const ipp_op_t id = request.operation;
  request.job_id = ipp_integer(asked, "job-id").value_or(0);
  if (id == IPP_OP_CUPS_GET_DEFAULT) {
    request.queue = request.service.queues.default_queue();
  } else if (ippFindAttribute(asked, "system-uri", IPP_TAG_URI) != nullptr) {
    const auto printer_id = ipp_integer(asked, "printer-id");
    request.queue = id == IPP_OP_GET_PRINTER_ATTRIBUTES
                        ? request.service.queues.default_queue()
                        : request.service.queues.find(printer_id.value_or(0));
  } else {
    std::array<char, 256> unused{};
    std::array<char, 256> resource{};
    int port = 0;
    const std::string uri = ipp_string(asked, "printer-uri", ipp_string(asked, "job-uri"));
    httpSeparateURI(HTTP_URI_CODING_ALL, uri.c_str(), unused.data(), unused.size(), unused.data(),
                    unused.size(), unused.data(), unused.size(), &port, resource.data(),
                    resource.size());
    constexpr std::string_view prefix = "/ipp/print/";
    const std::string_view path = resource.data();
    const std::string_view rest = path.starts_with(prefix) ? path.substr(prefix.size()) : "";
    const bool named = !rest.empty() && leading_number(rest) == 0;
    request.queue = named ? request.service.queues.find(rest.substr(0, rest.find('/')))
                          : request.service.queues.default_queue();
    if (request.job_id == 0) request.job_id = leading_number(path.substr(path.rfind('/') + 1));
  }
}

}  // namespace

Request::Request(Service& service, http::Request http, ipp_t* asked)
    : service(service),
      http(std::move(http)),
      asked(asked),
      operation(ippGetOperation(asked)),
      caller(service.authenticator.identify(this->http)),
      document_password(ipp_string(asked, "document-password")),
      last_event(service.queues.events().latest()) {
  while (auto* password = ippFindAttribute(asked, "document-password", IPP_TAG_ZERO))
    ippDeleteAttribute(asked, password);
  respell_cups_uri(asked);
  find_target(*this);
}

void Request::add_group(const Attributes& group) const {
  if (ippFirstAttribute(reply.get()) != nullptr) ippAddSeparator(reply.get());
  ippCopyAttributes(reply.get(), group.get(), 0, nullptr, nullptr);
}

void Request::add_wanted_group(const Attributes& group) const {
  const Attributes wanted;
  Wanted(asked).copy(group, wanted.get());
  add_group(wanted);
}

queue::Sender Request::sender() const {
  return access::sender_of(caller.peer,
                           plain_text(ipp_string(asked, "requesting-user-name", "guest")));
}

std::string Request::printer_uri(std::string_view queue_name) const {
  return http.uri(http.is_encrypted() ? "ipps" : "ipp", resource_for(queue_name));
}

std::string resource_of(const queue::Queue& queue) { return resource_for(queue.name()); }

std::string page_of(const queue::Queue& queue) { return "/" + queue::slug_for(queue.name()) + "/"; }

}  // namespace ribbon::ipp
