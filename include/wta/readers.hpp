// Files that hold many trees or many forests, read one at a time.

#ifndef WTA_READERS_HPP
#define WTA_READERS_HPP

#include "automaton.hpp"

namespace wta {

/// The forests of a file. A bad forest throws, and next() then goes on with the one after it.
using Forests = Stream<Automaton, wta_forests, wta_forests_next, wta_forests_free>;

/// Opens a file of forests, such as Egret writes. A file of one automaton gives that one.
inline Forests read_forests_file(const std::filesystem::path &path, const ReadOptions &how = {},
                                 const Options &options = {}) {
    return detail::call<Forests>(wta_forests_open_file, detail::c_string(detail::utf8(path)),
                                 detail::native(how), options);
}

/// Opens a copy of the content of such a file.
inline Forests read_forests_buffer(std::string_view data, const ReadOptions &how = {},
                                   const Options &options = {}) {
    return detail::call<Forests>(wta_forests_open_buffer, data, detail::native(how), options);
}

/// The trees of a file.
using Trees = Stream<Tree, wta_trees, wta_trees_next, wta_trees_free>;

/// Opens a file that has a tree on each line, or a treebank in Penn brackets.
inline Trees read_trees_file(const std::filesystem::path &path, const ReadOptions &how = {},
                             const Options &options = {}) {
    return detail::call<Trees>(wta_trees_open_file, detail::c_string(detail::utf8(path)),
                               detail::native(how), options);
}

/// Opens a copy of the content of such a file.
inline Trees read_trees_buffer(std::string_view data, const ReadOptions &how = {},
                               const Options &options = {}) {
    return detail::call<Trees>(wta_trees_open_buffer, data, detail::native(how), options);
}

} // namespace wta

#endif
