#include "simulators/mitsubishi/replies.h"

namespace ribbon::simulators::d80 {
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
  Reply& mechanism_and_error(const Readings& readings) {
    number(readings.mechanism).number(0).number(readings.temperature);
    const Trouble trouble = readings.trouble;
    return number(trouble.code).number(trouble.kind).number(trouble.remedy);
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

}  // namespace

Bytes printer_status_reply(const Readings& readings, std::uint8_t mode, bool usb_serial) {
  Reply reply(0x32);
  reply.number(mode).memory_and_power(readings);
  reply.zeros_up_to(26).number(readings.sleep_minutes).number(usb_serial ? 0x00 : 0x80);
  reply.zeros_up_to(36).number(0x5F);
  reply.zeros_up_to(40).wide_text("CPD80D").wide_text(readings.serial_number);
  for (const char* version :
       {"SIM100", "SIM10L", "SIM10R", "SIM10T", "SIM10F", "DUMMY@", "DUMMY@"}) {
    reply.firmware(version);
  }
  reply.zeros_up_to(128).mechanism_and_error(readings);
  reply.zeros_up_to(137).number(binary_coded_decimal(readings.lifetime_prints), 4);
  reply.zeros_up_to(144).number(0xFF).number(readings.ribbon.type);
  // The counts of a sleeping printer are not to be trusted, so here they are useless.
  reply.zeros_up_to(148).number(readings.ribbon.full_count, 2);
  reply.number(readings.asleep ? 0 : readings.prints_left, 2);
  reply.zeros_up_to(160);
  for (int i = 0; i < 16; ++i) reply.number(0x8000, 2);
  return reply.zeros_up_to(mode == 0x30 ? 256 : 192).bytes();
}

Bytes job_status_reply(const Readings& readings, int id, int state) {
  Reply reply(0x31);
  reply.number(0x30).number(id, 2).number(0x0040, 2).number(state, 3).number(0);
  return reply.memory_and_power(readings).mechanism_and_error(readings).zeros_up_to(26).bytes();
}

Bytes memory_reply(const Readings& readings, bool size_supported) {
  const int room = readings.banks_in_use < memory_banks ? 0x00 : 0x01;
  Reply reply(0x33);
  return reply.number(size_supported ? room : 0xFF)
      .number(size_supported ? 0 : 1)
      .number(1)
      .bytes();
}

}  // namespace ribbon::simulators::d80
