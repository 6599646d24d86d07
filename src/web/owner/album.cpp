// The album. Only the owner sees it.

#include <fstream>
#include <limits>
#include <sstream>

#include "album/zip_file.h"
#include "print/formats.h"
#include "web/intake.h"
#include "web/owner/handlers.h"

namespace ribbon::web {
namespace {

int take_number_or(Request& request, const std::string& name, int fallback) {
  return request.fields.contains(name) ? request.take_number(name) : fallback;
}

Reply list_album(Request& request) {
  constexpr int most_listed = 500;
  const album::Album& kept = request.queue->album();
  const int before = take_number_or(request, "before", std::numeric_limits<int>::max());
  const std::size_t count = std::clamp(take_number_or(request, "count", 60), 1, most_listed);
  std::vector<album::Entry> entries = kept.entries(before, count + 1);
  const bool more = entries.size() > count;
  if (more) entries.pop_back();
  Json prints = Json::array();
  for (const album::Entry& entry : entries) {
    prints.push_back({{"id", entry.id},
                      {"name", entry.name},
                      {"time", entry.time != 0 ? Json(entry.time) : Json()}});
  }
  const album::Usage usage = kept.usage();
  return json_reply({{"album", request.queue->settings().get("album") == "true"},
                     {"count", usage.prints},
                     {"bytes", usage.bytes},
                     {"bytes-left", usage.room},
                     {"prints", prints},
                     {"more", more}});
}

Reply album_picture(Request& request) {
  const album::Album& kept = request.queue->album();
  const album::EntryFolder folder = kept.folder_of(kept.entry(request.take_number("print")).id);
  std::ostringstream bytes;
  bytes << std::ifstream(request.take("thumbnail") == "true" ? folder.thumbnail() : folder.print())
               .rdbuf();
  if (!bytes) throw WebError(404, "The picture's file has gone.");
  return {"image/jpeg", std::move(bytes).str()};
}

Reply album_zip(Request& request) {
  auto members = album::archive_members(request.queue->album());
  Reply reply{.type = "application/zip",
              .headers = {R"(Content-Disposition: attachment; filename="album.zip")"}};
  reply.stream = [members = std::move(members), &client = request.http](const ByteSink& sink) {
    album::write_zip(members, [&](ByteView piece) {
      if (client.is_abandoned()) throw Interrupted();
      sink(piece);
    });
  };
  return reply;
}

/// From the print and not from the original, so that it has the same frame, caption and date.
Reply reprint_from_album(Request& request) {
  const album::Album& kept = request.queue->album();
  album::Entry entry = kept.entry(request.take_number("print"));
  entry.options["picture-size"] = "";
  entry.options["copies"] = std::to_string(take_number_or(request, "copies", 1));
  const queue::CheckedJob checked =
      request.queue->admit(job_request(request, entry.name, entry.options));
  return json_reply({{"job", submit_copies(request, checked,
                                           {{kept.folder_of(entry.id).print(),
                                             std::string(print::finished_sheet_format)}})}});
}

}  // namespace

std::vector<Route> album_routes() {
  using enum Route::Method;
  return {
      {"album", get, page("album", "Album")},
      {"album.json", get, list_album},
      {"album.jpg", get, album_picture},
      {"album.zip", get, album_zip},
      {"album-reprint", post, reprint_from_album},
      {"album-delete", post, action([](Request& request) {
         request.queue->album().remove(request.take_number("print"));
       })},
      {"album-delete-all", post,
       action([](Request& request) { request.queue->album().remove_all(); })},
  };
}

}  // namespace ribbon::web
