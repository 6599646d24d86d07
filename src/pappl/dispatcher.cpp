#include "pappl/dispatcher.h"

#include <fmt/format.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "http/fallback.h"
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

/// Decoded as PAPPL does, and without the query. Empty if it is malformed.
std::string path_of_target(const char* target) {
  std::array<char, 256> unused{};
  std::array<char, 1024> resource{};
  int port = 0;
  if (httpSeparateURI(HTTP_URI_CODING_MOST, target, unused.data(), unused.size(), unused.data(),
                      unused.size(), unused.data(), unused.size(), &port, resource.data(),
                      resource.size()) < HTTP_URI_STATUS_OK)
    return {};
  const std::string_view path = resource.data();
  return std::string(path.substr(0, path.find('?')));
}

/// Whether the path has the form of a printer's page, and no printer has registered it.
bool leads_to_no_printer(std::string_view path, const queue::Queues& queues) {
  if (!path.starts_with('/')) return false;
  const std::size_t slash = path.find('/', 1);
  const std::string_view first = path.substr(1, slash - 1);
  const bool is_file = slash == path.npos && first.find('.') != first.npos;
  if (first.empty() || is_file || first == "-" || first == "ipp" || first == "strings")
    return false;
  const auto queue = queues.find(first);
  return !queue || queue::slug_for(queue->name()) != first;
}

}  // namespace

class Dispatcher::Client final : public ConnectionHooks {
 public:
  Client(Dispatcher& dispatcher, http_t* connection)
      : dispatcher_(dispatcher), place_(dispatcher.connections_, connection), http_{connection} {}

  [[nodiscard]] const http::Request& http() const { return http_; }
  /// What was asked for, if PAPPL has been given the fallback path in its place.
  [[nodiscard]] const std::string& diverted_path() const { return diverted_path_; }

  bool before_request() override {
    release_pappl();
    ipp_.reset();
    diverted_path_.clear();
    return keep_connection_;
  }

  /// PAPPL would answer with a bare 404, as to a sign whose printer has been deleted.
  void after_get_line(std::span<char> target) override {
    std::string path = path_of_target(target.data());
    if (!leads_to_no_printer(path, dispatcher_.service_.queues)) return;
    const std::string_view whole = target.data();
    const std::string fallback =
        http::fallback_path + std::string(whole.substr(std::min(whole.find('?'), whole.size())));
    if (fallback.size() >= target.size()) return;
    std::copy_n(fallback.c_str(), fallback.size() + 1, target.begin());
    diverted_path_ = std::move(path);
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
  std::string diverted_path_;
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
  if (hooked != nullptr && !hooked->diverted_path().empty()) request.path = hooked->diverted_path();
  if (const char* query = papplClientGetOptions(client)) request.query = query;
  return request;
}

}  // namespace ribbon::pappl
