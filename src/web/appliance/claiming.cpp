// Becoming the owner with a printed code, and changing the password afterwards.

#include <cups/http.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "access/own_names.h"
#include "core/refusal.h"
#include "print/catalogue.h"
#include "transport/discovery.h"
#include "web/appliance/claim_sheet.h"
#include "web/appliance/handlers.h"
#include "web/login.h"
#include "web/templates.h"

namespace ribbon::web {
namespace {

constexpr const char* claim_job_name = "Claim code";
constexpr const char* dot_matrix_queue = "Dot-matrix printer";

/// Not by the Host header: whoever asks for the sheet could have it lead to a server of theirs.
std::string claim_url(const Request& request, const std::string& code) {
  http_addr_t own{};
  socklen_t size = sizeof own;
  getsockname(httpGetFd(request.http.connection), &own.addr, &size);
  std::array<char, INET_ADDRSTRLEN> text{};
  const std::string host = own.addr.sa_family == AF_INET && httpAddrLocalhost(&own) == 0
                               ? inet_ntop(AF_INET, &own.ipv4.sin_addr, text.data(), text.size())
                               : access::short_host_name() + ".local";
  const int port = httpAddrPort(&own);
  return fmt::format("https://{}:{}/-/claim?code={}", host,
                     port > 0 ? port : request.http.authority.port, code);
}

bool is_printing_code(const queue::Queue& queue) {
  const std::vector<queue::Job> jobs = queue.jobs();
  return std::any_of(jobs.begin(), jobs.end(), [](const queue::Job& job) {
    return !job.is_finished() && job.name == claim_job_name && job.sender.address == "localhost";
  });
}

/// A dot-matrix printer cannot be recognised, and so gets no queue by itself. This is its address,
/// if such a printer may be all that the server has. Empty otherwise.
std::string lone_unknown_printer(const queue::Queues& queues) {
  for (const auto& each : queues.all()) {
    if (each->name() != dot_matrix_queue) return "";
  }
  const auto attached = transport::attached_usb_printers(print::drivers());
  return attached.size() == 1 && attached.front().found.driver_name.empty()
             ? attached.front().found.uri
             : "";
}

/// It replaces the queue of an earlier, mistaken choice.
void add_dot_matrix_printer(queue::Queues& queues, const std::string& driver_name) {
  const std::string uri = lone_unknown_printer(queues);
  const Driver& driver = print::find_driver(driver_name);
  if (uri.empty() || driver.model().photo)
    throw WebError(400, "A model can be chosen only for a lone dot-matrix printer on USB.");
  if (const auto earlier = queues.find(dot_matrix_queue)) {
    if (&earlier->driver() == &driver) return;
    queues.remove(earlier->id());
  }
  queues.add(dot_matrix_queue, driver_name, uri);
}

/// The first that is ready, or else the first. Its job then waits, and the home page says why.
std::shared_ptr<queue::Queue> printer_for_code(const queue::Queues& queues) {
  queue::Members printers = queues.all();
  std::erase_if(printers, [](const auto& each) { return each->is_pool(); });
  if (printers.empty())
    throw WebError(409, "Plug a printer in and switch it on first.", "no-printer");
  const auto ready = std::find_if(printers.begin(), printers.end(), [](const auto& each) {
    const queue::Snapshot now = each->snapshot();
    return !now.status.blocked && !now.config.paused && now.config.accepting;
  });
  return ready != printers.end() ? *ready : printers.front();
}

void submit_claim_sheet(const Request& request, queue::Queue& printer, const std::string& code) {
  const std::string sheet = claim_sheet(code, claim_url(request, code));
  auto file = request.queues().spool().create(sheet.size());
  file->append(Bytes(sheet.begin(), sheet.end()));
  // The job is the server's own. Whoever asked for it must not be able to look at it.
  printer.submit({.name = claim_job_name,
                  .sender = {"server", "localhost"},
                  .options = {{"copies", "1"}, {"print-scaling", "fit"}}},
                 std::move(file), "application/pdf");
}

void require_encryption(const Request& request) {
  if (!request.caller.peer.encrypted && !request.caller.peer.this_machine)
    throw WebError(403, "The password is taken only over https://.");
}

WebError claimed_already(const Refusal& refusal) {
  return WebError(409, refusal.what(), "claimed");  // NOLINT(modernize-return-braced-init-list)
}

}  // namespace

bool can_be_claimed(const Request& request) {
  return request.server().claim && request.server().claim->is_open();
}

Reply claim_page(Request& request) {
  if (!can_be_claimed(request)) return login_page(request);
  const bool is_safe = request.caller.peer.encrypted || request.caller.peer.this_machine;
  return render_page(request, "claim", "claim.title",
                     {{"step", is_safe ? "password" : "insecure"}});
}

Reply claim_models(Request& request) {
  Json models = Json::array();
  if (can_be_claimed(request) && !lone_unknown_printer(request.queues()).empty()) {
    for (const auto& driver : print::drivers()) {
      const Model& model = driver->model();
      if (!model.photo)
        models.push_back({{"driver", model.driver_name}, {"name", print::make_and_model(model)}});
    }
  }
  return json_reply({{"models", models}});
}

Reply print_claim_code(Request& request) {
  std::string printer_name;
  try {
    request.server().claim->print_code([&](const std::string& code) {
      if (const std::string driver = request.take("driver"); !driver.empty())
        add_dot_matrix_printer(request.queues(), driver);
      const auto printer = printer_for_code(request.queues());
      if (is_printing_code(*printer))
        throw WebError(409, "The code is waiting for the printer already.", "code-waiting");
      submit_claim_sheet(request, *printer, code);
      printer_name = printer->name();
    });
  } catch (const Refusal& refusal) {
    if (!can_be_claimed(request)) throw claimed_already(refusal);
    if (refusal.cause() != Refusal::Cause::too_many) throw;
    throw WebError(429, refusal.what(), "code-printed");
  }
  return json_reply({{"printer", printer_name}});
}

Reply claim_server(Request& request) {
  require_encryption(request);
  const std::string password = request.take("password");
  try {
    request.server().claim->redeem(request.caller.peer.address, request.take("code"), password);
  } catch (const Refusal& refusal) {
    if (!can_be_claimed(request)) throw claimed_already(refusal);
    if (refusal.cause() == Refusal::Cause::too_many)
      throw WebError(429, refusal.what(), "too-many-codes");
    if (refusal.cause() != Refusal::Cause::forbidden) throw;
    throw WebError(403, refusal.what(), "wrong-code");
  }
  request.fields["password"] = password;
  return log_in(request);
}

Reply replace_password(Request& request) {
  const std::string password = request.take("new-password");
  access::check_new_password(password);
  // A phone that was left logged in is not enough. The change then ends every session.
  log_in(request);
  request.authenticator().change_password(password);
  request.fields["password"] = password;
  return log_in(request);
}

}  // namespace ribbon::web
