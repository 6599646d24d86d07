#include "ipp/operations.h"

#include <unistd.h>

#include <csignal>

#include "ipp/job_operations.h"
#include "ipp/printer_attributes.h"
#include "ipp/printer_operations.h"
#include "ipp/subscription_operations.h"

namespace ribbon::ipp {
namespace {

using enum Operation::Open;
using Target = Operation::Target;

constexpr Target either = Target::system_or_printer;
constexpr int pappl_find_drivers = 0x402c;

void pause_printer(Request& request) {
  request.status_message = request.queue->pause().value_or("");
}
void pause_after_job(Request& request) {
  request.status_message = request.queue->pause(true).value_or("");
}
void resume_printer(Request& request) {
  request.status_message = request.queue->resume().value_or("");
}
void hold_new_jobs(Request& request) { request.queue->hold_new_jobs(true); }
void release_new_jobs(Request& request) { request.queue->hold_new_jobs(false); }
void enable_printer(Request& request) { request.queue->accept_jobs(true); }
void disable_printer(Request& request) { request.queue->accept_jobs(false); }
void delete_printer(Request& request) {
  request.service.queues.remove(request.queue ? request.queue->id() : 0);
}
void identify_printer(Request& request) {
  // A guest's words would stand on everyone's screen.
  request.queue->identify(request.caller.owner ? ipp_string(request.asked, "message") : "");
}
void shut_down(Request& /*request*/) { kill(getpid(), SIGTERM); }

template <void (*operation)(Request&)>
void on_all_printers(Request& request) {
  for (const auto& queue : request.service.queues.all()) {
    request.queue = queue;
    operation(request);
  }
}

const Operation operation_table[] = {
    {IPP_OP_PRINT_JOB, Target::printer, to_anyone, print_job},
    {IPP_OP_VALIDATE_JOB, Target::printer, to_anyone, validate_job},
    {IPP_OP_CREATE_JOB, Target::printer, to_anyone, create_job},
    {IPP_OP_SEND_DOCUMENT, Target::job, to_anyone, send_document},
    {IPP_OP_CLOSE_JOB, Target::job, to_anyone, close_job},
    {IPP_OP_GET_JOB_ATTRIBUTES, Target::job, to_anyone, get_job_attributes},
    {IPP_OP_GET_JOBS, Target::printer, to_anyone, get_jobs},
    {IPP_OP_CANCEL_JOB, Target::job, to_anyone, cancel_job},
    {IPP_OP_CANCEL_CURRENT_JOB, Target::printer, to_anyone, cancel_current_job},
    {IPP_OP_CANCEL_MY_JOBS, Target::printer, to_anyone, cancel_my_jobs},
    {IPP_OP_CANCEL_JOBS, Target::printer, to_owner, cancel_jobs},
    {IPP_OP_HOLD_JOB, Target::job, to_anyone, hold_job},
    {IPP_OP_RELEASE_JOB, Target::job, to_anyone, release_job},
    {IPP_OP_RESUBMIT_JOB, Target::job, to_owner, resubmit_job},

    {IPP_OP_GET_PRINTER_ATTRIBUTES, Target::printer, to_anyone, nullptr, amend_printer_attributes},
    {IPP_OP_GET_PRINTER_SUPPORTED_VALUES, Target::printer, to_anyone, get_supported_values},
    {IPP_OP_IDENTIFY_PRINTER, Target::printer, to_anyone, identify_printer},
    {IPP_OP_SET_PRINTER_ATTRIBUTES, Target::printer, to_owner, set_printer_attributes},
    {IPP_OP_PAUSE_PRINTER, Target::printer, to_owner, pause_printer},
    {IPP_OP_PAUSE_PRINTER_AFTER_CURRENT_JOB, Target::printer, to_owner, pause_after_job},
    {IPP_OP_RESUME_PRINTER, Target::printer, to_owner, resume_printer},
    {IPP_OP_ENABLE_PRINTER, Target::printer, to_owner, enable_printer},
    {IPP_OP_DISABLE_PRINTER, Target::printer, to_owner, disable_printer},
    {IPP_OP_HOLD_NEW_JOBS, Target::printer, to_owner, hold_new_jobs},
    {IPP_OP_RELEASE_HELD_NEW_JOBS, Target::printer, to_owner, release_new_jobs},

    {IPP_OP_CREATE_PRINTER_SUBSCRIPTIONS, Target::printer, to_anyone, create_printer_subscriptions},
    {IPP_OP_CREATE_JOB_SUBSCRIPTIONS, Target::printer, to_anyone, create_job_subscriptions},
    {IPP_OP_CREATE_SYSTEM_SUBSCRIPTIONS, Target::system, to_owner, create_system_subscriptions},
    {IPP_OP_GET_SUBSCRIPTION_ATTRIBUTES, either, to_anyone, get_subscription_attributes},
    {IPP_OP_GET_SUBSCRIPTIONS, either, to_anyone, get_subscriptions},
    {IPP_OP_RENEW_SUBSCRIPTION, either, to_anyone, renew_subscription},
    {IPP_OP_CANCEL_SUBSCRIPTION, either, to_anyone, cancel_subscription},
    {IPP_OP_GET_NOTIFICATIONS, either, to_anyone, get_notifications},

    {IPP_OP_GET_SYSTEM_ATTRIBUTES, Target::system, to_anyone, nullptr, amend_system_attributes},
    {IPP_OP_GET_PRINTERS, Target::system, to_anyone, get_printers},
    {IPP_OP_CUPS_GET_PRINTERS, Target::system, to_anyone, get_printers},
    {IPP_OP_CUPS_GET_DEFAULT, Target::system, to_anyone, nullptr, amend_printer_attributes},
    {pappl_find_drivers, Target::system, to_owner, nullptr},
    {IPP_OP_CREATE_PRINTER, Target::system, to_owner, create_printer},
    {IPP_OP_DELETE_PRINTER, Target::system, to_owner, delete_printer},
    {IPP_OP_SET_SYSTEM_ATTRIBUTES, Target::system, to_owner, set_system_attributes},
    {IPP_OP_PAUSE_ALL_PRINTERS, Target::system, to_owner, on_all_printers<pause_printer>},
    {IPP_OP_PAUSE_ALL_PRINTERS_AFTER_CURRENT_JOB, Target::system, to_owner,
     on_all_printers<pause_after_job>},
    {IPP_OP_RESUME_ALL_PRINTERS, Target::system, to_owner, on_all_printers<resume_printer>},
    {IPP_OP_ENABLE_ALL_PRINTERS, Target::system, to_owner, on_all_printers<enable_printer>},
    {IPP_OP_DISABLE_ALL_PRINTERS, Target::system, to_owner, on_all_printers<disable_printer>},
    {IPP_OP_SHUTDOWN_ALL_PRINTERS, Target::system, to_owner, shut_down},
};

std::vector<int> operation_ids(bool of_system) {
  std::vector<int> ids;
  for (const Operation& operation : operation_table) {
    if (of_system ? !operation.needs_queue() : operation.target != Target::system)
      ids.push_back(operation.id);
  }
  return ids;
}

}  // namespace

const Operation* find_operation(int id) {
  for (const Operation& operation : operation_table) {
    if (operation.id == id) return &operation;
  }
  return nullptr;
}

std::vector<int> printer_operation_ids() { return operation_ids(false); }
std::vector<int> system_operation_ids() { return operation_ids(true); }

}  // namespace ribbon::ipp
