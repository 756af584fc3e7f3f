// The plain parts of a page. Parameters of type Html are markup; every other string is text, and is escaped here.
#pragma once

#include <fmt/format.h>

#include "output/stored.hpp"

namespace gemsem::report {

using Html = std::string;

/// Safe in an element and in a quoted attribute.
Html escaped(std::string_view text);

/// A file of the folder web/.
std::string_view web_file(const std::string& name);

/// Such a file, with its {names} replaced by the markup in fmt::arg("name", ...).
template <class... Arguments>
Html filled(const std::string& name, const Arguments&... arguments) {
    return fmt::format(fmt::runtime(web_file(name)), arguments...);
}

/// The bytes as a data: address.
Html data_address(std::string_view media_type, std::string_view bytes);

Html pairs_table(std::span<const LabelledValue> rows);
/// It scrolls if it is large.
Html table(const std::vector<std::string>& headings, const std::vector<std::vector<Html>>& rows);
/// Hidden until its summary is clicked.
Html folded(const std::string& summary, const Html& content);
/// Side by side where there is room.
Html columns(const Html& content);

class Page {
public:
    /// A section without content is left out.
    void add(const std::string& id, const std::string& heading, const std::string& caption, const Html& content);

    Html finish(const std::string& title, const std::string& version, const std::string& verdict, bool good) const;

private:
    Html links_;
    Html sections_;
};

}  // namespace gemsem::report
