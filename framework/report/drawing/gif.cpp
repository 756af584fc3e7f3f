#include "report/drawing/gif.hpp"

#include <gif_lib.h>

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>

#include "support/parallel.hpp"

namespace gemsem::report {
namespace {

constexpr int colour_bits = 8;
constexpr int colour_count = 1 << colour_bits;

/// The colours of the file.
class Palette {
public:
    Palette() {
        // More shades make the file larger, but no smoother to the eye. Their number is odd, to include zero's.
        constexpr int shades = 129;
        constexpr int greys = colour_count - shades;
        for (int i = 0; i < shades; ++i) {
            const Colour colour = field_colours()[i * 2 * zero_level / (shades - 1)];
            colours_.at(i) = {colour.red, colour.green, colour.blue};
        }
        for (int i = 0; i < greys; ++i) {
            const auto grey = static_cast<GifByteType>(255 * i / (greys - 1));
            colours_.at(shades + i) = {grey, grey, grey};
        }
    }

    ColorMapObject map() {
        return {.ColorCount = colour_count, .BitsPerPixel = colour_bits, .Colors = colours_.data()};
    }

    /// Colours that agree in the top seven bits of each channel share one search.
    GifPixelType nearest(std::uint32_t pixel) {
        const int red = static_cast<int>(pixel >> 16 & 255) | 1;
        const int green = static_cast<int>(pixel >> 8 & 255) | 1;
        const int blue = static_cast<int>(pixel & 255) | 1;
        std::int16_t& known = known_[red / 2 << 14 | green / 2 << 7 | blue / 2];
        if (known < 0) {
            const auto distance = [&](GifColorType colour) {
                return std::abs(colour.Red - red) + std::abs(colour.Green - green) + std::abs(colour.Blue - blue);
            };
            known = static_cast<std::int16_t>(std::ranges::min_element(colours_, {}, distance) - colours_.begin());
        }
        return static_cast<GifPixelType>(known);
    }

private:
    std::array<GifColorType, colour_count> colours_{};
    std::vector<std::int16_t> known_ = std::vector<std::int16_t>(1 << 21, -1);
};

void check(bool succeeded) {
    if (!succeeded) throw std::runtime_error("cannot encode the animation as GIF");
}

int append(GifFileType* file, const GifByteType* data, int size) noexcept try {
    static_cast<std::string*>(file->UserData)->append(reinterpret_cast<const char*>(data), size);
    return size;
} catch (const std::exception&) {
    return 0;
}

void put_header(GifFileType* file, const Picture& first, Palette& palette) {
    const ColorMapObject map = palette.map();
    const std::array<GifByteType, 3> loop_for_ever{1, 0, 0};
    EGifSetGifVersion(file, true);
    check(EGifPutScreenDesc(file, first.width, first.height, 8, 0, &map) == GIF_OK &&
          EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE) == GIF_OK &&
          EGifPutExtensionBlock(file, 11, "NETSCAPE2.0") == GIF_OK &&
          EGifPutExtensionBlock(file, loop_for_ever.size(), loop_for_ever.data()) == GIF_OK &&
          EGifPutExtensionTrailer(file) == GIF_OK);
}

void put_frame(GifFileType* file, const Picture& picture, Palette& palette, double seconds) {
    const GraphicsControlBlock control{.DisposalMode = DISPOSE_DO_NOT,
                                       .DelayTime = static_cast<int>(std::lround(100 * seconds)),
                                       .TransparentColor = NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    std::vector<GifPixelType> indices(picture.pixels.size());
    for (std::size_t i = 0; i < indices.size(); ++i) indices[i] = palette.nearest(picture.pixels[i]);
    check(EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()) == GIF_OK &&
          EGifPutImageDesc(file, 0, 0, picture.width, picture.height, false, nullptr) == GIF_OK &&
          EGifPutLine(file, indices.data(), static_cast<int>(indices.size())) == GIF_OK);
}

}  // namespace

std::string encode_gif(std::span<const Figure> frames, double dots_per_inch, double seconds_per_frame) {
    std::string bytes;
    const auto close = [](GifFileType* file) { return EGifCloseFile(file, nullptr); };
    std::unique_ptr<GifFileType, decltype(close)> file(EGifOpen(&bytes, append, nullptr), close);
    check(file != nullptr);

    // Frames are drawn in parallel, a batch at a time, and compressed in order.
    constexpr Index batch = 16;
    Palette palette;
    for (Index first = 0; first < std::ssize(frames); first += batch) {
        std::vector<Picture> pictures(std::min(batch, std::ssize(frames) - first));
        parallel_for(std::ssize(pictures), [&](Index i) { pictures[i] = render(frames[first + i], dots_per_inch); });
        if (first == 0) put_header(file.get(), pictures.front(), palette);
        for (const Picture& picture : pictures) put_frame(file.get(), picture, palette, seconds_per_frame);
    }
    check(close(file.release()) == GIF_OK);
    return bytes;
}

}  // namespace gemsem::report
