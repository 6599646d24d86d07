#include "web/appliance/claim_sheet.h"

#include <fmt/format.h>
#include <qrencode.h>

#include <vector>

#include "core/error.h"
#include "core/handle.h"

namespace ribbon::web {
namespace {

constexpr int claim_sheet_width = 288;  // In points, like all that follows.

/// In Courier, each of whose letters is 0.6 of the size wide.
std::string centred_line(std::string_view text, int size, int baseline) {
  const double left = (claim_sheet_width - 0.6 * size * static_cast<double>(text.size())) / 2;
  return fmt::format("BT /F {} Tf {:.1f} {} Td ({}) Tj ET\n", size, left, baseline, text);
}

std::string qr_drawing(const std::string& text, int side, int top) {
  const Handle<QRcode, QRcode_free> code(QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_M));
  if (!code) throw Error("The page's address is too long for a QR code.");
  std::string drawing =
      fmt::format("q {0:.3f} 0 0 -{0:.3f} {1} {2} cm\n", static_cast<double>(side) / code->width,
                  (claim_sheet_width - side) / 2, top);
  for (int module = 0; module < code->width * code->width; ++module) {
    if ((code->data[module] & 1) != 0)
      drawing += fmt::format("{} {} 1 1 re\n", module % code->width, module / code->width);
  }
  return drawing + "f Q\n";
}

std::string pdf_of_objects(const std::vector<std::string>& objects) {
  std::string file = "%PDF-1.4\n";
  std::string offsets;
  for (std::size_t index = 0; index < objects.size(); ++index) {
    offsets += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", index + 1, objects[index]);
  }
  return file + fmt::format(
                    "xref\n0 {0}\n0000000000 65535 f \n{1}trailer\n<</Size {0}/Root 1 0 R>>\n"
                    "startxref\n{2}\n%%EOF\n",
                    objects.size() + 1, offsets, file.size());
}

}  // namespace

std::string claim_sheet(const std::string& code, const std::string& url) {
  const std::string content = centred_line("The code of this print box", 14, 385) +
                              centred_line(code, 40, 335) + qr_drawing(url, 170, 305) +
                              centred_line("Type the code, or scan it, and", 12, 100) +
                              centred_line("choose the owner's password.", 12, 84) +
                              centred_line("If the browser warns about the", 12, 60) +
                              centred_line("certificate, choose to go on.", 12, 44);
  return pdf_of_objects({
      "<</Type/Catalog/Pages 2 0 R>>",
      "<</Type/Pages/Count 1/Kids[3 0 R]>>",
      fmt::format("<</Type/Page/Parent 2 0 R/MediaBox[0 0 {} 432]/Contents 4 0 R"
                  "/Resources<</Font<</F 5 0 R>>>>>>",
                  claim_sheet_width),
      fmt::format("<</Length {}>>\nstream\n{}\nendstream", content.size(), content),
      "<</Type/Font/Subtype/Type1/BaseFont/Courier-Bold/Encoding/WinAnsiEncoding>>",
  });
}

}  // namespace ribbon::web
