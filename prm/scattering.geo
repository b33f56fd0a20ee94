// A thin, tilted elliptic blade in a duct, in metres. Mesh it with: gmsh -2 scattering.geo
SetFactory("OpenCASCADE");
half_length = 0.2;
tilt = Pi/3;

Rectangle(1) = {-0.9, -0.6, 0, 1.8, 1.2};
Disk(2) = {0, 0, 0, half_length, 0.02};
Rotate{{0, 0, 1}, {0, 0, 0}, tilt}{Surface{2};}
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

e = 0.001;
Physical Surface("air") = {3};
Physical Curve("blade") = Curve In BoundingBox{-0.5, -0.5, -e, 0.5, 0.5, e};
Physical Curve("ends") = {Curve In BoundingBox{-1, -1, -e, -0.8, 1, e},
                          Curve In BoundingBox{0.8, -1, -e, 1, 1, e}};
Physical Curve("walls") = {Curve In BoundingBox{-1, -1, -e, 1, -0.5, e},
                           Curve In BoundingBox{-1, 0.5, -e, 1, 1, e}};

// The tips have a radius of 2 mm. The cells grow with the distance from them.
Point(101) = {half_length*Cos(tilt), half_length*Sin(tilt), 0};
Point(102) = {-half_length*Cos(tilt), -half_length*Sin(tilt), 0};
Field[1] = Distance;
Field[1].PointsList = {101, 102};
Field[2] = MathEval;
Field[2].F = "0.0006 + 0.3*F1";
Background Field = 2;
Mesh.MeshSizeMax = 0.07;
Mesh.MeshSizeExtendFromBoundary = 0;

// Quadrilaterals only, with curved sides.
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 2;
