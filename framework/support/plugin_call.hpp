// Calls into a plugin, so that whatever goes wrong there carries the plugin's name.
#pragma once

#include <string>
#include <string_view>

#include "gemsem/errors.hpp"

namespace gemsem {

[[noreturn]] inline void blame_plugin(std::string_view type, std::string_view fault) {
    throw PluginError("the plugin '" + std::string(type) + "' " + std::string(fault));
}

/// The host's own errors, thrown from a callback, pass through unchanged.
template <class Call>
decltype(auto) call_plugin(std::string_view type, Call&& call) {
    try {
        return call();
    } catch (const PluginError&) {
        throw;
    } catch (const InputError&) {
        throw;
    } catch (const Interrupted&) {
        throw;
    } catch (const std::exception& error) {
        blame_plugin(type, std::string("failed: ") + error.what());
    } catch (...) {
        blame_plugin(type, "threw something that is no std::exception");
    }
}

}  // namespace gemsem
