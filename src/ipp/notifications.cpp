#include "ipp/notifications.h"

#include "ipp/job_attributes.h"
#include "ipp/printer_attributes.h"
#include "queue/describe.h"

namespace ribbon::ipp {

Attributes notification_attributes(const Request& request, const Subscription& subscription,
                                   const Notification& notification) {
  const queue::Event& event = notification.event;
  const queue::Snapshot& queue = *event.queue;
  Attributes all(IPP_TAG_EVENT_NOTIFICATION);
  all.integer("notify-subscription-id", subscription.id);
  all.integer("notify-sequence-number", notification.number);
  all.keyword("notify-subscribed-event", notification.keyword);
  all.string("notify-charset", IPP_TAG_CHARSET, "utf-8");
  all.string("notify-natural-language", IPP_TAG_LANGUAGE, "en");
  if (!subscription.user_data.empty()) all.octets("notify-user-data", {subscription.user_data});
  all.text("notify-text", event.job ? queue::describe(*event.job, queue) : queue::describe(queue));
  all.string("notify-printer-uri", IPP_TAG_URI, request.printer_uri(queue.config.name));
  all.string("printer-name", IPP_TAG_NAME, queue.config.name);
  all.integer("printer-up-time", request.service.up_time.at(event.time));
  all.date("printer-current-time", event.date);
  add_printer_state(all, queue);
  if (!event.job) return all;

  all.integer("notify-job-id", event.job->id);
  all.integer("job-impressions-completed", event.job->sheets_done);
  add_job_state(all, *event.job, queue);
  add_job_names(all, *event.job, request.caller);
  return all;
}

}  // namespace ribbon::ipp
