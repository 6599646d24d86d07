#include "drivers/dnp/models.h"

#include <algorithm>

#include "drivers/common/photo_media.h"

namespace ribbon::dnp {
namespace {

std::vector<ModelRow> make_model_rows() {
  using enum Engine;
  const FirmwareGates ds40_gates{
      .matte = 130,
      .two_inch_cut = 140,
      .full_count = never,
      .size_codes = {{22, 150}, {27, 160}, {29, never}, {30, never}, {31, never}}};
  FirmwareGates ds80_gates{.matte = 130, .full_count = never};
  for (int code = 32; code <= 43; ++code) ds80_gates.size_codes[code] = never;
  const FirmwareGates rx1_gates{
      .two_inch_cut = 110,
      .full_count = 110,
      .reserve = 200,
      .size_codes = {{22, 120}, {27, 206}, {29, 206}, {5, never}, {30, never}, {31, never}}};
  const FirmwareGates ds620_gates{.luster = 130,
                                  .fine_matte = 152,
                                  .two_inch_cut = always,
                                  .free_cut = 120,
                                  .paper_type = 133,
                                  .size_codes = {{5, 110}, {30, 110}, {31, 110}}};
  // Citizen numbers this model's firmware in its own way.
  const FirmwareGates cx02_gates{.luster = always,
                                 .fine_matte = 101,
                                 .two_inch_cut = always,
                                 .free_cut = always,
                                 .size_codes = ds620_gates.size_codes};
  const FirmwareGates cx02w_gates{.luster = always, .fine_matte = always, .reserve = always};
  FirmwareGates ds820_gates = cx02w_gates;
  ds820_gates.size_codes[38] = 106;
  const FirmwareGates qw410_gates{.free_cut = always, .reserve = always};

  return {
      {"dnp_ds40", "DNP", "DS40", "DS40", ds40, 1920, 6, ds40_gates},
      {"dnp_ds80", "DNP", "DS80", "DS80", ds80, 2560, 2, ds80_gates},
      {"dnp_ds-rx1", "DNP", "DS-RX1", "DS-RX1", rx1, 1920, 4, rx1_gates},
      {"dnp_ds620", "DNP", "DS620", "DP-DS620", ds620, 1920, 7, ds620_gates},
      {"dnp_ds820", "DNP", "DS820", "DP-DS820", ds820, 2560, 2, ds820_gates},
      {"dnp_qw410", "DNP", "QW410", "DP-QW410", qw410, 1408, 3, qw410_gates},
      {"citizen_cx", "Citizen", "CX", "CX", ds40, 1920, 6, ds40_gates},
      {"citizen_cx-w", "Citizen", "CX-W", "", ds80, 2560, 2, ds80_gates},
      {"citizen_cy", "Citizen", "CY", "", rx1, 1920, 4, rx1_gates},
      {"citizen_cy-02", "Citizen", "CY-02", "", rx1, 1920, 4, rx1_gates},
      {"citizen_cx-02", "Citizen", "CX-02", "CX-02", ds620, 1920, 7, cx02_gates},
      {"citizen_cx-02w", "Citizen", "CX-02W", "CX-02W", ds820, 2560, 2, cx02w_gates},
      {"citizen_cz-01", "Citizen", "CZ-01", "", qw410, 1408, 3, qw410_gates},
  };
}

}  // namespace

std::span<const ModelRow> model_rows() {
  static const std::vector<ModelRow> rows = make_model_rows();
  return rows;
}

Version ModelRow::version_for(int size_code) const {
  const auto gate = since.size_codes.find(size_code);
  return gate == since.size_codes.end() ? always : gate->second;
}

Version ModelRow::version_for(const Format& format) const {
  return std::max(version_for(format.code), format.offcut ? since.free_cut : always);
}

Version ModelRow::version_for(Finish finish) const {
  switch (finish) {
    case Finish::matte:
      return since.matte;
    case Finish::fine_matte:
      return since.fine_matte;
    case Finish::luster:
      return since.luster;
    case Finish::gloss:
      break;
  }
  return always;
}

Version ModelRow::version_for_strips() const {
  return std::min(since.two_inch_cut, since.free_cut);
}

std::vector<const Format*> ModelRow::formats() const {
  std::vector<const Format*> offered;
  for (const Format& format : formats_for_head(head_dots)) {
    if (version_for(format) != never) offered.push_back(&format);
  }
  return offered;
}

const Format* ModelRow::strip_format() const {
  return version_for_strips() == never ? nullptr : &formats_for_head(head_dots).front();
}

Medium ModelRow::strip() const {
  if (engine != Engine::qw410) return strip_medium();
  // Its 4x6 is fed lengthways, so the cutter makes three short strips of it.
  Medium medium = photo_medium("oe_photo-strip_2x4in", 2, 4);
  medium.strip = true;
  medium.stacked_strips = 3;
  return medium;
}

}  // namespace ribbon::dnp
