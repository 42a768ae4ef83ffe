// A rule for techmap. ABC knows only assertions, and a run that reaches a cover
// statement is one that breaks its opposite.
module \$cover (input wire A, input wire EN);
  \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule
