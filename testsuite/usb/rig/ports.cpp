// The Compuprint's other ports: serial, parallel and raw TCP.

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/lp.h>
#include <netinet/in.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "core/descriptor.h"
#include "core/error.h"
#include "testsuite/usb/rig/descriptors.h"

namespace ribbon::rig {
namespace {

/// Bytes that have left the host and that the simulator has yet to take.
class Backlog {
 public:
  [[nodiscard]] std::size_t size() const { return bytes_.size(); }

  /// Reads no more than brings it to `limit`. False at the end of the input.
  bool pump(int fd, Printer& printer, std::size_t limit) {
    Bytes fresh(limit - std::min(limit, bytes_.size()));
    const ssize_t size = fresh.empty() ? -1 : ::read(fd, fresh.data(), fresh.size());
    if (size > 0) bytes_.insert(bytes_.end(), fresh.begin(), fresh.begin() + size);
    const bool open = size > 0 || (size < 0 && (fresh.empty() || errno == EAGAIN));
    bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<long>(printer.feed(bytes_)));
    return open;
  }

  /// Returns how many bytes that loses.
  std::size_t drop_beyond(std::size_t limit) {
    const std::size_t lost = bytes_.size() - std::min(limit, bytes_.size());
    bytes_.resize(bytes_.size() - lost);
    return lost;
  }

 private:
  Bytes bytes_;
};

void set_client_int(UMockdevIoctlClient* client, int value) {
  as<int>(follow(umockdev_ioctl_client_get_arg(client), 0, sizeof value)) = value;
}

/// A pseudo-terminal. Like a real line it carries whatever is sent, ready or not. The printer says
/// stop once the simulator's buffer is full, and loses what comes more than 256 bytes after that.
/// "backlog" counts the most that ever had to wait, and "overruns" what was lost.
class SerialAttachment final : public Attachment {
 public:
  SerialAttachment(UMockdevTestbed* testbed, Printer& printer)
      : printer_(printer),
        device_(testbed, "/devices/adapter/tty/ttyUSB0", "/dev/ttyUSB0",
                "N: ttyUSB0\nE: SUBSYSTEM=tty\nA: dev=188:0\nL: device=../..\n",
                [busy = busy_](UMockdevIoctlClient* client) -> std::optional<long> {
                  if (umockdev_ioctl_client_get_request(client) != TIOCMGET) return std::nullopt;
                  set_client_int(client, *busy ? 0 : TIOCM_DSR);
                  return 0;
                }),
        master_(umockdev_testbed_get_dev_fd(testbed, "/dev/ttyUSB0")) {
    fcntl(master_, F_SETFL, O_NONBLOCK);
  }

  [[nodiscard]] std::string place() const override { return "/dev/ttyUSB0"; }

  void tick() override {
    // A rig that was kept waiting has a burst to read, and that is no fault of the host's.
    const std::size_t allowed = *busy_ && ticks_busy_++ > 1 ? backlog_at_stop_ + 256 : SIZE_MAX;
    backlog_.pump(master_, printer_, backlog_.size() + 4096);
    printer_.counts["overruns"] += backlog_.drop_beyond(allowed);
    if (allowed == SIZE_MAX) backlog_at_stop_ = backlog_.size();
    std::uint64_t& most = printer_.counts["backlog"];
    most = std::max<std::uint64_t>(most, backlog_.size());
    const bool busy = backlog_.size() > 0;
    if (!busy) ticks_busy_ = 0;
    if (std::exchange(*busy_, busy) == busy || printer_.setting("flow") != "xonxoff") return;
    const char signal = busy ? '\x13' : '\x11';
    if (::write(master_, &signal, 1) != 1) throw Error("Cannot send XON or XOFF.");
  }

