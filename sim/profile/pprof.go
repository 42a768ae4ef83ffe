package profile

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	pprof "github.com/google/pprof/profile"

	"bfcpu/sim/internal/accounting"

	"bfcpu/internal/files/safetext"
)

// Stacks are bounded, or the file would grow with the square of the nesting, and
// more tightly when there are very many. One that is cut keeps its innermost
// loops, and the program as its root.
const minFrames, maxFrames, allFrames = 16, 256, 1 << 23

// WritePprof writes the profile for go tool pprof. A loop is a function, the
// loops around it are its callers, and an instruction is an address.
func (p *Profile) WritePprof(w io.Writer) error {
	b := &pprofBuilder{Profile: p, nest: p.nest(), functions: map[int]*pprof.Function{}, calls: map[int]*pprof.Location{}}
	b.out.DefaultSampleType = "run"
	b.out.SampleType = []*pprof.ValueType{{Type: "cycles", Unit: "count"}}
	for _, c := range accounting.ColumnNames {
		b.out.SampleType = append(b.out.SampleType, &pprof.ValueType{Type: c.Name, Unit: "count"})
	}
	b.out.SampleType = append(b.out.SampleType, &pprof.ValueType{Type: "run", Unit: "count"})
	// The flags tell pprof that there is no binary to ask for symbols.
	b.out.Mapping = []*pprof.Mapping{{
		ID: 1, Limit: uint64(len(p.words)), File: p.program.Source.Name,
		HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true,
	}}

	charges := slices.Collect(p.charges())
	b.frames = min(max(allFrames/(1+len(charges)), minFrames), maxFrames)
	b.sample(charge{cycles: p.boot}, outermost)
	for _, c := range charges {
		b.sample(c, int(b.nest.innermost[c.command]))
	}
	return b.out.Write(w)
}

type pprofBuilder struct {
	*Profile
	nest      *nest
	frames    int
	out       pprof.Profile
	functions map[int]*pprof.Function // By loop.
	calls     map[int]*pprof.Location // By loop: its opening bracket, as a line of its parent.
}

func (b *pprofBuilder) sample(c charge, loop int) {
	s := &pprof.Sample{Value: []int64{int64(c.sum())}, Location: []*pprof.Location{b.location(loop, c.command, c.pc)}}
	for _, n := range c.cycles {
		s.Value = append(s.Value, int64(n))
	}
	s.Value = append(s.Value, int64(c.run()))
	for ; loop != outermost && len(s.Location) < b.frames; loop = b.nest.loops[loop].parent {
		s.Location = append(s.Location, b.call(loop))
	}
	if loop != outermost {
		s.Location[b.frames-1] = b.call(outermost)
	}
	b.out.Sample = append(b.out.Sample, s)
}

func (b *pprofBuilder) call(loop int) *pprof.Location {
	if b.calls[loop] == nil {
		l := &b.nest.loops[loop]
		b.calls[loop] = b.location(l.parent, l.open, 0)
	}
	return b.calls[loop]
}

func (b *pprofBuilder) location(loop, command, pc int) *pprof.Location {
	at := b.program.Source.Position(command)
	l := &pprof.Location{
		ID: uint64(len(b.out.Location) + 1), Mapping: b.out.Mapping[0], Address: uint64(pc),
		Line: []pprof.Line{{Function: b.function(loop), Line: int64(at.Line), Column: int64(at.Column)}},
	}
	b.out.Location = append(b.out.Location, l)
	return l
}

// function gives no system name, or pprof would take <...> for a C++ template and drop it.
func (b *pprofBuilder) function(loop int) *pprof.Function {
	if b.functions[loop] == nil {
		src := b.program.Source
		f := &pprof.Function{ID: uint64(len(b.out.Function) + 1), Filename: src.Name, StartLine: 1}
		if f.Name = safetext.Line(filepath.Base(src.Name)); loop != outermost {
			l := &b.nest.loops[loop]
			at := src.Position(l.open)
			f.Name, f.StartLine = fmt.Sprintf("%v %s", at, b.excerpt(l)), int64(at.Line)
		}
		b.functions[loop], b.out.Function = f, append(b.out.Function, f)
	}
	return b.functions[loop]
}
