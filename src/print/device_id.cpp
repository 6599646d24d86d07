#include "print/device_id.h"

#include "print/catalogue.h"
#include "transport/discovery.h"

namespace ribbon::print {

const Driver* match_device_id(std::string_view device_id) {
  return transport::match_driver(drivers(), std::nullopt, device_id);
}

}  // namespace ribbon::print
