// A flange with a bore and six bolt holes, in metres. Mesh it with: gmsh -2 quickstart.geo
SetFactory("OpenCASCADE");

Disk(1) = {0, 0, 0, 0.06};
Disk(2) = {0, 0, 0, 0.018};
For k In {0:5}
  Disk(3 + k) = {0.047*Cos(k*Pi/3), 0.047*Sin(k*Pi/3), 0, 0.006};
EndFor
BooleanDifference(10) = {Surface{1}; Delete;}{Surface{2:8}; Delete;};

bore() = Curve In BoundingBox{-0.02, -0.02, -1, 0.02, 0.02, 1};
edges() = Abs(Boundary{Surface{10};});
edges() -= bore();
Physical Surface("steel") = {10};
Physical Curve("bore") = {bore()};
Physical Curve("edges") = {edges()};

// Quadrilaterals only, with curved sides.
Mesh.MeshSizeMax = 0.0041;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
