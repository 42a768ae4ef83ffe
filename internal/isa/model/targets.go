package model

import (
	"fmt"

	"bfcpu/internal/isa"
)

// Targets gives, for each instruction with a branch, the address that it jumps to. Other
// instructions get zero. This is the table that the bracket-match unit must arrive at.
func Targets(words []isa.Word) ([]int, error) {
	targets := make([]int, len(words))
	var opens []int
	for pc, w := range words {
		if w.Test == isa.Open {
			opens = append(opens, pc)
		}
		if w.Test == isa.Leave {
			targets[pc] = pc - pc%isa.WideSlots + isa.WideSlots
		}
		if w.Test == isa.Loop {
			if len(opens) == 0 {
				return nil, fmt.Errorf("word %d loops outside any bracket", pc)
			}
			targets[pc] = opens[len(opens)-1] + 1
		}
		if int(w.Ends) > len(opens) {
			return nil, fmt.Errorf("word %d ends %d brackets, but %d are open", pc, w.Ends, len(opens))
		}
		for range w.Ends {
			open := opens[len(opens)-1]
			targets[open] = pc + 1
			for leave := open - open%isa.WideSlots; leave < open; leave++ {
				if words[leave].Test == isa.Leave {
					targets[leave] = pc + 1
				}
			}
			opens = opens[:len(opens)-1]
		}
	}
	if len(opens) > 0 {
		return nil, fmt.Errorf("word %d opens a bracket that nothing ends", opens[len(opens)-1])
	}
	return targets, nil
}
