package asm

import (
	"fmt"

	"bfcpu/asm/source"
	"bfcpu/internal/files/safetext"
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// maxWords is the most instructions that a program may have, padding included. With so
// many, assembling it and simulating its chip each take under 3 GB.
const maxWords = 25_000_000

// roughWords is about how many instructions some code takes before any is optimised away. It
// needs no memory, so a program that is far too big is refused before any is spent.
func roughWords(code []byte, spec machine.Spec, level int) int {
	slots, n, depth, last := isa.Slots(spec.CPU), 0, 0, byte(0)
	if level == 0 {
		return slots * (len(code) + 1)
	}
	bracket := slots
	if level == 2 { // Its loop may fold away, so only the packing of bundles can tell what padding it needs.
		bracket = 1
	}
	for _, c := range code {
		switch c {
		case '<', '>':
		case '+', '-':
			if last != '+' && last != '-' {
				n++
				if level == 2 && depth > 0 { // Peeling may copy it, and the lists that it outgrows count too.
					n += 2
				}
			}
		case '[':
			n, depth = n+bracket, depth+1
		case ']':
			n, depth = n+bracket, depth-1
		case '.', ',':
			if last == '+' || last == '-' { // A bundle visits a cell only once.
				n += slots - 1
			}
			fallthrough
		default: // It ends a bundle.
			n += slots
		}
		last = c
	}
	return n
}

func tooBig(src *source.Program) error {
	return fmt.Errorf("%s: the program may need more than the limit of %d instructions, which keeps bfcpu within 4 GB of memory; 'bfcpu ref' has no such limit",
		safetext.Line(src.Name), maxWords)
}
