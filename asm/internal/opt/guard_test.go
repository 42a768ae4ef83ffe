package opt

import "testing"

func TestGuards(t *testing.T) {
	checkExamples(t, "guard", []example{
		{"short", "[-<+<+>>]", "take@0:0 mac@-1:1 mac@-2:1"},
		{"long", "[-<+<+<+<+<+<+<+<+>>>>>>>>]", "[@0 take@0:0 mac@-1:1 mac@-2:1 mac@-3:1 mac@-4:1 mac@-5:1 mac@-6:1 mac@-7:1 mac@-8:1 end@0"},
	})
}
