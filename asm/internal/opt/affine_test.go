package opt

import "testing"

func TestRecombination(t *testing.T) {
	checkExamples(t, "merge again", []example{
		{"copy through a temporary", "<[-]>[-<+<+>>]<[->+<]>", "copy@0:0 mac@-2:1 set@-1:0"},
		{"chain of moves", "<[-]>[-<+>]<[-<++>]>>", "take@0:0 mac@-2:2 set@-1:0 halt@1"},
		{"relay", "[-<+>]<[->+<<+>]>", "take@-1:0 mac@0:1 copy@0:0 mac@-2:1"},
		{"swap is a cycle", "<<[-]>>[-<<+>>]<[->+<]<[->+<]>>", "take@0:0 put@-2:1 take@-1:0 put@0:1 take@-2:0 put@-1:1"},
		{"target that may be outside", "<[-]>[-<+>>+<]<[->+<]>", "copy@0:0 mac@1:1 set@-1:0"},
		{"target that may be outside, of a sum", "[-<+>]<[->+>+<<]>", "take@0:0 mac@-1:1 take@-1:0 put@0:1 mac@1:1"},
	})
}
