#pragma once

#include <umockdev.h>

#include <functional>
#include <limits>
#include <memory>
#include <mutex>

#include "core/handle.h"
#include "core/option.h"
#include "simulators/common/simulated_printer.h"

namespace ribbon::rig {

/// Guards everything in the rig: umockdev calls its handlers on a thread of its own.
///
/// Its holder must not open a path below /dev. umockdev would connect to that thread, which may be
/// waiting for this lock, and once eleven connections wait to be accepted the next waits for ever.
std::recursive_mutex& rig_mutex();

/// One simulated printer, and what a test has arranged for it.
struct Printer {
  static constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

  std::unique_ptr<simulators::SimulatedPrinter> simulated;
  std::unique_ptr<Transport> cable;  ///< Null while it is unplugged.
  Options settings;
  /// What it has seen, by name, for tests to ask about.
  std::map<std::string, std::uint64_t> counts;

  [[nodiscard]] std::string setting(std::string_view name, std::string_view fallback = {}) const;
  /// A setting that is a count of bytes received, or never.
  [[nodiscard]] std::uint64_t mark(std::string_view name) const;
  [[nodiscard]] bool has_reached(std::string_view name) { return counts["bytes"] >= mark(name); }
  /// Gives the simulator what it will take now, up to the nearest mark.
  std::size_t feed(ByteView bytes);
};

/// The way that a printer is connected, for as long as it is.
class Attachment {
 public:
  virtual ~Attachment() = default;
  /// Where a client finds it: a device node or a TCP port.
  [[nodiscard]] virtual std::string place() const = 0;
  /// Moves what can move.
  virtual void tick() = 0;
};

std::unique_ptr<Attachment> attach_usb(UMockdevTestbed* testbed, Printer& printer);
std::unique_ptr<Attachment> attach_serial(UMockdevTestbed* testbed, Printer& printer);
std::unique_ptr<Attachment> attach_parallel(UMockdevTestbed* testbed, Printer& printer);
std::unique_ptr<Attachment> attach_tcp(UMockdevTestbed* testbed, Printer& printer);
std::unique_ptr<Attachment> attach_qemu(UMockdevTestbed* testbed, Printer& printer);

/// Memory of a client, copied here and written back when its call completes.
using ClientData = Handle<UMockdevIoctlData, g_object_unref>;
/// Follows the pointer at `offset`.
ClientData follow(UMockdevIoctlData* data, std::size_t offset, std::size_t size);
template <typename T>
T& as(const ClientData& data) {
  return *reinterpret_cast<T*>(data->data);
}

/// A device in the testbed's /sys and /dev, whose calls are answered here.
class MockDevice {
 public:
  /// Returns the call's result, a negative errno, or nothing to let the real node answer.
  using Handler = std::function<std::optional<long>(UMockdevIoctlClient*)>;

  /// `record` is in umockdev's format. The handlers outlive this object, so a node's name can be
  /// used only once.
  MockDevice(UMockdevTestbed* testbed, std::string sysfs_path, const std::string& node,
             const std::string& record, Handler on_ioctl, Handler on_write = {});
  MockDevice(const MockDevice&) = delete;
  MockDevice& operator=(const MockDevice&) = delete;
  ~MockDevice();

 private:
  UMockdevTestbed* testbed_;
  std::string sysfs_path_;
};

}  // namespace ribbon::rig
