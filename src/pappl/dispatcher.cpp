#include "pappl/dispatcher.h"

#include <fmt/format.h>
#include <sys/socket.h>

#include "http/upload.h"
#include "ipp/answer.h"
#include "ipp/request_reader.h"
#include "pappl/own_reply.h"

namespace ribbon::pappl {
namespace {

/// PAPPL hands an operation that it does not know to the application, so each request that is ours
/// to answer goes through PAPPL's checks under this number from the vendors' range.
constexpr auto diverted_operation = static_cast<ipp_op_t>(0x7fff);

/// PAPPL would look for the job among its own.
void hide_job_from_pappl(ipp_t* request) {
  while (ipp_attribute_t* id = ippFindAttribute(request, "job-id", IPP_TAG_ZERO))
    ippDeleteAttribute(request, id);
  if (ipp_attribute_t* uri = ippFindAttribute(request, "job-uri", IPP_TAG_URI))
    ippSetName(request, &uri, "printer-uri");
}

void divert(ipp_t* request) {
  // PAPPL lets these two do without a target, but only under their own numbers.
  const ipp_op_t operation = ippGetOperation(request);
  if (operation == IPP_OP_CUPS_GET_PRINTERS || operation == IPP_OP_CUPS_GET_DEFAULT) {
    ippAddString(request, IPP_TAG_ZERO, IPP_TAG_URI, "system-uri", nullptr,
                 "ipp://localhost/ipp/system");
  }
  ippSetOperation(request, diverted_operation);
}

}  // namespace

class Dispatcher::Client final : public ConnectionHooks {
 public:
  Client(Dispatcher& dispatcher, http_t* connection)
      : dispatcher_(dispatcher), place_(dispatcher.connections_, connection), http_{connection} {}

  [[nodiscard]] const http::Request& http() const { return http_; }

  bool before_request() override {
    release_pappl();
    ipp_.reset();
    return keep_connection_;
  }

  void after_headers() override {
    http_ = http::read_request(http_.connection, dispatcher_.port_);
    // PAPPL refuses most names, so it hears of this one only. It still refuses what is no name.
    httpSetField(http_.connection, HTTP_FIELD_HOST,
                 http_.authority.host.empty() ? "invalid" : stand_in_host);
    // libcups would set a session cookie that came with the request again, without its attributes.
    httpClearCookie(http_.connection);
  }

  bool read_ipp_request(ipp_t* request) override {
    const ipp::Reception reception = ipp::read_request(
        [this](std::span<std::uint8_t> into) { return http::read_exactly(http_.connection, into); },
        request);
    if (reception == ipp::Reception::malformed) return false;
    ipp_.emplace(dispatcher_.service_, http_, request);
    ipp_->too_large = reception == ipp::Reception::too_large;
    hide_job_from_pappl(request);
    dispatcher_.printers_.follow_default();
    if (!ipp::is_left_to_pappl(*ipp_)) {
      divert(request);
      return true;
    }
    // PAPPL would wait for the rest of it with the locks held.
    if (!http::discard_body(http_.connection)) return false;
    printers_stay_ = dispatcher_.printers_.hold();
    turn_ = std::unique_lock(dispatcher_.one_reply_at_a_time_);
    return true;
  }

  void before_ipp_reply(ipp_t* response) override {
    if (!turn_ || !ipp_) return;
    detach_reply(response);
    release_pappl();
    readdress_reply(response, http_);
    ipp::amend(*ipp_, response);
  }

  /// PAPPL's operation callback.
  static bool answer_diverted(pappl_client_t* client, void* /*data*/) noexcept {
    auto* self = static_cast<Client*>(current_connection());
    if (self == nullptr || !self->ipp_) return false;
    try {
      ippSetOperation(self->ipp_->asked, self->ipp_->operation);
      self->keep_connection_ = ipp::answer(*self->ipp_, papplClientGetResponse(client));
    } catch (const std::exception&) {
      // There is no memory left even to say why, and an empty reply would pass for success.
      shutdown(httpGetFd(self->http_.connection), SHUT_RDWR);
    }
    return true;
  }

 private:
  void release_pappl() {
    turn_ = {};
    printers_stay_ = {};
  }

  Dispatcher& dispatcher_;
  Connections::Place place_;
  http::Request http_;
  std::optional<ipp::Request> ipp_;
  bool keep_connection_ = true;
  // Held while PAPPL makes a reply of its own.
  std::shared_lock<std::shared_mutex> printers_stay_;
  std::unique_lock<std::mutex> turn_;
};

Dispatcher::Dispatcher(pappl_system_t* system, Printers& printers, queue::Queues& queues,
                       access::Authenticator& authenticator, access::TlsKey& key, Settings settings)
    : printers_(printers),
      key_(key),
      last_resort_(settings.last_resort),
      port_(papplSystemGetHostPort(system)),
      service_{queues, authenticator,
               [&printers](const queue::Queue& queue) { return printers.find(queue) != nullptr; }},
      connections_(settings.max_clients, queues.context().limits.document_timeout) {
  papplSystemSetOperationCallback(system, Client::answer_diverted, nullptr);
  // PAPPL leaves the key to libcups, which for root puts it where everyone can read it.
  cupsSetServerCredentials(key.directory().c_str(), access::TlsKey::name, 0);
}

void Dispatcher::close() { connections_.close_all(); }

std::unique_ptr<ConnectionHooks> Dispatcher::accept(http_t* connection) {
  return last_resort_ ? nullptr : std::make_unique<Client>(*this, connection);
}

http::Request Dispatcher::http_request(pappl_client_t* client) {
  const auto* hooked = static_cast<const Client*>(current_connection());
  http::Request request = hooked != nullptr ? hooked->http()
                                            : http::read_request(papplClientGetHTTP(client),
                                                                 papplClientGetHostPort(client));
  request.is_post = papplClientGetMethod(client) == HTTP_STATE_POST;
  request.path = papplClientGetURI(client);
  if (const char* query = papplClientGetOptions(client)) request.query = query;
  return request;
}

}  // namespace ribbon::pappl
