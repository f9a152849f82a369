// The benchmark slope of de Souza Neto, Perić and Owen (2008), in five mapped blocks.
// Each level splits every cell of the one before in four:
//
//   gmsh slope.geo -setnumber level 2 -o slope-2.msh -save

DefineConstant[ level = 1 ];

Point(1) = {0, 0, 0};   Point(2) = {75, 0, 0};  Point(3) = {75, 30, 0}; Point(4) = {45, 30, 0};
Point(5) = {35, 40, 0}; Point(6) = {25, 40, 0}; Point(7) = {0, 40, 0};  Point(8) = {25, 30, 0};
Point(9) = {25, 28, 0}; Point(10) = {45, 28, 0};

// Outline
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};
// Between the blocks
Line(8) = {6, 8};  Line(9) = {8, 9};  Line(10) = {9, 10}; Line(11) = {10, 4};
Line(12) = {8, 4}; Line(13) = {9, 1}; Line(14) = {10, 2};

Curve Loop(1) = {12, 4, 5, 8};       // slope
Curve Loop(2) = {10, 11, -12, 9};    // strip
Curve Loop(3) = {-13, -9, -8, 6, 7}; // left
Curve Loop(4) = {1, -14, -10, 13};   // below
Curve Loop(5) = {14, 2, -3, -11};    // right
For block In {1:5}
  Plane Surface(block) = {block};
EndFor

Transfinite Curve{1, 4, 5, 8, 10, 12} = 11;
Transfinite Curve{2, 9, 11} = 3;
Transfinite Curve{7} = 13;
Transfinite Curve{3, 6, 13, 14} = 4 Using Progression 2; // outward layers 1 : 2 : 4
Transfinite Surface{1, 2, 4, 5};
Transfinite Surface{3} = {1, 9, 6, 7};
Recombine Surface{1:5};

Physical Surface("soil") = {1:5};
Physical Curve("base") = {1};
Physical Curve("left") = {7};
Physical Curve("right") = {2};
Physical Curve("surface") = {3:6};

Mesh.SecondOrderLinear = 1;
Mesh.SecondOrderIncomplete = 1;
Mesh 2;
For split In {1:level}
  RefineMesh;
EndFor
SetOrder 2;
