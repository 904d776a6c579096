// How the wrapper owns handles and calls the C API. Nothing here is for users to name.

#ifndef WTA_DETAIL_HPP
#define WTA_DETAIL_HPP

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "error.hpp"
#include "span.hpp"

namespace wta::detail {

/// Owns an immutable handle, which copies share.
template <class Type, void (*Free)(Type *)> class Shared {
public:
    using Raw = Type *;

    /// Takes over a handle of the C API.
    explicit Shared(Type *raw) : raw_(raw, Free) {}
    /// The handle, for a call of the C API. It is null after a move.
    const Type *get() const noexcept { return raw_.get(); }

private:
    std::shared_ptr<Type> raw_;
};

/// Owns a handle that calls change. It moves, but does not copy.
template <class Type, void (*Free)(Type *)> class Unique {
public:
    using Raw = Type *;

    /// Takes over a handle of the C API.
    explicit Unique(Type *raw) noexcept : raw_(raw) {}
    /// The handle, for a call of the C API. It is null after a move.
    Type *get() const noexcept { return raw_.get(); }

private:
    struct Deleter {
        void operator()(Type *raw) const noexcept { Free(raw); }
    };
    std::unique_ptr<Type, Deleter> raw_;
};

template <class T, class = void> inline constexpr bool is_handle = false;
template <class T> inline constexpr bool is_handle<T, std::void_t<typename T::Raw>> = true;
template <class T> inline constexpr bool is_view = std::is_same_v<T, std::string_view>;
template <class T> inline constexpr bool is_view<Span<T>> = true;

/// Calls a C function, of whose arguments the first `Left` are still in their C++ form. Each step
/// moves one to the back in its C form, where a text or a span is a pointer and a length.
/// std::tuple_cat could do this too, but would make every file that includes wta.hpp slow to build.
template <std::size_t Left, class Function, class First, class... Rest>
wta_status call_c(Function function, const First &first, const Rest &...rest) {
    if constexpr (Left == 0) {
        return function(first, rest...);
    } else if constexpr (is_handle<First>) {
        return call_c<Left - 1>(function, rest..., first.get());
    } else if constexpr (is_view<First>) {
        return call_c<Left - 1>(function, rest..., first.data(), first.size());
    } else if constexpr (std::is_enum_v<First>) {
        return call_c<Left - 1>(function, rest..., static_cast<std::uint32_t>(first));
    } else {
        return call_c<Left - 1>(function, rest..., first);
    }
}

/// Calls a function that has no result.
template <class Function, class... Arguments> void run(Function function, const Arguments &...all) {
    check(call_c<sizeof...(all)>(function, all...));
}

/// What C writes for a result of type T, and the way from that to T.
template <class T, class = void> struct Output {
    using Raw = std::conditional_t<std::is_enum_v<T>, std::uint32_t, T>;
    static T from(Raw raw) { return static_cast<T>(raw); }
};

template <class T> struct Output<T, std::enable_if_t<is_handle<T>>> {
    using Raw = typename T::Raw;
    static T from(Raw raw) { return T(raw); }
};

/// NULL and WTA_NONE are nothing.
template <class T> struct Output<std::optional<T>> {
    using Raw = typename Output<T>::Raw;
    static std::optional<T> from(Raw raw) {
        if constexpr (std::is_pointer_v<Raw>) {
            return raw ? std::optional<T>(Output<T>::from(raw)) : std::nullopt;
        } else {
            return raw != WTA_NONE ? std::optional<T>(Output<T>::from(raw)) : std::nullopt;
        }
    }
};

/// Calls a function and returns its result as a T. A string_view or a Span is borrowed.
template <class T, class Function, class... Arguments>
T call(Function function, const Arguments &...all) {
    if constexpr (is_view<T>) {
        const typename T::value_type *items = nullptr;
        std::size_t length = 0;
        run(function, all..., &items, &length);
        return T(items, length);
    } else {
        typename Output<T>::Raw out{};
        run(function, all..., &out);
        return Output<T>::from(out);
    }
}

template <> struct Output<std::string> {
    using Raw = wta_buffer *;
    static std::string from(Raw raw) {
        Unique<wta_buffer, wta_buffer_free> owner(raw);
        return {wta_buffer_data(raw), wta_buffer_length(raw)};
    }
};

template <> struct Output<std::vector<std::string>> {
    using Raw = wta_strings *;
    static std::vector<std::string> from(Raw raw) {
        Unique<wta_strings, wta_strings_free> strings(raw);
        std::vector<std::string> texts(call<std::size_t>(wta_strings_count, strings));
        for (std::size_t i = 0; i < texts.size(); i++) {
            texts[i] = call<std::string_view>(wta_strings_get, strings, i);
        }
        return texts;
    }
};

/// A text as a C string, which would silently end at a NUL.
inline const char *c_string(const std::string &text) {
    if (text.find('\0') != std::string::npos) {
        throw Error(Status::invalid_argument,
                    "a path, a name or an item of a list cannot hold NUL");
    }
    return text.c_str();
}

inline std::vector<const char *> c_strings(Span<std::string> texts) {
    std::vector<const char *> pointers;
    for (const std::string &text : texts) {
        pointers.push_back(c_string(text));
    }
    return pointers;
}

/// The items of an array that runs parallel to `count` others, or null if it is empty.
template <class Items> auto parallel(const Items &items, std::size_t count) {
    if (!items.empty() && items.size() != count) {
        throw Error(Status::invalid_argument, "parallel arrays have the lengths " +
                                                  std::to_string(count) + " and " +
                                                  std::to_string(items.size()));
    }
    return items.empty() ? nullptr : items.data();
}

} // namespace wta::detail

#endif
