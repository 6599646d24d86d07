#pragma once

#include "access/authenticator.h"
#include "core/error.h"
#include "ipp/android_phones.h"
#include "ipp/message.h"
#include "ipp/subscriptions.h"
#include "ipp/up_time.h"
#include "queue/queues.h"

namespace ribbon::ipp {

/// A refusal that only IPP has a word for.
class IppError : public Error {
 public:
  /// `attribute` is the request's attribute that is at fault, if one is.
  IppError(ipp_status_t status, const std::string& message, std::string attribute = {})
      : Error(message), status_(status), attribute_(std::move(attribute)) {}

  [[nodiscard]] ipp_status_t status() const { return status_; }
  [[nodiscard]] const std::string& attribute() const { return attribute_; }

 private:
  ipp_status_t status_;
  std::string attribute_;
};

/// What all requests share.
struct Service {
  queue::Queues& queues;
  access::Authenticator& authenticator;
  /// False for a queue that is just being added, and does not answer at its URI yet.
  std::function<bool(const queue::Queue&)> is_reachable;
  UpTime up_time;
  Subscriptions subscriptions{queues.events()};
  AndroidPhones android_phones;
};

/// One IPP request, and its reply in the making.
struct Request {
  /// Finds out who is calling, and which queue and job are meant.
  Request(Service& service, http::Request http, ipp_t* asked);

  Service& service;
  http::Request http;
  ipp_t* asked;
  ipp_op_t operation;
  access::Caller caller;
  /// Taken out of the message, so that nothing can log it or send it back.
  std::string document_password;
  /// The number of the latest event before this request.
  std::uint64_t last_event;
  /// The target. It is there for every operation on a printer or a job.
  std::shared_ptr<queue::Queue> queue;
  int job_id = 0;
  /// Its attributes were past a limit, and have not been read.
  bool too_large = false;

  // The reply, in its order.
  ipp_status_t status = IPP_STATUS_OK;
  std::string status_message;
  Attributes reply_header{IPP_TAG_OPERATION};
  /// The request's attributes that were ignored or replaced.
  std::vector<ipp_attribute_t*> ignored;
  IppMessage reply{ippNew()};

  void add_group(const Attributes& group) const;
  /// Only what the request asks for.
  void add_wanted_group(const Attributes& group) const;

  [[nodiscard]] queue::Sender sender() const;
  [[nodiscard]] std::string printer_uri(std::string_view queue_name) const;
};

/// "/ipp/print/SLUG"
std::string resource_of(const queue::Queue& queue);
/// "/SLUG/"
std::string page_of(const queue::Queue& queue);

}  // namespace ribbon::ipp
