// Exceptions for the statuses of the C API.

#ifndef WTA_ERROR_HPP
#define WTA_ERROR_HPP

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "../wta.h"

namespace wta {

/// Why a call failed.
enum class Status {
    invalid_argument = WTA_ERROR_INVALID_ARGUMENT,
    io = WTA_ERROR_IO,
    syntax = WTA_ERROR_SYNTAX,
    invalid_weight = WTA_ERROR_INVALID_WEIGHT,
    semiring_mismatch = WTA_ERROR_SEMIRING_MISMATCH,
    unsupported = WTA_ERROR_UNSUPPORTED,
    diverges = WTA_ERROR_DIVERGES,
    out_of_range = WTA_ERROR_OUT_OF_RANGE,
    limit = WTA_ERROR_LIMIT,
    budget_states = WTA_ERROR_BUDGET_STATES,
    budget_bytes = WTA_ERROR_BUDGET_BYTES,
    budget_time = WTA_ERROR_BUDGET_TIME,
    cancelled = WTA_ERROR_CANCELLED,
    internal = WTA_ERROR_INTERNAL,
};

/// A few words for a status.
inline std::string_view description(Status status) noexcept {
    return wta_status_description(static_cast<int>(status));
}

/// The version of the library, such as "0.1.0".
inline std::string_view version() noexcept { return wta_version(); }

/// A failure of the library. `what()` gives the cause and the place.
class Error : public std::runtime_error {
public:
    /// The last failure of the C API on this thread, which returned `status`.
    explicit Error(wta_status status)
        : std::runtime_error(wta_last_error()), status_(static_cast<Status>(status)),
          file_(wta_last_error_file()), line_(wta_last_error_line()),
          column_(wta_last_error_column()) {
        while (const char *state = wta_last_error_state(states_.size())) {
            states_.emplace_back(state);
        }
    }

    /// A failure that the wrapper found itself.
    Error(Status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}

    /// Why the call failed.
    Status status() const noexcept { return status_; }
    /// The file at fault, or "".
    const std::string &file() const noexcept { return file_; }
    /// The line at fault, from 1; or 0.
    std::uint64_t line() const noexcept { return line_; }
    /// The column at fault, in characters from 1; or 0.
    std::uint64_t column() const noexcept { return column_; }
    /// The names of the states at fault.
    const std::vector<std::string> &states() const noexcept { return states_; }

private:
    Status status_;
    std::string file_;
    std::uint64_t line_ = 0, column_ = 0;
    std::vector<std::string> states_;
};

/// A limit of the Options was reached. The status tells which.
class BudgetError : public Error {
public:
    using Error::Error;
};

/// The call was stopped through its Cancellation.
class Cancelled : public Error {
public:
    using Error::Error;
};

/// Throws the exception for a status of the C API, unless it is WTA_OK.
inline void check(wta_status status) {
    switch (status) {
    case WTA_OK:
        return;
    case WTA_ERROR_BUDGET_STATES:
    case WTA_ERROR_BUDGET_BYTES:
    case WTA_ERROR_BUDGET_TIME:
        throw BudgetError(status);
    case WTA_ERROR_CANCELLED:
        throw Cancelled(status);
    default:
        throw Error(status);
    }
}

} // namespace wta

#endif
