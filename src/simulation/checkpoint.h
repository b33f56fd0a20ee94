#pragma once

#include "output/files.h"
#include "simulation/model.h"
#include "simulation/state.h"
#include "simulation/tally.h"

/// The contents of one checkpoint file, as docs/checkpoints.md lays them out. Every call is
/// collective.
namespace slabwise {

struct Checkpoint {
  State state;
  Tally tally;
};

/// A fresh run refuses to destroy a checkpoint that is `guarded`.
void write_checkpoint(const Path& path, const Model& model, const State& state, const Tally& tally,
                      bool guarded);

/// For a file whose checksum fits. Throws an InputError that names what differs from `model`.
Checkpoint read_checkpoint(const Path& path, const Model& model);

/// True also for a file that cannot be understood.
bool is_guarded(const Path& path, MPI_Comm comm);

}  // namespace slabwise
