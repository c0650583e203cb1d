#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "ocl/model/ecore/load_emf.h"
#include "ocl/model/editing.h"
#include "ocl/model/extents.h"
#include "tests/models/answers.h"
#include "tests/support/files.h"

namespace lazuli::model {
namespace {

class Garden : public ::testing::Test {
 protected:
  void SetUp() override {
    Diagnostics diagnostics;
    ASSERT_TRUE(
        load_emf(model, {lazuli::testing::project_root() / lazuli::testing::garden}, {}, diagnostics));
    plant = model.metamodel.find_classifiers({"Plant"}).at(0);
    bed = model.metamodel.find_classifiers({"garden", "Bed"}).at(0);
  }

  std::size_t count(ObjectId id, FeatureId feature, ObjectId target) const {
    return std::ranges::count(objects.values(id, feature), Value::object(target));
  }

  Model model;
  ObjectStore& objects = model.objects;
  ClassifierId plant = no_id;
  ClassifierId bed = no_id;
};

TEST_F(Garden, ListsGrowAndShrinkLikeVectors) {
  const FeatureId months = model.metamodel.find_feature(plant, "months");
  const ObjectId ids[] = {objects.create(plant, 0, 0), objects.create(plant, 0, 0)};
  std::vector<Value> expected[2];
  std::mt19937 random(1);
  for (int step = 0; step < 5000; ++step) {
    const std::size_t which = random() % 2;
    if (!expected[which].empty() && random() % 5 < 2) {
      const std::size_t index = random() % expected[which].size();
      objects.erase(ids[which], months, index);
      expected[which].erase(expected[which].begin() + static_cast<std::ptrdiff_t>(index));
    } else {
      objects.append(ids[which], months, expected[which].emplace_back(Value::integer(-step)));
    }
    for (const int each : {0, 1})
      ASSERT_TRUE(std::ranges::equal(objects.values(ids[each], months), expected[each])) << step;
  }
}

TEST_F(Garden, EditingKeepsOppositesAndContainers) {
  const FeatureId helps = model.metamodel.find_feature(plant, "helps");
  const FeatureId helped_by = model.metamodel.find_feature(plant, "helpedBy");
  const FeatureId plants = model.metamodel.find_feature(bed, "plants");
  const ObjectId beds[] = {objects.create(bed, 0, 0), objects.create(bed, 0, 0)};
  std::vector<ObjectId> alive(6);
  for (ObjectId& id : alive) id = objects.create(plant, 0, 0);
  std::mt19937 random(2);
  for (int step = 0; step < 2000; ++step) {
    ObjectId& one = alive[random() % alive.size()];
    const Value other = Value::object(alive[random() % alive.size()]);
    const std::size_t action = random() % 10;
    if (action < 4) add_value(objects, one, action % 2 == 0 ? helps : helped_by, other);
    if (action == 4 || action == 5) remove_value(objects, one, helps, other);
    if (action > 5 && action < 9) add_value(objects, beds[action % 2], plants, other);
    if (action == 9) destroy(objects, std::exchange(one, objects.create(plant, 0, 0)));
    for (const ObjectId a : alive) {
      std::size_t helped = 0;
      for (const ObjectId b : alive) {
        ASSERT_EQ(count(a, helps, b), count(b, helped_by, a)) << step;
        ASSERT_EQ(refers_to(objects, a, helps, b), count(a, helps, b) > 0) << step;
        helped += count(a, helps, b);
      }
      ASSERT_EQ(helped, objects.values(a, helps).size()) << step;
      for (const ObjectId each : beds) {
        ASSERT_EQ(count(each, plants, a), objects.object(a).container == each ? 1U : 0U) << step;
        ASSERT_EQ(refers_to(objects, each, plants, a), count(each, plants, a) > 0) << step;
      }
    }
  }
}

TEST_F(Garden, ExtentsWalkOnlyAsFarAsTheyAreRead) {
  const ObjectId root = objects.create(bed, 0, 0);
  const FeatureId plants = model.metamodel.find_feature(bed, "plants");
  for (int i = 0; i < 1000; ++i) add_value(objects, root, plants, Value::object(objects.create(plant, 0, 0)));
  Extents extents(objects, model.first_instance);
  EXPECT_EQ(extents.instances(plant, 2, 1)[0], root + 3);
  EXPECT_EQ(extents.instances(bed, 0, 1)[0], root);
  EXPECT_EQ(extents.objects_visited(), 4U);
  destroy(objects, root);
  EXPECT_TRUE(extents.instances(plant).empty());
}

}  // namespace
}  // namespace lazuli::model
