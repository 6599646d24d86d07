#pragma once

#include "access/caller.h"
#include "core/error.h"
#include "ipp/message.h"
#include "queue/queues.h"

namespace ribbon::server {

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

/// One IPP request, and its reply in the making.
struct Exchange {
  pappl_client_t* client;
  ipp_t* request;
  Caller caller;
  queue::Queues& queues;
  std::time_t server_started;
  /// The target. It is there for every operation on a printer or a job.
  std::shared_ptr<queue::Queue> queue;
  int job_id = 0;

  /// What follows the operation attributes.
  IppMessage reply{ippNew()};
  /// The request's attributes that were ignored.
  std::vector<ipp_attribute_t*> ignored;

  [[nodiscard]] queue::Sender sender() const;
  /// A URI on this server, by the name under which the client knows it.
  [[nodiscard]] std::string uri(const char* scheme, const std::string& path) const;
  [[nodiscard]] std::string printer_uri(const queue::Queue& of) const;
  /// A time as IPP counts it: seconds since the server started, from 1.
  [[nodiscard]] int up_time(std::time_t time) const {
    return static_cast<int>(time - server_started + 1);
  }
};

/// "/ipp/print/SLUG"
std::string resource_of(const queue::Queue& queue);
/// "/SLUG/"
std::string page_of(const queue::Queue& queue);

}  // namespace ribbon::server
