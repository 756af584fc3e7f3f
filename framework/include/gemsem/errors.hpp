// The ways in which a run can end early. Any other std::exception is a failed run too.
#pragma once

#include <stdexcept>

#pragma GCC visibility push(default)
namespace gemsem {

/// The case or the request is wrong (exit status 2). The message has every mistake, with its place and its remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A plugin threw, or returned what it must not (exit status 1). The message names the plugin.
class PluginError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

class Interrupted : public std::runtime_error {
public:
    Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace gemsem
#pragma GCC visibility pop
