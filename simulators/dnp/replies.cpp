#include "simulators/dnp/replies.h"

#include <fmt/format.h>

namespace ribbon::simulators::dnp {
namespace {

std::optional<std::string> only_if(bool has_query, std::string text) {
  return has_query ? std::optional(std::move(text)) : std::nullopt;
}

std::optional<std::string> about_media(std::string_view name, const Setup& setup,
                                       const Engine& engine) {
  const Machine& machine = setup.machine;
  const Kind kind = machine.kind;
  const bool is_older = kind == Kind::ds40 || kind == Kind::ds80 || kind == Kind::rx1;
  const int left = engine.media_code() == 0 ? 0 : engine.panels_left();
  if (name == "MEDIA") return fmt::format("MT00{:03}", engine.media_code());
  if (name == "MQTY") {
    return fmt::format("MQTY{:04}", left == 0 ? 0 : left + machine.reserve() - (is_older ? 1 : 0));
  }
  if (name == "MQTY_DEFAULT") {
    return only_if(!is_older || (kind == Kind::rx1 && machine.firmware >= 110),
                   fmt::format("MQTY{:04}", engine.roll().panels + machine.reserve()));
  }
  if (name == "MEDIA_OFFSET") {
    return only_if(machine.tells_reserve(), fmt::format("QTOF{:04}", machine.reserve()));
  }
  if (name == "RQTY") {
    return only_if(machine.rewinds(),
                   fmt::format("RQTY{:04}", 2 * left + (engine.half_waits() ? 1 : 0)));
  }
  if (name == "MLOT") return setup.old_media ? "" : "ML1234";
  if (name == "MEDIA_CLASS_RFID") return only_if(machine.has_speeds(), "0001");
  if (name == "MEDIA_EXT_CODE") {
    return only_if(kind == Kind::ds620 && (machine.citizen || machine.firmware >= 133),
                   setup.sticker ? "MTY000001" : "MTY000000");
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> answer(std::string_view query, const Setup& setup,
                                  const Engine& engine) {
  const Machine& machine = setup.machine;
  const bool updating = engine.fault() == "update-mode";
  if (query == "INFO FVER") {
    return fmt::format("{}{}{} {:02}.{:02}", machine.firmware_name, machine.a_variant ? "A" : "",
                       updating ? "_RW" : "", machine.firmware / 100, machine.firmware % 100);
  }
  if (query == "STATUS") return fmt::format("{:05}", engine.status());
  if (query == "INFO SERIAL_NUMBER") return setup.serial_number;
  if (query == "INFO FREE_PBUFFER") return fmt::format("FBP{:02}", engine.free_buffers());
  if (query == "INFO PQTY") return fmt::format("PQTY{:04}", engine.copies_left());
  if (query == "MNT_RD COUNTER_LIFE" || query == "MNT_RD COUNTER_A" ||
      query == "MNT_RD COUNTER_B" || (query == "MNT_RD COUNTER_HEAD" && machine.sleeps())) {
    return fmt::format("C{}{:07}", query[15], engine.lifetime_prints());
  }
  return query.starts_with("INFO ") ? about_media(query.substr(5), setup, engine) : std::nullopt;
}

}  // namespace ribbon::simulators::dnp
