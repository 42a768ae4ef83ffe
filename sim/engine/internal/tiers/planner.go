package tiers

import (
	"math/rand/v2"

	"bfcpu/sim/engine/internal/compile"
)

// Pace is how eagerly kernels are made. It affects speed alone.
type Pace struct {
	Samples int // For each round of plans, up to compile.MaxSamples.
	// The instructions between two samples start at MinGap, and grow to MaxGap.
	MinGap, MaxGap float64
	// A plan is compiled if it would have saved this share of the time sampled.
	MinSaving float64
	// CompileCost is the instructions that it takes to compile one. A kernel
	// gets as many branches as the time sampled would have paid for.
	CompileCost float64
	// MinInfluence is as in compile.Specialise.
	MinInfluence float64
}

// DefaultPace makes the first plan after about as long as that takes.
var DefaultPace = Pace{Samples: compile.MaxSamples, MinGap: 6e5, MaxGap: 1e8, MinSaving: 0.05, CompileCost: 1e4, MinInfluence: 0.01}

const (
	gapGrowth = 3
	gapShrink = 0.93
	// leastGain keeps a kernel small enough for the processor's caches. See compile.Specialise.
	leastGain = 0.004
)

// planner samples a run evenly in time, and plans kernels from the samples.
type planner struct {
	Design
	pace        Pace
	samples     []sample
	gap         float64
	leastGap    float64 // It grows while plans bring nothing.
	generalCost float64
	size        float64    // The design's size, as a multiple of the usual.
	untilSample float64    // In instructions.
	jitter      *rand.Rand // Keeps the samples out of step with the design's own loops.
}

type sample struct {
	compile.Sample
	cost   float64 // The cost of an edge when the sample was taken.
	failed bool    // It is a state in which a kernel gave up.
}

func newPlanner(d Design, pace Pace, generalCost float64) planner {
	size := max(1, generalCost/usualCost)
	// In a larger design both an edge and a plan take longer.
	pace.MinGap, pace.MaxGap = pace.MinGap*size*size, pace.MaxGap*size*size
	return planner{
		size: size, Design: d, pace: pace, generalCost: generalCost, gap: pace.MinGap, leastGap: pace.MinGap,
		untilSample: pace.MinGap, jitter: rand.New(rand.NewPCG(1, 2)),
	}
}

// spend counts time that ended in the present state, at cost an edge.
func (p *planner) spend(instructions, cost float64, failed bool) {
	if p.untilSample -= instructions; p.untilSample > 0 {
		return
	}
	if len(p.samples) < p.pace.Samples {
		p.samples = append(p.samples, sample{compile.TakeSample(p.Netlist, p.State, p.Get), cost, failed})
	}
	if cost == p.generalCost && !failed { // The run has gone where no kernel has been, so hurry.
		p.gap = max(gapShrink*p.gap, p.leastGap)
	}
	p.untilSample = p.gap * (0.5 + p.jitter.Float64())
}

// plans uses up a full set of samples, and returns what is worth compiling. It tries one
// plan without the states in which kernels failed, which are rarer than their samples make
// them seem, and one with them, to cover the states that the first cannot.
func (p *planner) plans() (plans []*compile.Plan) {
	if len(p.samples) < p.pace.Samples {
		return nil
	}
	var calm, all []*sample
	for i := range p.samples {
		if all = append(all, &p.samples[i]); !p.samples[i].failed {
			calm = append(calm, &p.samples[i])
		}
	}
	if len(calm) > 0 && len(calm) < len(all) {
		plans = p.try(plans, calm)
	}
	if plans = p.try(plans, all); len(plans) == 0 {
		p.leastGap = min(gapGrowth*p.leastGap, p.pace.MaxGap)
	}
	p.samples, p.gap = p.samples[:0], min(max(gapGrowth*p.gap, p.leastGap), p.pace.MaxGap)
	return plans
}

// try appends a plan for some of the samples, if it saves enough on them. They then have its cost.
func (p *planner) try(plans []*compile.Plan, samples []*sample) []*compile.Plan {
	var edges float64
	for _, s := range samples {
		edges += p.gap / s.cost
	}
	if len(plans) > 0 {
		edges /= 8 // It will run only where the first cannot.
	}
	plan := compile.Specialise(p.Netlist, p.State, states(samples), max(leastGain, p.pace.CompileCost/edges), p.pace.MinInfluence)
	var saving float64
	for _, s := range samples {
		saving += max(1-plan.Cost/s.cost, 0)
	}
	if saving < p.pace.MinSaving*float64(len(p.samples)) {
		return plans
	}
	for _, s := range samples {
		s.cost = min(s.cost, plan.Cost)
	}
	return append(plans, plan)
}

func states(samples []*sample) []compile.Sample {
	out := make([]compile.Sample, len(samples))
	for i, s := range samples {
		out[i] = s.Sample
	}
	return out
}
