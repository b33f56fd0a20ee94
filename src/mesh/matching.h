#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace slabwise {

constexpr std::uint32_t no_vertex = UINT32_MAX;

/// The vertices of an edge, face or cell, in any order and filled up with `no_vertex`.
template <std::size_t size>
using VertexSet = std::array<std::uint32_t, size>;

/// For each of `count` items, the first item with the same vertices. `vertices_of(item)` gives a
/// VertexSet of numbers below `points`. The time is linear, as only items that share their lowest
/// vertex are compared.
template <typename VerticesOf>
std::vector<std::uint32_t> first_with_same_vertices(std::size_t count, std::size_t points,
                                                    const VerticesOf& vertices_of) {
  std::vector<std::uint32_t> first(count);  // until the end, each item's lowest vertex
  std::vector<std::uint32_t> starts(points + 2, 0);
  for (std::uint32_t item = 0; item < count; ++item) {
    const auto vertices = vertices_of(item);
    first[item] = *std::min_element(vertices.begin(), vertices.end());
    ++starts[first[item] + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> items(count);
  for (std::uint32_t item = 0; item < count; ++item)
    items[starts[first[item] + 1]++] = item;

  std::vector<std::pair<decltype(vertices_of(0)), std::uint32_t>> bucket;
  for (std::size_t point = 0; point < points; ++point) {
    bucket.clear();
    for (std::uint32_t k = starts[point]; k < starts[point + 1]; ++k) {
      auto& vertices = bucket.emplace_back(vertices_of(items[k]), items[k]).first;
      std::sort(vertices.begin(), vertices.end());
    }
    std::sort(bucket.begin(), bucket.end());
    for (std::size_t k = 0; k < bucket.size(); ++k) {
      const bool repeats = k > 0 && bucket[k].first == bucket[k - 1].first;
      first[bucket[k].second] = repeats ? first[bucket[k - 1].second] : bucket[k].second;
    }
  }
  return first;
}

}  // namespace slabwise
