#pragma once

// Poppler's core has no stable interface. Whatever differs between its versions is here, chosen by
// what the headers offer. It is checked on Debian 12, 13 and unstable.

#include <PDFDoc.h>
#include <SplashOutputDev.h>
#include <Stream.h>

#include <memory>
#include <optional>
#include <string_view>
#include <type_traits>

namespace ribbon::document {

/// `contents` must outlive the result. Newer versions take the stream as a unique_ptr.
template <typename Pdf = PDFDoc>
std::unique_ptr<Pdf> parse_pdf_in_memory(std::string_view contents,
                                         const std::optional<GooString>& password) {
  Object no_dictionary;
  no_dictionary.setToNull();
  std::unique_ptr<BaseStream> stream = std::make_unique<MemStream>(
      contents.data(), 0, std::ssize(contents), std::move(no_dictionary));
  if constexpr (std::is_constructible_v<Pdf, BaseStream*>) {
    return std::make_unique<Pdf>(stream.release(), password, password);
  } else {
    return std::make_unique<Pdf>(std::move(stream), password, password);
  }
}

/// SplashOutputDev. Older versions have a flag for reverse video before the paper's colour.
template <typename Device = SplashOutputDev>
class SplashDevice : public Device {
  static constexpr bool has_reverse_video =
      !std::is_constructible_v<Device, SplashColorMode, int, SplashColorPtr>;

 public:
  SplashDevice(SplashColorMode mode, int row_padding, SplashColorPtr paper)
    requires(has_reverse_video)
      : Device(mode, row_padding, false, paper) {}
  SplashDevice(SplashColorMode mode, int row_padding, SplashColorPtr paper)
    requires(!has_reverse_video)
      : Device(mode, row_padding, paper) {}
};

}  // namespace ribbon::document
