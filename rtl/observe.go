package rtl

// origin leads from a netlist, or from a copy with probes, back to what it was flattened from.
type origin struct {
	note  any
	nodes map[*expr]NodeID
}

// Annotate attaches a value to the design whose top module is m, for the tools
// that read its netlist. It is no part of the hardware.
func (m *Module) Annotate(note any) { m.note = note }

// Annotation is the value that Annotate attached to the top module, or nil.
func (n *Netlist) Annotation() any { return n.origin.note }

// Observer returns a function that gives the node of any expression over the
// design's signals, from whichever modules. For logic that the design does not
// have, it calls add once with each new node, arguments first, and add returns
// that node's ID in the caller's copy of the netlist. The zero Signal is a low bit.
func (n *Netlist) Observer(add func(Node) NodeID) func(Signal) NodeID {
	added := map[*expr]NodeID{}
	var node func(e *expr) NodeID
	node = func(e *expr) NodeID {
		id, known := n.origin.nodes[e]
		if !known {
			id, known = added[e]
		}
		switch {
		case known:
		case e == nil:
			id = node(Bool(false).e)
		case e.net != nil: // The rst of a module that has no use for one.
			id = node(e.net.driver)
		default:
			made := Node{Op: e.op, Width: e.width, Value: e.value}
			for i, a := range e.args {
				made.Args[i] = node(a)
			}
			id = add(made)
		}
		if !known {
			added[e] = id
		}
		return id
	}
	return func(s Signal) NodeID { return node(s.e) }
}
