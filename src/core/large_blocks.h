#pragma once

#include <cstddef>

// A sheet is some 1600 pages of memory, and it is copied a few times on its way to the printer.
// Touching each page for the first time takes longer than scaling the photo, most of all in a
// virtual machine. So large blocks ask for huge pages, which a kernel is free to refuse.
namespace ribbon {

constexpr std::size_t huge_page = 2 << 20;

/// Like malloc(), for a block of at least one huge page. `new` uses it by itself.
void* allocate_on_huge_pages(std::size_t size);

/// For a process that makes a sheet and ends, to call at its start. The bands and strips of one
/// photo would otherwise fill some 400 small pages.
void start_heap_on_huge_page();

}  // namespace ribbon
