#include "core/large_blocks.h"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace ribbon {

void* allocate_on_huge_pages(std::size_t size) {
  // The last huge page is worth having if a quarter of it is used.
  const std::size_t missing = -size % huge_page;
  if (missing <= huge_page / 4 * 3) size = std::max(size, size + missing);
  void* block = nullptr;
  if (posix_memalign(&block, huge_page, size) != 0) return nullptr;
  madvise(block, size, MADV_HUGEPAGE);
  return block;
}

void start_heap_on_huge_page() {
  // For a moment the heap, rather than a mapping of its own, serves a block that spans a huge page.
  // A renderer's malloc() would align it, and leave a gap of small pages to be used first.
  mallopt(M_TRIM_THRESHOLD, 4 * huge_page);
  mallopt(M_MMAP_THRESHOLD, 4 * huge_page);
  void* const block = std::aligned_alloc(alignof(std::max_align_t), 3 * huge_page);
  // From here on a large block has its own mapping, which goes back to the kernel when it is freed.
  mallopt(M_MMAP_THRESHOLD, huge_page / 2);
  if (block == nullptr) return;
  const std::size_t before = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
  madvise(static_cast<char*>(block) + before, huge_page, MADV_HUGEPAGE);
  // What lies before that page stays taken and untouched, so the page is what is handed out next.
  [[maybe_unused]] static void* volatile const skipped = std::realloc(block, before);
}

}  // namespace ribbon

// The sanitizers have their own.
#ifndef RIBBON_SANITIZED

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* const block =
      size < ribbon::huge_page ? std::malloc(size) : ribbon::allocate_on_huge_pages(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#endif