 private:
  Printer& printer_;
  std::shared_ptr<bool> busy_ = std::make_shared<bool>(false);
  MockDevice device_;
  int master_;
  Backlog backlog_;
  int ticks_busy_ = 0;
  std::size_t backlog_at_stop_ = 0;
};

/// The kernel's lp driver, as it answers a non-blocking client.
class ParallelAttachment final : public Attachment {
 public:
  ParallelAttachment(UMockdevTestbed* testbed, Printer& printer)
      : device_(
            testbed, "/devices/parport0/printer/lp0", "/dev/lp0",
            "N: lp0\nE: SUBSYSTEM=printer\nA: dev=6:0\n",
            [&printer](UMockdevIoctlClient* client) { return lp_ioctl(printer, client); },
            [&printer](UMockdevIoctlClient* client) { return lp_write(printer, client); }) {}

  [[nodiscard]] std::string place() const override { return "/dev/lp0"; }
  void tick() override {}

 private:
  static long lp_ioctl(Printer& printer, UMockdevIoctlClient* client) {
    if (!printer.cable) return -ENODEV;
    const unsigned long request = umockdev_ioctl_client_get_request(client);
    if (request == LPGETSTATUS) set_client_int(client, status_byte(printer));
    return request == LPGETSTATUS || request == LPABORT ? 0 : -EINVAL;
  }

  static long lp_write(Printer& printer, UMockdevIoctlClient* client) {
    if (!printer.cable) return -ENODEV;
    const std::uint8_t lines = status_byte(printer);
    if ((lines & LP_POUTPA) != 0) return -ENOSPC;
    if ((lines & LP_PSELECD) == 0 || (lines & LP_PERRORP) == 0) return -EIO;
    const UMockdevIoctlData* data = umockdev_ioctl_client_get_arg(client);
    const std::size_t taken = printer.feed({data->data, static_cast<std::size_t>(data->data_len)});
    return taken > 0 ? static_cast<long>(taken) : -EAGAIN;
  }

  MockDevice device_;
};

/// A listener on the loopback address, for one connection at a time.
class TcpAttachment final : public Attachment {
 public:
  explicit TcpAttachment(Printer& printer)
      : printer_(printer), listener_(socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0)) {
    // As small as a print server's, so that the host feels it when the printer stops.
    const int buffer = 2048;
    setsockopt(listener_.get(), SOL_SOCKET, SO_RCVBUF, &buffer, sizeof buffer);
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (bind(listener_.get(), generic, size) != 0 || listen(listener_.get(), 1) != 0 ||
        getsockname(listener_.get(), generic, &size) != 0) {
      throw Error("Cannot listen on the loopback address.");
    }
    port_ = ntohs(address.sin_port);
  }

  [[nodiscard]] std::string place() const override { return fmt::format("127.0.0.1:{}", port_); }

  void tick() override {
    if (!client_) {
      client_ = Descriptor(accept4(listener_.get(), nullptr, nullptr, SOCK_NONBLOCK));
      if (client_) ++printer_.counts["opens"];
    }
    // Like many cards, it hangs up only when the printer has taken everything.
    if (!backlog_.pump(client_.get(), printer_, 1024) && backlog_.size() == 0)
      client_ = Descriptor();
    printer_.counts["claimed"] = client_ ? 1 : 0;
  }

 private:
  Printer& printer_;
  Descriptor listener_, client_;
  int port_ = 0;
  Backlog backlog_;
};

}  // namespace

std::unique_ptr<Attachment> attach_serial(UMockdevTestbed* testbed, Printer& printer) {
  return std::make_unique<SerialAttachment>(testbed, printer);
}

std::unique_ptr<Attachment> attach_parallel(UMockdevTestbed* testbed, Printer& printer) {
  return std::make_unique<ParallelAttachment>(testbed, printer);
}

std::unique_ptr<Attachment> attach_tcp(UMockdevTestbed* /*testbed*/, Printer& printer) {
  return std::make_unique<TcpAttachment>(printer);
}

}  // namespace ribbon::rig
