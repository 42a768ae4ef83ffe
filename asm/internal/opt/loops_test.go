package opt

import "testing"

func TestClosedForms(t *testing.T) {
	checkExamples(t, "idioms", []example{
		{"clear", "[-]", "set@0:0"},
		{"clear upwards", "[+++]", "set@0:0"},
		{"transfer", "[->++>-<<]", "take@0:0 mac@1:2 mac@2:-1"},
		{"counting up", "[+>+<]", "take@0:0 mac@1:-1"},
		{"odd step", "[--->+<]", "take@0:0 mac@1:-85"},
		{"even step may never end", "[-->+<]", "[@0 add@0:-2 add@1:1 ]@0"},
		{"drift", "[->+]", "[@0 add@0:-1 add@1:1 ]@1 halt@1"},
		{"output", "[-.]", "[@0 add@0:-1 out@0 ]@0"},
		{"counted clear", "[->[-]++>+<<]", "take@0:0 setif@1:2 mac@2:1"},
		{"runs once", "[>+<[-]]", "take@0:0 addif@1:1"},
		{"cancelled target is still touched", "[->+-<]", "take@0:0 mac@1:0"},
		{"doubling is not linear", "[->[->++<]>[-<+>]<<]", "[@0 add@0:-1 take@1:0 mac@2:2 take@2:0 mac@1:1 ]@0"},
	})
}

func TestNestedClosedForms(t *testing.T) {
	checkExamples(t, "loops", []example{
		{"constant inner count", "[>[-]+++[->++<]<-]", "take@0:0 setif@1:0 mac@2:6"},
		{"assignment", "[<[-]<[->+<<+>]<[->+<]>>>-]", "[@0 set@-1:0 take@-2:0 put@-1:1 mac@-3:1 take@-3:0 put@-2:1 add@0:-1 [@0 set@-1:0 copy@-2:0 put@-1:1 take@0:0 end@0 end@0"},
		{"product", "[<[-<+<+>>]<<[->>+<<]>>>-]", "[@0 take@-1:0 mac@-2:1 mac@-3:1 take@-3:0 put@-1:1 add@0:-1 [@0 copy@-1:0 mul@0 mac@-2:1 take@0:0 end@0 end@0"},
		{"product into a cell that may be outside", "[<[->>+<<<+>]<[->+<]>>-]", "[@0 take@-1:0 mac@1:1 mac@-2:1 take@-2:0 put@-1:1 add@0:-1 [@0 copy@-1:0 mac@1:0 mul@0 mac@1:1 take@0:0 end@0 end@0"},
		{"triangular sum stays a loop", "[[-<+<+>>]<[->+<]>-]", "[@0 take@0:0 mac@-1:1 mac@-2:1 take@-1:0 put@0:1 add@0:-1 ]@0"},
	})
}
