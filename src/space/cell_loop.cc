#include "space/cell_loop.h"

#include "kernels/simd.h"
#include "mesh/element.h"

#include "space/cell_batches.h"

namespace slabwise {
namespace {

class SimdCellLoop : public CellLoop {
public:
  SimdCellLoop(const Space& space, int points)
      : basis_(make_basis<double>(space.mesh.shape, space.degree(), points, false)),
        map_(space.mesh, points),
        cells_(by_material(space.mesh, owned_cells(space.mesh))),
        nodal_size_(static_cast<std::size_t>(basis_->nodes()) * simd_.lanes),
        point_size_(static_cast<std::size_t>(basis_->points()) * simd_.lanes),
        weights_(point_size_) {
    for (std::size_t material = 0; material < cells_.size(); ++material) {
      const std::vector<std::uint32_t> rows =
          batched_dofs(space.dofs, cells_[material], simd_.lanes);
      rows_.insert(rows_.end(), rows.begin(), rows.end());
      for (std::size_t batch = 0; batch < rows.size() / nodal_size_; ++batch) {
        places_.push_back({static_cast<int>(material), batch});
      }
    }
    const CellRule rule = cell_rule(space.mesh.shape, points);
    for (int point = 0; point < basis_->points(); ++point) {
      rule_weights_.insert(rule_weights_.end(), simd_.lanes, rule.weights[point]);
    }
  }

  std::size_t batch_count() const override { return places_.size(); }

  const Batch& select(std::size_t batch, bool with_gradients) override {
    const Place& place = places_[batch];
    const int count = map_.select(cells_[place.material], place.batch, with_gradients);
    std::copy_n(map_.determinant(), point_size_, weights_.data());
    simd_.weigh(rule_weights_.data(), 1, basis_->points(), weights_.data());
    for (int lane = count; lane < simd_.lanes; ++lane) {
      for (std::size_t index = lane; index < point_size_; index += simd_.lanes) {
        weights_[index] = 0.0;
      }
    }
    selected_rows_ = &rows_[batch * nodal_size_];
    with_gradients_ = with_gradients;
    batch_ = {place.material, map_.point_arrays(), weights_.data()};
    return batch_;
  }

  void interpolate(const Field& ghosted, double* at_points) override {
    const int columns = static_cast<int>(ghosted.cols());
    double* nodal = kernels::room_for(columns * nodal_size_, nodal_);
    simd_.gather(ghosted.data(), columns, selected_rows_, basis_->nodes(), nullptr, nodal);
    basis_->interpolate(nodal, columns, at_points);
    if (with_gradients_) {
      double* gradients = at_points + columns * point_size_;
      basis_->differentiate(nodal, at_points, columns, gradients);
      simd_.map_gradients(basis_->dimension(), map_.inverse_jacobian(), false, columns,
                          basis_->points(), gradients);
    }
  }

  void integrate(double* at_points, Field& ghosted) override {
    const int columns = static_cast<int>(ghosted.cols());
    double* gradients = with_gradients_ ? at_points + columns * point_size_ : nullptr;
    simd_.weigh(weights_.data(), columns * (with_gradients_ ? 1 + basis_->dimension() : 1),
                basis_->points(), at_points);
    if (with_gradients_) {
      simd_.map_gradients(basis_->dimension(), map_.inverse_jacobian(), true, columns,
                          basis_->points(), gradients);
    }
    double* nodal = kernels::room_for(columns * nodal_size_, nodal_);
    basis_->integrate(at_points, gradients, columns, nodal);
    simd_.scatter(nodal, columns, selected_rows_, basis_->nodes(), nullptr, 1.0, ghosted.data());
  }

private:
  struct Place {
    int material;
    std::size_t batch;  ///< among those of the material
  };

  const kernels::Simd<double>& simd_ = kernels::simd<double>();
  std::shared_ptr<const kernels::CellBasis<double>> basis_;
  BatchMap map_;
  std::vector<CellList> cells_;
  std::size_t nodal_size_;
  std::size_t point_size_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> rows_;
  kernels::Array<double> rule_weights_;

  const std::uint32_t* selected_rows_ = nullptr;
  bool with_gradients_ = false;
  Batch batch_;
  kernels::Array<double> weights_;
  kernels::Array<double> nodal_;
};

}  // namespace

std::unique_ptr<CellLoop> make_cell_loop(const Space& space, int points) {
  return std::make_unique<SimdCellLoop>(space, points);
}

}  // namespace slabwise
