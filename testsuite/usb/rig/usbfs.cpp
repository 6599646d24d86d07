#include "testsuite/usb/rig/usbfs.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <algorithm>
#include <cstring>

#include "core/error.h"
#include "testsuite/usb/rig/descriptors.h"

namespace ribbon::rig {
namespace {

ClientData argument_of(UMockdevIoctlClient* client, std::size_t size) {
  return follow(umockdev_ioctl_client_get_arg(client), 0, size);
}

class UsbAttachment final : public Attachment {
 public:
  UsbAttachment(UMockdevTestbed* testbed, Printer& printer)
      : usbfs_(std::make_shared<Usbfs>(printer)) {
    static int pluggings = 0;
    const int bus = 1 + pluggings / 126;
    const int number = 2 + pluggings++ % 126;
    node_ = fmt::format("/dev/bus/usb/{:03}/{:03}", bus, number);
    const Handle<char, g_free> root(umockdev_testbed_get_root_dir(testbed));
    link_ = root.get() + node_;
    std::filesystem::create_directories(link_.parent_path());
    std::filesystem::create_symlink(usbfs_->terminal(), link_);

    const std::string record = fmt::format(
        "E: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nA: busnum={}\nA: devnum={}\nA: speed=480\n"
        "A: bConfigurationValue=1\nH: descriptors={:02X}\nA: manufacturer={}\n{}",
        bus, number, fmt::join(usb_descriptors(printer), ""),
        printer.setting("manufacturer", "Simulated"),
        printer.setting("sysfs_serial", "yes") == "yes" && !printer.setting("serial").empty()
            ? fmt::format("H: serial={:02X}\n", fmt::join(serial_of(printer), ""))
            : "");
    device_.emplace(testbed, "/devices/usb1/" + printer.setting("port"), node_, record,
                    [usbfs = usbfs_](UMockdevIoctlClient* client) { return usbfs->ioctl(client); });
  }

  ~UsbAttachment() override {
    usbfs_->unplug();
    device_.reset();
    std::error_code ignored;
    std::filesystem::remove(link_, ignored);
  }

  [[nodiscard]] std::string place() const override { return node_; }
  void tick() override { usbfs_->tick(); }

 private:
  static Bytes serial_of(const Printer& printer) {
    const std::string serial = printer.setting("serial") + "\n";
    return {serial.begin(), serial.end()};
  }

