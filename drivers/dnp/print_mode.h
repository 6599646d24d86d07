#pragma once

#include <array>
#include <string_view>

#include "core/ticket.h"
#include "drivers/common/photo_media.h"
#include "drivers/dnp/models.h"

namespace ribbon::dnp {

inline constexpr const char* speed_option = "vendor-speed";
inline constexpr const char* decurl_option = "vendor-decurl";

struct FinishRow {
  Finish finish;
  std::string_view media_type;
  std::string_view label;
};

inline constexpr auto finish_rows = std::to_array<FinishRow>({
    {Finish::gloss, glossy_media_type, "Gloss"},
    {Finish::matte, matte_media_type, "Matte"},
    {Finish::luster, "photographic-satin", "Luster"},
    {Finish::fine_matte, "photographic-fine-matte", "Fine matte"},
});

/// A ticket in the printer's terms. Two sheets can share a panel only if theirs are equal.
struct PrintMode {
  const ModelRow* model = nullptr;
  const Format* format = nullptr;
  Finish finish = Finish::gloss;
  int row_scale = 1;  ///< 2 at 300x600 dpi.
  int speed = 0;      ///< For CNTRL PRINTSPEED.
  bool strips = false;
  bool decurl = true;

  /// How two of its prints share a panel of that ribbon. Null if they cannot.
  [[nodiscard]] const Pairing* pairing_on(MediaCode ribbon, Version firmware) const;
  /// Throws OptionError if it needs newer firmware.
  void check_firmware(Version firmware) const;

  friend bool operator==(const PrintMode&, const PrintMode&) = default;
};

/// Throws OptionError for what the model cannot print with any firmware.
PrintMode print_mode(const ModelRow& model, const Ticket& ticket);

}  // namespace ribbon::dnp
