#include <cstdio>  // jpeglib.h needs FILE.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdlib>
#include <limits>
#include <utility>

#include "core/handle.h"
#include "document/decoding.h"
#include "document/exif.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

/// libjpeg's state, with its errors turned into exceptions.
class JpegDecoder {
 public:
  JpegDecoder(const InputFile& file, std::stop_token stop) : cursor_(file), stop_(std::move(stop)) {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = [](j_common_ptr common) { of(common).leave(); };
    errors_.emit_message = [](j_common_ptr common, int) { of(common).on_message(); };
    progress_.progress_monitor = [](j_common_ptr common) { of(common).on_progress(); };
    source_.init_source = source_.term_source = [](j_decompress_ptr) {};
    source_.fill_input_buffer = [](j_decompress_ptr jpeg) -> boolean {
      of(jpeg).refill();
      return TRUE;
    };
    source_.skip_input_data = [](j_decompress_ptr jpeg, long count) { of(jpeg).skip(count); };
    source_.resync_to_restart = jpeg_resync_to_restart;
    call([&] { jpeg_create_decompress(&state); });
    state.src = &source_;
    state.progress = &progress_;
    state.mem->max_memory_to_use = max_whole_picture_bytes;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&state); }

  /// Runs calls into libjpeg. A failure jumps out of `calls`, which must own nothing.
  template <typename Calls>
  void call(const Calls& calls) {
    if (setjmp(exit_) != 0) throw_failure();
    calls();
  }

  void read_header() {
    call([&] {
      jpeg_read_header(&state, TRUE);
      end_may_be_missing_ = !jpeg_has_multiple_scans(&state) && !state.arith_code;
    });
  }

  jpeg_decompress_struct state{};

 private:
  /// A valid file has about ten. Thousands of empty ones would each cost a pass over the picture.
  static constexpr int max_scans = 200;

  template <typename Pointer>
  static JpegDecoder& of(Pointer jpeg) {
    return *static_cast<JpegDecoder*>(jpeg->client_data);
  }

  [[noreturn]] void leave() { std::longjmp(exit_, 1); }

  [[noreturn]] void throw_failure() {
    if (stop_.stop_requested()) throw Interrupted();
    if (ended_) throw truncated("JPEG");
    if (state.input_scan_number > max_scans) throw damaged("JPEG", "too many scans");
    if (errors_.msg_code == JERR_NO_BACKING_STORE || errors_.msg_code == JERR_OUT_OF_MEMORY) {
      throw DocumentError(
          "The JPEG file needs too much memory. Reduce it, or save it as baseline rather than "
          "progressive.");
    }
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&state), message.data());
    throw damaged("JPEG", message.data());
  }

  /// After these warnings libjpeg would go on, and make up the rest of the picture.
  void on_message() {
    const int code = errors_.msg_code;
    if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) leave();
  }

  void on_progress() {
    if (stop_.stop_requested() || state.input_scan_number > max_scans) leave();
  }

  void refill() {
    static constexpr std::array<std::uint8_t, 2> end_marker{0xFF, JPEG_EOI};
    ByteView bytes = cursor_.take(std::numeric_limits<std::size_t>::max());
    if (bytes.empty()) {
      // Some cameras leave the end marker out. If pixels are missing too, JWRN_HIT_MARKER follows.
      if (std::exchange(ended_, true) || !end_may_be_missing_) leave();
      bytes = end_marker;
    }
    source_.next_input_byte = bytes.data();
    source_.bytes_in_buffer = bytes.size();
  }

  void skip(long count) {
    if (count <= 0) return;
    auto left = static_cast<std::size_t>(count);
    while (left > source_.bytes_in_buffer) {
      left -= source_.bytes_in_buffer;
      refill();
    }
    source_.next_input_byte += left;
    source_.bytes_in_buffer -= left;
  }

  FileCursor cursor_;
  std::stop_token stop_;
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  jpeg_source_mgr source_{};
  std::jmp_buf exit_{};
  bool ended_ = false;
  bool end_may_be_missing_ = false;
};

class JpegRows : public Rows {
 public:
  JpegRows(const InputFile& file, const RowRequest& request, const std::stop_token& stop)
      : decoder_(file, stop) {
    jpeg_decompress_struct& jpeg = decoder_.state;
    decoder_.read_header();
    if (jpeg.out_color_space == JCS_UNKNOWN) throw damaged("JPEG", "unknown colour space");

    // libjpeg-turbo reduces by any number of eighths, but quickly only by powers of two.
    const auto suffices = [&](unsigned divisor) {
      return jpeg.image_width / divisor >= static_cast<unsigned>(request.size.width) &&
             jpeg.image_height / divisor >= static_cast<unsigned>(request.size.height);
    };
    unsigned divisor = 8;
    while (divisor > 1 && !suffices(divisor)) divisor /= 2;
    jpeg.scale_num = 1;
    jpeg.scale_denom = divisor;
    decoder_.call([&] { jpeg_calc_output_dimensions(&jpeg); });
    layout_ = {{static_cast<int>(jpeg.output_width), static_cast<int>(jpeg.output_height)},
               jpeg.output_components,
               {1.0 * jpeg.image_width / divisor, 1.0 * jpeg.image_height / divisor}};
    leave_out_cropped_rows(request);
  }

