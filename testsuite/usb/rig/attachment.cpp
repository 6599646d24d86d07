#include "testsuite/usb/rig/attachment.h"

#include <algorithm>

#include "core/error.h"

namespace ribbon::rig {
namespace {

void check_glib(GError* error) {
  const Handle<GError, g_error_free> owner(error);
  if (error != nullptr) throw Error(error->message);
}

gboolean dispatch(UMockdevIoctlBase* /*base*/, UMockdevIoctlClient* client, gpointer handler) {
  const std::scoped_lock lock(rig_mutex());
  std::optional<long> result;
  try {
    result = (*static_cast<MockDevice::Handler*>(handler))(client);
  } catch (const Error&) {
    result = -EFAULT;  // The client died in mid-call.
  }
  // A client blocks every signal while it waits, so a call is never left pending.
  if (result) {
    umockdev_ioctl_client_complete(client, std::max(*result, -1L),
                                   static_cast<int>(std::max(-*result, 0L)));
  }
  return result ? TRUE : FALSE;
}

void connect_handler(UMockdevIoctlBase* base, const char* signal, MockDevice::Handler handler) {
  if (!handler) return;
  g_signal_connect_data(
      base, signal, G_CALLBACK(dispatch), new MockDevice::Handler(std::move(handler)),
      [](gpointer data, GClosure*) { delete static_cast<MockDevice::Handler*>(data); }, {});
}

}  // namespace

std::recursive_mutex& rig_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

std::string Printer::setting(std::string_view name, std::string_view fallback) const {
  const auto found = settings.find(name);
  return found == settings.end() || found->second.empty() ? std::string(fallback) : found->second;
}

std::uint64_t Printer::mark(std::string_view name) const {
  const std::string text = setting(name);
  return text.empty() ? never : std::stoull(text);
}

std::size_t Printer::feed(ByteView bytes) {
  std::uint64_t& received = counts["bytes"];
  const std::uint64_t limit = std::min({mark("unplug_at"), mark("freeze_at"), mark("stall_at")});
  if (received >= limit || bytes.empty()) return 0;
  const auto size =
      static_cast<std::size_t>(std::min<std::uint64_t>(bytes.size(), limit - received));
  const std::size_t taken = cable->write_some(bytes.first(size), {}, {});
  received += taken;
  return taken;
}

ClientData follow(UMockdevIoctlData* data, std::size_t offset, std::size_t size) {
  GError* error = nullptr;
  ClientData target(umockdev_ioctl_data_resolve(data, offset, size, &error));
  check_glib(error);
  if (!target) throw Error("The client passed a null pointer.");
  return target;
}

MockDevice::MockDevice(UMockdevTestbed* testbed, std::string sysfs_path, const std::string& node,
                       const std::string& record, Handler on_ioctl, Handler on_write)
    : testbed_(testbed), sysfs_path_(std::move(sysfs_path)) {
  const Handle<UMockdevIoctlBase, g_object_unref> base(umockdev_ioctl_base_new());
  connect_handler(base.get(), "handle-ioctl", std::move(on_ioctl));
  connect_handler(base.get(), "handle-write", std::move(on_write));
  // The handler comes first, since adding the device announces it.
  GError* error = nullptr;
  umockdev_testbed_attach_ioctl(testbed, node.c_str(), base.get(), &error);
  check_glib(error);
  const std::string whole = "P: " + sysfs_path_ + "\nE: DEVNAME=" + node + "\n" + record;
  umockdev_testbed_add_from_string(testbed, whole.c_str(), &error);
  check_glib(error);
}

MockDevice::~MockDevice() {
  const std::string path = "/sys" + sysfs_path_;
  umockdev_testbed_uevent(testbed_, path.c_str(), "remove");
  // The handlers stay: taking them away aborts a client that is just then opening the node.
  umockdev_testbed_remove_device(testbed_, path.c_str());
}

}  // namespace ribbon::rig
