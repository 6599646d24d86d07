#include "print/sign.h"

#include <qrencode.h>

#include <algorithm>

#include "core/error.h"
#include "core/handle.h"
#include "core/plain_text.h"
#include "imaging/caption.h"
#include "imaging/geometry.h"
#include "print/frames/artwork.h"

namespace ribbon::print {
namespace {

void draw_words(const std::string& text, PixelRect box, Image& sign) {
  if (text.empty()) return;
  const auto letters =
      draw_letters(plain_text(text), imaging::size_of(box), {renderer::Urgency::count});
  imaging::ink_letters(letters->coverage, box.x, box.y, sign);
}

/// Each module is a whole number of dots, so that none is blurred.
void draw_code(const std::string& content, PixelRect box, Image& sign) {
  constexpr int quiet_zone = 4;
  constexpr int least_dots = 4;
  const Handle<QRcode, QRcode_free> code(QRcode_encodeString8bit(content.c_str(), 0, QR_ECLEVEL_M));
  const int dots = code ? std::min(box.width, box.height) / (code->width + 2 * quiet_zone) : 0;
  if (dots < least_dots)
    throw OptionError("The sign's code does not fit this paper. Load a larger size.");
  const int left = box.x + (box.width - dots * code->width) / 2;
  const int top = box.y + (box.height - dots * code->width) / 2;
  for (int module = 0; module < code->width * code->width; ++module) {
    if ((code->data[module] & 1) == 0) continue;
    imaging::fill(
        sign, {left + module % code->width * dots, top + module / code->width * dots, dots, dots},
        0);
  }
}

}  // namespace

Image draw_sign(const Sign& sign, const Canvas& canvas) {
  Image image(imaging::size_of(canvas.paper), 1);
  const PixelRect area = imaging::overlap(
      imaging::moved(canvas.safe, -canvas.paper.x, -canvas.paper.y), imaging::all_of(image.size()));
  const int codes = static_cast<int>(sign.codes.size());
  const int line = std::min(area.width, area.height) / (codes == 1 ? 12 : 15);
  const int heading = line * 3 / 2;
  const int code_side =
      std::min(area.width, (area.height - heading) / std::max(codes, 1) - 2 * line);
  int y = area.y + (area.height - heading - codes * (code_side + 2 * line)) / 2;
  const auto next = [&](int height) {
    y += height;
    return PixelRect{area.x, y - height, area.width, height};
  };
  draw_words(sign.heading, next(heading), image);
  for (const SignCode& code : sign.codes) {
    draw_words(code.label, next(line), image);
    draw_code(code.content, next(code_side), image);
    draw_words(code.text, next(line), image);
  }
  return image;
}

}  // namespace ribbon::print
