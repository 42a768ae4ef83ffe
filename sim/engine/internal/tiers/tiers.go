// Package tiers is tiered compilation: it decides which kernel runs, and when to compile another.
//
// The kernels stand in order of cost, with the general one last. The cheapest
// runs until one of its speculations fails, and then rests while the next takes over.
// Meanwhile the state is sampled, and each full set of samples yields plans
// for kernels, which are compiled if they would have been clearly cheaper.
//
// Time is counted in estimated instructions and never read from a clock, so
// the same run always compiles the same kernels.
package tiers

import (
	"cmp"
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/compile"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/internal/wasm"
)

const (
	maxKernels = 8
	// maxCall bounds the edges in one call, during which Go cannot collect garbage.
	maxCall = 1 << 16
	// A kernel that fails rests for minRest edges, or for twice as long as
	// before if it had not run long enough to pay for the failure.
	minRest, maxRest = 8, 1 << 16
	// usualCost is the most that a general kernel costs in the designs for which
	// failureCost and the Pace are set. A larger design multiplies them.
	usualCost = 1500
	// failureCost is the instructions that leaving one kernel for another takes.
	failureCost = 4000
)

type kernel struct {
	*wasm.Function
	cost    float64
	streak  uint64 // Edges since it last failed.
	rest    uint64
	wakeAt  uint64 // The edge from which it may run again.
	lastRan uint64
}

// Design is what the tiers run.
type Design struct {
	Netlist *rtl.Netlist
	State   *state.State
	// Get returns a node's value. Moved tells it that the state has changed.
	Get   func(rtl.NodeID) uint64
	Moved func()
}

// Tiers is the kernels of one design, from the most specialised to the general one.
type Tiers struct {
	planner
	runtime *wasm.Runtime
	kernels []*kernel
	edges   uint64 // How many edges have run so far.
}

// New compiles the general kernel.
func New(d Design, pace Pace) (*Tiers, error) {
	general := compile.General(d.Netlist, d.State)
	t := &Tiers{planner: newPlanner(d, pace, general.Cost), runtime: wasm.NewRuntime(d.State.Bytes)}
	if err := t.add(general); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// Close frees the kernels.
func (t *Tiers) Close() {
	t.runtime.Close()
	t.kernels = nil
}

// Run implements Run of engine.Engine.
func (t *Tiers) Run(limit uint64) (ran uint64) {
	t.State.HoldWatches(t.Get)
	for unchecked := false; ran < limit; {
		k, allowed := t.choose()
		asked := min(allowed, limit-ran, uint64(t.untilSample/k.cost)+1)
		done := asked - uint64(k.Call(uint32(asked)))
		if done > 0 {
			ran += done
			t.edges += done
			k.streak += done
			k.lastRan = t.edges
			t.Moved()
			unchecked = true
			t.spend(float64(done)*k.cost, k.cost, false)
		}
		// Only a kernel that stops short needs explaining. If the last edge
		// of a whole call changes a watch, the next call stops at once.
		if done < asked {
			if unchecked && t.State.WatchChanged(t.Get) {
				limit = ran
			} else {
				unchecked = false
				t.fail(k)
			}
		}
		for _, plan := range t.plans() {
			_ = t.add(plan) // If the system refuses memory for more code, the kernels that there are will do.
		}
	}
	return ran
}

// choose returns the cheapest kernel that is awake, and the edges until a cheaper one wakes.
func (t *Tiers) choose() (k *kernel, allowed uint64) {
	allowed = maxCall
	for _, k = range t.kernels {
		if k.wakeAt <= t.edges {
			break
		}
		allowed = min(allowed, k.wakeAt-t.edges)
	}
	return k, allowed
}

// fail rests a kernel. The time lost is charged now, so the states that break
// speculations are sampled in proportion to the harm that they do.
func (t *Tiers) fail(k *kernel) {
	if k == t.kernels[len(t.kernels)-1] {
		panic("engine: the general kernel stopped for no reason")
	}
	k.wakeAt = t.edges + 1
	next, _ := t.choose()
	switching := failureCost * t.size
	loss := switching + minRest*next.cost
	if float64(k.streak)*(next.cost-k.cost) > switching {
		k.rest = 0
	}
	k.rest = min(max(2*k.rest, minRest), maxRest)
	k.wakeAt = t.edges + k.rest
	if k.streak > 0 {
		t.spend(loss, next.cost, true)
	}
	k.streak = 0
}

// add compiles a kernel, in place of the longest unused if there are too many.
func (t *Tiers) add(plan *compile.Plan) error {
	f, err := t.runtime.Load(plan.Module())
	if err != nil {
		return err
	}
	if len(t.kernels) == maxKernels {
		unused := slices.MinFunc(t.kernels[:maxKernels-1], func(a, b *kernel) int { return cmp.Compare(a.lastRan, b.lastRan) })
		t.kernels = slices.DeleteFunc(t.kernels, func(k *kernel) bool { return k == unused })
		unused.Close()
	}
	at := 0
	for at < len(t.kernels)-1 && t.kernels[at].cost < plan.Cost {
		at++
	}
	t.kernels = slices.Insert(t.kernels, at, &kernel{Function: f, cost: plan.Cost, lastRan: t.edges})
	return nil
}