  [[nodiscard]] RowLayout layout() const override { return layout_; }

  void read(std::span<std::uint8_t> rows) override {
    jpeg_decompress_struct& jpeg = decoder_.state;
    decoder_.call([&] {
      if (jpeg.output_scanline == 0) {
        jpeg_start_decompress(&jpeg);
        skip_to(layout_.top);
      }
      for (std::size_t at = 0; at < rows.size(); at += layout_.row_bytes()) {
        JSAMPROW row = &rows[at];
        jpeg_read_scanlines(&jpeg, &row, 1);
      }
      // Damage often shows only at the end, and libjpeg skips to the very end without looking.
      if (!last_row_.empty() &&
          std::cmp_equal(jpeg.output_scanline, layout_.top + layout_.size.height)) {
        skip_to(static_cast<int>(jpeg.output_height) - 1);
        JSAMPROW row = last_row_.data();
        jpeg_read_scanlines(&jpeg, &row, 1);
      }
    });
    // Adobe's programs, and all that copy them, store 255 for no ink.
    if (jpeg.out_color_space == JCS_CMYK && jpeg.saw_Adobe_marker) {
      for (std::uint8_t& sample : rows) sample = static_cast<std::uint8_t>(~sample);
    }
  }

 private:
  /// Their entropy code must still be read, but they need not become pixels.
  void leave_out_cropped_rows(const RowRequest& request) {
    const double step = layout_.whole.height / request.size.height;
    const double margin = RowRequest::reach(step) + 1;  // One more, for rounding.
    const double height = layout_.size.height;
    const double first = std::clamp(request.region.y * step - margin, 0.0, height - 1);
    const double end = std::min((request.region.y + request.region.height) * step + margin, height);
    layout_.top = static_cast<int>(first);
    layout_.size.height = std::max(static_cast<int>(end) - layout_.top, 1);
    if (layout_.top + layout_.size.height < height) last_row_.resize(layout_.row_bytes());
  }

  void skip_to(int row) {
    jpeg_decompress_struct& jpeg = decoder_.state;
    if (std::cmp_greater(row, jpeg.output_scanline))
      jpeg_skip_scanlines(&jpeg, row - jpeg.output_scanline);
  }

  JpegDecoder decoder_;
  RowLayout layout_;
  Bytes last_row_;  ///< Empty unless it is left out.
};

PictureInfo describe_jpeg(const InputFile& file) {
  constexpr int exif_marker = JPEG_APP0 + 1;
  constexpr int profile_marker = JPEG_APP0 + 2;
  constexpr std::string_view exif_prefix("Exif\0", 5);

  JpegDecoder decoder(file, {});
  jpeg_decompress_struct& jpeg = decoder.state;
  decoder.call([&] {
    jpeg_save_markers(&jpeg, exif_marker, 0xFFFF);
    jpeg_save_markers(&jpeg, profile_marker, 0xFFFF);
  });
  decoder.read_header();

  PictureInfo info{.size = checked_size(jpeg.image_width, jpeg.image_height)};
  const double per_inch = jpeg.density_unit == 1 ? 1 : jpeg.density_unit == 2 ? 2.54 : 0;
  info.inches = tagged_inches(info.size, jpeg.X_density * per_inch, jpeg.Y_density * per_inch);
  for (jpeg_saved_marker_ptr marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const ByteView data(marker->data, marker->data_length);
    if (marker->marker == exif_marker && data.size() > 6 &&
        as_text(data).starts_with(exif_prefix)) {
      apply_exif(data.subspan(6), info);
      break;
    }
  }

  JOCTET* profile = nullptr;
  unsigned length = 0;
  decoder.call([&] { jpeg_read_icc_profile(&jpeg, &profile, &length); });
  const Handle<JOCTET, free> owner(profile);
  if (profile != nullptr) info.color_space = Bytes(profile, profile + length);
  return info;
}

}  // namespace

std::unique_ptr<Document> open_jpeg(const SharedFile& file) {
  return single_picture(describe_jpeg(*file),
                        [file](const RowRequest& request, const std::stop_token& stop) {
                          return std::make_unique<JpegRows>(*file, request, stop);
                        });
}

}  // namespace ribbon::document
