#include "slabwise/simulation/run.h"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "output/files.h"
#include "simulation/error_norms.h"
#include "simulation/guarded_main.h"
#include "simulation/log.h"
#include "simulation/progress.h"
#include "simulation/run_model.h"
#include "simulation/tally.h"
#include "slabwise/errors.h"
#include "solver/backend.h"
#include "support/parallel.h"
#include "support/text.h"

namespace slabwise {
namespace {

double peak_memory_mb(MPI_Comm comm) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return sum_over(comm, static_cast<double>(usage.ru_maxrss) * 1024 / 1e6);
}

/// The slowest rank's times.
std::map<std::string, double> seconds_of(const Stopwatch& watch, MPI_Comm comm) {
  std::map<std::string, double> seconds{{"total", watch.total_seconds()},
                                        {"setup", watch.seconds(Activity::setup)},
                                        {"data", watch.seconds(Activity::data)},
                                        {"solve", watch.seconds(Activity::solve)},
                                        {"estimate", watch.seconds(Activity::estimate)},
                                        {"errors", watch.seconds(Activity::errors)},
                                        {"output", watch.seconds(Activity::output)}};
  for (auto& [activity, value] : seconds)
    value = max_over(comm, value);
  return seconds;
}

void require_finite(double value, const std::string& name, double time) {
  if (!std::isfinite(value))
    throw RunError(name + " is not finite at t = " + rounded_text(time) +
                   ": the solution has outgrown the range of numbers. Check the size of the data "
                   "and the sign of the reaction, or try shorter slabs");
}

/// The march from the first state to the last, and all that watches it.
class Run {
public:
  Run(const Model& model, const RunOptions& options, const std::vector<Observer*>& observers,
      Stopwatch& watch)
      : model_(model),
        options_(options),
        observers_(observers),
        watch_(watch),
        comm_(model.space.comm()),
        log_(options.log, comm_) {}

  Summary execute() {
    log_.header(model_);
    set_up();
    march_to_end();
    return finish();
  }

private:
  void set_up() {
    const Stopwatch::Scope timed(watch_, Activity::setup);
    if (options_.write_files)
      on_root(comm_, [&] { check_writable(model_.problem.output.directory); });
    march_.emplace(model_, watch_);
    if (model_.physics.exact_solution)
      norms_.emplace(model_);
    state_ = march_->initial_state();
    tally_.initial_energy = energy();
  }

  void march_to_end() {
    const double end = model_.problem.time.final_time();
    notify([&](Observer& observer) { observer.start(model_, *march_, state_); });
    Progress progress(log_.stream(), state_.time / end);
    while (!march_->finished(state_)) {
      const SlabSolution slab = march_->advance(state_);
      const SlabRecord record = measure(slab);
      notify([&](Observer& observer) { observer.add(slab, record); });
      if (options_.after_slab)
        options_.after_slab(record);
      progress.update(state_.time / end, "slab " + std::to_string(state_.slabs) +
                                             ", t = " + rounded_text(state_.time, 4));
    }
  }

  Summary finish() {
    Summary summary = summarize();
    notify([&](Observer& observer) { observer.finish(summary); });
    summary.seconds = seconds_of(watch_, comm_);
    summary.peak_memory_mb = peak_memory_mb(comm_);
    if (options_.write_files)
      on_root(comm_, [&] {
        make_directory(model_.problem.output.directory);
        write_file(Path(model_.problem.output.directory) / "summary.json", json_text(summary));
      });
    log_.closing_table(summary);
    return summary;
  }

  void notify(const std::function<void(Observer&)>& call) {
    const Stopwatch::Scope timed(watch_, Activity::errors);
    for (Observer* observer : observers_)
      call(*observer);
  }

  double energy() {
    const double value = march_->energy(state_);
    require_finite(value, "the energy", state_.time);
    return value;
  }

  /// Adds the slab that led to the current state to the tally.
  SlabRecord measure(const SlabSolution& slab) {
    const Stopwatch::Scope timed(watch_, Activity::errors);
    SlabRecord record{slab.end, slab.length(), slab.degree,     slab.iterations,
                      energy(), slab.estimate, slab.rejections, {}};
    require_finite(slab.estimate.value_or(0.0), "the error estimate", slab.end);
    tally_.time_dofs += slab.degree + 1;
    tally_.rejections += slab.rejections;
    tally_.iterations += slab.iterations;
    tally_.max_iterations = std::max(tally_.max_iterations, slab.iterations);
    if (norms_)
      norms_->add(slab, tally_.errors);
    for (const auto& [name, value] : tally_.errors)
      require_finite(value, "the error " + name, slab.end);
    for (const std::string field : {"u", "grad_u", "v"})
      if (const auto error = tally_.errors.find(field + "_final"); error != tally_.errors.end())
        record.errors[field] = error->second;
    return record;
  }

  Summary summarize() {
    Summary summary;
    summary.method = model_.method.name;
    summary.finished = march_->finished(state_);
    summary.ranks = size_of(comm_);
    summary.dimension = model_.mesh->dimension();
    summary.measure = model_.measure;
    summary.space_dofs = model_.space.dofs.global;
    summary.slabs = state_.slabs;
    summary.rejected_slabs = tally_.rejections;
    summary.time_dofs = tally_.time_dofs;
    summary.end_time = state_.time;
    summary.errors = tally_.errors;
    const Matrix probes = model_.probes.values(state_.u);
    summary.probes.assign(probes.data(), probes.data() + probes.size());
    summary.energy = {tally_.initial_energy, energy()};
    summary.solver = {march_->backend().name(),
                      static_cast<double>(tally_.iterations) / static_cast<double>(state_.slabs),
                      tally_.max_iterations};
    return summary;
  }

  const Model& model_;
  const RunOptions& options_;
  const std::vector<Observer*>& observers_;
  Stopwatch& watch_;
  MPI_Comm comm_;
  Log log_;
  std::optional<March> march_;
  std::optional<ErrorNorms> norms_;
  State state_;
  Tally tally_;
};

}  // namespace

std::unique_ptr<const Model> make_model(const Method& method, const Problem& problem, MPI_Comm comm,
                                        Stopwatch& watch) {
  const Stopwatch::Scope timed(watch, Activity::setup);
  std::unique_ptr<const Model> model;
  together_or_abort(comm, [&] { model = std::make_unique<const Model>(method, problem, comm); });
  return model;
}

Summary run(const Model& model, const RunOptions& options, const std::vector<Observer*>& observers,
            Stopwatch& watch) {
  // The solvers outlive the agreement on a failure, since their destructors may communicate.
  Run job(model, options, observers, watch);
  Summary summary;
  together_or_abort(model.space.comm(), [&] { summary = job.execute(); });
  return summary;
}

Summary run(const Method& method, const Problem& problem, const RunOptions& options) {
  Stopwatch watch;
  return run(*make_model(method, problem, options.comm, watch), options, {}, watch);
}

}  // namespace slabwise
