#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/medium.h"
#include "core/option.h"

namespace ribbon {

struct UsbId {
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  friend constexpr bool operator==(UsbId, UsbId) = default;
};

/// The sizes that a user may give by measurement. They take the default medium's margins.
struct CustomSizes {
  Length min_width, min_length, max_width, max_length;
};

/// What one printer model is and can do. In each list the first entry is the default.
struct Model {
  std::string driver_name;  ///< "canon_selphy-cp760"
  std::string make;         ///< "Canon"
  std::string name;         ///< "SELPHY CP760"
  std::string family;       ///< The folder in drivers/: "selphy".
  std::string icon;         ///< The drawing in icons/: "selphy-cp".
  /// What the model's name in a CUPS device URI contains, if it does not end as `name` does.
  std::string short_name;
  std::string demo_queue;  ///< For one model of each family: its queue's name in the demo.
  bool experimental = false;

  std::optional<UsbId> usb;
  /// How its USB manufacturer string begins, if two makers' models share the ID.
  std::string usb_maker;
  std::string device_id;  ///< IEEE 1284: "MFG:Canon;MDL:CP760;". Empty if unknown.
  /// The driver must read replies, so a write-only port cannot carry it.
  bool needs_replies = true;
  /// It also offers IPP over USB, so ipp-usb claims it unless told not to.
  bool has_ipp_usb = false;

  bool photo = true;  ///< Colour and borderless. Otherwise black, with margins.
  bool trims = false;
  std::string trim_label = "Two strips";
  bool prints_text = false;
  bool prints_raw = false;
  bool speaks_escp = false;  ///< Its raw jobs are ESC/P. Otherwise they are in the OKI set.
  int pages_per_minute = 1;

  std::vector<Medium> media;
  std::optional<CustomSizes> custom_sizes;
  std::vector<Choice> media_types;
  std::vector<Resolution> resolutions;
  /// Labels for the keywords "draft", "normal" and "high". Empty if there is one quality only.
  std::vector<Choice> qualities;
  /// Options beyond IPP's own, for a job or as a queue's default.
  std::vector<OptionSpec> options;
};

}  // namespace ribbon
