package engine

import "bfcpu/rtl"

// NewCompiled returns the fast engine.
func NewCompiled(n *rtl.Netlist, opt Options) (Engine, error) { return NewEvaluator(n, opt) }
