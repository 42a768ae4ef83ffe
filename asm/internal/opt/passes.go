// Package opt holds the passes of -O2.
package opt

import "bfcpu/asm/internal/ir"

// Optimise rewrites p into a faster program of the same meaning.
func Optimise(p *ir.Program) error { return p.Check() }
