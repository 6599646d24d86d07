// HEIC and AVIF, through libheif. The file's own boxes say how to turn the picture, and its EXIF
// orientation only repeats them.

#include <fmt/format.h>
#include <libheif/heif.h>

#include <algorithm>
#include <future>

#include "core/handle.h"
#include "document/decoding.h"
#include "document/exif.h"
#include "document/heif_boxes.h"
#include "document/readers.h"
#include "document/tone_map.h"

namespace ribbon::document {
namespace {

using HeifImage = Handle<heif_image, heif_image_release>;

const char* name_of(Format format) { return format == Format::avif ? "AVIF" : "HEIC"; }

/// How a picture is cut into pieces that can be decoded alone.
struct Tiling {
  int columns = 1;
  int rows = 1;
};

/// libheif's view of a file. One thread uses it at a time.
class HeifDecoder {
 public:
  HeifDecoder(ByteView file, Format format) : format_(format), context_(heif_context_alloc()) {
    check(heif_context_read_from_memory_without_copy(context_.get(), file.data(), file.size(),
                                                     nullptr));
    heif_image_handle* picture = nullptr;
    check(heif_context_get_primary_image_handle(context_.get(), &picture));
    picture_.reset(picture);
  }

  [[nodiscard]] PixelSize upright_size() const {
    return checked_size(heif_image_handle_get_width(picture_.get()),
                        heif_image_handle_get_height(picture_.get()));
  }

  [[nodiscard]] Bytes profile() const {
    Bytes profile(heif_image_handle_get_raw_color_profile_size(picture_.get()));
    if (!profile.empty())
      check(heif_image_handle_get_raw_color_profile(picture_.get(), profile.data()));
    return profile;
  }

  /// H.273's codes for the primaries and the transfer, or zeros.
  [[nodiscard]] std::pair<int, int> color_codes() const {
    heif_color_profile_nclx* codes = nullptr;
    if (heif_image_handle_get_nclx_color_profile(picture_.get(), &codes).code != heif_error_Ok)
      return {};
    const Handle<heif_color_profile_nclx, heif_nclx_color_profile_free> owner(codes);
    return {codes->color_primaries, codes->transfer_characteristics};
  }

  [[nodiscard]] PixelSize stored_size() const {
    return checked_size(heif_image_handle_get_ispe_width(picture_.get()),
                        heif_image_handle_get_ispe_height(picture_.get()));
  }

  /// In planes, since libheif assembles a grid in them and would copy it to interleave it.
  [[nodiscard]] HeifImage decode_whole(bool as_stored) const {
    heif_image* image = nullptr;
    check(heif_decode_image(picture_.get(), &image, heif_colorspace_RGB, heif_chroma_444,
                            options(as_stored).get()));
    return HeifImage(image);
  }

#if LIBHEIF_HAVE_VERSION(1, 19, 0)
  /// None if the picture must be decoded whole.
  [[nodiscard]] std::optional<Tiling> tiling() const {
    heif_image_tiling grid{};
    if (heif_image_handle_get_image_tiling(picture_.get(), 0, &grid).code != heif_error_Ok ||
        grid.num_rows < 2 || heif_image_handle_has_alpha_channel(picture_.get()) != 0) {
      return std::nullopt;
    }
    return Tiling{static_cast<int>(grid.num_columns), static_cast<int>(grid.num_rows)};
  }

  /// As stored.
  [[nodiscard]] HeifImage decode_tile(int column, int row) const {
    heif_image* image = nullptr;
    check(heif_image_handle_decode_image_tile(picture_.get(), &image, heif_colorspace_RGB,
                                              heif_chroma_444, options(true).get(), column, row));
    return HeifImage(image);
  }
#else
  [[nodiscard]] std::optional<Tiling> tiling() const { return std::nullopt; }
  [[nodiscard]] HeifImage decode_tile(int /*column*/, int /*row*/) const {
    return decode_whole(true);
  }
#endif

 private:
  using Options = Handle<heif_decoding_options, heif_decoding_options_free>;

  static Options options(bool as_stored) {
    Options chosen(heif_decoding_options_alloc());
    chosen->ignore_transformations = as_stored ? 1 : 0;
    return chosen;
  }

  void check(const heif_error& error) const {
    if (error.code != heif_error_Ok) throw damaged(name_of(format_), error.message);
  }

