// A solve may be over before its method starts, because the linear constraints alone have no solution or because a
// limit interrupted the preparation of its view. These two classes then stand in for the certifier and the method.
#pragma once

#include "engine/method.hpp"

namespace thw {

class EarlyCertifier final : public Certifier {
 public:
  // `evidence` has the point and the certificate, if a nested solve gave them.
  EarlyCertifier(Ending ending, Result evidence, size_t dimension)
      : ending_(std::move(ending)), evidence_(std::move(evidence)) {
    for (const char* unknown : {"objective", "measure"}) evidence_.set(unknown, kNaN);
    if (evidence_.find("x") != nullptr) return;
    evidence_.set("x", std::vector<double>(dimension));
    evidence_.set_text("certificate.kind", "none");
  }

  void begin() override { throw Ending(ending_); }
  Standing standing() const override { return {}; }
  bool is_answered() override { return false; }
  Ending conclude(Ending cause) override { return cause; }
  void report(Result& result) const override {
    for (const Result::Field& field : evidence_.fields()) {
      const std::string& name = field.name;
      if (name == "objective" || name == "measure" || name == "x" || name.starts_with("certificate."))
        result.set(field);
    }
    if (evidence_.find("farkas") != nullptr) result.set_array("farkas", evidence_.array("farkas"));
  }

 private:
  Ending ending_;
  Result evidence_;
};

class IdleMethod final : public Method {
  Step step() override { return Step::kStalled; }
};

}  // namespace thw
