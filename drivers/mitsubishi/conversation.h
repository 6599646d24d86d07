#pragma once

#include "core/driver.h"
#include "drivers/mitsubishi/models.h"

namespace ribbon::mitsubishi {

std::unique_ptr<Conversation> new_conversation(const ModelRow& model);

}  // namespace ribbon::mitsubishi
