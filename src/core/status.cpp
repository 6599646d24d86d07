#include "core/status.h"

namespace ribbon {

std::string_view keyword(Reason reason) {
  switch (reason) {
    case Reason::cover_open:
      return "cover-open";
    case Reason::input_tray_missing:
      return "input-tray-missing";
    case Reason::marker_supply_empty:
      return "marker-supply-empty";
    case Reason::marker_supply_low:
      return "marker-supply-low";
    case Reason::media_empty:
      return "media-empty";
    case Reason::media_jam:
      return "media-jam";
    case Reason::media_needed:
      return "media-needed";
    case Reason::offline:
      return "offline";
    case Reason::output_tray_missing:
      return "output-tray-missing";
    case Reason::other:
      break;
  }
  return "other";
}

}  // namespace ribbon
