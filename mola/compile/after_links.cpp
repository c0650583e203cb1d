#include "mola/compile/after_links.h"

#include <algorithm>
#include <map>
#include <set>

namespace lazuli::mola {
namespace {

using ocl::type_error;

// An owner, and one of its ordered roles.
using List = std::pair<SlotId, model::FeatureId>;

// The lists that the rule's links put an element in, each with the link that does it.
std::map<List, std::size_t> lists_of(const syntax::Name& name, const syntax::Rule& rule,
                                     const std::vector<NewLink>& links, const Scope& scope) {
  const auto creates_it = [&](const syntax::Element& element) {
    return element.action == syntax::Action::Create && element.name.text == name.text;
  };
  if (std::ranges::none_of(rule.elements, creates_it))
    type_error(name.span,
               "`after` orders only elements that its rule creates, and " + name.quoted() + " is none");
  const SlotId slot = scope.require(name);
  std::map<List, std::size_t> lists;
  for (std::size_t index = 0; index < links.size(); ++index) {
    const auto add = [&](const Use& owner, model::FeatureId role, const Use& member) {
      if (member.slot == slot && role != model::no_id && scope.binding().type_of(role)->is_ordered())
        lists.emplace(List(owner.slot, role), index);
    };
    add(links[index].from, links[index].role.forward, links[index].to);
    add(links[index].to, links[index].role.backward, links[index].from);
  }
  return lists;
}

}  // namespace

std::vector<std::size_t> order_by_after_links(const syntax::Rule& rule, const std::vector<NewLink>& links,
                                              const Scope& scope) {
  std::map<std::size_t, std::size_t> previous;
  std::set<std::size_t> followed;
  for (const auto& [later, earlier] : rule.afters) {
    const std::map<List, std::size_t> own = lists_of(later, rule, links, scope);
    const std::map<List, std::size_t> other = lists_of(earlier, rule, links, scope);
    const auto shared =
        std::ranges::find_if(own, [&](const auto& each) { return other.contains(each.first); });
    if (shared == own.end())
      type_error(later.span,
                 "`after` needs `create` links that put both elements in one ordered role of one owner");
    const std::size_t before = other.at(shared->first);
    std::size_t first = before;
    while (previous.contains(first)) first = previous.at(first);
    if (first == shared->second || !previous.emplace(shared->second, before).second ||
        !followed.insert(before).second)
      type_error(later.span, "`after` links must form a simple chain");
  }
  std::vector<std::size_t> order;
  std::vector<bool> is_placed(links.size());
  for (std::size_t index = 0; index < links.size(); ++index) {
    const auto chain = std::ssize(order);
    for (std::size_t link = index; !is_placed[link];
         link = previous.contains(link) ? previous.at(link) : link) {
      is_placed[link] = true;
      order.insert(order.begin() + chain, link);
    }
  }
  return order;
}

}  // namespace lazuli::mola
