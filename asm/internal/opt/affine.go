package opt

import "bfcpu/asm/internal/ir"

// The window that recombine looks through, and how many ways to cut it are tried.
const (
	windowSteps = 20
	windowCuts  = 3
)

// recombine rewrites groups that feed each other. A group is a load with the
// steps up to the next one. Each time that one ends, it and the groups before it
// are executed symbolically, and replaced if their net effect takes fewer instructions.
func recombine(p *ir.Program) {
	r := recombiner{composer: composer{effect: newEffect(p)}, out: p.Steps[:0]}
	load := -1 // Where the current group begins in r.out.
	for _, s := range p.Steps {
		if load >= 0 && (s.Op.Loads() || !s.Op.Arithmetic()) {
			r.improve(load)
			load = -1
		}
		if s.Op.Loads() {
			load = len(r.out)
		}
		r.out = append(r.out, s)
	}
	p.Steps = r.out
}

type recombiner struct {
	composer
	out, best []ir.Step
}

// improve tries the group that begins at load together with earlier ones.
func (r *recombiner) improve(load int) {
	bestStart, bestGain := 0, 0
	related, cuts := false, 0
	for i := len(r.out) - 1; i >= max(len(r.out)-windowSteps, 0) && cuts < windowCuts; i-- {
		s := &r.out[i]
		if !isAffine(s.Op) {
			break
		}
		related = related || i < load && (s.Cell == r.out[load].Cell || s.Op.Loads() && visits(r.out[load:], s.Cell))
		if !s.Op.Loads() || !related {
			continue
		}
		// Take in the constants that were stored just before, in these same cells.
		start := i
		for start > max(i-windowCuts, 0) && isPlain(r.out[start-1].Op) && visits(r.out[i:], r.out[start-1].Cell) {
			start--
		}
		related, cuts = false, cuts+1
		old := r.out[start:]
		if code := r.compose(old); code != nil && len(code) <= len(old) {
			if gain := words(r.p, old) - words(r.p, code); gain > bestGain {
				bestStart, bestGain, r.best = start, gain, append(r.best[:0], code...)
			}
		}
	}
	if bestGain > 0 {
		r.out = append(r.out[:bestStart], r.best...)
	}
}

func isPlain(op ir.Op) bool  { return op == ir.Add || op == ir.Set }
func isAffine(op ir.Op) bool { return isPlain(op) || op.Loads() || op == ir.Mac || op == ir.Put }

func visits(steps []ir.Step, cell int32) bool {
	for i := range steps {
		if steps[i].Cell == cell {
			return true
		}
	}
	return false
}
