#include "drivers/mitsubishi/messages.h"

#include <algorithm>

namespace ribbon::mitsubishi {
namespace {

// The third byte of a request, and of its reply.
constexpr std::uint8_t job_query = 0x31;
constexpr std::uint8_t printer_query = 0x32;
constexpr std::uint8_t memory_query = 0x33;

namespace status_at {
constexpr int power = 5;
constexpr int serial_number = 52;
constexpr int firmware = 64;
constexpr int mechanism = 128;
constexpr int temperature = 130;
constexpr int error = 131;
constexpr int remedy = 133;
constexpr int lifetime_prints = 137;
constexpr int ribbon_type = 145;
constexpr int prints_when_full = 148;
constexpr int prints_left = 150;
}  // namespace status_at

namespace job_at {
constexpr int id = 4;
constexpr int state = 8;
}  // namespace job_at

namespace memory_at {
constexpr int room = 3;
constexpr int size = 4;
}  // namespace memory_at

constexpr std::uint8_t high_byte(int value) { return static_cast<std::uint8_t>(value >> 8); }
constexpr std::uint8_t low_byte(int value) { return static_cast<std::uint8_t>(value); }

std::uint16_t word_at(ByteView reply, int offset) {
  return static_cast<std::uint16_t>(reply[offset] << 8 | reply[offset + 1]);
}

bool answers(ByteView reply, std::uint8_t query, std::size_t least_length) {
  return reply.size() >= least_length && reply[0] == 0xE4 && reply[1] == 0x56 && reply[2] == query;
}

/// Six characters, `width` bytes each, without those that are not visible ASCII.
std::string text_at(ByteView reply, int offset, int width) {
  std::string text;
  for (int i = 0; i < 6; ++i) {
    const ByteView unit = reply.subspan(offset + i * width, width);
    const int character = width == 2 ? unit[1] << 8 | unit[0] : unit[0];
    if (character > ' ' && character <= '~') text += static_cast<char>(character);
  }
  return text;
}

std::optional<int> packed_decimal(ByteView bytes) {
  int number = 0;
  for (const std::uint8_t byte : bytes) {
    for (const int digit : {byte >> 4, byte & 0x0F}) {
      if (digit > 9) return std::nullopt;
      number = number * 10 + digit;
    }
  }
  return number;
}

JobStage stage_of(std::uint32_t state) {
  switch (state) {
    case 0x800000:
      return JobStage::finished;
    case 0x808000:
      return JobStage::rejected;
    case 0x80A010:
    case 0x80A020:
      return JobStage::withdrawn;
    case 0x50A000:
      return JobStage::ejecting;
    default:
      break;
  }
  switch (state >> 16) {
    case 0x00:
      return JobStage::unknown;
    case 0x10:
    case 0x20:
      return JobStage::waiting;
    case 0x80:
      return JobStage::failed;
    default:
      return JobStage::printing;
  }
}

}  // namespace

Bytes wake_up_command() {
  // The specification has four bytes. The padded form is the one known to work on printers.
  Bytes command{0x1B, 0x45, 0x57, 0x55};
  command.resize(512);
  return command;
}

Bytes cancel_command(JobId id) { return {0x1B, 0x44, high_byte(id), low_byte(id)}; }

Bytes printer_status_request() { return {0x1B, 0x56, printer_query, 0x30}; }

Bytes job_status_request(JobId id) {
  return {0x1B, 0x56, job_query, 0x30, high_byte(id), low_byte(id)};
}

Bytes memory_request(const Panel& panel) {
  const int columns = panel.columns();
  const int rows = panel.rows();
  const std::uint8_t finish = panel.matte() ? 0x80 : 0x00;
  return {0x1B,
          0x56,
          memory_query,
          0x00,
          high_byte(columns),
          low_byte(columns),
          high_byte(rows),
          low_byte(rows),
          finish,
          0x00};
}

std::optional<PrinterStatus> decode_printer_status(ByteView reply) {
  // The last 64 bytes describe a second deck, which this printer does not have.
  if (!answers(reply, printer_query, longest_reply - 64)) return std::nullopt;
  PrinterStatus status;
  status.asleep = reply[status_at::power] != 0;
  status.moving = reply[status_at::mechanism] != 0;
  if (reply[status_at::temperature] == 0x40) status.temperature = Temperature::preheating;
  if (reply[status_at::temperature] == 0x80) status.temperature = Temperature::cooling;
  status.error = reply[status_at::error];
  status.remedy = reply[status_at::remedy];
  status.ribbon = static_cast<RibbonType>(reply[status_at::ribbon_type] & 0x0F);
  const int full = word_at(reply, status_at::prints_when_full);
  if (!status.asleep && full > 0) {
    status.supply = Supply{std::min<int>(word_at(reply, status_at::prints_left), full), full};
  }
  status.firmware = text_at(reply, status_at::firmware, 1);
  status.serial_number = text_at(reply, status_at::serial_number, 2);
  status.lifetime_prints = packed_decimal(reply.subspan(status_at::lifetime_prints, 4));
  return status;
}

std::optional<JobStatus> decode_job_status(ByteView reply) {
  if (!answers(reply, job_query, 26)) return std::nullopt;
  const std::uint32_t state = word_at(reply, job_at::state) << 8 | reply[job_at::state + 2];
  return JobStatus{word_at(reply, job_at::id), stage_of(state), state};
}

std::optional<Memory> decode_memory(ByteView reply) {
  if (!answers(reply, memory_query, 6)) return std::nullopt;
  if (reply[memory_at::size] != 0 || reply[memory_at::room] == 0xFF) {
    return Memory::size_unsupported;
  }
  return reply[memory_at::room] == 0 ? Memory::available : Memory::full;
}

}  // namespace ribbon::mitsubishi
