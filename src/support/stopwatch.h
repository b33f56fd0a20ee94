#pragma once

#include <array>
#include <chrono>

namespace slabwise {

enum class Activity { other, setup, data, solve, estimate, errors, output };

/// Wall time by activity on this rank. It never communicates, so an exception may unwind through
/// it.
class Stopwatch {
public:
  /// Charges its lifetime to one activity, less the time of the scopes nested in it.
  class Scope {
  public:
    Scope(Stopwatch& watch, Activity activity) : watch_(watch), outer_(watch.switch_to(activity)) {}
    ~Scope() { watch_.switch_to(outer_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

  private:
    Stopwatch& watch_;
    Activity outer_;
  };

  double seconds(Activity activity) const { return seconds_[static_cast<int>(activity)]; }
  double total_seconds() const { return Seconds(Clock::now() - start_).count(); }

private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  Activity switch_to(Activity next) {
    const Clock::time_point now = Clock::now();
    const Activity previous = current_;
    seconds_[static_cast<int>(previous)] += Seconds(now - last_switch_).count();
    last_switch_ = now;
    current_ = next;
    return previous;
  }

  Clock::time_point start_ = Clock::now();
  Clock::time_point last_switch_ = start_;
  Activity current_ = Activity::other;
  std::array<double, static_cast<int>(Activity::output) + 1> seconds_{};
};

}  // namespace slabwise
