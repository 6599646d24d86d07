#include "drivers/dnp/monitor.h"

#include <algorithm>

#include "core/error.h"

namespace ribbon::dnp {
namespace {

/// For the models that have one and cannot be asked for it.
constexpr int usual_reserve = 50;

/// The status is read before and after the counts, so that all belong to one state.
Reading take_reading(const Channel& channel) {
  constexpr int most_tries = 5;
  Reading reading{.status = {channel.ask_number(Command::status)}};
  for (int tries = 0; tries < most_tries; ++tries) {
    const StatusCode before = reading.status;
    const bool stands_still = !before.is_printing() && !before.is_standby();
    reading.free_buffers =
        before.is_standby() ? page_buffers : channel.ask_number(Command::free_buffers);
    reading.copies_left = stands_still ? channel.ask_number(Command::copies_left) : 0;
    reading.lifetime_prints = channel.ask_number(Command::lifetime_prints);
    reading.status = {channel.ask_number(Command::status)};
    if (reading.status == before) return reading;
  }
  throw TransportError("The printer's status keeps changing: switch it off and on.");
}

int listed_full_count(const ModelRow& model, MediaCode code) {
  if (model.engine == Engine::rx1 && code == 300) return 700;
  if (model.engine == Engine::rx1 && (code == 210 || code == 310)) return 350;
  const Ribbon* const ribbon = find_ribbon(code);
  return ribbon != nullptr ? ribbon->full_count : 0;
}

}  // namespace

Supply supply_from(const ModelRow& model, int raw_left, int full, int reserve) {
  const bool counts_from_zero =
      model.engine == Engine::ds40 || model.engine == Engine::ds80 || model.engine == Engine::rx1;
  const int left = raw_left == 0 ? 0 : std::max(raw_left + (counts_from_zero ? 1 : 0) - reserve, 0);
  return {left, std::max(full, left)};
}

void Monitor::identify(const Channel& channel) {
  channel.discard_stale_replies();
  media_read_.reset();
  state_.firmware = channel.ask_firmware();
  if (state_.firmware.update_mode) return;
  state_.serial_number = channel.ask_text(Command::serial_number);
  state_.rewinds = model_.can_rewind() && (model_.is_citizen() || !state_.firmware.a_variant);
  identified_ = true;
}

Media Monitor::read_media(const Channel& channel) const {
  const Version firmware = state_.firmware.version;
  Media media{.ribbon = channel.ask_number(Command::media)};
  if (model_.engine != Engine::qw410) media.ribbon -= media.ribbon % 2;
  if (media.ribbon == 0) return media;

  int reserve = model_.engine == Engine::ds620 ? 0 : usual_reserve;
  if (firmware >= model_.since.reserve) reserve = channel.ask_number(Command::reserve);
  const int full = firmware >= model_.since.full_count
                       ? channel.ask_number(Command::panels_when_full) - reserve
                       : listed_full_count(model_, media.ribbon);
  media.supply = supply_from(model_, channel.ask_number(Command::panels_left), full, reserve);
  if (state_.rewinds) media.halves_left = channel.ask_number(Command::halves_left);
  if (firmware >= model_.since.paper_type) {
    media.is_sticker = channel.ask_number(Command::paper_type) == 1;
  }
  if (model_.engine == Engine::rx1 && firmware >= model_.since.reserve) {
    media.lacks_lot = channel.ask_text(Command::media_lot).empty();
  }
  return media;
}

void Monitor::refresh(const Link& link) {
  const Channel channel(link);
  if (!identified_) identify(channel);
  if (!identified_) return;
  Reading reading = take_reading(channel);
  reading.time = link.clock.now();
  // The media cannot be changed while the printer prints.
  const bool same_print = reading.status.is_printing() && state_.reading.status.is_printing() &&
                          reading.lifetime_prints == state_.reading.lifetime_prints;
  if (!same_print || !media_read_ || reading.time - *media_read_ > std::chrono::seconds(2)) {
    state_.media = read_media(channel);
    media_read_ = reading.time;
  }
  state_.reading = reading;
}

}  // namespace ribbon::dnp
