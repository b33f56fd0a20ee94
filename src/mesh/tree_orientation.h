#pragma once

struct p8est_connectivity;

namespace slabwise {

/// Sets how neighbouring trees are turned against each other, from the vertices that they share.
/// deal.II gets this right only if all cells agree on the directions of their edges. In a twisted
/// mesh they cannot, and ranks would miss ghost cells after refinement.
void correct_orientations(p8est_connectivity& trees);

}  // namespace slabwise
