#pragma once

#include <array>
#include <optional>
#include <string>

#include "core/status.h"
#include "drivers/mitsubishi/panel.h"

namespace ribbon::mitsubishi {

/// The length of the printer status, which no other reply exceeds.
inline constexpr std::size_t longest_reply = 256;

enum class Temperature { ready, preheating, cooling };

/// What both kinds of status say of a mechanism.
struct Condition {
  bool moving = false;  ///< It is printing, loading, cutting or starting up.
  Temperature temperature = Temperature::ready;
  std::uint8_t error = 0;  ///< 0 for none.
  std::uint8_t remedy = 0;
  friend bool operator==(const Condition&, const Condition&) = default;
};

/// One mechanism, with its own paper and ribbon.
struct Deck : Condition {
  std::optional<RibbonType> ribbon;  ///< Nothing while the printer cannot tell, as when it is open.
  bool hg_media = false;             ///< A grade of the CP-K60DW-S's, with curves of its own.
  std::optional<Supply> supply;      ///< Nothing where the count cannot be trusted.
  std::optional<int> lifetime_prints;
};

struct PrinterStatus {
  bool asleep = false;
  bool s_variant = false;
  std::string firmware;
  std::string serial_number;
  std::vector<Deck> decks = std::vector<Deck>(1);  ///< The lower, then any upper one.
};

enum class JobStage {
  unknown,  ///< The printer has no such job.
  waiting,  ///< Being received or queued: no paper has moved.
  printing,
  overcoating,  ///< The last pass.
  ejecting,
  finished,
  rejected,   ///< For its header. Sending it again cannot help.
  withdrawn,  ///< Cancelled, or cut off by the cable, before any paper moved.
  failed,
};

struct JobStatus {
  JobId id = 0;
  JobStage stage = JobStage::unknown;
  std::uint32_t state = 0;  ///< The printer's own three bytes.
  std::array<Condition, 2> decks{};
  bool asleep = false;
};

enum class Memory { available, full, size_unsupported };

Bytes wake_up_command();
Bytes cancel_command(JobId id);
Bytes printer_status_request();
/// ID 0 asks about the latest job.
Bytes job_status_request(JobId id);
Bytes memory_request(const Panel& panel);

/// Each gives nothing for a reply that is short, or that answers another kind of request.
std::optional<PrinterStatus> decode_printer_status(ByteView reply);
std::optional<JobStatus> decode_job_status(ByteView reply);
std::optional<Memory> decode_memory(ByteView reply);

}  // namespace ribbon::mitsubishi
