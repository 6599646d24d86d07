#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

void create_printer_subscriptions(Request& request);
void create_job_subscriptions(Request& request);
void create_system_subscriptions(Request& request);
/// For those that come with a new job. A failure is told in the reply, and leaves the job be.
void subscribe_to_new_job(Request& request, int job_id);

void get_subscription_attributes(Request& request);
void get_subscriptions(Request& request);
void renew_subscription(Request& request);
void cancel_subscription(Request& request);
void get_notifications(Request& request);

/// The printer attributes that say what a subscription can ask for.
void add_subscription_capabilities(Attributes& to);

}  // namespace ribbon::ipp
