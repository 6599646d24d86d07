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
constexpr int upper_deck_fitted = 33;
constexpr int variant = 36;
constexpr int serial_number = 52;
constexpr int firmware = 64;
constexpr int lower_deck = 128;
constexpr int upper_deck = 192;
}  // namespace status_at

namespace deck_at {
constexpr int mechanism = 0;
constexpr int temperature = 2;
constexpr int error = 3;
constexpr int remedy = 5;
constexpr int lifetime_prints = 9;
constexpr int ribbon_type = 17;
constexpr int ribbon_grade = 18;
constexpr int prints_when_full = 20;
constexpr int prints_left = 22;
}  // namespace deck_at

namespace job_at {
constexpr int id = 4;
constexpr int state = 8;
constexpr int power = 13;
constexpr int lower_deck = 14;
constexpr int upper_deck = 20;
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

Condition condition_of(ByteView deck) {
  Condition condition{.moving = deck[deck_at::mechanism] != 0,
                      .error = deck[deck_at::error],
                      .remedy = deck[deck_at::remedy]};
  if (deck[deck_at::temperature] == 0x40) condition.temperature = Temperature::preheating;
  if (deck[deck_at::temperature] == 0x80) condition.temperature = Temperature::cooling;
  return condition;
}

Deck deck_of(ByteView bytes, bool asleep) {
  Deck deck{condition_of(bytes)};
  deck.lifetime_prints = packed_decimal(bytes.subspan(deck_at::lifetime_prints, 4));
  const int full = word_at(bytes, deck_at::prints_when_full);
  const int left = word_at(bytes, deck_at::prints_left);
  // An open printer fills the ribbon's bytes with FF, which would read as a 6x8 ribbon.
  if (full == 0xFFFF || left == 0xFFFF) return deck;
  const auto ribbon = static_cast<RibbonType>(bytes[deck_at::ribbon_type] & 0x0F);
  if (!asleep || ribbon != RibbonType::none) deck.ribbon = ribbon;
  deck.hg_media = bytes[deck_at::ribbon_grade] == 0x10;
  if (!asleep && full > 0) deck.supply = Supply{std::min(left, full), full};
  return deck;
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
    case 0x509000:
      return JobStage::overcoating;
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
  const int columns = panel.mode().format->columns;
  const int rows = panel.rows_for_memory_check();
  const std::uint8_t finish = panel.mode().matte ? 0x80 : 0x00;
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
  if (!answers(reply, printer_query, status_at::upper_deck)) return std::nullopt;
  PrinterStatus status;
  status.asleep = reply[status_at::power] != 0;
  status.s_variant = reply[status_at::variant] == 0x5E;
  status.firmware = text_at(reply, status_at::firmware, 1);
  status.serial_number = text_at(reply, status_at::serial_number, 2);
  status.decks.front() = deck_of(reply.subspan(status_at::lower_deck), status.asleep);
  // Where there is no upper deck, its bytes read as those of one that is starting up.
  if (reply[status_at::upper_deck_fitted] == 0x80 && reply.size() >= longest_reply) {
    status.decks.push_back(deck_of(reply.subspan(status_at::upper_deck), status.asleep));
  }
  return status;
}

std::optional<JobStatus> decode_job_status(ByteView reply) {
  if (!answers(reply, job_query, 26)) return std::nullopt;
  const std::uint32_t state = word_at(reply, job_at::state) << 8 | reply[job_at::state + 2];
  return JobStatus{word_at(reply, job_at::id),
                   stage_of(state),
                   state,
                   {condition_of(reply.subspan(job_at::lower_deck)),
                    condition_of(reply.subspan(job_at::upper_deck))},
                   reply[job_at::power] != 0};
}

std::optional<Memory> decode_memory(ByteView reply) {
  if (!answers(reply, memory_query, 6)) return std::nullopt;
  if (reply[memory_at::size] != 0 || reply[memory_at::room] == 0xFF) {
    return Memory::size_unsupported;
  }
  return reply[memory_at::room] == 0 ? Memory::available : Memory::full;
}

}  // namespace ribbon::mitsubishi
