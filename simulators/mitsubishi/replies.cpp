#include "simulators/mitsubishi/replies.h"

namespace ribbon::simulators::d70_family {
namespace {

/// Builds a reply field by field.
class Reply {
 public:
  explicit Reply(std::uint8_t kind) : bytes_{0xE4, 0x56, kind} {}

  Reply& number(int value, int length = 1) {
    while (length-- > 0) bytes_.push_back(static_cast<std::uint8_t>(value >> 8 * length));
    return *this;
  }
  Reply& zeros_up_to(std::size_t offset) {
    bytes_.resize(offset);
    return *this;
  }
  /// Six characters of UTF-16, little-endian unlike everything else.
  Reply& wide_text(std::string text) {
    text.resize(6);
    for (const char character : text) number(character).number(0);
    return *this;
  }
  Reply& firmware(std::string_view version) {
    int checksum = 0;
    for (const char character : version) {
      number(character);
      checksum += character;
    }
    return number(checksum, 2);
  }
  Reply& memory_and_power(const Readings& readings) {
    return number(0xFF00 >> readings.banks_in_use | 0x0F).number(readings.asleep ? 0x40 : 0x00);
  }
  /// A deck that is not fitted seems to be starting up.
  Reply& mechanism_and_error(const Readings& readings, std::size_t index) {
    if (index >= readings.decks.size()) return number(0x8000, 2).number(0, 4);
    const DeckReadings& deck = readings.decks[index];
    number(deck.mechanism).number(0).number(deck.temperature);
    return number(deck.error_state.code)
        .number(deck.error_state.kind)
        .number(deck.error_state.remedy);
  }
  Reply& unknown_ribbon() {
    bytes_.insert(bytes_.end(), 10, 0xFF);
    return *this;
  }

  [[nodiscard]] Bytes bytes() const { return bytes_; }

 private:
  Bytes bytes_;
};

int binary_coded_decimal(int number) {
  int coded = 0;
  for (int shift = 0; shift < 28; shift += 4, number /= 10) coded |= number % 10 << shift;
  return coded;
}

void add_deck(Reply& reply, const Setup& setup, const Readings& readings, std::size_t index) {
  const std::size_t start = 128 + 64 * index;
  const DeckReadings* deck = index < readings.decks.size() ? &readings.decks[index] : nullptr;
  reply.zeros_up_to(start).mechanism_and_error(readings, index).zeros_up_to(start + 9);
  reply.number(binary_coded_decimal(deck != nullptr ? deck->lifetime_prints : 0), 4);
  reply.zeros_up_to(start + 16);
  if (deck == nullptr || deck->open()) {
    reply.unknown_ribbon();
  } else {
    reply.number(setup.s_variant ? 0xD1 : setup.machine.ribbon_brand).number(deck->ribbon.type);
    reply.number(setup.hg_media ? 0x10 : 0).number(0).number(deck->ribbon.full_count, 2);
    // The counts of a sleeping printer are not to be trusted, so here they are useless.
    reply.number(readings.asleep ? 0 : deck->prints_left, 2);
  }
  reply.zeros_up_to(start + 32);
  for (int i = 0; i < 16; ++i) reply.number(0x8000, 2);
}

}  // namespace

Bytes printer_status_reply(const Setup& setup, const Readings& readings, std::uint8_t mode,
                           bool usb_serial) {
  Reply reply(0x32);
  reply.number(mode).memory_and_power(readings);
  reply.zeros_up_to(26).number(readings.sleep_minutes).number(usb_serial ? 0x00 : 0x80);
  reply.zeros_up_to(33).number(setup.machine.decks == 2 ? 0x80 : 0x00);
  reply.zeros_up_to(36).number(setup.s_variant ? 0x5E : setup.machine.variant);
  reply.zeros_up_to(40).wide_text(std::string(setup.machine.status_name));
  reply.wide_text(setup.serial_number);
  for (const char* version :
       {"SIM100", "SIM10L", "SIM10R", "SIM10T", "SIM10F", "DUMMY@", "DUMMY@"}) {
    reply.firmware(version);
  }
  add_deck(reply, setup, readings, 0);
  if (mode == 0x30) add_deck(reply, setup, readings, 1);
  return reply.bytes();
}

Bytes job_status_reply(const Readings& readings, int id, int state) {
  Reply reply(0x31);
  reply.number(0x30).number(id, 2).number(0x0040, 2).number(state, 3).number(0);
  reply.memory_and_power(readings);
  return reply.mechanism_and_error(readings, 0).mechanism_and_error(readings, 1).bytes();
}

Bytes memory_reply(const Readings& readings, bool size_supported) {
  const int environment = readings.banks_in_use < memory_banks ? 0x00 : 0x01;
  Reply reply(0x33);
  return reply.number(size_supported ? environment : 0xFF)
      .number(size_supported ? 0 : 1)
      .number(1)
      .bytes();
}

}  // namespace ribbon::simulators::d70_family
