#include <webp/decode.h>
#include <webp/demux.h>

#include "core/handle.h"
#include "document/decoding.h"
#include "document/exif.h"
#include "document/readers.h"

namespace ribbon::document {
namespace {

/// A WebP file, which for an animation stands for its first frame.
class WebpFile {
 public:
  explicit WebpFile(const InputFile& file) : bytes_(file.read_all()) {
    const WebPData data{bytes_.data(), bytes_.size()};
    WebPDemuxState state = WEBP_DEMUX_PARSE_ERROR;
    chunks_.reset(WebPDemuxPartial(&data, &state));
    if (state == WEBP_DEMUX_PARSING_HEADER || state == WEBP_DEMUX_PARSED_HEADER)
      throw truncated("WebP");
    WebPIterator frame;
    if (!chunks_ || WebPDemuxGetFrame(chunks_.get(), 1, &frame) == 0)
      throw damaged("WebP", "no picture");
    if (frame.complete == 0) throw truncated("WebP");
    coded_ = {frame.fragment.bytes, frame.fragment.size};
    frame_ = {frame.x_offset, frame.y_offset, frame.width, frame.height};
    WebPDemuxReleaseIterator(&frame);
  }

  [[nodiscard]] PixelSize size() const {
    return checked_size(WebPDemuxGetI(chunks_.get(), WEBP_FF_CANVAS_WIDTH),
                        WebPDemuxGetI(chunks_.get(), WEBP_FF_CANVAS_HEIGHT));
  }
  /// Where the coded picture lies. The rest is transparent.
  [[nodiscard]] PixelRect frame() const { return frame_; }
  [[nodiscard]] ByteView coded() const { return coded_; }

  /// Empty if there is none.
  [[nodiscard]] ByteView chunk(const char* name) const {
    WebPChunkIterator found;
    if (WebPDemuxGetChunk(chunks_.get(), name, 1, &found) == 0) return {};
    const ByteView content(found.chunk.bytes, found.chunk.size);
    WebPDemuxReleaseChunkIterator(&found);
    return content;
  }

 private:
  Bytes bytes_;
  Handle<WebPDemuxer, WebPDemuxDelete> chunks_;
  ByteView coded_;
  PixelRect frame_;
};

/// libwebp hands over only whole pictures, so a large one is reduced as it is decoded.
class WebpRows : public Rows {
 public:
  WebpRows(const WebpFile& file, const RowRequest& request) {
    constexpr int samples = 4;
    PixelSize size = file.size();
    const PixelRect frame = file.frame();
    WebPDecoderConfig settings;
    WebPInitDecoderConfig(&settings);
    const int divisor =
        std::min(size.width / request.size.width, size.height / request.size.height);
    if (divisor > 1 && frame == PixelRect{0, 0, size.width, size.height}) {
      size = {size.width / divisor, size.height / divisor};
      settings.options.use_scaling = 1;
      settings.options.scaled_width = size.width;
      settings.options.scaled_height = size.height;
    }
    layout_ = full_size_layout(size, 3);
    pixels_.resize(static_cast<std::size_t>(size.width) * size.height * samples);
    const std::size_t start = (static_cast<std::size_t>(frame.y) * size.width + frame.x) * samples;
    settings.output.colorspace = MODE_RGBA;
    settings.output.is_external_memory = 1;
    settings.output.u.RGBA = {&pixels_.at(start), size.width * samples, pixels_.size() - start};
    const VP8StatusCode status = WebPDecode(file.coded().data(), file.coded().size(), &settings);
    if (status == VP8_STATUS_NOT_ENOUGH_DATA) throw truncated("WebP");
    if (status != VP8_STATUS_OK) throw damaged("WebP", "it cannot be decoded");
  }

  [[nodiscard]] RowLayout layout() const override { return layout_; }

  void read(std::span<std::uint8_t> rows) override {
    for (auto sample = rows.begin(); sample != rows.end(); taken_ += 4) {
      for (int c = 0; c < 3; ++c) *sample++ = on_white(pixels_[taken_ + c], pixels_[taken_ + 3]);
    }
  }

 private:
  RowLayout layout_;
  Bytes pixels_;
  std::size_t taken_ = 0;
};

}  // namespace

std::unique_ptr<Document> open_webp(const InputFile& file) {
  const auto webp = std::make_shared<const WebpFile>(file);
  PictureInfo info{.size = webp->size()};
  if (const ByteView profile = webp->chunk("ICCP"); !profile.empty())
    info.color_space = Bytes(profile.begin(), profile.end());
  if (const ByteView exif = webp->chunk("EXIF"); exif.size() > 6) {
    // Some writers keep the prefix that the block has in a JPEG.
    apply_exif(exif.subspan(as_text(exif).starts_with("Exif") ? 6 : 0), info);
  }
  return single_picture(std::move(info), [webp](const RowRequest& request, const std::stop_token&) {
    return std::make_unique<WebpRows>(*webp, request);
  });
}

}  // namespace ribbon::document
