#pragma once

#include <string_view>
#include <vector>

namespace ribbon::compuprint {

/// The commands of a raw job whose effect lasts, less those that later ones have overruled. Sent to
/// a printer that has been reset, they restore its state.
class RawSettings {
 public:
  explicit RawSettings(bool oki) : oki_(oki) {}

  /// The bytes must outlive this object.
  void add(std::string_view command);
  [[nodiscard]] std::vector<std::string_view> commands() const;

 private:
  [[nodiscard]] std::string_view name_of(std::string_view command) const;

  bool oki_;
  std::vector<std::string_view> commands_;
  std::size_t after_last_pruning_ = 0;
};

}  // namespace ribbon::compuprint
