// Three layers of ground below the surface y = 0, in metres. Mesh it with: gmsh -2 layered-ground.geo
width = 1600;
columns = 40;

// Each horizon is a spline through five depths. The rows are those of the layer below it.
depths() = {  0,   0,   0,   0,   0,
            160, 170, 210, 260, 270,
            520, 470, 450, 480, 540,
            800, 800, 800, 800, 800};
rows() = {6, 6, 5};

For k In {0:3}
  For i In {0:4}
    Point(10*k + i + 1) = {i*width/4, -depths(5*k + i), 0};
  EndFor
  Spline(k + 1) = {10*k + 1 : 10*k + 5};
  Transfinite Curve{k + 1} = columns + 1;
EndFor

For k In {0:2}
  Line(11 + k) = {10*k + 1, 10*k + 11};
  Line(21 + k) = {10*k + 5, 10*k + 15};
  Transfinite Curve{11 + k, 21 + k} = rows(k) + 1;
  Curve Loop(k + 1) = {11 + k, k + 2, -(21 + k), -(k + 1)};
  Plane Surface(k + 1) = {k + 1};
  Transfinite Surface{k + 1};
EndFor

Physical Surface("sediment") = {1};
Physical Surface("sandstone") = {2};
Physical Surface("granite") = {3};
Physical Curve("surface") = {1};
Physical Curve("sides") = {11:13, 21:23};
Physical Curve("bottom") = {4};

Mesh.RecombineAll = 1;
