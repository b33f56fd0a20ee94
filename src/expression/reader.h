#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "expression/graph.h"
#include "expression/language.h"

namespace slabwise::expression {

/// Turns what the grammar recognises into nodes, and its faults into messages. Operands wait on a
/// stack. Tokens and places point into `plain_text()`.
class Reader {
public:
  Reader(const std::string& text, const Names& names);

  /// The text with ASCII in place of typographic signs and spaces.
  std::string_view plain_text() const { return plain_; }

  void push_number(std::string_view token);
  void push_name(std::string_view token);
  void negate();
  void combine(Infix infix);

  /// Starts a list of operands: the arguments of a call, or the parts of `a ? b : c ? d : e`.
  void begin_list();
  void end_conditional();
  void begin_call(std::string_view name);
  void end_call(const char* place);

  void descend(const char* place);
  void ascend() { --depth_; }

  [[noreturn]] void fail_for_operand(const char* place) const;
  /// After a complete operand, neither an operator nor `expected` follows.
  [[noreturn]] void fail_after_operand(const char* place, const std::string& expected) const;

  Expression result();

private:
  Id pop();
  std::vector<Id> pop_list();
  std::size_t offset(const char* place) const { return offsets_[place - plain_.data()]; }
  const Expression* find(const std::string& name) const;
  bool is_decimal_comma(const char* place) const;
  std::string unexpected(const char* place) const;
  [[noreturn]] void fail_for_name(std::string_view name, bool is_call) const;
  [[noreturn]] void fail(const char* place, const std::string& reason) const;

  const Names& names_;
  Source source_;
  std::size_t copied_ = 0;  ///< bytes of the text that its standalone form has received
  std::string plain_;
  std::vector<std::size_t> offsets_;  ///< into the text, for each byte of `plain_` and its end

  Graph graph_;
  std::map<std::string, Id> inserted_;
  std::vector<Id> operands_;
  std::vector<std::size_t> list_starts_;
  std::vector<std::string_view> calls_;
  int depth_ = 0;
};

}  // namespace slabwise::expression
