// A finned heat sink on a chip, in metres. Mesh it with: gmsh -3 heat-sink.geo
SetFactory("OpenCASCADE");
mm = 0.001;

Box(1) = {-20*mm, -20*mm, 0, 40*mm, 40*mm, 3*mm};
For k In {0:5}
  Box(2 + k) = {(-20 + 7.6*k)*mm, -20*mm, 3*mm, 2*mm, 40*mm, 20*mm};
EndFor
BooleanUnion(10) = {Volume{1}; Delete;}{Volume{2:7}; Delete;};
Box(11) = {-6*mm, -6*mm, -1*mm, 12*mm, 12*mm, 1*mm};

// Without this, the two parts would each get their own nodes where they touch.
BooleanFragments{Volume{10, 11}; Delete;}{}

air() = Abs(CombinedBoundary{Volume{10, 11};});
board() = Surface In BoundingBox{-21*mm, -21*mm, -2*mm, 21*mm, 21*mm, 0.1*mm};
contact() = Surface In BoundingBox{-7*mm, -7*mm, -0.1*mm, 7*mm, 7*mm, 0.1*mm};
board() -= contact();
air() -= board();
Physical Volume("sink") = {10};
Physical Volume("chip") = {11};
Physical Surface("air") = {air()};
Physical Surface("board") = {board()};

Mesh.MeshSizeMax = 4.5*mm;
MeshSize{PointsOf{Volume{11};}} = 2*mm;
