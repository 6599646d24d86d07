#include "ipp/subscription_operations.h"

#include <fmt/format.h>

#include <algorithm>

#include "ipp/notifications.h"

namespace ribbon::ipp {
namespace {

constexpr const char* usual_event = "job-completed";

int in_seconds(Duration duration) { return static_cast<int>(duration / std::chrono::seconds(1)); }

/// 0 asks for a lease without end.
std::chrono::seconds read_lease(ipp_t* message) {
  const std::chrono::seconds asked(
      ipp_integer(message, "notify-lease-duration").value_or(in_seconds(usual_lease)));
  return asked.count() <= 0 ? longest_lease : std::min(asked, longest_lease);
}

/// Throws IppError.
Subscription read_template(const Request& request, ipp_t* group) {
  constexpr std::size_t longest_user_data = 63;
  if (ippFindAttribute(group, "notify-recipient-uri", IPP_TAG_ZERO) != nullptr)
    throw IppError(IPP_STATUS_ERROR_URI_SCHEME, "Events are not pushed: use ippget.");
  Subscription subscription{.subscriber = request.sender(),
                            .guest = !request.caller.owner,
                            .user_data = ipp_string(group, "notify-user-data"),
                            .lease = read_lease(group),
                            .seen = request.last_event};
  ipp_attribute_t* events = ippFindAttribute(group, "notify-events", IPP_TAG_KEYWORD);
  if (events == nullptr) subscription.keywords.insert(usual_event);
  for (const std::string& keyword : event_keywords()) {
    if (ippContainsString(events, keyword.c_str()) != 0) subscription.keywords.insert(keyword);
  }
  if (ipp_keyword(group, "notify-pull-method") != "ippget" || subscription.keywords.empty() ||
      subscription.user_data.size() > longest_user_data) {
    throw IppError(IPP_STATUS_ERROR_ATTRIBUTES_OR_VALUES,
                   "A subscription needs ippget, an event of notify-events-supported, and at most "
                   "63 bytes of user data.");
  }
  return subscription;
}

/// Answers each of the request's templates with a group. `job_of` says which job one is for.
/// Returns whether any was taken.
bool subscribe(Request& request, const std::string& queue_uuid,
               const std::function<int(ipp_t* group)>& job_of) {
  bool any = false;
  for (const IppMessage& group : ipp_groups(request.asked, IPP_TAG_SUBSCRIPTION)) {
    Attributes outcome(IPP_TAG_SUBSCRIPTION);
    try {
      Subscription subscription = read_template(request, group.get());
      subscription.queue_uuid = queue_uuid;
      subscription.job_id = job_of(group.get());
      const auto id = request.service.subscriptions.add(subscription);
      if (!id) {
        throw IppError(IPP_STATUS_ERROR_TOO_MANY_SUBSCRIPTIONS,
                       "There are too many subscriptions: cancel one.");
      }
      outcome.integer("notify-subscription-id", *id);
      if (subscription.job_id == 0)
        outcome.integer("notify-lease-duration", in_seconds(subscription.lease));
      any = true;
    } catch (const IppError& error) {
      outcome.integers("notify-status-code", IPP_TAG_ENUM, {error.status()});
      request.status = IPP_STATUS_OK_IGNORED_SUBSCRIPTIONS;
      request.status_message = error.what();
    }
    request.add_group(outcome);
  }
  return any;
}

void create_subscriptions(Request& request, const std::string& queue_uuid,
                          const std::function<int(ipp_t* group)>& job_of) {
  if (ipp_groups(request.asked, IPP_TAG_SUBSCRIPTION).empty())
    throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request describes no subscription.");
  if (!subscribe(request, queue_uuid, job_of))
    request.status = IPP_STATUS_ERROR_IGNORED_ALL_SUBSCRIPTIONS;
}

bool may_use(const Request& request, const Subscription& subscription) {
  return request.caller.owner ||
         (subscription.guest && subscription.subscriber.belongs_to_user(request.sender()));
}

Subscription own_subscription(const Request& request, std::optional<int> id) {
  if (!id) throw IppError(IPP_STATUS_ERROR_BAD_REQUEST, "The request names no subscription.");
  Subscription subscription = request.service.subscriptions.find(*id);
  if (!may_use(request, subscription)) {
    throw IppError(IPP_STATUS_ERROR_NOT_AUTHORIZED,
                   fmt::format("Subscription {} is someone else's.", *id));
  }
  return subscription;
}

Subscription named_subscription(const Request& request) {
  return own_subscription(request, ipp_integer(request.asked, "notify-subscription-id"));
}

void add_subscription(Request& request, const Subscription& subscription) {
  Attributes all(IPP_TAG_SUBSCRIPTION);
  all.integer("notify-subscription-id", subscription.id);
  all.keyword("notify-pull-method", "ippget");
  all.keywords("notify-events", {subscription.keywords.begin(), subscription.keywords.end()});
  all.string("notify-charset", IPP_TAG_CHARSET, "utf-8");
  all.string("notify-natural-language", IPP_TAG_LANGUAGE, "en");
  all.string("notify-subscriber-user-name", IPP_TAG_NAME, subscription.subscriber.user);
  all.integer("notify-sequence-number", subscription.last_number);
  if (!subscription.user_data.empty()) all.octets("notify-user-data", {subscription.user_data});
  for (const auto& queue : request.service.queues.all()) {
    if (queue->uuid() == subscription.queue_uuid)
      all.string("notify-printer-uri", IPP_TAG_URI, request.printer_uri(queue->name()));
  }
  if (subscription.job_id != 0) {
    all.integer("notify-job-id", subscription.job_id);
  } else {
    const int now = request.service.up_time.now();
    all.integer("notify-lease-duration", in_seconds(subscription.lease));
    all.integer("notify-printer-up-time", now);
    all.integer("notify-lease-expiration-time",
                now + in_seconds(subscription.ends - real_clock().now()));
  }
  request.add_wanted_group(all);
}

/// Adds the events that the request has not had. Returns whether there is no reason to wait.
bool add_notifications(Request& request) {
  ipp_attribute_t* ids =
      ippFindAttribute(request.asked, "notify-subscription-ids", IPP_TAG_INTEGER);
  ipp_attribute_t* firsts =
      ippFindAttribute(request.asked, "notify-sequence-numbers", IPP_TAG_INTEGER);
  if (ids == nullptr) own_subscription(request, std::nullopt);
  std::set<int> answered;
  bool any = false;
  bool complete = true;
  for (int index = 0; index < ippGetCount(ids); ++index) {
    if (!answered.insert(ippGetInteger(ids, index)).second) continue;
    const Subscription subscription = own_subscription(request, ippGetInteger(ids, index));
    complete = complete && subscription.complete;
    for (const Notification& notification : subscription.notifications) {
      if (notification.number < ippGetInteger(firsts, index)) continue;
      request.add_group(notification_attributes(request, subscription, notification));
      any = true;
    }
  }
  if (complete) request.status = IPP_STATUS_OK_EVENTS_COMPLETE;
  return any || complete;
}

}  // namespace

void create_printer_subscriptions(Request& request) {
  create_subscriptions(request, request.queue->uuid(), [](ipp_t*) { return 0; });
}

void create_system_subscriptions(Request& request) {
  create_subscriptions(request, {}, [](ipp_t*) { return 0; });
}

void create_job_subscriptions(Request& request) {
  // RFC 3995 has the job in each template, and CUPS takes it from anywhere in the request.
  const int usual = ipp_integer(request.asked, "notify-job-id").value_or(request.job_id);
  create_subscriptions(request, request.queue->uuid(), [&](ipp_t* group) {
    const int id = ipp_integer(group, "notify-job-id").value_or(usual);
    const std::vector<queue::Job> jobs = request.queue->jobs();
    if (std::none_of(jobs.begin(), jobs.end(),
                     [&](const queue::Job& job) { return job.id == id && !job.is_finished(); })) {
      throw IppError(IPP_STATUS_ERROR_NOT_POSSIBLE, fmt::format("No job {} is waiting.", id));
    }
    return id;
  });
}

void subscribe_to_new_job(Request& request, int job_id) {
  subscribe(request, request.queue->uuid(), [&](ipp_t*) { return job_id; });
}

void get_subscription_attributes(Request& request) {
  add_subscription(request, named_subscription(request));
}

void get_subscriptions(Request& request) {
  const bool of_system = ippFindAttribute(request.asked, "system-uri", IPP_TAG_URI) != nullptr;
  const int job_id = ipp_integer(request.asked, "notify-job-id").value_or(0);
  const bool mine = ipp_is_true(request.asked, "my-subscriptions");
  const int limit = ipp_integer(request.asked, "limit").value_or(0);
  int listed = 0;
  for (const Subscription& each : request.service.subscriptions.all()) {
    if (!may_use(request, each) || each.job_id != job_id ||
        (!of_system && !(request.queue && each.queue_uuid == request.queue->uuid())) ||
        (mine && each.subscriber.user != request.sender().user)) {
      continue;
    }
    add_subscription(request, each);
    if (++listed == limit) break;
  }
}

void renew_subscription(Request& request) {
  const std::chrono::seconds lease = read_lease(request.asked);
  request.service.subscriptions.renew(named_subscription(request).id, lease);
  Attributes granted(IPP_TAG_SUBSCRIPTION);
  granted.integer("notify-lease-duration", in_seconds(lease));
  request.add_group(granted);
}

void cancel_subscription(Request& request) {
  request.service.subscriptions.cancel(named_subscription(request).id);
}

void get_notifications(Request& request) {
  constexpr std::chrono::seconds longest_wait{30};
  constexpr std::chrono::milliseconds glance{200};
  const queue::EventLog& events = request.service.queues.events();
  const bool waits = ipp_is_true(request.asked, "notify-wait");
  const TimePoint deadline = real_clock().now() + longest_wait;
  std::uint64_t seen = events.latest();
  while (!add_notifications(request) && waits && real_clock().now() < deadline &&
         !request.http.is_abandoned()) {
    const std::vector<queue::Event> news = events.after(seen, glance);
    if (!news.empty()) seen = news.back().sequence;
  }
  request.reply_header.integer("printer-up-time", request.service.up_time.now());
  if (request.status != IPP_STATUS_OK_EVENTS_COMPLETE)
    request.reply_header.integer("notify-get-interval", waits ? 1 : 5);
}

void add_subscription_capabilities(Attributes& to) {
  to.integer("ippget-event-life", in_seconds(event_life));
  to.keyword("notify-events-default", usual_event);
  to.keywords("notify-events-supported", event_keywords());
  to.integer("notify-lease-duration-default", in_seconds(usual_lease));
  to.range("notify-lease-duration-supported", 1, in_seconds(longest_lease));
  to.integer("notify-max-events-supported", static_cast<int>(event_keywords().size()));
  to.keyword("notify-pull-method-supported", "ippget");
}

}  // namespace ribbon::ipp
