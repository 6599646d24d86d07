#include "document/readers.h"
#include "renderer/service.h"

int main(int argc, char** argv) {
  using namespace ribbon;
  const auto format_of = [](const renderer::Subject& subject) {
    return subject.format == "image/avif" ? document::Format::avif : document::Format::heic;
  };
  const renderer::Answerer answer =
      renderer::picture_answerer([&](const renderer::Subject& subject) {
        return document::open_heif(document::InputFile(subject.file), format_of(subject));
      });
  return renderer::serve(argc, argv, [&](const renderer::Request& request) {
    if (request.kind != renderer::Request::Kind::check_codecs) return answer(request);
    document::load_heif_codec(format_of(request.subject));
    return renderer::Reply{};
  });
}
