// Package ladder decides which kernel runs, and when to compile another.
//
// The kernels stand in order of cost, with the general one last. The cheapest
// runs until a guess of its fails, and then rests while the next takes over.
// Meanwhile the state is sampled, and each full set of samples yields the plan
// of a kernel, which is compiled if it would have been clearly cheaper.
//
// Time is counted in estimated instructions and never read from a clock, so
// the same run always compiles the same kernels.
package ladder

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/compile"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/engine/internal/wasm"
)

// Pace is how eagerly kernels are made. It affects speed alone.
type Pace struct {
	Samples int // For each plan, up to compile.MaxSamples.
	// The instructions between two samples start at MinGap, and grow towards MaxGap while plans bring nothing.
	MinGap, MaxGap float64
	// A plan is compiled if it costs less than this share of what an edge did.
	Threshold float64
	MinGain   float64 // See compile.Specialise.
}

// DefaultPace makes the first plan after about as long as a plan takes to make.
var DefaultPace = Pace{Samples: compile.MaxSamples, MinGap: 4e5, MaxGap: 4e7, Threshold: 0.9, MinGain: 0.004}

const (
	maxKernels = 8
	// maxCall bounds the edges in one call, during which Go cannot collect garbage.
	maxCall = 1 << 16
	// A kernel that fails rests for minRest edges, and for twice as long as
	// before if it had run fewer than goodStreak.
	minRest, maxRest = 16, 1 << 16
	goodStreak       = 512
	// failureCost is the instructions that leaving one kernel for another takes.
	failureCost = 2000
)

type kernel struct {
	*wasm.Function
	cost    float64
	streak  uint64 // Edges since it last failed.
	rest    uint64
	wakeAt  uint64 // The edge from which it may run again.
	lastRan uint64
}

// Design is what a ladder runs.
type Design struct {
	Netlist *rtl.Netlist
	State   *state.State
	// Get returns a node's value. Moved tells it that the state has changed.
	Get   func(rtl.NodeID) uint64
	Moved func()
}

// Ladder is the kernels of one design.
type Ladder struct {
	Design
	pace    Pace
	runtime *wasm.Runtime
	kernels []*kernel
	edges   uint64 // Run so far.

	samples     []compile.Sample
	gap         float64
	untilSample float64
	jitter      *rand.Rand // Keeps the samples out of step with the design's own loops.
	spent       float64    // Instructions since the last plan,
	since       uint64     // which was at this edge.
}

// New compiles the general kernel.
func New(d Design, pace Pace) (*Ladder, error) {
	l := &Ladder{
		Design: d, pace: pace, runtime: wasm.NewRuntime(d.State.Bytes),
		gap: pace.MinGap, untilSample: pace.MinGap, jitter: rand.New(rand.NewPCG(1, 2)),
	}
	if err := l.add(compile.General(d.Netlist, d.State)); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// Close frees the kernels.
func (l *Ladder) Close() { l.runtime.Close() }

// Run is engine.Engine's.
func (l *Ladder) Run(limit uint64) (ran uint64) {
	l.State.HoldWatches(l.Get)
	for ran < limit {
		if l.untilSample <= 0 {
			l.sample()
		}
		k, allowed := l.choose()
		asked := min(allowed, limit-ran, uint64(l.untilSample/k.cost)+1)
		done := asked - uint64(k.Call(uint32(asked)))
		if done > 0 {
			ran += done
			l.edges += done
			k.streak += done
			k.lastRan = l.edges
			l.charge(float64(done) * k.cost)
			if l.Moved(); l.State.WatchChanged(l.Get) {
				break
			}
		}
		if done < asked {
			l.fail(k)
		}
	}
	return ran
}

// choose returns the cheapest kernel that is awake, and the edges until a cheaper one wakes.
func (l *Ladder) choose() (k *kernel, allowed uint64) {
	allowed = maxCall
	for _, k = range l.kernels {
		if k.wakeAt <= l.edges {
			break
		}
		allowed = min(allowed, k.wakeAt-l.edges)
	}
	return k, allowed
}

// fail rests a kernel. The time lost is charged now, so the states that break
// guesses are sampled in proportion to the harm that they do.
func (l *Ladder) fail(k *kernel) {
	general := l.kernels[len(l.kernels)-1]
	if k == general {
		panic("engine: the general kernel stopped for no reason")
	}
	if k.streak >= goodStreak {
		k.rest = 0
	}
	k.rest = min(max(2*k.rest, minRest), maxRest)
	k.wakeAt = l.edges + k.rest
	if k.streak > 0 {
		next, _ := l.choose()
		l.charge(failureCost + minRest*next.cost)
	}
	k.streak = 0
}

func (l *Ladder) charge(instructions float64) {
	l.spent += instructions
	l.untilSample -= instructions
}

func (l *Ladder) sample() {
	l.samples = append(l.samples, compile.TakeSample(l.Netlist, l.State, l.Get))
	if len(l.samples) == l.pace.Samples {
		l.plan()
		l.samples, l.spent, l.since = l.samples[:0], 0, l.edges
	}
	l.untilSample = l.gap * (0.5 + l.jitter.Float64())
}

// plan makes a kernel from the samples if that pays, and else samples less often.
func (l *Ladder) plan() {
	plan := compile.Specialise(l.Netlist, l.State, l.samples, l.pace.MinGain)
	worthwhile := plan.Cost*float64(l.edges-l.since) < l.pace.Threshold*l.spent
	// If the system refuses memory for more code, the kernels that there are will do.
	if worthwhile && l.add(plan) == nil {
		l.gap = min(1.5*l.gap, l.pace.MaxGap)
	} else {
		l.gap = min(4*l.gap, l.pace.MaxGap)
	}
}

// add compiles a kernel, in place of the longest unused if there are too many.
func (l *Ladder) add(plan *compile.Plan) error {
	f, err := l.runtime.Load(plan.Module())
	if err != nil {
		return err
	}
	if len(l.kernels) == maxKernels {
		unused := slices.MinFunc(l.kernels[:maxKernels-1], func(a, b *kernel) int { return cmp.Compare(a.lastRan, b.lastRan) })
		l.kernels = slices.DeleteFunc(l.kernels, func(k *kernel) bool { return k == unused })
		unused.Close()
	}
	at := 0
	for at < len(l.kernels)-1 && l.kernels[at].cost < plan.Cost {
		at++
	}
	l.kernels = slices.Insert(l.kernels, at, &kernel{Function: f, cost: plan.Cost, lastRan: l.edges})
	return nil
}
