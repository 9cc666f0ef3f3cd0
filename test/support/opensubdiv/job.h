// A cage and what to do with it, read from the numbers that run.ts writes.
#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <iostream>
#include <memory>
#include <vector>

namespace osd = OpenSubdiv;
using osd::Far::TopologyRefiner;

template <class T> std::vector<T> readList() {
  size_t count;
  std::cin >> count;
  std::vector<T> list(count);
  for (T &value : list) std::cin >> value;
  return list;
}

struct Job {
  // The level, the number of runs, then the scheme and its four options as OpenSubdiv numbers them.
  std::vector<int> settings = readList<int>();
  std::vector<float> coordinates = readList<float>();
  std::vector<int> faceSizes = readList<int>(), faceVertices = readList<int>(), holes = readList<int>();
  std::vector<int> creaseEnds = readList<int>(), cornerVertices = readList<int>();
  std::vector<float> creaseSharpness = readList<float>(), cornerSharpness = readList<float>();
  std::vector<float> uvs = readList<float>();
  std::vector<int> uvIndices = readList<int>();

  int level() const { return settings[0]; }

  std::unique_ptr<TopologyRefiner> connect() const {
    using Options = osd::Sdc::Options;
    Options options;
    options.SetVtxBoundaryInterpolation(Options::VtxBoundaryInterpolation(settings[3]));
    options.SetCreasingMethod(Options::CreasingMethod(settings[4]));
    options.SetTriangleSubdivision(Options::TriangleSubdivision(settings[5]));
    options.SetFVarLinearInterpolation(Options::FVarLinearInterpolation(settings[6]));
    osd::Far::TopologyDescriptor cage;
    cage.numVertices = coordinates.size() / 3;
    cage.numFaces = faceSizes.size();
    cage.numVertsPerFace = faceSizes.data();
    cage.vertIndicesPerFace = faceVertices.data();
    cage.numHoles = holes.size();
    cage.holeIndices = holes.data();
    cage.numCreases = creaseSharpness.size();
    cage.creaseVertexIndexPairs = creaseEnds.data();
    cage.creaseWeights = creaseSharpness.data();
    cage.numCorners = cornerSharpness.size();
    cage.cornerVertexIndices = cornerVertices.data();
    cage.cornerWeights = cornerSharpness.data();
    osd::Far::TopologyDescriptor::FVarChannel channel;
    channel.numValues = uvs.size() / 2;
    channel.valueIndices = uvIndices.data();
    cage.numFVarChannels = !uvs.empty();
    cage.fvarChannels = &channel;
    using Factory = osd::Far::TopologyRefinerFactory<osd::Far::TopologyDescriptor>;
    return std::unique_ptr<TopologyRefiner>(Factory::Create(cage, {osd::Sdc::SchemeType(settings[2]), options}));
  }

  std::unique_ptr<TopologyRefiner> refine() const {
    auto refiner = connect();
    TopologyRefiner::UniformOptions uniform(level());
    uniform.fullTopologyInLastLevel = true;
    refiner->RefineUniform(uniform);
    return refiner;
  }
};
