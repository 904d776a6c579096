// A view of an array, until the wrapper can ask for C++20.

#ifndef WTA_SPAN_HPP
#define WTA_SPAN_HPP

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <type_traits>

namespace wta {

/// A read-only view of contiguous items, which must outlive it. A vector, an array, a std::span or
/// a braced list converts to it.
template <class T> class Span {
public:
    using value_type = T;

    Span() noexcept = default;
    Span(const T *data, std::size_t size) noexcept : data_(data), size_(size) {}
    Span(const std::initializer_list<T> &items) noexcept : Span(std::data(items), items.size()) {}

    template <class Items,
              class = std::enable_if_t<std::is_same_v<
                  const std::remove_pointer_t<decltype(std::data(std::declval<const Items &>()))>,
                  const T>>>
    Span(const Items &items) noexcept : Span(std::data(items), std::size(items)) {}

    const T *data() const noexcept { return data_; }
    std::size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    const T *begin() const noexcept { return data_; }
    const T *end() const noexcept { return data_ + size_; }
    const T &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    const T *data_ = nullptr;
    std::size_t size_ = 0;
};

} // namespace wta

#endif
