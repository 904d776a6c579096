// Semirings, weights and lists of weights.

#ifndef WTA_WEIGHT_HPP
#define WTA_WEIGHT_HPP

#include <ostream>

#include "detail.hpp"

namespace wta {

/// The built-in semirings, which wta.h describes.
enum class Semiring : wta_semiring {
    boolean = WTA_SEMIRING_BOOLEAN,
    real = WTA_SEMIRING_REAL,
    log = WTA_SEMIRING_LOG,
    viterbi = WTA_SEMIRING_VITERBI,
    tropical = WTA_SEMIRING_TROPICAL,
    rational = WTA_SEMIRING_RATIONAL,
    counting = WTA_SEMIRING_COUNTING,
    set = WTA_SEMIRING_SET,
};

/// The name of a semiring in files and on the command line.
inline std::string to_string(Semiring semiring) {
    return detail::call<std::string>(wta_semiring_name, semiring);
}

/// The semiring with this name.
inline Semiring find_semiring(std::string_view name) {
    return detail::call<Semiring>(wta_semiring_find, name);
}

/// A weight: exact where its semiring is, and not limited to the range of a double.
class Weight : public detail::Shared<wta_weight, wta_weight_free> {
public:
    using Shared::Shared;
    /// The weight that a double stands for: under log and tropical, a cost.
    Weight(Semiring semiring, double value)
        : Shared(detail::call<Raw>(wta_weight_from_double, semiring, value)) {}
    /// Parses a weight as files write it.
    Weight(Semiring semiring, std::string_view text)
        : Shared(detail::call<Raw>(wta_weight_parse, semiring, text)) {}

    /// The semiring.
    Semiring semiring() const { return detail::call<Semiring>(wta_weight_semiring, *this); }
    /// The nearest double, which is 0 or infinite for a weight out of range.
    double to_double() const { return detail::call<double>(wta_weight_to_double, *this); }
    /// The natural logarithm of the magnitude; for a cost, its negative.
    double ln() const { return detail::call<double>(wta_weight_ln, *this); }
    /// The weight as text, such as "1/3" or "3.1e-4000".
    std::string to_string() const { return detail::call<std::string>(wta_weight_to_text, *this); }
    /// Whether this is the semiring's zero.
    bool is_zero() const { return detail::call<bool>(wta_weight_is_zero, *this); }

    friend bool operator==(const Weight &a, const Weight &b) {
        return detail::call<bool>(wta_weight_equals, a, b);
    }
    friend bool operator!=(const Weight &a, const Weight &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const Weight &weight) {
        return out << weight.to_string();
    }
};

/// A list of weights: as a rule one for each state, transition or tree.
class Weights : public detail::Shared<wta_weights, wta_weights_free> {
public:
    using Shared::Shared;
    /// The weights that doubles stand for.
    Weights(Semiring semiring, Span<double> values)
        : Shared(detail::call<Raw>(wta_weights_from_doubles, semiring, values)) {}

    /// Parses weights as files write them.
    static Weights parse(Semiring semiring, Span<std::string> texts) {
        return detail::call<Weights>(wta_weights_parse, semiring, detail::c_strings(texts).data(),
                                     texts.size());
    }

    /// The number of weights.
    std::size_t size() const { return detail::call<std::size_t>(wta_weights_count, *this); }
    /// One of the weights. An index out of range throws.
    Weight operator[](std::size_t index) const {
        return detail::call<Weight>(wta_weights_get, *this, index);
    }

    /// Weight::to_double of each.
    std::vector<double> to_doubles() const {
        std::vector<double> values(size());
        detail::run(wta_weights_to_doubles, *this, values.data(), nullptr, values.size());
        return values;
    }

    /// Weight::ln of each.
    std::vector<double> ln() const {
        std::vector<double> logarithms(size());
        detail::run(wta_weights_to_doubles, *this, nullptr, logarithms.data(), logarithms.size());
        return logarithms;
    }
};

} // namespace wta

#endif
