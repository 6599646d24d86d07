#include "transport/usb_plan.h"

#include <algorithm>

namespace ribbon::transport {
namespace {

bool are_alike(const UsbAddress& a, const UsbAddress& b) {
  return a.id == b.id && a.serial == b.serial;
}

/// Whether `printer` can be the one that was known by its port as `address`.
bool could_have_been(const UsbPrinter& printer, const UsbAddress& address) {
  UsbAddress by_usb_alone = printer.address();
  if (printer.serial_source == SerialSource::status) by_usb_alone.serial.clear();
  return are_alike(printer.address(), address) || are_alike(by_usb_alone, address);
}

/// A printer whose serial number cannot be read now may be the one that `address` names.
bool presume_served(std::vector<UsbPrinter>& unserved, const UsbAddress& address) {
  const auto printer = std::find_if(unserved.begin(), unserved.end(), [&](const UsbPrinter& one) {
    return one.serial_source == SerialSource::unread &&
           address.matches({one.device.id, address.serial, one.device.port});
  });
  if (printer == unserved.end()) return false;
  unserved.erase(printer);
  return true;
}

int precision_of(const UsbAddress& address) {
  return (address.port.empty() ? 0 : 2) + (address.serial.empty() ? 0 : 1);
}

}  // namespace

UsbPlan plan_usb(const std::set<std::string>& queue_uris, const std::vector<UsbPrinter>& attached,
                 const std::set<std::string>& declined) {
  struct Wish {
    std::string uri;
    UsbAddress address;
  };
  std::vector<Wish> wishes;
  for (const std::string& uri : queue_uris) {
    if (const auto address = UsbAddress::parse(uri)) wishes.push_back({uri, *address});
  }
  // A queue for any printer of a model gets what the more particular ones leave.
  std::stable_sort(wishes.begin(), wishes.end(), [](const Wish& a, const Wish& b) {
    return precision_of(a.address) > precision_of(b.address);
  });

  UsbPlan plan{.unserved = attached};
  std::vector<Wish> lacking;
  for (const Wish& wish : wishes) {
    const auto fits = [&](const UsbPrinter& one) { return wish.address.matches(one.address()); };
    const auto printer = std::find_if(plan.unserved.begin(), plan.unserved.end(), fits);
    const auto fitting = std::count_if(attached.begin(), attached.end(), fits);
    if (fitting == 0 && presume_served(plan.unserved, wish.address)) continue;
    if (fitting == 0 && !wish.address.port.empty()) lacking.push_back(wish);
    if (printer == plan.unserved.end()) continue;
    // A twin with the same serial number has come, so from now on the port must tell.
    if (fitting > 1 && !wish.address.serial.empty()) plan.moves[wish.uri] = printer->found.uri;
    plan.unserved.erase(printer);
  }

  for (const Wish& wish : lacking) {
    const auto rivals = std::count_if(lacking.begin(), lacking.end(), [&](const Wish& other) {
      return are_alike(other.address, wish.address);
    });
    const auto could_be = [&](const UsbPrinter& one) {
      return could_have_been(one, wish.address) && !declined.contains(one.found.uri);
    };
    // With two queues or two printers to choose from, a guess could swap them.
    if (rivals > 1 || std::count_if(plan.unserved.begin(), plan.unserved.end(), could_be) != 1) {
      continue;
    }
    const auto printer = std::find_if(plan.unserved.begin(), plan.unserved.end(), could_be);
    const bool gains_serial = printer->found.serial != wish.address.serial;
    plan.moves[wish.uri] = gains_serial ? printer->found.uri : printer->address().uri();
    plan.unserved.erase(printer);
  }
  return plan;
}

}  // namespace ribbon::transport
