#pragma once

#include <functional>

#include "field/sites.hpp"

namespace gemsem {

/// Hands each wave's complex field at the sites to `receive`, in order, holding only a few at a time.
void for_each_field(const Sites& sites, std::span<const Wave> waves,
                    const std::function<void(Index wave, std::span<const Complex> field)>& receive);

}  // namespace gemsem
