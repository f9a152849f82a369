// A quarter of an oval cross passage, 4 m wide and 5 m high, in 2 m of frozen ground.
// gmsh cross-passage.geo -2 -o cross-passage.msh
radius = 2; rise = 0.5; wall = 2;
Point(1) = {0, rise, 0};
For k In {1:2}
  r = radius + (k - 1) * wall; n = 10 * k;
  Point(n) = {r, 0, 0}; Point(n + 1) = {r, rise, 0}; Point(n + 2) = {0, rise + r, 0};
  Line(n) = {n, n + 1}; Circle(n + 1) = {n + 1, 1, n + 2};
EndFor
For k In {0:2}
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:1}
  Curve Loop(k + 1) = {30 + k, 20 + k, -(31 + k), -(10 + k)};
  Plane Surface(k + 1) = {k + 1};
EndFor
Transfinite Curve{10, 20} = 3;
Transfinite Curve{11, 21} = 11;
Transfinite Curve{30:32} = 9 Using Progression 1.2;
Transfinite Surface{1:2};
Recombine Surface{1:2};
Physical Surface("wall") = {1:2};
Physical Curve("outside") = {20, 21};
Physical Curve("springline") = {30};
Physical Curve("crown") = {32};
Mesh.ElementOrder = 2;
Mesh.SecondOrderIncomplete = 1;
