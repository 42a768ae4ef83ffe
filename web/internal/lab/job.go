package lab

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/target"
	"bfcpu/web/internal/work"
)

// maxWords keeps a listing, and each snapshot's profile, within what a page can hold.
const maxWords = 1 << 19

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
		return nil, fmt.Errorf("the program has %d words, and the page takes %d; a higher -O makes fewer, and 'bfcpu run' takes more", n, maxWords)
	}
	return &job{t, inputOf(src, w)}, nil
}

func inputOf(src *source.Program, w work.Work) []byte {
	return slices.Concat(src.Input, []byte(w.Input))
}

// listing is the words beside the source. Places in the source count UTF-16
// units, as the editor does.
type listing struct {
	Slots   int      `json:"slots"` // Words in a bundle.
	Words   []string `json:"words"` // Padding is empty.
	From    []int    `json:"from"`  // By word.
	To      []int    `json:"to"`
	Problem *problem `json:"problem,omitempty"` // Why there are no words.
}

type problem struct {
	Message string `json:"message"`
	At      *int   `json:"at,omitempty"`
}

func refusal(text string, err error) *listing {
	p := &problem{Message: err.Error()}
	if placed, ok := errors.AsType[*source.Error](err); ok {
		p = &problem{placed.Message, new(newRuler(text).to(placed.Position))}
	}
	return &listing{Slots: 1, Words: []string{}, From: []int{}, To: []int{}, Problem: p}
}

// list needs the place of each command, and of the end.
func (t *job) list(places []int) *listing {
	l := &listing{Slots: isa.Slots(t.Config.CPU)}
	for pc, span := range t.Program.Spans {
		text, from, to := t.Program.Disassemble(pc), places[span.At], places[span.At]
		if text == "pad" {
			text = ""
		} else if span.To > span.From {
			from, to = places[span.From], places[span.To-1]+1
		}
		l.Words, l.From, l.To = append(l.Words, text), append(l.From, from), append(l.To, to)
	}
	return l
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
