// Times OpenSubdiv on the job of `createTessellator`: limit positions and unit normals at the vertices of some
// uniform steps, in single precision and on one thread. Prints JSON.
#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/bfr/tessellation.h>
#include <opensubdiv/osd/cpuEvaluator.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>

#include "job.h"

double medianMs(Job const &job, std::function<void()> const &work) {
  std::vector<double> times;
  while (int(times.size()) < job.settings[1]) {
    auto before = std::chrono::steady_clock::now();
    work();
    times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - before).count() * 1000);
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

struct Vector {
  float x, y, z;
  void Clear() { *this = {}; }
  void AddWithWeight(Vector const &other, float weight) {
    x += weight * other.x;
    y += weight * other.y;
    z += weight * other.z;
  }
};

// Weights on the cage's vertices, in ascending order of vertex.
struct Stencil {
  std::vector<std::pair<int, float>> terms;
  void Clear() { terms.clear(); }
  float &at(int vertex) {
    auto place = std::lower_bound(terms.begin(), terms.end(), vertex, [](auto term, int v) { return term.first < v; });
    if (place == terms.end() || place->first != vertex) place = terms.insert(place, {vertex, 0.f});
    return place->second;
  }
  void AddWithWeight(Stencil const &other, float weight) {
    for (auto [vertex, value] : other.terms) at(vertex) += weight * value;
  }
};

Vector normalOf(Vector u, Vector v) {
  Vector n{u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
  float square = n.x * n.x + n.y * n.y + n.z * n.z, factor = square > 0 ? 1 / std::sqrt(square) : 0;
  return {n.x * factor, n.y * factor, n.z * factor};
}

// The buffers of one route through Far, kept between runs.
template <class T> struct Limits {
  std::vector<T> levels, position, du, dv;

  void compute(TopologyRefiner const &refiner, T const *cage) {
    osd::Far::PrimvarRefiner primvars(refiner);
    levels.resize(refiner.GetNumVerticesTotal());
    T *current = levels.data();
    std::copy_n(cage, refiner.GetLevel(0).GetNumVertices(), current);
    for (int level = 0; level < refiner.GetMaxLevel(); level++) {
      T *next = current + refiner.GetLevel(level).GetNumVertices();
      primvars.Interpolate(level + 1, current, next);
      current = next;
    }
    size_t count = levels.data() + levels.size() - current;
    position.resize(count), du.resize(count), dv.resize(count);
    primvars.Limit(current, position, du, dv);
  }
};

void evaluateByFace(Job const &job) {
  auto refiner = job.connect();
  osd::Bfr::RefinerSurfaceFactory<> surfaces(*refiner);
  osd::Bfr::Surface<float> surface;
  std::vector<float> controls, parameters;
  std::vector<Vector> positions, normals;
  for (size_t face = 0; face < job.faceSizes.size(); face++) {
    if (!surfaces.InitVertexSurface(face, &surface)) continue;
    controls.resize(3 * surface.GetNumPatchPoints());
    surface.PreparePatchPoints(job.coordinates.data(), 3, controls.data(), 3);
    osd::Bfr::Tessellation pattern(surface.GetParameterization(), 1 << job.level());
    int count = pattern.GetNumCoords();
    parameters.resize(2 * count), positions.resize(count), normals.resize(count);
    pattern.GetCoords(parameters.data());
    for (int i = 0; i < count; i++) {
      Vector du, dv;
      surface.Evaluate(&parameters[2 * i], controls.data(), 3, &positions[i].x, &du.x, &dv.x);
      normals[i] = normalOf(du, dv);
    }
  }
}

int main() {
  Job const job;
  auto cage = reinterpret_cast<Vector const *>(job.coordinates.data());
  Limits<Vector> points;
  std::vector<Vector> normals;
  auto finish = [&] {
    normals.resize(points.du.size());
    std::transform(points.du.begin(), points.du.end(), points.dv.begin(), normals.begin(), normalOf);
  };
  double coldFar = medianMs(job, [&] { points.compute(*job.refine(), cage), finish(); });
  double coldBfr = medianMs(job, [&] { evaluateByFace(job); });

  auto refiner = job.refine();
  double moveFar = medianMs(job, [&] { points.compute(*refiner, cage), finish(); });

  std::vector<Stencil> identity(job.coordinates.size() / 3);
  for (size_t vertex = 0; vertex < identity.size(); vertex++) identity[vertex].at(vertex) = 1;
  Limits<Stencil> rows;
  rows.compute(*refiner, identity.data());
  std::vector<int> sizes, starts, sources;
  std::vector<float> weights, weightsU, weightsV;
  for (size_t row = 0; row < rows.position.size(); row++) {
    Stencil &all = rows.position[row];
    all.AddWithWeight(rows.du[row], 0);
    all.AddWithWeight(rows.dv[row], 0);
    starts.push_back(sources.size());
    sizes.push_back(all.terms.size());
    for (auto [vertex, weight] : all.terms) {
      sources.push_back(vertex);
      weights.push_back(weight);
      weightsU.push_back(rows.du[row].at(vertex));
      weightsV.push_back(rows.dv[row].at(vertex));
    }
  }
  osd::Osd::BufferDescriptor packed(0, 3, 3);
  double moveStencils = medianMs(job, [&] {
    osd::Osd::CpuEvaluator::EvalStencils(&cage->x, packed, &points.position[0].x, packed, &points.du[0].x, packed,
                                         &points.dv[0].x, packed, sizes.data(), starts.data(), sources.data(),
                                         weights.data(), weightsU.data(), weightsV.data(), 0, sizes.size());
    finish();
  });
  std::cout << "{\"coldMs\":" << std::min(coldFar, coldBfr) << ",\"moveMs\":" << std::min(moveFar, moveStencils) << "}\n";
}
