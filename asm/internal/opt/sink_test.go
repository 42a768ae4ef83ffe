package opt

import "testing"

func TestSinking(t *testing.T) {
	checkExamples(t, "sink", []example{
		{"count", "[-<.>]", "[@0 out@-1 add@0:-1 ]@0"},
		{"not past its own output", "[-.]", "[@0 add@0:-1 out@0 ]@0"},
		{"end of a branch", "[[-]<.>]", "[@0 out@-1 set@0:0 end@0"},
		{"within a group", "[-<+<+>>]<[,]>", "take@0:0 mac@-2:1 mac@-1:1 [@-1 in@-1 ]@-1"},
		{"whole group", "[-<+>]<<[-<+>]>[,]>", "take@-2:0 mac@-3:1 take@0:0 mac@-1:1 [@-1 in@-1 ]@-1"},
		{"fault stays before output", ">+<.>[,]<", "add@1:1 out@0 [@1 in@1 ]@1"},
	})
}
