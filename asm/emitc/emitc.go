// Package emitc prints a program's plain translation to C99. It folds runs of
// one command and does nothing else, so a C compiler makes of it an oracle that
// shares no logic with the assembler or the interpreter.
//
// It serves the bfcpu command, and is not meant as a library.
package emitc

import (
	"bufio"
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/template"

	"bfcpu/asm/source"
	"bfcpu/internal/files/safetext"
	"bfcpu/machine"
)

//go:embed prelude.c.tmpl
var preludeText string

// Write prints a C program that behaves as src does on the machine: the same
// bytes, and at a fault a message with the position, then exit status 1.
func Write(w io.Writer, src *source.Program, spec machine.Spec) error {
	if err := spec.Validate(); err != nil {
		return err
	}
	prelude, err := template.New("prelude").Parse(preludeText)
	if err != nil {
		return err
	}
	p := printer{out: bufio.NewWriter(w), src: src}
	if err := prelude.Execute(p.out, describe(src, spec)); err != nil {
		return err
	}
	for at := 0; at < len(src.Code); {
		at += p.command(at)
	}
	p.line("return finish();")
	fmt.Fprintln(p.out, "}")
	return p.out.Flush()
}

// facts are what the prelude depends on.
type facts struct {
	machine.Spec
	Name  string
	Input [][]byte // Rows of a C initialiser.
	Uses  map[string]bool
}

func describe(src *source.Program, spec machine.Spec) facts {
	f := facts{Spec: spec, Name: safetext.Comment(src.Name), Uses: map[string]bool{}}
	// Compilers warn of functions that nothing calls.
	for name, commands := range map[string]string{
		"move": "<>", "cell": "+-[.,", "test": "[", "put": ".", "get": ",", "wipe": string(source.Wipe),
	} {
		f.Uses[name] = bytes.ContainsAny(src.Code, commands)
	}
	f.Input = slices.Collect(slices.Chunk(src.Input, 16))
	return f
}

// maxNesting is the depth past which loops become labels and gotos. C99 promises
// only 127 nested blocks, a loop here takes four, and compilers recurse on them.
const maxNesting = 30

type printer struct {
	out  *bufio.Writer
	src  *source.Program
	open []int // The command that began each open loop, which also names its labels.
}

// command prints the statement that starts at a command, and says how many it covers.
func (p *printer) command(at int) int {
	code := p.src.Code
	n := 1
	for strings.IndexByte("+-<>", code[at]) >= 0 && at+n < len(code) && code[at+n] == code[at] {
		n++
	}
	pos := p.src.Position(at)
	place := fmt.Sprintf("(%d, %d)", pos.Line, pos.Column)
	switch code[at] {
	case '+', '-':
		p.line("*cell%s %c= %du;", place, code[at], n)
	case '>':
		p.line("move(%d);", n)
	case '<':
		p.line("move(-%d);", n)
	case '.':
		p.line("put(cell%s);", place)
	case ',':
		p.line("get(cell%s);", place)
	case source.Wipe:
		p.line("wipe();")
	case '[':
		p.begin(at, place)
	case ']':
		p.end(place)
	}
	return n
}

func (p *printer) begin(at int, place string) {
	if len(p.open) < maxNesting {
		p.line("if (test%s) do {", place)
	} else {
		p.line("if (!test%s) goto after%d;", place, at)
		p.line("loop%d:", at)
	}
	p.open = append(p.open, at)
}

func (p *printer) end(place string) {
	opener := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	if len(p.open) < maxNesting {
		p.line("} while (test%s);", place)
	} else {
		p.line("if (test%s) goto loop%d;", place, opener)
		p.line("after%d:;", opener)
	}
}

// line leaves errors to the final Flush.
func (p *printer) line(format string, args ...any) {
	fmt.Fprint(p.out, strings.Repeat("  ", 1+min(len(p.open), maxNesting)))
	fmt.Fprintf(p.out, format+"\n", args...)
}
