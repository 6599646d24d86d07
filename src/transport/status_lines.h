#pragma once

#include <linux/lp.h>

#include "core/transport.h"

namespace ribbon::transport {

/// The USB printer class gives a parallel port's status byte, bit for bit.
constexpr PortStatus decode_status_lines(unsigned lines) {
  return {.paper_out = (lines & LP_POUTPA) != 0,
          .selected = (lines & LP_PSELECD) != 0,
          .fault = (lines & LP_PERRORP) == 0};
}

}  // namespace ribbon::transport
