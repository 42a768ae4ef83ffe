package lab

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/internal/view/advice"
	"bfcpu/target"
	"bfcpu/web/internal/work"
)

// maxWords keeps a listing, and each snapshot's profile, within what a page can hold.
const maxWords = 1 << 19

// padding is how the assembler lists a slot that holds no instruction.
const padding = "pad"

// job is work, assembled for the processor that runs it.
type job struct {
	*target.Target
	input []byte
}

func newJob(w work.Work) (*job, error) {
	src, settings, err := w.Parse()
	if err != nil {
		return nil, err
	}
	t, err := target.New(src, settings)
	if err != nil {
		return nil, err
	}
	if n := len(t.Program.Words); n > maxWords {
		return nil, fmt.Errorf("the program has %d instructions, and the page takes %d; a higher -O makes fewer, and 'bfcpu run' takes more", n, maxWords)
	}
	return &job{t, inputOf(src, w)}, nil
}

func inputOf(src *source.Program, w work.Work) []byte {
	return slices.Concat(src.Input, w.InputBytes())
}

// listing is the words beside the source. Places in the source count UTF-16
// units, as the editor does.
type listing struct {
	Slots   int      `json:"slots"` // Words in a bundle.
	Words   []string `json:"words"` // Padding is empty.
	From    []int    `json:"from"`  // By word.
	To      []int    `json:"to"`
	Problem *problem `json:"problem,omitempty"` // Why there are no words.

	Help    map[string]string `json:"help"` // What each of Words does, by its text.
	Misread *misreading       `json:"misread,omitempty"`
}

type problem struct {
	Message string `json:"message"`
	At      *int   `json:"at,omitempty"`
}

func refusal(w work.Work, err error) *listing {
	l := &listing{Slots: 1, Words: []string{}, From: []int{}, To: []int{}, Help: map[string]string{}, Problem: &problem{Message: describe(err)}}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		l.Problem.At = new(newRuler(w.Source).to(placed.Position))
		if w.Machine.P2 { // The parentheses of another dialect's comments need not balance.
			l.Misread = misread(w.Source, 0)
		}
	}
	return l
}

// misreading is a dialect that makes far more of the source than the chosen one does.
type misreading struct {
	Dialect  string `json:"dialect"`
	Commands int    `json:"commands"`
	Found    int    `json:"found"` // By the chosen dialect.
}

// misread allows for a few commands being found by chance, in the punctuation of comments.
func misread(text string, found int) *misreading {
	const margin = 3
	tried := map[source.Options]bool{}
	for _, d := range target.Dialects() {
		syntax := d.Settings().Syntax
		if tried[syntax] || syntax.Wipe { // An exclamation mark is no sign of a program.
			continue
		}
		tried[syntax] = true
		if src, err := source.Parse("", []byte(text), syntax); err == nil && len(bytes.Trim(src.Code, "[]")) > margin*found {
			return &misreading{d.Name, len(src.Code), found}
		}
	}
	return nil
}

// list needs the place of each command, and of the end.
func (t *job) list(places []int) *listing {
	l := &listing{Slots: isa.Slots(t.Config.CPU), Help: map[string]string{}}
	for pc, span := range t.Program.Spans {
		text, from, to := t.Program.Disassemble(pc), places[span.At], places[span.At]
		if text == padding {
			text = ""
		} else if span.To > span.From {
			from, to = places[span.From], places[span.To-1]+1
		}
		if l.Help[text] == "" && text != "" {
			l.Help[text] = help(t.Program.Words[pc], l.Slots)
		}
		l.Words, l.From, l.To = append(l.Words, text), append(l.From, from), append(l.To, to)
	}
	return l
}

// help tells an instruction's steps in their order: its move, its operation and its branch.
func help(w isa.Word, slots int) string {
	var steps []string
	if cells := w.Distance(); cells != 0 {
		move := "Moves the head " + advice.Count(max(cells, -cells), "cell") + map[bool]string{true: " left", false: " right"}[cells < 0]
		if slots > 1 {
			move += " of where the bundle began"
		}
		steps = append(steps, move+".")
	}
	if w.Op != isa.Add || w.K != 0 || w.Test == isa.NoTest { // Adding zero only serves a branch.
		steps = append(steps, isa.Help(w))
	}
	return strings.TrimSpace(strings.Join(append(steps, isa.BranchHelp(w)), " "))
}

func placesOf(src *source.Program, text string) []int {
	r, places := newRuler(text), make([]int, len(src.Code)+1)
	for command := range places {
		places[command] = r.to(src.Position(command))
	}
	return places
}

// ruler measures its way along the editor's text, whose lines all end in \n.
type ruler struct {
	rest  *strings.Reader
	at    source.Position
	units int
}

func newRuler(text string) *ruler {
	rest, marked := strings.CutPrefix(text, "\uFEFF") // To the parser, a byte-order mark is no column.
	r := &ruler{rest: strings.NewReader(rest), at: source.Position{Line: 1, Column: 1}}
	if marked {
		r.units = 1
	}
	return r
}

// to goes on to a position, which is not before the last.
func (r *ruler) to(p source.Position) (units int) {
	for r.at.Line < p.Line || r.at.Line == p.Line && r.at.Column < p.Column {
		c, _, err := r.rest.ReadRune()
		if err != nil {
			break
		}
		r.units += utf16.RuneLen(c)
		if r.at.Column++; c == '\n' {
			r.at = source.Position{Line: r.at.Line + 1, Column: 1}
		}
	}
	return r.units
}
