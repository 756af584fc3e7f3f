// Loads one library, and makes sure that its descriptor can be trusted.
#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <boost/dll/shared_library.hpp>
#include <cfenv>

#include "gemsem/errors.hpp"
#include "gemsem/host.hpp"
#include "loader/registry.hpp"

namespace gemsem {
namespace {

namespace fs = std::filesystem;

constexpr const char* descriptor_symbol = "gemsem_plugin";
constexpr const char* connection_symbol = "gemsem_connect_host";

[[noreturn]] void refuse(const fs::path& file, std::string_view reason) {
    throw PluginError(fmt::format("{}: {}", file.string(), reason));
}

boost::dll::shared_library open_library(const fs::path& file) {
    // Unloading crashes while an object lives, and lazy binding turns a missing symbol into a sudden exit.
    const auto mode = static_cast<boost::dll::load_mode::type>(RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    // A library linked with -ffast-math turns on flush-to-zero as it loads.
    std::fenv_t environment;
    std::fegetenv(&environment);
    try {
        boost::dll::shared_library library(file, mode);
        std::fesetenv(&environment);
        return library;
    } catch (const std::exception& error) {
        std::string_view cause = error.what();
        const std::string lead = file.string() + ": ";
        if (const auto start = cause.find(lead); start != std::string_view::npos) {
            cause = cause.substr(start + lead.size(), cause.rfind(')') - start - lead.size());
        }
        refuse(file, fmt::format("cannot be loaded ({}); rebuild it with gemsem_add_plugin(), or remove it", cause));
    }
}

bool is_word(std::string_view word, std::string_view punctuation) {
    return !word.empty() && std::all_of(word.begin(), word.end(), [&](char c) {
        return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || punctuation.find(c) != std::string_view::npos;
    });
}

/// Whether two names are one key, or one is the object or the list that holds the other.
bool collide(std::string_view a, std::string_view b) {
    if (a.size() > b.size()) std::swap(a, b);
    return b.starts_with(a) && (a.size() == b.size() || b[a.size()] == '.' || b.substr(a.size()).starts_with("[]."));
}

void check_parameters(const fs::path& file, std::span<const Parameter> parameters) {
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const Parameter& parameter = parameters[i];
        const auto require = [&](bool condition, std::string_view fault) {
            if (!condition) refuse(file, fmt::format("its parameter '{}' {}", parameter.name, fault));
        };
        const auto collides = [&](const Parameter& other) { return collide(parameter.name, other.name); };
        require(!parameter.name.empty(), "needs a name");
        require(!collide(parameter.name, "type") && !collide(parameter.name, "layout"),
                "has a name that the host keeps for itself; rename it");
        require(std::none_of(parameters.begin(), parameters.begin() + i, collides), "is declared twice");
        require(parameter.kind >= ParameterKind::number && parameter.kind <= ParameterKind::formula,
                "is of a kind that this gemsem does not know");
        require(parameter.kind != ParameterKind::choice || !parameter.words.empty(), "needs its choices in `words`");
        require(parameter.kind != ParameterKind::formula || !parameter.words.empty(), "needs its variable in `words`");
    }
}

void check_descriptor(const fs::path& file, const Descriptor& descriptor) {
    // Nothing but the first field may be read before the versions are known to agree.
    if (descriptor.abi != abi_version) {
        refuse(file, fmt::format("was built for ABI version {}, but this gemsem has ABI version {}; rebuild it with "
                                 "this gemsem's SDK",
                                 descriptor.abi, abi_version));
    }
    if (descriptor.kind > PluginKind::root_finder) refuse(file, "is of a kind that this gemsem does not know");
    if (descriptor.create == nullptr) refuse(file, "has no `create`; make the descriptor with gemsem::describe");
    if (!is_word(descriptor.type, "-_")) {
        refuse(file, fmt::format("has the type '{}'; use lower case, digits and hyphens", descriptor.type));
    }
    check_parameters(file, descriptor.parameters);
}

}  // namespace

LoadedPlugin load_plugin(const fs::path& file) {
    std::error_code error;
    const fs::path absolute = fs::canonical(file, error);
    if (error) refuse(file, fmt::format("cannot be opened ({})", error.message()));
    if (!fs::is_regular_file(absolute, error)) refuse(file, "is not a file; name the plugin's shared library");

    const boost::dll::shared_library library = open_library(absolute);
    if (!library.has(descriptor_symbol)) {
        refuse(absolute, fmt::format("is no gemsem plugin, as it lacks the symbol '{}'; define that with "
                                     "gemsem::describe, or remove the file",
                                     descriptor_symbol));
    }
    const Descriptor& descriptor = library.get<const Descriptor>(descriptor_symbol);
    check_descriptor(absolute, descriptor);
    if (library.has(connection_symbol)) library.get<void(const Host*)>(connection_symbol)(&ServiceOffer::host());
    return {&descriptor, absolute};
}

}  // namespace gemsem
