// Which keys an object has, against those that it may and must have.
#pragma once

#include "case/reader/key.hpp"
#include "case/reader/reading.hpp"

namespace gemsem {

/// Gives the keys their declared spellings and adds the defaults. Notes those that are unknown, repeated or missing.
void complete_members(Json& object, const Key& key, const Place& place, Reading& reading);

/// Notes each key of an object that repeats an earlier one, and removes it.
void refuse_repeats(Json& object, const Place& place, Reading& reading);

}  // namespace gemsem
