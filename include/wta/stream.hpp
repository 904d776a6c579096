// Items that the library finds as they are asked for.

#ifndef WTA_STREAM_HPP
#define WTA_STREAM_HPP

#include "detail.hpp"

namespace wta {

/// A lazy range that is read once. It keeps what it reads from alive, so it may outlive its
/// automaton.
template <class Item, class Type, wta_status (*Next)(Type *, typename Item::Raw *),
          void (*Free)(Type *)>
class Stream : public detail::Unique<Type, Free> {
public:
    using detail::Unique<Type, Free>::Unique;

    /// The next item, or nothing at the end.
    std::optional<Item> next() { return detail::call<std::optional<Item>>(Next, *this); }

    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Item;
        using difference_type = std::ptrdiff_t;
        using pointer = const Item *;
        using reference = const Item &;

        iterator() = default;
        explicit iterator(Stream &stream) : stream_(&stream), item_(stream.next()) {}

        reference operator*() const { return *item_; }
        pointer operator->() const { return &*item_; }
        iterator &operator++() { return *this = iterator(*stream_); }
        iterator operator++(int) { return std::exchange(*this, iterator(*stream_)); }
        bool operator==(const iterator &other) const { return !item_ == !other.item_; }
        bool operator!=(const iterator &other) const { return !(*this == other); }

    private:
        Stream *stream_ = nullptr;
        std::optional<Item> item_;
    };

    iterator begin() { return iterator(*this); }
    iterator end() { return {}; }
};

} // namespace wta

#endif
