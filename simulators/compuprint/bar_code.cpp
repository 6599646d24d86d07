#include "simulators/compuprint/bar_code.h"

#include <zint.h>

#include <algorithm>

#include "core/handle.h"

namespace ribbon::simulators::compuprint {
namespace {

enum Symbology {
  ean13_kind,
  ean8_kind,
  two_of_five_kind,
  upc_a_kind,
  upc_e_kind,
  code39_kind,
  code128_kind,
  postnet_kind
};

bool all_among(std::string_view data, std::string_view allowed) {
  return data.find_first_not_of(allowed) == std::string_view::npos;
}

/// The characters of Code 128 data, whose first byte names a code set. Function codes are left out,
/// and the library chooses the sets anew: the symbol reads the same, but may differ in width.
std::optional<std::string> code128_text(std::string_view data) {
  char set = data.front();
  bool shifted = false;
  std::string text;
  for (const char byte : data.substr(1)) {
    const char now = shifted ? static_cast<char>('A' + 'B' - set) : set;
    const auto code = static_cast<std::uint8_t>(byte);
    shifted = false;
    if (now == 'A' && code >= 0x60 && code <= 0x66) {
      shifted = code == 0x62;
      if (code == 0x63 || code == 0x64) set = code == 0x63 ? 'C' : 'B';
    } else if (now == 'B' && code >= 0x19 && code <= 0x1F) {
      shifted = code == 0x1B;
      if (code == 0x1C || code == 0x1E) set = code == 0x1C ? 'C' : 'A';
    } else if (now == 'C' && code >= 0x3A && code <= 0x3C) {
      if (code != 0x3C) set = code == 0x3A ? 'B' : 'A';
    } else if ((now == 'A' && code < 0x60) || (now == 'B' && code >= 0x20 && code < 0x80) ||
               (now == 'C' && code >= '0' && code <= '9')) {
      text += byte;
    } else {
      return std::nullopt;
    }
  }
  if (data.front() == 'C' && set == 'C' && text.size() % 2 != 0) text.insert(0, "0");
  return text;
}

/// Chooses the library's symbology and returns its input, or nothing if the data is wrong.
std::optional<std::string> prepare_symbol(zint_symbol& symbol, int symbology, std::string data,
                                          bool add_check_digit) {
  const bool digits = all_among(data, "0123456789");
  const std::size_t full_size = data.size() + (add_check_digit ? 1 : 0);
  bool valid = false;
  switch (symbology) {
    case ean13_kind:
    case ean8_kind:
      symbol.symbology = add_check_digit ? BARCODE_EANX : BARCODE_EANX_CHK;
      valid = digits && full_size == (symbology == ean13_kind ? 13 : 8);
      break;
    case upc_a_kind:
    case upc_e_kind:
      // UPC-E given in its long form is drawn as the UPC-A symbol that it stands for.
      symbol.symbology = full_size == 8 ? BARCODE_UPCE : BARCODE_UPCA;
      valid = digits && (full_size == 12 || (symbology == upc_e_kind && full_size == 8));
      break;
    case two_of_five_kind:
    case code39_kind:
      symbol.symbology = symbology == code39_kind ? BARCODE_CODE39 : BARCODE_C25INTER;
      symbol.option_2 = add_check_digit ? 1 : 0;
      valid = symbology == code39_kind
                  ? all_among(data, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%+-./")
                  : digits && data.size() >= 2;
      break;
    case code128_kind:
      symbol.symbology = BARCODE_CODE128;
      return code128_text(data);
    case postnet_kind:
      symbol.symbology = BARCODE_POSTNET;
      valid = digits && (full_size == 6 || full_size == 10 || full_size == 12);
      data.resize(full_size - 1);
      break;
    default:
      break;
  }
  return valid ? std::optional(data) : std::nullopt;
}

}  // namespace

std::optional<BarCode> bar_code_of(ByteView parameters) {
  constexpr std::size_t header_size = 6;
  if (parameters.size() <= header_size || parameters.size() > header_size + 255)
    return std::nullopt;
  const bool postnet = parameters[0] == postnet_kind;
  const int module = parameters[1];
  const int space_correction = parameters[2] < 128 ? parameters[2] : parameters[2] - 256;
  const int height =
      postnet ? down_per_inch / 8 : (parameters[3] + 256 * parameters[4]) * down_per_inch / 180;
  if (module < 2 || module > 5 || std::abs(space_correction) > 3 || height > longest_form ||
      (!postnet && height < down_per_inch / 4)) {
    return std::nullopt;
  }

  const Handle<zint_symbol, ZBarcode_Delete> symbol(ZBarcode_Create());
  const auto input =
      prepare_symbol(*symbol, parameters[0], {parameters.begin() + header_size, parameters.end()},
                     (parameters[5] & 1) != 0);
  if (!input || input->empty() ||
      ZBarcode_Encode(symbol.get(), reinterpret_cast<const unsigned char*>(input->data()),
                      static_cast<int>(input->size())) >= ZINT_ERROR) {
    return std::nullopt;
  }

  BarCode code{.height = height};
  if ((parameters[5] & 2) == 0) code.caption = reinterpret_cast<const char*>(symbol->text);
  const auto black = [&](int row, int at) {
    return (symbol->encoded_data[row][at / 8] >> at % 8 & 1) != 0;
  };
  // POSTNET has two rows, and its short bars are only in the lower.
  const int lowest = symbol->rows - 1;
  for (int at = 0; at < symbol->width;) {
    const int first = at;
    while (at < symbol->width && black(lowest, at) == black(lowest, first)) ++at;
    const int width = (at - first) * module * across_per_inch / 180;
    if (black(lowest, first)) {
      code.bars.push_back(
          {code.width, width, black(0, first) ? 0 : height - down_per_inch / 20, height});
    }
    code.width += width + (black(lowest, first) ? 0 : space_correction * across_per_inch / 360);
  }
  return code;
}

}  // namespace ribbon::simulators::compuprint
