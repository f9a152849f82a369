// A homogeneous slope 10 m high, at any angle, in unstructured Q8 elements that are finest at the
// face:
//
//   gmsh plain-slope.geo -setnumber angle 60 -setnumber size 0.5 -o plain-slope.msh -save

DefineConstant[ angle = 45, size = 0.6 ];

height = 10;
run = height * Cos(angle * Pi / 180) / Sin(angle * Pi / 180);
far = 6 * size;
Point(1) = {-30, -15, 0, far};
Point(2) = {run + 25, -15, 0, far};
Point(3) = {run + 25, 0, 0, far};
Point(4) = {run, 0, 0, size / 2};
Point(5) = {0, height, 0, size};
Point(6) = {-8, height, 0, size};
Point(7) = {-30, height, 0, far};
For k In {1:7}
  Line(k) = {k, k % 7 + 1};
EndFor
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};
Physical Surface("soil") = {1};

// Mesh at twice the size, then split every cell, which leaves only quadrilaterals.
Mesh.MeshSizeFactor = 2;
Mesh.RecombineAll = 1;
Mesh.SubdivisionAlgorithm = 1;
Mesh.ElementOrder = 2;
Mesh.SecondOrderLinear = 1;
Mesh.SecondOrderIncomplete = 1;
Mesh 2;
