package opt

import (
	"strings"
	"testing"
)

func TestKnownValues(t *testing.T) {
	checkExamples(t, "known", []example{
		{"dead loop", "[-][.]", "set@0:0"},
		{"dead loop that drifts", "[-][>].", "set@0:0 out@0"},
		{"constant transfer", "[-]+++[-<++>]", "set@0:0 set@0:3 set@0:0 add@-1:6"},
		{"store of the same value", "[-].[-]", "set@0:0 out@0"},
		{"runs at most once", "[.[-]]", "[@0 out@0 set@0:0 end@0"},
		{"runs exactly once", "[-]+[.-]", "set@0:0 set@0:1 out@0 set@0:0"},
		{"runs twice, so it stays", "[-]++[.-]", "set@0:0 set@0:2 [@0 out@0 add@0:-1 ]@0"},
		{"second ] never loops", "[[.-]]", "[@0 [@0 out@0 add@0:-1 ]@0 end@0"},
		{"zero after a scan", "[<][.]", "[@0 ]@-1 halt@-1"},
		{"invariant temporary", "<[-]>[<+.->,]", "set@-1:0 [@0 set@-1:1 out@-1 set@-1:0 in@0 ]@0"},
		{"broken invariant", "<[-]>[<+.>,]", "set@-1:0 [@0 add@-1:1 out@-1 in@0 ]@0"},
		{"zero target", "<[-]>[-<+>]", "set@-1:0 take@0:0 put@-1:1"},
		{"zero target may be outside", ">[-]<.[->+>+<<]", "set@1:0 out@0 take@0:0 put@1:1 mac@2:1"},
		{"flag", "<[-]>[<+>[-]]<[.-]>", "set@-1:0 take@0:0 addif@-1:1 [@-1 out@-1 set@-1:0 end@-1"},
		{"else", ">[-]+>[-]<< [.>-] > [<.>->] [.]", "set@1:0 set@1:1 set@2:0 [@0 out@0 set@1:0 add@1:0 end@1 [@2 out@1 set@2:0 add@3:0 end@3 halt@3"},
		{"wipe", "!>[.]<", "wipe@0"},
		{"blank cell outside the tape", "!" + strings.Repeat("<", 101) + "[.]", "wipe@0 [@-101 out@-101 ]@-101 halt@-101"},
	})
}
