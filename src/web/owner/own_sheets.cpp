#include "web/owner/own_sheets.h"

#include "print/formats.h"
#include "print/image_files.h"
#include "print/media.h"
#include "print/ticket.h"
#include "web/intake.h"

namespace ribbon::web {
namespace {

/// One whole sheet, even on a queue whose default is strips.
Options whole_sheet(const Request& request) {
  const Model& model = request.queue->driver().model();
  if (!model.photo) throw WebError(404, "Only a photo printer can do that.");
  const queue::Settings settings = request.queue->settings();
  Medium medium =
      print::find_medium(model, settings.default_media(request.queue->snapshot().status));
  if (medium.strip) {
    const int strips = medium.stacked_strips > 0 ? medium.stacked_strips : 2;
    medium = print::find_medium(
        model, print::custom_size_name({strips * medium.width.hundredths_mm}, medium.length));
  }
  return {{"media", medium.name},
          {"finishings", "none"},
          {"copies", "1"},
          {"orientation-requested", "portrait"}};
}

}  // namespace

Canvas loaded_canvas(const Request& request) {
  const Driver& driver = request.queue->driver();
  return driver.canvas(
      print::make_ticket(driver, whole_sheet(request), request.queues().context().state_directory));
}

std::unique_ptr<storage::SpoolFile> spooled(const Request& request, const std::string& bytes) {
  auto file = request.queues().spool().create(bytes.size());
  file->append({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  return file;
}

int print_sign(const Request& request, const print::Sign& sign) {
  const std::string png = print::encode_png(print::draw_sign(sign, loaded_canvas(request)));
  return request.queue
      ->submit(job_request(request, "Sign", whole_sheet(request)), spooled(request, png),
               print::finished_sheet_format)
      .id;
}

}  // namespace ribbon::web
