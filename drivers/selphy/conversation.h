#pragma once

#include "core/driver.h"
#include "drivers/selphy/models.h"

namespace ribbon::selphy {

std::unique_ptr<Conversation> new_conversation(const ModelRow& row);

}  // namespace ribbon::selphy