  Format format_;
  Handle<heif_context, heif_context_free> context_;
  Handle<heif_image_handle, heif_image_handle_release> picture_;
};

/// One channel of a decoded image.
struct HeifPlane {
  HeifPlane(const heif_image* image, heif_channel channel)
      : first(heif_image_get_plane_readonly(image, channel, &stride)),
        bits(heif_image_get_bits_per_pixel_range(image, channel)),
        size{heif_image_get_width(image, channel), heif_image_get_height(image, channel)} {}

  [[nodiscard]] const std::uint8_t* row(int y) const { return first + std::ptrdiff_t{stride} * y; }
  [[nodiscard]] unsigned at(int x, int y) const {
    return bits > 8 ? reinterpret_cast<const std::uint16_t*>(row(y))[x] : row(y)[x];
  }
  [[nodiscard]] std::uint8_t byte_at(int x, int y) const {
    const unsigned top = (1U << bits) - 1;
    return static_cast<std::uint8_t>((at(x, y) * 255 + top / 2) / top);
  }

  int stride = 0;
  const std::uint8_t* first;
  int bits;
  PixelSize size;
};

/// A decoded tile, or a whole picture.
class HeifPiece {
 public:
  HeifPiece(HeifImage image, Format format)
      : image_(std::move(image)),
        rgb_{{{image_.get(), heif_channel_R},
              {image_.get(), heif_channel_G},
              {image_.get(), heif_channel_B}}} {
    if (heif_image_has_channel(image_.get(), heif_channel_Alpha) != 0)
      alpha_.emplace(image_.get(), heif_channel_Alpha);
    const auto usable = [&](const HeifPlane& plane) {
      return plane.first != nullptr && plane.bits >= 1 && plane.bits <= 16 && plane.size == size();
    };
    if (!std::all_of(rgb_.begin(), rgb_.end(), usable) || (alpha_ && !usable(*alpha_)))
      throw damaged(name_of(format), "its planes do not match");
  }

  [[nodiscard]] PixelSize size() const { return rgb_[0].size; }
  [[nodiscard]] int bits() const { return rgb_[0].bits; }
  [[nodiscard]] ToneMap::Coded at(int x, int y) const {
    return {rgb_[0].at(x, y), rgb_[1].at(x, y), rgb_[2].at(x, y)};
  }

  /// Writes the first `width` pixels of a row as RGB on white.
  void read(int y, int width, const std::optional<ToneMap>& tones, std::uint8_t* to) const {
    if (tones) {
      for (int x = 0; x < width; ++x) std::copy_n(tones->to_srgb(at(x, y)).begin(), 3, &to[3 * x]);
    }
    for (int c = 0; !tones && c < 3; ++c) {
      const HeifPlane plane = rgb_[c];
      const std::uint8_t* from = plane.row(y);
      for (int x = 0; x < width; ++x)
        to[3 * x + c] = plane.bits == 8 ? from[x] : plane.byte_at(x, y);
    }
    for (int x = 0; alpha_ && x < width; ++x) {
      const unsigned opacity = alpha_->byte_at(x, y);
      for (int c = 0; c < 3; ++c) to[3 * x + c] = on_white(to[3 * x + c], opacity);
    }
  }

 private:
  HeifImage image_;
  std::array<HeifPlane, 3> rgb_;
  std::optional<HeifPlane> alpha_;
};

/// What is known of a file before it is decoded.
struct HeifFile {
  Bytes bytes;
  Format format;
  std::optional<Attitude> attitude;  ///< Without one, libheif crops and turns the picture.
  std::optional<Tiling> tiling;
  PixelSize size;
  int primaries = 0;
  int transfer = 0;

  [[nodiscard]] bool is_hdr() const {
    return transfer == h273::pq_transfer || transfer == h273::hlg_transfer;
  }
};

/// Holds one row of tiles at a time. A picture without tiles is one piece.
class HeifRows : public Rows {
 public:
  explicit HeifRows(const HeifFile& file) : file_(file), size_(file.size) {
    constexpr unsigned most_threads = 4;
    const unsigned threads = std::clamp(std::thread::hardware_concurrency(), 1U, most_threads);
    for (unsigned i = 0; i < (file.tiling ? threads : 1); ++i)
      decoders_.emplace_back(file.bytes, file.format);
    load(0);
    if (file.is_hdr()) survey();
  }

  [[nodiscard]] RowLayout layout() const override { return full_size_layout(size_, 3); }

