package opt

import "testing"

func TestMergedVisits(t *testing.T) {
	checkExamples(t, "merge", []example{
		{"sums", "+<+>+", "add@0:2 add@-1:1"},
		{"cancelled", "+<+>-", "add@-1:1"},
		{"into a load", "[-<+>]+++", "take@0:3 mac@-1:1"},
		{"past a product", "<+>[-<+>]<+>", "add@-1:2 take@0:0 mac@-1:1"},
		{"past output of another cell", "+<.>+", "add@0:2 out@-1"},
		{"not past its own output", "+.+", "add@0:1 out@0 add@0:1"},
		{"not past a conditional store", "<+>[<[-]>-]<+>", "add@-1:1 take@0:0 setif@-1:0 add@-1:1"},
	})
}
