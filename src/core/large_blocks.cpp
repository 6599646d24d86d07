// A sheet is some 1600 pages of memory, and it is copied a few times on its way to the printer.
// Touching each page for the first time takes longer than scaling the photo, most of all in a
// virtual machine. So large blocks ask for huge pages, which a kernel is free to refuse.

#include <sys/mman.h>

#include <cstdlib>
#include <new>

// The sanitizers have their own.
#ifndef RIBBON_SANITIZED

[[gnu::noinline]] void* operator new(std::size_t size) {
  constexpr std::size_t huge_page = 2 << 20;
  void* block = nullptr;
  if (size < huge_page) {
    block = std::malloc(size);
  } else if (posix_memalign(&block, huge_page, size) == 0) {
    madvise(block, size, MADV_HUGEPAGE);
  }
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#endif
