#include "simulation/recorder.h"

#include <array>

#include "support/parallel.h"

namespace slabwise {

Recorder::Recorder(const Model& model, const RunOptions& options, const Log& log, Stopwatch& watch)
    : settings_(model.problem.checkpoint),
      options_(options),
      watch_(watch),
      comm_(model.space.comm()),
      results_(model, log),
      store_(model, log) {
  if (options.resume)
    checkpoint_ = store_.load();
  else
    store_.renounce(options.overwrite);
}

void Recorder::check(const State& first) {
  const Stopwatch::Scope timed(watch_, Activity::output);
  results_.check(first);
}

void Recorder::open(const State& first, const Tally& tally) {
  const Stopwatch::Scope timed(watch_, Activity::output);
  // No checkpoint may outlive the results that it counts on.
  store_.remove_obsolete();
  results_.open(first, tally.field_outputs);
}

void Recorder::add(const SlabSolution& slab, const SlabRecord& record) {
  const Stopwatch::Scope timed(watch_, Activity::output);
  results_.add(slab, record);
}

bool Recorder::save_if_due(const State& state, const Tally& tally, bool finished) {
  const Stopwatch::Scope timed(watch_, Activity::output);
  // Clocks and signals differ between the ranks, so they vote.
  const double now = watch_.total_seconds();
  const bool out_of_time = settings_.wall_time_limit > 0 && now >= settings_.wall_time_limit;
  const bool asked_to_stop = options_.stop_requested && options_.stop_requested();
  const bool due = (settings_.slabs > 0 && state.slabs % settings_.slabs == 0) ||
                   (settings_.seconds > 0 && now - last_save_ >= settings_.seconds);
  std::array votes{out_of_time || asked_to_stop ? 1.0 : 0.0, due ? 1.0 : 0.0};
  sum_over(comm_, votes.data(), votes.size());
  const bool stop = votes[0] > 0 && !finished;
  if (!finished && !stop && votes[1] == 0)
    return false;

  // Every run saves its last state, so that it can be extended. Where nobody asked for that, it
  // neither waits for the disk to hold all results nor stands in the way of the next run.
  const bool guarded =
      stop || settings_.slabs > 0 || settings_.seconds > 0 || settings_.wall_time_limit > 0;
  if (guarded)
    results_.sync();
  Tally saved = tally;
  saved.field_outputs = results_.field_outputs();
  saved.seconds = seconds_so_far(tally, watch_, comm_);
  store_.save(state, saved, guarded);
  last_save_ = watch_.total_seconds();
  return stop;
}

}  // namespace slabwise
