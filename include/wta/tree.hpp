// Trees: walked node by node, parsed, printed and built.

#ifndef WTA_TREE_HPP
#define WTA_TREE_HPP

#include <functional>
#include <ostream>

#include "detail.hpp"

namespace wta {

/// A node of one tree or tree builder. A node comes after its children, and the root is last.
using Node = wta_node;

/// A way to write a tree. Several can be combined: see wta_style.
enum class Style : wta_style {
    plain = WTA_STYLE_PLAIN,
    penn = WTA_STYLE_PENN,
    splice = WTA_STYLE_SPLICE,
    words = WTA_STYLE_WORDS,
};

/// Both styles at once.
constexpr Style operator|(Style a, Style b) noexcept {
    return static_cast<Style>(static_cast<wta_style>(a) | static_cast<wta_style>(b));
}

/// An immutable tree of labels. A node may be the child of many, so a tree that an operation made
/// can be exponentially larger than its memory. Views into a tree last as long as a copy of it
/// does.
class Tree : public detail::Shared<wta_tree, wta_tree_free> {
public:
    using Shared::Shared;
    /// Parses "S(NP(dogs) VP(bark))", or the same in Penn brackets.
    explicit Tree(std::string_view text) : Shared(detail::call<Raw>(wta_tree_parse, text)) {}

    /// The root.
    Node root() const { return detail::call<Node>(wta_tree_root, *this); }
    /// The label of a node.
    std::string_view label(Node node) const {
        return detail::call<std::string_view>(wta_tree_label, *this, node);
    }
    /// The children of a node, from left to right.
    Span<Node> children(Node node) const {
        return detail::call<Span<Node>>(wta_tree_children, *this, node);
    }
    /// The number of nodes when written out, or UINT64_MAX if that is more.
    std::uint64_t size() const { return detail::call<std::uint64_t>(wta_tree_size, *this); }
    /// The number of nodes on the longest path from the root to a leaf.
    std::size_t height() const { return detail::call<std::size_t>(wta_tree_height, *this); }
    /// The labels of the leaves, from left to right.
    std::vector<std::string> leaves() const {
        return detail::call<std::vector<std::string>>(wta_tree_leaves, *this);
    }
    /// The tree as text, or a summary if it has more than ten million nodes.
    std::string to_string(Style style = Style::plain) const {
        return detail::call<std::string>(wta_tree_to_text, *this, style);
    }

    friend bool operator==(const Tree &a, const Tree &b) {
        return detail::call<bool>(wta_tree_equals, a, b);
    }
    friend bool operator!=(const Tree &a, const Tree &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const Tree &tree) {
        return out << tree.to_string();
    }
};

/// A pool of nodes, from which any number of trees can be taken.
class TreeBuilder : public detail::Unique<wta_tree_builder, wta_tree_builder_free> {
public:
    TreeBuilder() : Unique(detail::call<Raw>(wta_tree_builder_new)) {}

    /// Adds a node above earlier nodes of this builder.
    Node add_node(std::string_view label, Span<Node> children = {}) {
        return detail::call<Node>(wta_tree_builder_add_node, *this, label, children);
    }
    /// The tree under a node. Its nodes are numbered afresh.
    Tree build(Node root) const { return detail::call<Tree>(wta_tree_builder_build, *this, root); }
};

} // namespace wta

template <> struct std::hash<wta::Tree> {
    std::size_t operator()(const wta::Tree &tree) const {
        return static_cast<std::size_t>(wta::detail::call<std::uint64_t>(wta_tree_hash, tree));
    }
};

#endif
