#pragma once

#include <linux/usbdevice_fs.h>

#include <list>

#include "core/descriptor.h"
#include "testsuite/usb/rig/attachment.h"

namespace ribbon::rig {

/// The kernel's side of one /dev/bus/usb node, from plugging in until the last client closes it.
class Usbfs : public std::enable_shared_from_this<Usbfs> {
 public:
  explicit Usbfs(Printer& printer);

  /// The pseudo-terminal that stands in for the node. libusb polls it for writability, so its
  /// output is suspended except while a transfer waits to be reaped.
  [[nodiscard]] const std::string& terminal() const { return terminal_; }
  long ioctl(UMockdevIoctlClient* client);
  void tick();
  void unplug();

 private:
  struct Urb {
    UMockdevIoctlClient* client;
    ClientData header;
    ClientData buffer;
    bool finished = false;

    [[nodiscard]] usbdevfs_urb& fields() const { return as<usbdevfs_urb>(header); }
    [[nodiscard]] std::span<std::uint8_t> bytes() const;
    void finish(int status);
  };

  void watch(UMockdevIoctlClient* client);
  void forget(UMockdevIoctlClient* client);
  long driver_ioctl(UMockdevIoctlClient* client);
  long claim(UMockdevIoctlClient* client);
  long submit(UMockdevIoctlClient* client);
  long reap(UMockdevIoctlClient* client);
  long discard(UMockdevIoctlClient* client);
  void control(Urb& urb);
  void bulk_out(Urb& urb);
  void bulk_in(Urb& urb);
  void publish();

  Printer& printer_;
  Descriptor master_, slave_;
  std::string terminal_;
  std::list<Urb> urbs_;
  std::map<UMockdevIoctlClient*, std::shared_ptr<Usbfs>> clients_;  ///< Each keeps this alive.
  UMockdevIoctlClient* owner_ = nullptr;
  bool kernel_driver_ = true;
  bool halted_ = false;
  bool gone_ = false;
};

}  // namespace ribbon::rig
