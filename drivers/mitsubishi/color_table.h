#pragma once

#include "core/image.h"
#include "drivers/mitsubishi/vendor_tables.h"

namespace ribbon::mitsubishi {

Image through_color_table(const Image& picture, const ColorTable& table);

}  // namespace ribbon::mitsubishi
