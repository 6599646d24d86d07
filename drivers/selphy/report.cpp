#include "drivers/selphy/report.h"

#include <fmt/format.h>

namespace ribbon::selphy {
namespace {

std::string loaded_label(const Reading& reading) {
  const auto label = [](std::optional<Paper> paper) {
    return paper ? paper_label(*paper) : "an unknown size";
  };
  if (reading.tray == reading.ribbon) return std::string(label(reading.tray));
  return fmt::format("a tray for {} and an ink cassette for {}", label(reading.tray),
                     label(reading.ribbon));
}

}  // namespace

bool is_about_size(const Fault& fault) {
  return fault.reasons == std::vector{Reason::media_needed};
}

Fault naming_the_size(Fault fault, Paper wanted) {
  fault.message += fmt::format(" This job needs {}.", paper_label(wanted));
  return fault;
}

std::optional<Fault> blocking_fault(const Reading& reading) {
  return reading.doubtful ? std::nullopt : reading.fault;
}

std::optional<Fault> fault_for_paper(const Reading& reading, Paper wanted) {
  std::optional<Fault> fault = blocking_fault(reading);
  if (fault && !is_about_size(*fault)) return fault;

  const bool sizes_known = fault ? reading.tray && reading.ribbon : reading.reports_media;
  if (sizes_known && (reading.tray != wanted || reading.ribbon != wanted)) {
    return Fault{Reason::media_needed,
                 fmt::format("The printer holds {}, but this job needs {}: load that, "
                             "or cancel the job.",
                             loaded_label(reading), paper_label(wanted))};
  }
  return fault ? std::optional(naming_the_size(*fault, wanted)) : std::nullopt;
}

Status to_status(const Reading& reading, const std::optional<Fault>& fault) {
  Status status;
  if (reading.reports_media) {
    status.loaded_media.emplace();
    if (reading.tray && reading.tray == reading.ribbon) {
      status.loaded_media->emplace_back(paper_name(*reading.tray));
    }
  }
  if (fault) {
    block(status, *fault);
  } else if (reading.tray && reading.ribbon && reading.tray != reading.ribbon) {
    status.reasons = {Reason::media_needed};
    status.message =
        fmt::format("The printer holds {}: load a matching pair.", loaded_label(reading));
    status.blocked = reading.phase == Phase::idle;
  } else if (reading.doubtful && reading.phase == Phase::idle) {
    warn(status, *reading.fault);
  } else if (reading.battery_low) {
    status.reasons = {Reason::other};
    status.message = "The battery is low: connect the power supply.";
  }
  return status;
}

}  // namespace ribbon::selphy
