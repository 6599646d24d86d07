#pragma once

#include <memory>

namespace ribbon {

template <auto release>
struct Releaser {
  template <typename T>
  void operator()(T* object) const {
    release(object);
  }
};

/// Owns an object of a C library: `Handle<ipp_t, ippDelete>`.
template <typename T, auto release>
using Handle = std::unique_ptr<T, Releaser<release>>;

}  // namespace ribbon
