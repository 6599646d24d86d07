#include <fmt/format.h>
#include <linux/major.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>

#include <algorithm>
#include <filesystem>

#include "transport/device_node.h"
#include "transport/ports.h"
#include "transport/status_lines.h"
#include "transport/stream.h"

namespace ribbon::transport {
namespace {

/// /dev/lp0, or /dev/usb/lp0 for a USB-to-parallel cable.
bool is_parallel_device(dev_t device) {
  if (major(device) == LP_MAJOR) return true;
  // usblp shares its major number with other USB drivers, so go by the kernel's name for it.
  std::error_code ignored;
  const std::string link = fmt::format("/sys/dev/char/{}:{}", major(device), minor(device));
  return subsystem_of(device) == "usbmisc" &&
         std::filesystem::read_symlink(link, ignored).filename().native().starts_with("lp");
}

class ParallelTransport final : public Stream {
 public:
  ParallelTransport(const std::string& path, bool ignore_status)
      : Stream(open_node(path, "parallel port", is_parallel_device), path,
               "check the printer's cable and power"),
        ignore_status_(ignore_status) {
    // Without LPABORT, even a non-blocking write sleeps for ten seconds while paper is out.
    if (int flags = 0; ioctl(fd(), LPGETFLAGS, &flags) == 0) aborted_before_ = flags & LP_ABORT;
    ioctl(fd(), LPABORT, 1UL);
  }

  ~ParallelTransport() override { ioctl(fd(), LPABORT, aborted_before_ ? 1UL : 0UL); }

  std::optional<PortStatus> port_status() override {
    check_alive();
    if (ignore_status_) return std::nullopt;
    int lines = 0;
    if (ioctl(fd(), LPGETSTATUS, &lines) == 0) return decode_status_lines(lines);
    if (errno == ENODEV) fail(errno);
    return std::nullopt;
  }

  /// usblp takes a write at once, and is not writable again until the printer has all of it.
  std::size_t unsent() override {
    check_alive();
    return wait_for(fd(), POLLOUT, real_clock().now(), {}) ? 0 : last_write_;
  }

 private:
  ssize_t put(ByteView bytes) override {
    // The lp driver sends inside write(), where nothing can interrupt it.
    constexpr std::size_t longest_write = 1024;
    const ssize_t taken = Stream::put(bytes.first(std::min(bytes.size(), longest_write)));
    if (taken > 0) last_write_ = taken;
    // These are its words for "no paper" and "offline", which the status lines tell better.
    if (taken < 0 && (errno == ENOSPC || errno == EIO)) {
      check_alive();
      return 0;
    }
    return taken;
  }

  bool ignore_status_;
  bool aborted_before_ = false;
  std::size_t last_write_ = 0;
};

}  // namespace

Port parallel_port(const Uri& uri) {
  uri.allow({});
  return {
      {.hold_open = true},
      [path = uri.local_path("parallel:///dev/lp0"), ignore = uri.ignores_status()](
          const std::stop_token&) { return std::make_unique<ParallelTransport>(path, ignore); }};
}

}  // namespace ribbon::transport
