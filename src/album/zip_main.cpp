// Writes a ZIP file for the server. It is a program of its own because libarchive brings libxml2
// and ICU with it, which every start of the server or of `render` would otherwise load.
//
// Its standard input is a socket. It reads a path, a name and a time for each member, each ended by
// a zero byte, and then an empty path. It sends the file in pieces, each after its length in four
// bytes, and then a length of 0.

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <string>
#include <tuple>
#include <vector>

#include "core/descriptor.h"
#include "core/handle.h"

namespace {

using namespace ribbon;

constexpr int piece_size = 64 << 10;

struct Member {
  std::string path;
  std::string name;
  std::string time;
};

[[noreturn]] void give_up(const char* cause) {
  std::fprintf(stderr, "%s\n", cause != nullptr ? cause : "libarchive failed");
  _exit(1);
}

std::vector<Member> read_members() {
  std::vector<Member> members;
  for (Member next; std::getline(std::cin, next.path, '\0') && !next.path.empty();) {
    std::getline(std::cin, next.name, '\0');
    std::getline(std::cin, next.time, '\0');
    members.push_back(next);
  }
  return members;
}

la_ssize_t send_piece(archive* /*zip*/, void* socket, const void* bytes, std::size_t size) {
  const auto length = static_cast<std::uint32_t>(size);
  const Descriptor& to = *static_cast<Descriptor*>(socket);
  const bool sent = to.write_all({reinterpret_cast<const std::uint8_t*>(&length), sizeof length}) &&
                    to.write_all({static_cast<const std::uint8_t*>(bytes), size});
  return sent ? static_cast<la_ssize_t>(size) : -1;
}

void add_member(archive* zip, const Member& member) {
  const Descriptor file(open(member.path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file && errno == ENOENT) return;
  struct stat status{};
  if (!file || fstat(file.get(), &status) != 0) give_up(std::strerror(errno));
  const Handle<archive_entry, archive_entry_free> entry(archive_entry_new());
  archive_entry_set_pathname(entry.get(), member.name.c_str());
  archive_entry_set_mode(entry.get(), S_IFREG | 0644);
  archive_entry_set_size(entry.get(), status.st_size);
  archive_entry_set_mtime(entry.get(), static_cast<time_t>(std::stoll(member.time)), 0);
  if (archive_write_header(zip, entry.get()) < ARCHIVE_WARN) give_up(archive_error_string(zip));
  Bytes piece(piece_size);
  while (const ssize_t count = read(file.get(), piece.data(), piece.size())) {
    if (count < 0) give_up(std::strerror(errno));
    if (archive_write_data(zip, piece.data(), count) < 0) give_up(archive_error_string(zip));
  }
}

}  // namespace

int main() {
  std::ignore = nice(10);
  // libarchive marks the names as UTF-8 only if that is the locale's character set.
  std::setlocale(LC_CTYPE, "C.UTF-8");
  const std::vector<Member> members = read_members();
  Descriptor socket(STDIN_FILENO);
  const Handle<archive, archive_write_free> zip(archive_write_new());
  // Photos are compressed already.
  if (archive_write_set_format_zip(zip.get()) != ARCHIVE_OK ||
      archive_write_zip_set_compression_store(zip.get()) != ARCHIVE_OK ||
      archive_write_set_bytes_per_block(zip.get(), piece_size) != ARCHIVE_OK ||
      archive_write_set_bytes_in_last_block(zip.get(), 1) != ARCHIVE_OK ||
      archive_write_open(zip.get(), &socket, nullptr, send_piece, nullptr) != ARCHIVE_OK) {
    give_up(archive_error_string(zip.get()));
  }
  for (const Member& member : members) add_member(zip.get(), member);
  if (archive_write_close(zip.get()) != ARCHIVE_OK) give_up(archive_error_string(zip.get()));
  return send_piece(zip.get(), &socket, "", 0) == 0 ? 0 : 1;
}
