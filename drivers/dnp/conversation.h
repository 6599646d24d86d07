#pragma once

#include "core/driver.h"
#include "drivers/dnp/models.h"

namespace ribbon::dnp {

std::unique_ptr<Conversation> new_conversation(const ModelRow& model);

}  // namespace ribbon::dnp
