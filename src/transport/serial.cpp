#include <fmt/format.h>
#include <fmt/ranges.h>
#include <linux/major.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <termios.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/error.h"
#include "transport/device_node.h"
#include "transport/ports.h"
#include "transport/stream.h"
#include "transport/text.h"

namespace ribbon::transport {
namespace {

enum class Pacing { xonxoff, cts, dsr, none };

struct SerialLine {
  std::string path;
  int baud = 0;
  speed_t speed = B0;
  tcflag_t framing = 0;
  Pacing pacing = Pacing::none;

  [[nodiscard]] Duration time_for(std::size_t bytes) const {
    const int bits = 1 + ((framing & CSIZE) == CS8 ? 8 : 7) + ((framing & PARENB) != 0 ? 1 : 0) +
                     ((framing & CSTOPB) != 0 ? 2 : 1);
    return Duration(std::chrono::seconds(bits)) * static_cast<int>(bytes) / baud;
  }
};

SerialLine serial_line(const Uri& uri) {
  uri.allow({"baud", "bits", "parity", "stop", "flow"});
  SerialLine line{uri.local_path("serial:///dev/ttyUSB0?baud=9600")};

  const std::map<int, speed_t> speeds{
      {300, B300},   {600, B600},     {1200, B1200},   {2400, B2400},   {4800, B4800},
      {9600, B9600}, {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};
  line.baud = whole_number(uri.parameter("baud", "9600")).value_or(0);
  if (!speeds.contains(line.baud)) {
    std::vector<int> rates;
    rates.reserve(speeds.size());
    for (const auto& entry : speeds) rates.push_back(entry.first);
    uri.refuse(fmt::format("baud must be one of {}", fmt::join(rates, ", ")));
  }
  line.speed = speeds.at(line.baud);

  line.framing = uri.choice("bits", {"8", "7"}) == "8" ? CS8 : CS7;
  const std::string parity = uri.choice("parity", {"none", "even", "odd"});
  if (parity != "none") line.framing |= parity == "odd" ? PARENB | PARODD : PARENB;
  if (uri.choice("stop", {"1", "2"}) == "2") line.framing |= CSTOPB;

  const std::string flow = uri.choice("flow", {"xonxoff", "cts", "dsr", "none"});
  if (flow == "xonxoff") line.pacing = Pacing::xonxoff;
  if (flow == "cts") line.pacing = Pacing::cts;
  if (flow == "dsr") line.pacing = Pacing::dsr;
  return line;
}

bool is_serial_device(dev_t device) {
  const unsigned kind = major(device);
  // A pseudo-terminal is how socat and the like present a remote serial port.
  if (kind >= UNIX98_PTY_SLAVE_MAJOR && kind < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT) {
    return true;
  }
  constexpr unsigned first_uart_minor = 64;  // Those below are the virtual consoles.
  if (kind == TTY_MAJOR) return minor(device) >= first_uart_minor;
  return kind != TTYAUX_MAJOR && subsystem_of(device) == "tty";
}

/// Any other name may lead to somebody's terminal.
bool is_usual_serial_name(const std::string& path) {
  return path.find("..") == std::string::npos &&
         (path.starts_with("/dev/tty") || path.starts_with("/dev/serial") ||
          path.starts_with("/dev/rfcomm"));
}

class SerialTransport final : public Stream {
 public:
  explicit SerialTransport(const SerialLine& line)
      : Stream(open_node(line.path, "serial port", is_serial_device), line.path,
               "check the serial adapter and its cable"),
        line_(line) {
    termios settings{};
    if (tcgetattr(fd(), &settings) != 0) fail(errno);
    cfmakeraw(&settings);
    // Not IXON, which many USB adapters ignore, nor IXOFF, whose DC3 would deselect the printer.
    settings.c_iflag = 0;
    settings.c_cflag = line.framing | CLOCAL | CREAD | (line.pacing == Pacing::cts ? CRTSCTS : 0);
    cfsetspeed(&settings, line.speed);
    if (tcsetattr(fd(), TCSANOW, &settings) != 0) {
      throw TransportError(fmt::format(
          "{} does not take this baud rate and framing: change the device URI.", line.path));
    }
    if (int lines = 0; line.pacing == Pacing::dsr && ioctl(fd(), TIOCMGET, &lines) != 0) {
      throw TransportError(
          fmt::format("{} has no DSR line: choose another flow in the device URI.", line.path));
    }
  }

  ~SerialTransport() override {
    // close() would wait half a minute for a printer that has stopped reading.
    if (!drain_briefly()) tcflush(fd(), TCOFLUSH);
  }

  std::optional<PortStatus> port_status() override {
    check_alive();
    listen();
    return std::nullopt;
  }

  std::size_t unsent() override {
    check_alive();
    return queued();
  }

  int data_bits() override { return (line_.framing & CSIZE) == CS8 ? 8 : 7; }

  /// Whoever opens the port next will not know of an XOFF that is still in force.
  bool try_drain() override {
    listen();
    return !held_off_ && unsent() == 0 && real_clock().now() >= line_free_ + answer_time;
  }

 private:
  static constexpr Duration answer_time = std::chrono::milliseconds(50);

  [[nodiscard]] bool paced_here() const {
    return line_.pacing == Pacing::xonxoff || line_.pacing == Pacing::dsr;
  }

  ssize_t put(ByteView bytes) override {
    const std::size_t allowed = std::min(bytes.size(), room());
    if (allowed == 0) return 0;
    const ssize_t taken = Stream::put(bytes.first(allowed));
    if (taken > 0 && paced_here()) {
      line_free_ = std::max(line_free_, real_clock().now()) + line_.time_for(taken);
    }
    return taken;
  }

  std::size_t room() {
    // The kernel would take seconds' worth, all of which a cancelled job would still print.
    const std::size_t quarter_second = line_.baud / 40;
    const std::size_t burst = line_.pacing == Pacing::dsr ? 16 : std::max(16, line_.baud / 1500);
    const std::size_t window = paced_here() ? burst : quarter_second;
    const std::size_t waiting = unsent();
    if (waiting >= window) return 0;
    // Bursts are timed as well, because a USB adapter has a buffer of its own that the kernel does
    // not count, and that it sends whatever the printer says.
    if (paced_here() && (line_free_ - real_clock().now() > line_.time_for(burst) || !is_ready())) {
      return 0;
    }
    return window - waiting;
  }

  bool is_ready() {
    listen();
    if (line_.pacing != Pacing::dsr) return !held_off_;
    int lines = 0;
    if (ioctl(fd(), TIOCMGET, &lines) != 0) fail(errno);
    return (lines & TIOCM_DSR) != 0;
  }

  void listen() {
    constexpr std::uint8_t xon = 0x11;
    constexpr std::uint8_t xoff = 0x13;
    if (line_.pacing != Pacing::xonxoff) return;
    std::array<std::uint8_t, 4096> heard;  // NOLINT(*-member-init): only what was read is used.
    const ssize_t size = ::read(fd(), heard.data(), heard.size());
    for (ssize_t index = 0; index < size; ++index) {
      const int code = heard[index] & 0x7F;  // The top bit may be parity.
      if (code == xon || code == xoff) held_off_ = code == xoff;
    }
  }

  SerialLine line_;
  TimePoint line_free_;
  bool held_off_ = false;
};

}  // namespace

Port serial_port(const Uri& uri) {
  const SerialLine line = serial_line(uri);
  return {{.hold_open = true, .local_file = !is_usual_serial_name(line.path)},
          [line](const std::stop_token&) { return std::make_unique<SerialTransport>(line); }};
}

}  // namespace ribbon::transport
