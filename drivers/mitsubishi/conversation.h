#pragma once

#include "core/driver.h"

namespace ribbon::mitsubishi {

std::unique_ptr<Conversation> make_conversation();

}  // namespace ribbon::mitsubishi
