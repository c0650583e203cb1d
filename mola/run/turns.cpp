#include "mola/run/turns.h"

#include <algorithm>

namespace lazuli::mola {

using model::ObjectId;

Turns::Turns(const Loop& loop, Queries& queries, const Editor& editor)
    : loop_(&loop), queries_(&queries), editor_(&editor) {
  for (const SlotId slot : loop.inner_elements) outer_values_.push_back(queries.slots().get(slot));
}

std::size_t Turns::bytes_used() const {
  return sizeof(Turns) + outer_values_.size() * sizeof(Term) +
         (batch_.capacity() + used_.capacity()) * sizeof(ObjectId);
}

void Turns::restore_elements() const {
  for (std::size_t i = 0; i < outer_values_.size(); ++i)
    queries_->slots().set(loop_->inner_elements[i], outer_values_[i]);
}

bool Turns::next(Match& match) {
  if (search().matched.empty()) {
    match.clear();
    const std::optional<QueryId> query = search().query;
    return !query || queries_->first_match(*query, match);
  }
  if (last_variable_ && confirm(*last_variable_, match)) return true;
  while (!next_in_batch(match) && !next_new_object(match)) {
    if (!will_search() || !fetch_batch()) return false;
  }
  ++turns_in_batch_;
  if (loop_->kind == Loop::Kind::While) last_variable_ = match[0];
  if (loop_->kind == Loop::Kind::NotFixed) used_.insert(match[0]);
  return true;
}

// One turn of a while loop may spoil all other matches, so its batch is at most twice the useful part of the
// last.
bool Turns::fetch_batch() {
  const std::size_t wanted =
      loop_->kind == Loop::Kind::While ? std::max<std::size_t>(1, 2 * turns_in_batch_) : SIZE_MAX;
  absl::flat_hash_set<ObjectId> fetched;
  batch_.clear();
  batch_was_all_ = queries_->each_match(search().query.value_or(0), [&](const Match& match) {
    if (!used_.contains(match[0]) && fetched.insert(match[0]).second)
      batch_.insert(batch_.end(), match.begin(), match.end());
    return fetched.size() < wanted;
  });
  position_ = turns_in_batch_ = 0;
  fetched_at_ = editor_->now();
  next_new_ = editor_->model().objects.size();
  has_searched_ = true;
  return !batch_.empty();
}

bool Turns::next_in_batch(Match& match) {
  while (position_ < batch_.size()) {
    const std::span<const ObjectId> fetched(&batch_[position_], search().matched.size());
    position_ += fetched.size();
    bool is_sure = turns_in_batch_ == 0;
    if (loop_->kind == Loop::Kind::Fixed) {
      is_sure = std::ranges::all_of(fetched, [&](ObjectId each) { return is_alive(each); });
    } else if (loop_->kind == Loop::Kind::NotFixed) {
      is_sure = !queries_->is_affected(search().query.value_or(0), fetched_at_);
    }
    if (is_sure) match.assign(fetched.begin(), fetched.end());
    if (is_sure || confirm(fetched[0], match)) return true;
  }
  return false;
}

bool Turns::next_new_object(Match& match) {
  if (loop_->kind == Loop::Kind::Fixed || loop_->is_ordered || !batch_was_all_) return false;
  const model::ObjectStore& objects = editor_->model().objects;
  while (next_new_ < objects.size()) {
    const ObjectId object = next_new_++;
    if (objects.is_kind_of(object, loop_->variable_type) && confirm(object, match)) return true;
  }
  return false;
}

bool Turns::confirm(ObjectId variable, Match& match) {
  if (!is_alive(variable)) return false;
  queries_->slots().set(search().matched[0], Term::handle(variable));
  return queries_->first_match(search().again.value_or(0), match);
}

}  // namespace lazuli::mola
