#include <algorithm>
#include <iterator>
#include <set>

#include "mesh/raw_mesh.h"

namespace slabwise {
namespace {

/// 0 if there is none.
long trailing_number(const std::string& name) {
  const std::string digits = name.substr(name.find_last_not_of("0123456789") + 1);
  return digits.empty() || digits.size() > 9 ? 0 : std::stol(digits);
}

}  // namespace

int Groups::numbered(int dimension, long id) {
  if (id == 0)
    return untagged;
  const auto [entry, is_new] = numbered_.try_emplace({dimension, id});
  if (is_new) {
    entry->second = named("");
    groups_.back().id = id;
  }
  return entry->second;
}

void Groups::set_name(int dimension, long id, const std::string& name) {
  if (const int tag = numbered(dimension, id); tag != untagged)
    groups_[members_[tag].front()].name = name;
}

int Groups::named(const std::string& name) {
  groups_.push_back({std::nullopt, name});
  return tag_of({static_cast<int>(groups_.size() - 1)});
}

int Groups::joined(int first, int second) {
  if (first == untagged || second == untagged || first == second)
    return std::max(first, second);
  std::vector<int> both;
  std::set_union(members_[first].begin(), members_[first].end(), members_[second].begin(),
                 members_[second].end(), std::back_inserter(both));
  return tag_of(both);
}

int Groups::tag_of(const std::vector<int>& groups) {
  const auto [entry, is_new] = tags_.try_emplace(groups, static_cast<int>(members_.size()));
  if (is_new)
    members_.push_back(groups);
  return entry->second;
}

std::map<int, long> Groups::ids_of(const std::map<int, int>& used_tags) const {
  std::map<int, long> ids;
  for (const auto& used : used_tags)
    for (const int group : members_[used.first])
      ids[group] = groups_[group].id ? *groups_[group].id : trailing_number(groups_[group].name);

  std::set<long> taken = {0};
  const bool distinct = std::all_of(
      ids.begin(), ids.end(), [&](const auto& entry) { return taken.insert(entry.second).second; });
  long next = 0;
  for (auto& [group, id] : ids)
    if (!distinct && !groups_[group].id)
      id = ++next;
  return ids;
}

std::vector<Region> Groups::to_regions(std::vector<int>& tags) const {
  std::map<int, int> region_of;
  for (const int tag : tags)
    if (tag >= 0)
      region_of[tag] = 0;
  const std::map<int, long> ids = ids_of(region_of);

  // Each tag with its groups' ids and names.
  std::vector<std::pair<std::set<std::pair<long, std::string>>, int>> listing;
  for (const auto& used : region_of) {
    auto& members = listing.emplace_back().first;
    listing.back().second = used.first;
    for (const int group : members_[used.first])
      members.emplace(ids.at(group), groups_[group].name);
    if (members.empty())
      members.emplace(0, "");
  }
  std::sort(listing.begin(), listing.end());

  std::vector<Region> regions;
  for (const auto& [members, tag] : listing) {
    region_of[tag] = static_cast<int>(regions.size());
    Region& region = regions.emplace_back();
    for (const auto& [id, name] : members) {
      region.ids.push_back(id);
      if (!name.empty())
        region.names.push_back(name);
    }
  }
  for (int& tag : tags)
    if (tag >= 0)
      tag = region_of[tag];
  return regions;
}

}  // namespace slabwise