  std::shared_ptr<Usbfs> usbfs_;
  std::string node_;
  std::filesystem::path link_;
  std::optional<MockDevice> device_;
};

}  // namespace

std::unique_ptr<Attachment> attach_usb(UMockdevTestbed* testbed, Printer& printer) {
  return std::make_unique<UsbAttachment>(testbed, printer);
}

Usbfs::Usbfs(Printer& printer) : printer_(printer), master_(posix_openpt(O_RDWR | O_NOCTTY)) {
  if (!master_ || unlockpt(master_.get()) != 0) throw Error("Cannot make a pseudo-terminal.");
  terminal_ = ptsname(master_.get());
  // Not by its name: see rig_mutex().
  slave_ = Descriptor(::ioctl(master_.get(), TIOCGPTPEER, O_RDWR | O_NOCTTY));
  if (!slave_) throw Error("Cannot open a pseudo-terminal.");
  publish();
}

std::span<std::uint8_t> Usbfs::Urb::bytes() const {
  if (!buffer) return {};
  return {buffer->data, static_cast<std::size_t>(buffer->data_len)};
}

void Usbfs::Urb::finish(int status) {
  fields().status = status;
  finished = true;
}

long Usbfs::ioctl(UMockdevIoctlClient* client) {
  watch(client);
  const unsigned long request = umockdev_ioctl_client_get_request(client);
  long result = 0;
  if (request == USBDEVFS_REAPURBNDELAY) {
    result = reap(client);
  } else if (gone_) {
    result = -ENODEV;
  } else if (request == USBDEVFS_SUBMITURB) {
    result = submit(client);
  } else if (request == USBDEVFS_DISCARDURB) {
    result = discard(client);
  } else {
    result = driver_ioctl(client);
  }
  publish();
  return result;
}

// umockdev has no dependable signal for a client that went away, but it does drop its object.
void Usbfs::watch(UMockdevIoctlClient* client) {
  if (!clients_.emplace(client, shared_from_this()).second) return;
  ++printer_.counts["opens"];
  g_object_weak_ref(
      G_OBJECT(client),
      [](gpointer self, GObject* gone) {
        const std::scoped_lock lock(rig_mutex());
        static_cast<Usbfs*>(self)->shared_from_this()->forget(
            reinterpret_cast<UMockdevIoctlClient*>(gone));
      },
      this);
}

void Usbfs::forget(UMockdevIoctlClient* client) {
  urbs_.remove_if([&](const Urb& urb) { return urb.client == client; });
  if (owner_ == client) owner_ = nullptr;
  clients_.erase(client);
  publish();
}

long Usbfs::driver_ioctl(UMockdevIoctlClient* client) {
  switch (umockdev_ioctl_client_get_request(client)) {
    case USBDEVFS_GET_CAPABILITIES:
      as<std::uint32_t>(argument_of(client, sizeof(std::uint32_t))) = 0x1f;
      return 0;
    case USBDEVFS_GETDRIVER:
      if (owner_ == nullptr && !kernel_driver_) return -ENODATA;
      std::memcpy(as<usbdevfs_getdriver>(argument_of(client, sizeof(usbdevfs_getdriver))).driver,
                  owner_ != nullptr ? "usbfs" : "usblp", sizeof "usbfs");
      return 0;
    case USBDEVFS_IOCTL: {
      const bool connect =
          as<usbdevfs_ioctl>(argument_of(client, sizeof(usbdevfs_ioctl))).ioctl_code ==
          USBDEVFS_CONNECT;
      if (owner_ != nullptr || (connect && kernel_driver_)) return -EBUSY;
      if (!connect && !kernel_driver_) return -ENODATA;
      kernel_driver_ = connect;
      return connect ? 1 : 0;
    }
    case USBDEVFS_DISCONNECT_CLAIM:
      if (owner_ == nullptr) kernel_driver_ = false;
      return claim(client);
    case USBDEVFS_CLAIMINTERFACE:
      return claim(client);
    case USBDEVFS_RELEASEINTERFACE:
      if (owner_ != client) return -EINVAL;
      owner_ = nullptr;
      return 0;
    case USBDEVFS_CLEAR_HALT:
      ++printer_.counts["halts_cleared"];
      [[fallthrough]];
    case USBDEVFS_RESET:
    case USBDEVFS_SETINTERFACE:
    case USBDEVFS_SETCONFIGURATION:
      halted_ = false;
      return 0;
    default:
      return -ENOTTY;
  }
}

long Usbfs::claim(UMockdevIoctlClient* client) {
  if (kernel_driver_ || (owner_ != nullptr && owner_ != client)) return -EBUSY;
  if (std::exchange(owner_, client) == nullptr) ++printer_.counts["claims"];
  return 0;
}

long Usbfs::submit(UMockdevIoctlClient* client) {
  Urb urb{client, argument_of(client, sizeof(usbdevfs_urb))};
  if (urb.fields().buffer_length > 0) {
    urb.buffer =
        follow(urb.header.get(), offsetof(usbdevfs_urb, buffer), urb.fields().buffer_length);
  }
  urb.fields().actual_length = 0;
  if (urb.fields().type == USBDEVFS_URB_TYPE_BULK) {
    if (urb.fields().endpoint != in_endpoint && urb.fields().endpoint != out_endpoint)
      return -ENOENT;
    if (const long refusal = claim(client); refusal != 0) return refusal;
  } else if (urb.bytes().size() < sizeof(usb_ctrlrequest)) {
    return -EINVAL;
  }
  urbs_.push_back(std::move(urb));
  tick();
  return 0;
}

long Usbfs::reap(UMockdevIoctlClient* client) {
  const auto urb = std::find_if(urbs_.begin(), urbs_.end(), [&](const Urb& one) {
    return one.client == client && one.finished;
  });
  if (urb == urbs_.end()) return gone_ ? -ENODEV : -EAGAIN;
  umockdev_ioctl_data_set_ptr(argument_of(client, sizeof(void*)).get(), 0, urb->header.get());
  urbs_.erase(urb);
  return 0;
}

long Usbfs::discard(UMockdevIoctlClient* client) {
  gulong address = 0;
  std::memcpy(&address, umockdev_ioctl_client_get_arg(client)->data, sizeof address);
  for (Urb& urb : urbs_) {
    if (urb.client != client || urb.finished || urb.header->client_addr != address) continue;
    ++printer_.counts["cancelled_transfers"];
    urb.finish(-ENOENT);
    return 0;
  }
  return -EINVAL;
}

void Usbfs::tick() {
  for (Urb& urb : urbs_) {
    if (urb.finished || printer_.has_reached("unplug_at")) continue;
    if (urb.fields().type != USBDEVFS_URB_TYPE_BULK) {
      control(urb);
    } else if (urb.fields().endpoint == out_endpoint) {
      bulk_out(urb);
    } else {
      bulk_in(urb);
    }
  }
  publish();
}

void Usbfs::control(Urb& urb) {
  if (printer_.has_reached("freeze_at") || printer_.setting("control") == "silent") return;
  const std::optional<Bytes> reply = control_reply(printer_, as<usb_ctrlrequest>(urb.buffer));
  if (reply) {
    const auto room = urb.bytes().subspan(sizeof(usb_ctrlrequest));
    const std::size_t size = std::min(reply->size(), room.size());
    std::copy_n(reply->begin(), size, room.begin());
    urb.fields().actual_length = static_cast<int>(size);
  }
  urb.finish(reply ? 0 : -EPIPE);
}

void Usbfs::bulk_out(Urb& urb) {
  usbdevfs_urb& fields = urb.fields();
  if (fields.buffer_length == 0) ++printer_.counts["empty_writes"];
  if (!halted_) {
    fields.actual_length +=
        static_cast<int>(printer_.feed(urb.bytes().subspan(fields.actual_length)));
  }
  if (fields.actual_length == fields.buffer_length) return urb.finish(0);
  if (!halted_ && printer_.has_reached("stall_at")) {
    halted_ = true;
    if (++printer_.counts["stalls"] >= printer_.mark("stalls")) printer_.settings.erase("stall_at");
  }
  if (halted_) urb.finish(-EPIPE);
}

void Usbfs::bulk_in(Urb& urb) {
  if (printer_.has_reached("freeze_at")) return;
  const std::size_t size = printer_.cable->read_some(urb.bytes(), {}, {});
  urb.fields().actual_length = static_cast<int>(size);
  if (size > 0) urb.finish(0);
}

void Usbfs::unplug() {
  // Real host controllers give either status.
  const int status = printer_.setting("unplug_status") == "EPROTO" ? -EPROTO : -ESHUTDOWN;
  for (Urb& urb : urbs_) {
    if (!urb.finished) urb.finish(status);
  }
  gone_ = true;
  master_ = Descriptor();
  slave_ = Descriptor();
}

void Usbfs::publish() {
  if (gone_) return;
  const bool ready =
      std::any_of(urbs_.begin(), urbs_.end(), [](const Urb& urb) { return urb.finished; });
  tcflow(slave_.get(), ready ? TCOON : TCOOFF);
  printer_.counts["kernel_driver"] = kernel_driver_ ? 1 : 0;
  printer_.counts["claimed"] = owner_ != nullptr ? 1 : 0;
}

}  // namespace ribbon::rig
