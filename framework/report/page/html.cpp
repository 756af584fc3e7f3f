#include "report/page/html.hpp"

#include "embedded/web.hpp"
#include "report/drawing/colours.hpp"

namespace gemsem::report {
namespace {

/// The colours that the page shares with the figures.
std::string colour_rules() {
    std::string rules;
    for (const auto& [selector, map] :
         {std::pair(":root", ColourMap::diverging), {".sequential", ColourMap::sequential}}) {
        std::string stops;
        for (int i = 0; i <= 32; ++i) {
            stops += fmt::format("{}#{:06x}", i > 0 ? ", " : "", packed(field_colours(map)[i * 2 * zero_level / 32]));
        }
        rules += fmt::format("{} {{ --field-colours: {}; }}\n", selector, stops);
    }
    for (Index i = 0; i < line_colour_count; ++i) {
        rules += fmt::format(".c{} {{ color: #{:06x}; }}\n", i, packed(line_colour(i)));
    }
    return rules;
}

}  // namespace

Html escaped(std::string_view text) {
    Html html;
    for (const char character : text) {
        if (std::string_view("&<>\"'").find(character) == std::string_view::npos)
            html += character;
        else
            html += fmt::format("&#{};", int{character});
    }
    return html;
}

std::string_view web_file(const std::string& name) {
    return embedded::web("web/" + name);
}

Html data_address(std::string_view media_type, std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Html address = fmt::format("data:{};base64,", media_type);
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        const std::string_view group = bytes.substr(i, 3);
        std::uint32_t bits = 0;
        for (std::size_t k = 0; k < group.size(); ++k) bits |= static_cast<unsigned char>(group[k]) << (16 - 8 * k);
        for (std::size_t k = 0; k < 4; ++k) address += k <= group.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
    }
    return address;
}

Html pairs_table(std::span<const LabelledValue> rows) {
    if (rows.empty()) return {};
    Html html = R"(<table class="pairs">)";
    for (const auto& [label, value] : rows) {
        html += fmt::format("<tr><th scope=\"row\">{}</th><td>{}</td></tr>\n", escaped(label), escaped(value));
    }
    return html + "</table>";
}

Html table(const std::vector<std::string>& headings, const std::vector<std::vector<Html>>& rows) {
    Html html = R"(<div class="scroller" tabindex="0"><table><thead><tr>)";
    for (const std::string& heading : headings) html += fmt::format("<th>{}</th>", escaped(heading));
    html += "</tr></thead><tbody>\n";
    for (const std::vector<Html>& row : rows) {
        html += "<tr>";
        for (const Html& cell : row) html += fmt::format("<td>{}</td>", cell);
        html += "</tr>\n";
    }
    return html + "</tbody></table></div>";
}

Html folded(const std::string& summary, const Html& content) {
    return fmt::format("<details><summary>{}</summary>{}</details>", escaped(summary), content);
}

Html columns(const Html& content) {
    return fmt::format(R"(<div class="columns">{}</div>)", content);
}

void Page::add(const std::string& id, const std::string& heading, const std::string& caption, const Html& content) {
    if (content.empty()) return;
    links_ += fmt::format(R"(<a href="#{}">{}</a>)", escaped(id), escaped(heading));
    sections_ += filled("section.html", fmt::arg("id", escaped(id)), fmt::arg("heading", escaped(heading)),
                        fmt::arg("caption", escaped(caption)), fmt::arg("content", content));
}

Html Page::finish(const std::string& title, const std::string& version, const std::string& verdict, bool good) const {
    return filled("page.html", fmt::arg("title", escaped(title)), fmt::arg("version", escaped(version)),
                  fmt::arg("verdict", escaped(verdict)), fmt::arg("verdict_class", good ? "good" : "bad"),
                  fmt::arg("links", links_), fmt::arg("sections", sections_),
                  fmt::arg("style", std::string(web_file("report.css")) + colour_rules()),
                  fmt::arg("script", web_file("report.js")));
}

}  // namespace gemsem::report
