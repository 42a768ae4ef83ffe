package opt

import "testing"

func TestSharedOpens(t *testing.T) {
	checkExamples(t, "share", []example{
		{"same cell", "[[,]<.>,]", "[@0 in@0 again@0 out@-1 in@0 ]@0"},
		{"other cell", "[<[,]>,]", "[@0 [@-1 in@-1 ]@-1 in@0 ]@0"},
		{"repeated round trip", "[-]>[[>]+[<]>.-]", "set@0:0 [@1 again@2 set@2:1 back@2 out@2 add@2:-1 ]@2 halt@2"},
		{"round trip that moves on", "[-]>[[>]+[<]>[-]>]", "set@0:0 [@1 [@1 ]@2 set@2:1 back@2 set@2:0 ]@3 halt@3"},
		{"round trip in a loop that moves on", "[-]>[[[>]<[<]>.-]>,]", "set@0:0 [@1 [@1 again@2 back@1 out@1 add@1:-1 ]@1 in@2 ]@2 halt@2"},
		{"round trip in a loop that stays", "[-]>[[[>]<[<]>.-],]", "set@0:0 [@1 again@2 back@1 out@1 add@1:-1 again@1 in@1 ]@1 halt@1"},
		{"round trip in a branch", "[-]>[[[>]<[<]>.-]>[,]]", "set@0:0 [@1 again@2 back@1 out@1 add@1:-1 again@1 [@2 in@2 ]@2 end@2 halt@2"},
	})
}