  void read(std::span<std::uint8_t> rows) override {
    for (; !rows.empty(); rows = rows.subspan(layout().row_bytes()), ++y_) {
      if (y_ == pieces_.front().size().height) load(loaded_ + 1);
      int x = 0;
      for (const HeifPiece& piece : pieces_) {
        const int width = std::min(piece.size().width, size_.width - x);
        piece.read(y_, width, tones_, rows.data() + std::ptrdiff_t{3} * x);
        x += width;
      }
    }
  }

 private:
  void load(int row) {
    y_ = 0;
    if (std::exchange(loaded_, row) == row) return;
    pieces_.clear();
    if (!file_.tiling) {
      size_ = pieces_
                  .emplace_back(decoders_.front().decode_whole(file_.attitude.has_value()),
                                file_.format)
                  .size();
      return;
    }
    int width = 0;
    for (HeifImage& tile : decode_tiles(row)) {
      const PixelSize size = pieces_.emplace_back(std::move(tile), file_.format).size();
      if (size.height != pieces_.front().size().height) break;
      width += size.width;
    }
    if (width < size_.width) throw damaged(name_of(file_.format), "its tiles leave a gap");
  }

  std::vector<HeifImage> decode_tiles(int row) {
    std::vector<HeifImage> tiles(row < file_.tiling->rows ? file_.tiling->columns : 0);
    std::atomic<std::size_t> next = 0;
    std::vector<std::future<void>> workers;
    workers.reserve(decoders_.size());
    for (const HeifDecoder& decoder : decoders_) {
      workers.push_back(std::async(std::launch::async | std::launch::deferred, [&] {
        for (std::size_t column = next++; column < tiles.size(); column = next++)
          tiles[column] = decoder.decode_tile(static_cast<int>(column), row);
      }));
    }
    for (std::future<void>& worker : workers) worker.get();
    return tiles;
  }

  void survey() {
    constexpr int spacing = 4;
    ToneMap& tones = tones_.emplace(file_.transfer, file_.primaries, pieces_.front().bits());
    for (int row = 0; row < (file_.tiling ? file_.tiling->rows : 1); ++row) {
      load(row);
      for (const HeifPiece& piece : pieces_) {
        for (int y = 0; y < piece.size().height; y += spacing) {
          for (int x = 0; x < piece.size().width; x += spacing) tones.survey(piece.at(x, y));
        }
      }
    }
    tones.settle();
    load(0);
  }

  const HeifFile& file_;
  PixelSize size_;
  std::vector<HeifDecoder> decoders_;  ///< One for each thread.
  std::vector<HeifPiece> pieces_;
  std::optional<ToneMap> tones_;
  int loaded_ = -1;
  int y_ = 0;  ///< Within the pieces.
};

ColorSpace heif_color_space(const HeifFile& file, Bytes profile) {
  if (file.is_hdr()) return {};
  if (!profile.empty()) return profile;
  if (file.primaries == h273::bt2020_primaries)
    return Primaries{d65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}};
  if (file.primaries == h273::display_p3_primaries)
    return Primaries{d65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};
  return {};
}

}  // namespace

void load_heif_codec(Format format) {
  // Newer versions of libheif load their codecs as plug-ins, and one that fails need not be ours.
  heif_init(nullptr);
  const bool av1 = format == Format::avif;
  if (heif_have_decoder_for_format(av1 ? heif_compression_AV1 : heif_compression_HEVC) != 0) return;
  throw OptionError(fmt::format(
      "{} needs a decoder that is not installed. Install the package libheif-plugin-{}, or send a "
      "JPEG.",
      name_of(format), av1 ? "dav1d" : "libde265"));
}

std::unique_ptr<Document> open_heif(const InputFile& file, Format format) {
  const auto heif = std::make_shared<HeifFile>(HeifFile{file.read_all(), format});
  if (is_cut_short(heif->bytes)) throw truncated(name_of(format));
  hide_shared_references(heif->bytes);
  load_heif_codec(format);
  const HeifDecoder decoder(heif->bytes, format);
  heif->attitude = primary_attitude(heif->bytes);
  if (heif->attitude) heif->tiling = decoder.tiling();
  heif->size = heif->attitude ? decoder.stored_size() : decoder.upright_size();
  std::tie(heif->primaries, heif->transfer) = decoder.color_codes();
  return single_picture({.size = heif->size,
                         .attitude = heif->attitude.value_or(Attitude{}),
                         .color_space = heif_color_space(*heif, decoder.profile()),
                         .taken = read_exif(exif_block(heif->bytes)).taken},
                        [heif](const RowRequest&, const std::stop_token&) {
                          return std::make_unique<HeifRows>(*heif);
                        });
}

}  // namespace ribbon::document
