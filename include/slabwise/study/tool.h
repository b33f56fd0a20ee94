#pragma once

namespace slabwise {

/// The whole of the `slabwise` executable, which docs/studies.md describes: starts MPI, runs the
/// study that the command line names, reports errors, and returns the exit status.
int study_main(int argc, char** argv);

}  // namespace slabwise
