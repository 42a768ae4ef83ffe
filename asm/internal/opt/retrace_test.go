package opt

import "testing"

func TestRetracing(t *testing.T) {
	checkExamples(t, "retrace", []example{
		{"there and back", "[-]>[>]<[<]", "set@0:0 [@1 ]@2 back@1"},
		{"walk that works", "[-]>>[>+>]<<[<<]", "set@0:0 [@2 add@3:1 ]@4 back@2"},
		{"append", "[-]>[>]+[<]", "set@0:0 [@1 ]@2 set@2:1 back@2 halt@1"},
		{"remove the last", "[-]>+[>]<-<[<]", "set@0:0 add@1:1 [@1 ]@2 add@1:-1 [@0 ]@-1 halt@-1"},
		{"remove the last, of at least one", "[-]>[-]+[>]<-<[<]", "set@0:0 set@1:1 [@1 ]@2 add@1:-1 back@0 halt@-1"},
		{"start unknown", ">[>]<[<]", "[@1 ]@2 [@1 ]@0"},
		{"walk that clears its trail", "[-]>[->]<[<]", "set@0:0 [@1 add@1:-1 ]@2 [@1 ]@0"},
		{"other stride", "[-]>>[>>]<<[<]", "set@0:0 [@2 ]@4 [@2 ]@1 halt@1"},
	})
}
