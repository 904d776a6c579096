// Budgets, tolerance, threads, cancellation and progress.

#ifndef WTA_OPTIONS_HPP
#define WTA_OPTIONS_HPP

#include <chrono>
#include <functional>

#include "detail.hpp"

namespace wta {

/// A switch that stops operations from another thread. Copies share the switch.
class Cancellation : public detail::Shared<wta_cancellation, wta_cancellation_free> {
public:
    Cancellation() : Shared(detail::call<Raw>(wta_cancellation_new)) {}

    /// Makes every operation that watches the switch throw Cancelled, now and later.
    void cancel() const { detail::run(wta_cancellation_cancel, *this); }
    /// Whether cancel() was called.
    bool is_cancelled() const { return detail::call<bool>(wta_cancellation_is_cancelled, *this); }
};

/// How far an operation has come.
struct Progress {
    /// The step under way, such as "determinization". It lasts until the callback returns.
    std::string_view operation;
    /// The states that the step has created.
    std::size_t states;
    /// The bytes in use of the budget.
    std::size_t bytes;
    /// The time since the call began.
    std::chrono::duration<double> elapsed;
};

/// The budget, tolerance and threads of an operation. A setter returns a changed copy:
/// `Options().max_states(1'000'000).timeout(10s)`.
class Options : public detail::Shared<wta_options, wta_options_free> {
public:
    /// One thread, 2 GiB of memory and no other limit.
    Options() : Shared(detail::call<Raw>(wta_options_new)) {}

    /// Limits the states that a construction may create.
    [[nodiscard]] Options max_states(std::size_t states) const {
        return with(wta_options_set_max_states, states);
    }
    /// Limits the memory that an operation may hold besides its input.
    [[nodiscard]] Options max_bytes(std::size_t bytes) const {
        return with(wta_options_set_max_bytes, bytes);
    }
    /// Limits the time of each call.
    [[nodiscard]] Options timeout(std::chrono::duration<double> time) const {
        return with(wta_options_set_timeout, time.count());
    }
    /// Sets how far apart two floating-point weights may be and still count as equal.
    [[nodiscard]] Options tolerance(double tolerance) const {
        return with(wta_options_set_tolerance, tolerance);
    }
    /// Allows up to this many threads; 0 means one for each core.
    [[nodiscard]] Options threads(std::size_t threads) const {
        return with(wta_options_set_threads, threads);
    }
    /// Makes operations watch a switch.
    [[nodiscard]] Options cancellation(const Cancellation &which) const {
        return with(wta_options_set_cancellation, which);
    }

    /// Calls `callback` about ten times a second, on the thread of the operation. It must not
    /// throw, which would end the program; to stop the operation, it cancels.
    [[nodiscard]] Options on_progress(std::function<void(const Progress &)> callback) const {
        using Callback = decltype(callback);
        wta_progress_callback report = [](void *data, const char *operation, std::size_t states,
                                          std::size_t bytes, double seconds) noexcept {
            (*static_cast<Callback *>(data))(
                {operation, states, bytes, std::chrono::duration<double>(seconds)});
        };
        wta_release_callback release = [](void *data) noexcept {
            delete static_cast<Callback *>(data);
        };
        auto owned = std::make_unique<Callback>(std::move(callback));
        Options changed =
            with(wta_options_set_progress, *owned ? report : nullptr, owned.get(), release);
        static_cast<void>(owned.release());
        return changed;
    }

private:
    explicit Options(Raw raw) : Shared(raw) {}

    template <class Setter, class... Values>
    Options with(Setter set, const Values &...values) const {
        Raw raw = detail::call<Raw>(wta_options_clone, *this);
        Options changed(raw);
        detail::run(set, raw, values...);
        return changed;
    }
};

} // namespace wta

#endif
