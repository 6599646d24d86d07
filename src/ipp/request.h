#pragma once

#include "access/authenticator.h"
#include "core/error.h"
#include "ipp/message.h"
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
  /// The target. It is there for every operation on a printer or a job.
  std::shared_ptr<queue::Queue> queue;
  int job_id = 0;

  /// What follows the operation attributes.
  IppMessage reply{ippNew()};
  /// The request's attributes that were ignored.
  std::vector<ipp_attribute_t*> ignored;

  [[nodiscard]] queue::Sender sender() const;
  [[nodiscard]] std::string printer_uri(const queue::Queue& of) const;
};

/// "/ipp/print/SLUG"
std::string resource_of(const queue::Queue& queue);
/// "/SLUG/"
std::string page_of(const queue::Queue& queue);

}  // namespace ribbon::ipp
