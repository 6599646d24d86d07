#include "core/driver.h"

#include <fmt/format.h>

#include "core/error.h"

namespace ribbon {

TypesetText Driver::typeset(std::u32string_view /*text*/, const Ticket& /*ticket*/) const {
  throw DocumentError(
      fmt::format("The {} cannot print plain text: send a picture or a PDF.", model().name));
}

RawForms Driver::split_raw(ByteView /*job*/, const Ticket& /*ticket*/) const {
  throw DocumentError(
      fmt::format("The {} cannot print raw jobs: send a picture or a PDF.", model().name));
}

}  // namespace ribbon
