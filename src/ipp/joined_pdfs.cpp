#include "ipp/joined_pdfs.h"

#include <algorithm>

#include "core/error.h"
#include "document/input_file.h"

namespace ribbon::ipp {
namespace {

constexpr std::size_t joined_piece = 256 << 10;
constexpr std::size_t most_joined_pdfs = 100;

/// Where each PDF ends. One that is merely attached to another has "stream" before it, not "%%EOF".
std::vector<std::uint64_t> ends_of_pdfs(const document::InputFile& file) {
  constexpr std::string_view end = "%%EOF\n";
  constexpr std::string_view joint = "%%EOF\n%PDF-";
  std::vector<std::uint64_t> ends;
  for (std::uint64_t offset = 0; offset < file.size(); offset += joined_piece) {
    const Bytes piece = file.read(offset, joined_piece + joint.size() - 1);
    const std::string_view text(reinterpret_cast<const char*>(piece.data()), piece.size());
    for (std::size_t at = text.find(joint); at != text.npos; at = text.find(joint, at + 1))
      ends.push_back(offset + at + end.size());
    if (ends.size() >= most_joined_pdfs)
      throw DocumentError("A job can have 100 files at most: send them in several.");
  }
  ends.push_back(file.size());
  return ends;
}

}  // namespace

std::vector<queue::Upload> split_joined_pdfs(queue::Upload upload, storage::Spool& spool) {
  std::vector<queue::Upload> documents;
  const document::InputFile file(upload.file->path());
  const std::vector<std::uint64_t> ends =
      upload.format == "application/pdf" ? ends_of_pdfs(file) : std::vector{file.size()};
  if (ends.size() == 1) {
    documents.push_back(std::move(upload));
    return documents;
  }
  std::uint64_t offset = 0;
  for (const std::uint64_t end : ends) {
    documents.push_back(
        {spool.create(), upload.format, upload.options, upload.password, upload.abandoned});
    while (offset < end) {
      const Bytes piece = file.read(
          offset, static_cast<std::size_t>(std::min<std::uint64_t>(joined_piece, end - offset)));
      if (piece.empty()) throw Error("Cannot read the stored document.");
      documents.back().file->append(piece);
      offset += piece.size();
    }
  }
  return documents;
}

}  // namespace ribbon::ipp
