// Cairo's own writer has no palettes, records no resolution, and takes several times as long.
#include "report/drawing/png.hpp"

#include <png.h>

#include <bit>
#include <numeric>
#include <stdexcept>

namespace gemsem::report {
namespace {

void append(png_structp png, png_bytep data, std::size_t size) {
    try {
        static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), size);
        return;
    } catch (const std::exception&) {
        // Reported below: libpng's errors jump, which they must not do out of a handler.
    }
    png_error(png, "out of memory");
}

/// libpng returns here by longjmp after an error, so `write` must hold no object with a destructor.
template <class Write>
bool succeeds(png_structp png, const Write& write) {
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    write();
    return true;
}

/// `begin` completes the header and writes it.
template <class Pixel, class Begin>
std::string encode(const Raster<Pixel>& raster, int colour_type, const Begin& begin) {
    std::string bytes;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    const bool written =
        info != nullptr && succeeds(png, [&] {
            png_set_write_fn(png, &bytes, append, [](png_structp) {});
            png_set_IHDR(png, info, raster.width, raster.height, 8, colour_type, PNG_INTERLACE_NONE,
                         PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
            png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
            png_set_compression_level(png, 2);
            begin(png, info);
            for (Index row = 0; row < raster.height; ++row) {
                png_write_row(png, reinterpret_cast<png_const_bytep>(&raster.pixels[row * raster.width]));
            }
            png_write_end(png, info);
        });
    png_destroy_write_struct(&png, &info);
    if (!written) throw std::runtime_error("cannot encode a picture as PNG");
    return bytes;
}

}  // namespace

std::string encode_png(const Picture& picture, double dots_per_inch) {
    return encode(picture, PNG_COLOR_TYPE_RGB, [&](png_structp png, png_infop info) {
        const auto dots_per_metre = static_cast<png_uint_32>(std::lround(dots_per_inch / 0.0254));
        png_set_pHYs(png, info, dots_per_metre, dots_per_metre, PNG_RESOLUTION_METER);
        png_write_info(png, info);
        constexpr bool blue_first = std::endian::native == std::endian::little;
        png_set_filler(png, 0, blue_first ? PNG_FILLER_AFTER : PNG_FILLER_BEFORE);
        if (blue_first) png_set_bgr(png);
    });
}

std::string encode_png(const Mask& mask, Colour colour) {
    const std::vector<png_color> palette(PNG_MAX_PALETTE_LENGTH, {colour.red, colour.green, colour.blue});
    std::vector<png_byte> opacities(palette.size());
    std::iota(opacities.begin(), opacities.end(), 0);
    return encode(mask, PNG_COLOR_TYPE_PALETTE, [&](png_structp png, png_infop info) {
        png_set_PLTE(png, info, palette.data(), PNG_MAX_PALETTE_LENGTH);
        png_set_tRNS(png, info, opacities.data(), PNG_MAX_PALETTE_LENGTH, nullptr);
        png_write_info(png, info);
    });
}

std::string encode_png(const FieldImage& image) {
    std::vector<png_color> palette;
    for (const Colour colour : field_colours(image.map)) palette.push_back({colour.red, colour.green, colour.blue});
    return encode(image, PNG_COLOR_TYPE_PALETTE, [&](png_structp png, png_infop info) {
        png_set_PLTE(png, info, palette.data(), static_cast<int>(palette.size()));
        png_write_info(png, info);
    });
}

}  // namespace gemsem::report
