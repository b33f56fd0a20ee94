// The mesh in an Abaqus input file. Names of element sets, surfaces and node sets become labels.

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "mesh/formats/abaqus_elements.h"
#include "mesh/formats/formats.h"

namespace slabwise {
namespace {

using Fields = std::vector<std::string_view>;

constexpr const char* flat_remedy =
    " is not supported. Write a flat file that lists all nodes and elements: in Abaqus/CAE, choose "
    "'Do not use parts and assemblies in input files'";

/// Appends the fields between commas, but no empty one after the last comma.
void split(std::string_view line, Fields& fields) {
  while (!line.empty()) {
    std::size_t end = 0;
    for (bool quoted = false; end < line.size() && (quoted || line[end] != ','); ++end)
      quoted = quoted != (line[end] == '"');
    fields.push_back(trimmed(line.substr(0, end)));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
}

std::string unquoted(std::string_view text) {
  std::string result(trimmed(text));
  result.erase(std::remove(result.begin(), result.end(), '"'), result.end());
  return result;
}

class AbaqusReader {
public:
  explicit AbaqusReader(Scanner& in) : in_(in) {}

  RawMesh read() {
    while (!in_.at_end()) {
      if (next_data())
        continue;
      if (!in_.at_end())
        read_keyword();
    }
    tag_sets();
    for (Point& point : raw_.points)
      for (int i = 0; i < 3; ++i)
        point[i] += shift_[i];
    return std::move(raw_);
  }

private:
  struct Set {
    std::set<long> members;
    bool is_label = false;
  };
  using Sets = std::map<std::string, Set>;  ///< by the name in capitals

  /// Reads the next line into `fields_`, unless it is a keyword.
  bool next_data(bool append = false) {
    while (!in_.at_end() && in_.peek().substr(0, 2) == "**")
      in_.line();
    if (in_.at_end() || in_.peek()[0] == '*')
      return false;
    if (!append)
      fields_.clear();
    split(in_.line(), fields_);
    return true;
  }

  void read_keyword() {
    Fields fields;
    std::string_view line = in_.line();
    split(line, fields);
    while (line.back() == ',' && in_.peek().find('=') != std::string_view::npos && !in_.at_end())
      split(line = in_.line(), fields);
    options_.clear();
    for (std::size_t k = 1; k < fields.size(); ++k) {
      const std::size_t equals = std::min(fields[k].find('='), fields[k].size());
      options_[upper_case(trimmed(fields[k].substr(0, equals)))] =
          unquoted(fields[k].substr(std::min(equals + 1, fields[k].size())));
    }
    std::string keyword = upper_case(fields[0]);
    keyword.erase(std::remove(keyword.begin(), keyword.end(), ' '), keyword.end());
    follow(keyword);
  }

  void follow(const std::string& keyword) {
    static const std::set<std::string> unsupported = {"*INCLUDE", "*NGEN",  "*NFILL", "*NCOPY",
                                                      "*NMAP",    "*ELGEN", "*ELCOPY"};
    const bool lists_mesh = keyword == "*NODE" || keyword == "*ELEMENT";
    if (unsupported.count(keyword) > 0 || (keyword == "*SYSTEM" && next_data()))
      in_.fail(keyword + flat_remedy);
    if (lists_mesh && (has("INPUT") || (has("SYSTEM") && upper_case(options_["SYSTEM"]) != "R")))
      in_.fail(keyword + " with INPUT or SYSTEM" + flat_remedy);
    if ((keyword == "*PART" || keyword == "*INSTANCE") && !seen_.insert(keyword).second)
      in_.fail("more than one " + keyword + flat_remedy);

    // The assembly's own nodes are reference points, with numbers apart from the part's.
    if (keyword == "*ENDINSTANCE" || keyword == "*ENDASSEMBLY")
      in_assembly_ = keyword == "*ENDINSTANCE";
    else if (keyword == "*INSTANCE")
      read_instance();
    else if (keyword == "*NODE" && !in_assembly_)
      read_nodes();
    else if (keyword == "*ELEMENT" && !in_assembly_)
      read_elements();
    else if (keyword == "*ELSET")
      read_set(element_sets_, "ELSET");
    else if (keyword == "*NSET")
      read_set(node_sets_, "NSET");
    else if (keyword == "*SURFACE")
      read_surface();
  }

  bool has(const std::string& option) const { return options_.count(option) > 0; }

  /// Abaqus ignores the case of names. Sets and surfaces of one name share a group.
  std::string name_in(const std::string& option) {
    const std::string& name = options_[option];
    if (name.empty())
      in_.fail("the keyword lacks " + option + "=. The file is truncated or damaged");
    if (const auto [entry, is_new] = tags_.try_emplace(upper_case(name)); is_new)
      entry->second = raw_.groups.named(name);
    return upper_case(name);
  }

  Point point_from(std::size_t first) const {
    Point point{};
    for (std::size_t i = 0; i < 3 && first + i < fields_.size(); ++i)
      point[i] = fields_[first + i].empty() ? 0.0 : in_.to_real(fields_[first + i]);
    return point;
  }

  void read_instance() {
    if (next_data())
      shift_ = point_from(0);
    if (next_data())
      in_.fail(std::string("a rotated *INSTANCE") + flat_remedy);
  }

  void read_nodes() {
    Set* set = has("NSET") ? &node_sets_[name_in("NSET")] : nullptr;
    while (next_data()) {
      const long number = in_.to_integer(fields_[0]);
      if (fields_.size() == 1)
        in_.fail("a node lacks its coordinates. The file is truncated, or not separated by commas");
      if (!raw_.add_node(number, point_from(1)))
        in_.fail("node " + std::to_string(number) + " is listed twice. Export the mesh again");
      if (set != nullptr)
        set->members.insert(set->members.end(), number);
    }
  }

  void read_elements() {
    const ElementType& type = abaqus_element_type(upper_case(options_["TYPE"]), in_);
    Set* set = has("ELSET") ? &element_sets_[name_in("ELSET")] : nullptr;
    const std::size_t expected = type.node_count + 1;
    while (next_data()) {
      while (fields_.size() < expected && next_data(true)) {
      }
      if (fields_.size() != expected)
        in_.fail("an element does not have the " + std::to_string(type.node_count) +
                 " nodes of its type. The file is truncated, or its order is above 2: export the "
                 "mesh again");
      const long number = in_.to_integer(fields_[0]);
      if (!element_of_.emplace(number, raw_.elements.size()).second)
        in_.fail("element " + std::to_string(number) + " is listed twice. Export the mesh again");
      raw_.start_element(type, number, Groups::untagged);
      for (std::size_t k = 1; k < expected; ++k)
        raw_.nodes.push_back(in_.to_integer(fields_[k]));
      if (set != nullptr) {
        set->members.insert(set->members.end(), number);
        set->is_label = true;
      }
    }
  }

  /// Adds a number or a set, which may follow the name of the instance and a dot.
  void add_members(const Sets& sets, std::string_view field, std::set<long>& members) const {
    const std::string whole = upper_case(unquoted(field));
    const std::string last = whole.substr(whole.rfind('.') + 1);
    for (const std::string& name : {whole, last})
      if (const auto found = sets.find(name); found != sets.end()) {
        if (&found->second.members != &members)
          members.insert(found->second.members.begin(), found->second.members.end());
        return;
      }
    if (last.find_first_not_of("0123456789") != std::string::npos)
      in_.fail("no set " + quotation(field) + " is defined above. Define it before its use");
    if (!whole.empty())
      members.insert(members.end(), in_.to_integer(last));
  }

  void add_range(std::set<long>& members) const {
    const long first = in_.to_integer(fields_[0]);
    const long last = fields_.size() > 1 ? in_.to_integer(fields_[1]) : -1;
    const long step = fields_.size() > 2 ? in_.to_integer(fields_[2]) : 1;
    if (first < 0 || last < first || step < 1 ||
        (last - first) / step > static_cast<long>(in_.size()))
      in_.fail("GENERATE needs 'first, last, step', with no more members than the file can hold");
    for (long k = 0; k <= (last - first) / step; ++k)
      members.insert(members.end(), first + k * step);
  }

  void read_set(Sets& sets, const std::string& option) {
    Set& set = sets[name_in(option)];
    set.is_label = !has("INTERNAL");
    const bool foreign = in_assembly_ && !has("INSTANCE");
    while (next_data())
      if (has("GENERATE") && !foreign)
        add_range(set.members);
      else
        for (const std::string_view field : fields_)
          if (!foreign || field.find_first_not_of("0123456789") != std::string_view::npos)
            add_members(sets, field, set.members);
  }

  RawMesh::Element& element(long number) {
    const auto found = element_of_.find(number);
    if (found == element_of_.end())
      in_.fail("a surface uses element " + std::to_string(number) + ", which is not listed above");
    return raw_.elements[found->second];
  }

  void read_surface() {
    const std::string name = name_in("NAME");
    const int tag = tags_[name];
    const std::string type = has("TYPE") ? upper_case(options_["TYPE"]) : "ELEMENT";
    if (has("COMBINE") || has("CROP") || (type != "ELEMENT" && type != "NODE"))
      return;
    surfaces_.insert(name);
    std::set<long> nodes;
    while (next_data()) {
      std::set<long> elements;
      if (type == "NODE")
        add_members(node_sets_, fields_[0], nodes);
      else
        add_members(element_sets_, fields_[0], elements);
      for (const long number : elements)
        add_side(element(number), fields_.size() > 1 ? upper_case(fields_[1]) : "", tag, nodes);
    }
    if (!nodes.empty())
      raw_.node_sets.push_back({tag, {nodes.begin(), nodes.end()}});
  }

  /// Without a face's label, a shell stands for itself and a solid for its outer faces.
  void add_side(RawMesh::Element& owner, const std::string& label, int tag, std::set<long>& nodes) {
    const RawMesh::Element cell = owner;  // adding elements moves `owner`
    if (label == "SPOS" || label == "SNEG") {
      owner.tag = raw_.groups.joined(owner.tag, tag);
    } else if (label.empty()) {
      nodes.insert(&raw_.nodes[cell.first_node],
                   &raw_.nodes[cell.first_node] + cell.type->node_count);
    } else {
      raw_.start_element(abaqus_face_type(cell.type->shape), cell.number, tag);
      for (const int vertex : abaqus_face(cell.type->shape, label, in_))
        raw_.nodes.push_back(long{raw_.nodes[cell.first_node + vertex]});
    }
  }

  /// Whether a node set only repeats the element set of its name, as exporters write them.
  bool repeats_elements(const std::string& name, const Set& nodes) const {
    const auto twin = element_sets_.find(name);
    if (twin == element_sets_.end())
      return false;
    for (const long number : twin->second.members)
      if (const auto found = element_of_.find(number); found != element_of_.end()) {
        const RawMesh::Element& member = raw_.elements[found->second];
        for (const int vertex : member.type->vertices)
          if (nodes.members.count(raw_.nodes[member.first_node + vertex]) == 0)
            return false;
      }
    return true;
  }

  void tag_sets() {
    for (const auto& [name, set] : element_sets_)
      for (const long number : set.members)
        if (const auto found = element_of_.find(number);
            set.is_label && found != element_of_.end()) {
          int& tag = raw_.elements[found->second].tag;
          tag = raw_.groups.joined(tag, tags_[name]);
        }
    for (const auto& [name, set] : node_sets_)
      if (set.is_label && set.members.size() < raw_.points.size() && surfaces_.count(name) == 0 &&
          !repeats_elements(name, set))
        raw_.node_sets.push_back({tags_[name], {set.members.begin(), set.members.end()}});
  }

  Scanner& in_;
  RawMesh raw_;
  Fields fields_;                               ///< of the latest line of data
  std::map<std::string, std::string> options_;  ///< of the latest keyword
  std::unordered_map<long, std::size_t> element_of_;
  Sets element_sets_;
  Sets node_sets_;
  std::set<std::string> surfaces_;
  std::map<std::string, int> tags_;
  std::set<std::string> seen_;  ///< keywords that may come once
  Point shift_{};
  bool in_assembly_ = false;
};

}  // namespace

RawMesh read_abaqus(Scanner& in) {
  return AbaqusReader(in).read();
}

}  // namespace slabwise
