package anatomy

import "bfcpu/rtl"

// Handover is what fast-forwarding needs, beyond the rest of a description, to take a core's
// state and to give it back. What it gives back is an empty pipeline whose second stage is
// offered the next instructions. From the last stage on, that has the timing of a full one.
//
// A core that leaves it out always runs on the netlist.
type Handover struct {
	Executes rtl.Signal // The coming edge takes instructions into the last stage.
	Mark     rtl.Signal // The mark as the instructions before those left it.
	Fetch    rtl.Signal // The address of the next bundle. Every memory that it addresses is read again.

	// The rest are registers. So must be Core.Acc, and the predictor's Index and History.
	PC           rtl.Signal   // The address of the bundle in the second stage.
	Heads, Marks []rtl.Signal // They are given the head, and the mark.
	Cleared      []rtl.Signal // When they are zero, the pipeline is empty.
	// WriteBack is the last stage's write, if that can stall a younger instruction.
	WriteBack struct{ Enable, Cell, Data rtl.Signal }

	Table *rtl.Memory // The predictor's, if it has one.
	// Recent are the predictor's copies of the entries of the latest branches, which move along with Resolves.
	Recent   []RecentBranch
	Resolves rtl.Signal
}

// RecentBranch is the index of an entry, and a copy of that entry's top bit.
type RecentBranch struct{ Index, Confident rtl.Signal }
