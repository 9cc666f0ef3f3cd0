// Prints, as JSON, the (u, v) at each corner of each face after some uniform steps.
#include "job.h"

struct Uv {
  double u, v;
  void Clear() { u = v = 0; }
  void AddWithWeight(Uv const &other, double weight) {
    u += weight * other.u;
    v += weight * other.v;
  }
};

int main() {
  Job const job;
  auto refiner = job.refine();
  std::vector<Uv> values;
  for (size_t i = 0; i < job.uvs.size(); i += 2) values.push_back({job.uvs[i], job.uvs[i + 1]});
  for (int level = 1; level <= job.level(); level++) {
    std::vector<Uv> next(refiner->GetLevel(level).GetNumFVarValues());
    osd::Far::PrimvarRefinerReal<double>(*refiner).InterpolateFaceVarying(level, values, next);
    values = next;
  }
  auto const &mesh = refiner->GetLevel(job.level());
  std::cout.precision(12);
  char const *separator = "[";
  for (int face = 0; face < mesh.GetNumFaces(); face++) {
    for (int value : mesh.GetFaceFVarValues(face)) {
      std::cout << separator << "[" << values[value].u << "," << values[value].v << "]";
      separator = ",";
    }
  }
  std::cout << "]\n";
}
