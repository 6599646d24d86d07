#include "queue/counts.h"

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/error.h"
#include "storage/stored_number.h"

namespace ribbon::queue {

void Counts::add(int sheets) {
  // A sheet proves the ribbon that it was printed with.
  if (std::exchange(ribbon_is_out, false)) sheets_on_ribbon = 0;
  sheets_printed += sheets;
  trip_sheets += sheets;
  sheets_on_ribbon += sheets;
}

void Counts::watch_ribbon(const Status& status) {
  // The older SELPHYs have one code for a jam and for the ribbon's end.
  if (has_reason(status, Reason::marker_supply_empty) && !has_reason(status, Reason::media_jam))
    ribbon_is_out = true;
  if (status.blocked) return;
  if (std::exchange(ribbon_is_out, false)) sheets_on_ribbon = 0;
  if (!status.loaded_media || status.loaded_media->empty()) return;
  if (!ribbon_sizes.empty() && ribbon_sizes != *status.loaded_media) sheets_on_ribbon = 0;
  ribbon_sizes = *status.loaded_media;
}

RibbonEstimate Counts::estimate(int ribbon_sheets) const {
  const auto left = static_cast<int>(std::max<std::int64_t>(ribbon_sheets - sheets_on_ribbon, 0));
  return {left, ribbon_sheets, left <= std::max(ribbon_sheets / 10, 3) && left < ribbon_sheets};
}

nlohmann::json counts_to_json(const Counts& counts) {
  nlohmann::json json;
  json["sheets-printed"] = counts.sheets_printed;
  json["trip-sheets"] = counts.trip_sheets;
  json["trip-started"] = counts.trip_started;
  json["sheets-on-ribbon"] = counts.sheets_on_ribbon;
  json["ribbon-is-out"] = counts.ribbon_is_out;
  json["ribbon-sizes"] = counts.ribbon_sizes;
  return json;
}

Counts counts_from_json(const nlohmann::json& json) {
  Counts counts;
  storage::read_number(json.at("sheets-printed"), counts.sheets_printed);
  storage::read_number(json.at("trip-sheets"), counts.trip_sheets);
  storage::read_number(json.at("trip-started"), counts.trip_started);
  storage::read_number(json.at("sheets-on-ribbon"), counts.sheets_on_ribbon);
  json.at("ribbon-is-out").get_to(counts.ribbon_is_out);
  json.at("ribbon-sizes").get_to(counts.ribbon_sizes);
  const auto [least, most] =
      std::minmax({counts.sheets_printed, counts.trip_sheets, counts.sheets_on_ribbon});
  if (least < 0 || most > std::numeric_limits<int>::max()) throw Error("a count is impossible");
  return counts;
}

bool has_reason(const Status& status, Reason reason) {
  return std::find(status.reasons.begin(), status.reasons.end(), reason) != status.reasons.end();
}

}  // namespace ribbon::queue
