#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// One event, as the request's caller may see it.
Attributes notification_attributes(const Request& request, const Subscription& subscription,
                                   const Notification& notification);

}  // namespace ribbon::ipp
