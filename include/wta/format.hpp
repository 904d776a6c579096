// File formats, and how to read them.

#ifndef WTA_FORMAT_HPP
#define WTA_FORMAT_HPP

#include <filesystem>

#include "weight.hpp"

namespace wta {

/// A file format: see wta_format.
enum class Format : wta_format {
    automatic = WTA_FORMAT_AUTOMATIC,
    rtg = WTA_FORMAT_RTG,
    timbuk = WTA_FORMAT_TIMBUK,
    cfg = WTA_FORMAT_CFG,
    berkeley = WTA_FORMAT_BERKELEY,
    egret = WTA_FORMAT_EGRET,
    alto = WTA_FORMAT_ALTO,
    att = WTA_FORMAT_ATT,
    binary = WTA_FORMAT_BINARY,
    dot = WTA_FORMAT_DOT,
    trees = WTA_FORMAT_TREES,
};

/// How to read a file, where detection is not enough. A Semiring or a Format converts to it.
struct ReadOptions {
    ReadOptions() = default;
    ReadOptions(Semiring chosen) : semiring(chosen) {}
    ReadOptions(Format chosen) : format(chosen) {}

    /// The format, whatever the content looks like.
    Format format = Format::automatic;
    /// The semiring whose weights the file's numbers are. They are not converted.
    std::optional<Semiring> semiring;
    /// Such as "GBK", "EUC-JP" or "Latin-1". UTF-8 and UTF-16 need no naming.
    std::optional<std::string> encoding;
    /// The lexicon of a Berkeley grammar, if it is not beside the grammar.
    std::optional<std::filesystem::path> lexicon;
    /// The one forest to read of a file that holds many, counting from 1.
    std::optional<std::size_t> forest;
};

namespace detail {

/// A path in UTF-8. The type of u8string changes with C++20.
inline std::string utf8(const std::filesystem::path &path) {
    auto text = path.u8string();
    return {text.begin(), text.end()};
}

inline auto native(const ReadOptions &how) {
    Unique<wta_read_options, wta_read_options_free> handle(
        call<wta_read_options *>(wta_read_options_new));
    run(wta_read_options_set_format, handle, how.format);
    if (how.semiring) {
        run(wta_read_options_set_semiring, handle, *how.semiring);
    }
    if (how.encoding) {
        run(wta_read_options_set_encoding, handle, c_string(*how.encoding));
    }
    if (how.lexicon) {
        run(wta_read_options_set_lexicon, handle, c_string(utf8(*how.lexicon)));
    }
    if (how.forest) {
        run(wta_read_options_set_forest, handle, *how.forest);
    }
    return handle;
}

} // namespace detail

} // namespace wta

#endif
