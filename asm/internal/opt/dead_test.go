package opt

import "testing"

func TestDeadStores(t *testing.T) {
	checkExamples(t, "dead", []example{
		{"overwritten", "+++[-]", "set@0:0"},
		{"read in between", "+.[-]", "add@0:1 out@0 set@0:0"},
		{"input may keep the old value", "+,", "add@0:1 in@0"},
		{"unused load", "[-<+>]<[-]>", "set@0:0 set@-1:0"},
		{"across a branch", "<+>[.[-]]<[-]>", "[@0 out@0 set@0:0 end@0 set@-1:0"},
		{"read inside a loop", "<+>[<.>-]<[-]>", "add@-1:1 [@0 out@-1 add@0:-1 ]@0 set@-1:0"},
		{"access that may fault", ">+<.>[-]<", "add@1:0 out@0 set@1:0"},
		{"conditional access that may fault", "[->+<].>[-]<", "take@0:0 mac@1:0 out@0 set@1:0"},
	})
}
