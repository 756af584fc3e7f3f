#include <gif_lib.h>
#include <png.h>

#include "report/drawing/axis.hpp"
#include "report/drawing/gif.hpp"
#include "report/drawing/numbers.hpp"
#include "report/drawing/png.hpp"
#include "support/catch.hpp"

using namespace gemsem;
using namespace gemsem::report;

namespace {

/// CIE L*, which is independent of the colour space in which the map is made.
double lightness(Colour colour) {
    const auto linear = [](int channel) { return std::pow((channel / 255.0 + 0.055) / 1.055, 2.4); };
    return 116 * std::cbrt(0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) + 0.0722 * linear(colour.blue)) -
           16;
}

double parsed(const std::string& text) {
    const std::string minus = "−";
    return text.starts_with(minus) ? -std::stod(text.substr(minus.size())) : std::stod(text);
}

std::vector<std::uint8_t> decoded_rgb(const std::string& bytes) {
    png_image image{.version = PNG_IMAGE_VERSION};
    REQUIRE(png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()));
    image.format = PNG_FORMAT_RGB;
    std::vector<std::uint8_t> channels(3UL * image.width * image.height);
    REQUIRE(png_image_finish_read(&image, nullptr, channels.data(), 0, nullptr));
    return channels;
}

Figure flat_figure(std::uint8_t level) {
    return {20, 10, [level](Canvas& canvas) { canvas.image({0, 0, 20, 10}, {1, 1, {level}}); }};
}

}  // namespace

TEST_CASE("numbers are written as in print") {
    CHECK(number(-0.25) == "−0.25");
    CHECK(number(1500.0) == "1500");
    CHECK(number(0.1 + 0.2) == "0.3");
    CHECK(number(9.99996e-7) == "1×10⁻⁶");
    CHECK(number(-2.5e12) == "−2.5×10¹²");
    CHECK(number(Complex(0.59234, -0.11261)) == "0.5923 − 0.1126i");
    CHECK(distinct_numbers(std::vector{1000.01, 1000.02}) == std::vector<std::string>{"1000.01", "1000.02"});
}

TEST_CASE("ticks say where they stand and keep apart, in any units") {
    for (const int exponent : {-9, -3, 0, 2, 7}) {
        for (const Interval range : {Interval{-5, 5}, {0, 1.7}, {-1.03, 0.02}, {2.0001, 2.0004}}) {
            for (const double length : {12.0, 55.0}) {
                const double unit = std::pow(10.0, exponent);
                const Axis axis = linear_axis({"x"}, {range.low * unit, range.high * unit});
                const Ticks ticks = choose_ticks(axis, length, Direction::horizontal);
                CAPTURE(exponent, range.low, length, ticks.label);
                const double factor = ticks.label == "x" ? 1 : unit;
                CHECK((ticks.label == "x" || ticks.label == "x / " + power_of_ten(exponent)));
                REQUIRE(ticks.marks.size() >= 2);
                CHECK((ticks.marks[1].fraction - ticks.marks[0].fraction) * length > ticks.text_width());
                for (const Tick& tick : ticks.marks) {
                    CHECK(std::abs(tick.fraction - 0.5) < 0.5 + 1e-6);
                    CHECK(std::abs(parsed(tick.text) * factor / unit - range.low - tick.fraction * range.width()) <
                          1e-12);
                }
            }
        }
    }
}

TEST_CASE("a logarithmic axis spans whole decades") {
    const Axis axis = logarithmic_axis({"error"}, {3e-7, 0.2});
    CHECK(std::abs(axis.fraction(1e-4) - 3.0 / 7) < 1e-12);
    CHECK(std::isnan(axis.fraction(0)));
    const Ticks ticks = choose_ticks(axis, 20, Direction::vertical);
    CHECK(ticks.marks.front().text == "10⁻⁷");
    CHECK(ticks.marks.back().text == "10⁰");
}

TEST_CASE("flat and missing data still get an axis") {
    for (const Interval data : {Interval{0, 0}, {3, 3}, {1, -1}}) {
        CHECK(choose_ticks(linear_axis({"y"}, data), 20, Direction::vertical).marks.size() >= 2);
    }
}

TEST_CASE("the colour map darkens evenly, and alike on both sides") {
    const std::vector<Colour>& colours = field_colours();
    constexpr int step = 21;
    const double mean_fall = (lightness(colours[zero_level]) - lightness(colours.back())) * step / zero_level;
    for (int level = step; level <= zero_level; level += step) {
        CHECK(std::abs(lightness(colours[zero_level + level]) - lightness(colours[zero_level - level])) < 4);
        for (const int side : {-1, 1}) {
            const double fall =
                lightness(colours[zero_level + side * (level - step)]) - lightness(colours[zero_level + side * level]);
            CHECK(std::abs(fall / mean_fall - 1) < 0.15);
        }
    }
    CHECK(colours.front().blue > colours.front().red);
    CHECK(colours.back().red > colours.back().blue);
}

TEST_CASE("PNG files decode to what was drawn") {
    CHECK(decoded_rgb(encode_png(Picture{1, 2, {0xff102030, 0x405060}}, 300)) ==
          std::vector<std::uint8_t>{0x10, 0x20, 0x30, 0x40, 0x50, 0x60});
    const Colour top = field_colours().back();
    CHECK(decoded_rgb(encode_png(FieldImage{1, 1, {2 * zero_level}})) == std::vector{top.red, top.green, top.blue});
}

TEST_CASE("a GIF file holds every frame in order") {
    std::vector<Figure> frames;
    for (int level = 0; level <= 2 * zero_level; level += 7) frames.push_back(flat_figure(level));
    const std::string bytes = encode_gif(frames, 72, 0.05);

    std::string_view rest = bytes;
    const auto read = [](GifFileType* file, GifByteType* data, int size) {
        auto& source = *static_cast<std::string_view*>(file->UserData);
        const std::size_t count = source.copy(reinterpret_cast<char*>(data), size);
        source.remove_prefix(count);
        return static_cast<int>(count);
    };
    GifFileType* const file = DGifOpen(&rest, read, nullptr);
    REQUIRE(DGifSlurp(file) == GIF_OK);
    REQUIRE(file->ImageCount == std::ssize(frames));
    for (Index i = 0; i < file->ImageCount; ++i) {
        const GifColorType found = file->SColorMap->Colors[file->SavedImages[i].RasterBits[110]];
        const Colour drawn = field_colours()[7 * i];
        CHECK(std::abs(found.Red - drawn.red) + std::abs(found.Green - drawn.green) +
                  std::abs(found.Blue - drawn.blue) <
              8);
    }
    DGifCloseFile(file, nullptr);
}
