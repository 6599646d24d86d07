// Printing uploads, and cancelling a job.

#include <fmt/ranges.h>

#include <set>

#include "core/refusal.h"
#include "print/bad_option.h"
#include "print/formats.h"
#include "web/guest/handlers.h"
#include "web/intake.h"

namespace ribbon::web {
namespace {

/// To name one upload again and again is to ask for copies of it.
void check_guests_copies(const Request& request, const std::vector<Draft>& drafts,
                         const Options& options) {
  if (!is_limited(request)) return;
  const auto asked = options.find("copies");
  const int copies = asked != options.end() ? std::stoi(asked->second) : 1;
  const int allowed = request.queue->settings_for_guests().number("guest-copies");
  std::map<std::string, int> copies_of;
  for (const Draft& draft : drafts) {
    if (const int total = copies_of[draft.digest] += copies; total > allowed) {
      throw print::BadOption("copies", std::to_string(total),
                             fmt::format("the owner allows guests {}", allowed));
    }
  }
}

/// Two browsers behind one router must not learn what the other has sent.
std::string name_of_sender(const Request& request) {
  const queue::Sender sender = request.sender();
  return sender.browser.empty() ? sender.device() : sender.browser;
}

RecentPrints::Key key_of(const Request& request, const std::string& digest) {
  return {request.queue->uuid(), name_of_sender(request), digest};
}

bool came_to_nothing(const queue::Queue& queue, int id) {
  try {
    const queue::Job job = queue.job(id);
    return job.state >= queue::JobState::stopping && job.state != queue::JobState::completed;
  } catch (const Refusal&) {
    return false;  // The queue has forgotten it.
  }
}

void refuse_repeats(const Request& request, const std::vector<Draft>& drafts) {
  int earlier = 0;
  std::set<std::string> repeats;
  for (const Draft& draft : drafts) {
    for (const int job : request.site.recent_prints().jobs_with(key_of(request, draft.digest))) {
      if (came_to_nothing(*request.queue, job)) continue;
      if (repeats.empty()) earlier = job;
      repeats.insert(draft.id);
    }
  }
  if (repeats.empty()) return;
  throw WebError(409, fmt::format("You have already sent this picture, as job {}.", earlier),
                 "repeat", {{"uploads", fmt::format("{}", fmt::join(repeats, ","))}});
}

/// What the fields say besides the job's options.
struct Order {
  std::string name;
  bool only_if_new = false;
  /// Chosen by the client, which may then repeat a request whose reply was lost.
  std::string request_id;
};

Order take_order(Request& request) {
  constexpr std::size_t longest_id = 64;
  Order order{request.take("job-name"), request.take("if-new") == "true",
              request.take("request-id")};
  if (order.request_id.size() > longest_id)
    throw WebError(400, fmt::format("\"request-id\" can have {} characters at most.", longest_id));
  return order;
}

RecentPrints::Key key_of(const Request& request, const Order& order) {
  return key_of(request, "request " + order.request_id);
}

/// The reply that this order has had before, if any. Ask during the sender's turn.
std::optional<Reply> earlier_reply(const Request& request, const Order& order) {
  const std::vector<int> jobs = request.site.recent_prints().jobs_with(key_of(request, order));
  if (jobs.empty()) return std::nullopt;
  return json_reply({{"job", jobs.front()}});
}

Reply print_order(Request& request, const Order& order, const std::vector<Draft>& drafts) {
  const std::vector<print::Source> sources = take_sources(request, drafts);
  if (order.only_if_new) refuse_repeats(request, drafts);
  const queue::CheckedJob checked =
      request.queue->admit(job_request(request, order.name, request.fields));
  check_guests_copies(request, drafts, checked.options);
  const int job = submit_copies(request, checked, sources);
  RecentPrints& recent = request.site.recent_prints();
  for (const Draft& draft : drafts) recent.note(key_of(request, draft.digest), job);
  if (!order.request_id.empty()) recent.note(key_of(request, order), job);
  return json_reply({{"job", job}});
}

}  // namespace

Reply print_drafts(Request& request) {
  const Order order = take_order(request);
  const auto turn = request.site.recent_prints().turn_of(name_of_sender(request));
  if (auto reply = earlier_reply(request, order)) return *reply;
  // Taken out first, so that a second tap cannot print them twice.
  const std::vector<Draft> drafts = request.site.drafts().take(take_upload_ids(request));
  try {
    return print_order(request, order, drafts);
  } catch (const std::exception&) {
    for (const Draft& draft : drafts) request.site.drafts().add(draft);
    throw;
  }
}

Reply print_file(Request& request) {
  const Order order = take_order(request);
  const std::string label =
      print::check_format(request.queue->driver().model(), request.take("document-format"));
  const Options options = request.queue->check(job_request(request, order.name, request.fields));
  const Draft draft = receive_draft(request, label, options);
  const auto turn = request.site.recent_prints().turn_of(name_of_sender(request));
  if (auto reply = earlier_reply(request, order)) return *reply;
  return print_order(request, order, {draft});
}

Reply cancel_job(Request& request) {
  const queue::Job job = request.queue->job(request.take_number("job"));
  if (!request.may_touch(job)) {
    throw WebError(
        403,
        fmt::format("Job {} is someone else's: only its sender or the owner can cancel it.",
                    job.id),
        "not-yours");
  }
  return change_reply(request.queue->cancel(job.id));
}

}  // namespace ribbon::web
