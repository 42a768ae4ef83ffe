package boardfile

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"bfcpu/internal/files/safetext"
	"bfcpu/internal/files/textfile"
)

// Error is a mistake in a board file. Columns count characters.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return safetext.Line(fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message))
}

// document is a TOML file as dotted keys that remember their places. It keeps
// the first mistake found, so that a reader can ask for every key and check once.
type document struct {
	file   string
	text   []byte
	values map[string]any
	places map[string]int // Byte offsets of keys and tables.
	asked  []string
	err    *Error
}

func parseDocument(file string, data []byte) (*document, error) {
	d := &document{file: file, text: textfile.Decode(data), values: map[string]any{}, places: map[string]int{}}
	var tree map[string]any
	if err := toml.Unmarshal(d.text, &tree); err != nil {
		offset := 0
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			offset = d.offsetOf(at.Position())
		}
		return nil, d.errorAt(offset, nameCharacter(strings.TrimPrefix(err.Error(), "toml: "), d.text[offset:]))
	}
	for key, value := range tree {
		table, isTable := value.(map[string]any)
		for inner, value := range table {
			d.values[key+"."+inner] = value
		}
		if !isTable {
			d.values[key] = value
		}
	}
	d.findPlaces()
	return d, nil
}

// findPlaces reads the text again, since decoding forgets where things stood.
func (d *document) findPlaces() {
	var p unstable.Parser
	p.Reset(d.text)
	var table []string
	for p.NextExpression() {
		e := p.Expression()
		path := slices.Clone(table)
		if e.Kind != unstable.KeyValue {
			path = nil
		}
		offset := -1
		for parts := e.Key(); parts.Next(); {
			if offset < 0 {
				offset = int(parts.Node().Raw.Offset)
			}
			path = append(path, string(parts.Node().Data))
		}
		if e.Kind != unstable.KeyValue {
			table = path
		}
		d.places[strings.Join(path, ".")] = offset
	}
}

func (d *document) offsetOf(line, byteColumn int) int {
	offset := 0
	for text := range bytes.Lines(d.text) {
		if line--; line <= 0 {
			break
		}
		offset += len(text)
	}
	return min(offset+max(byteColumn-1, 0), len(d.text))
}

func (d *document) errorAt(offset int, message string) *Error {
	before := d.text[:offset]
	column := 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return &Error{d.file, 1 + bytes.Count(before, []byte("\n")), column, message}
}

// place is where key stands or, failing that, its table.
func (d *document) place(key string) int {
	if offset, ok := d.places[key]; ok {
		return offset
	}
	table, _, _ := strings.Cut(key, ".")
	return d.places[table]
}

// failf records a mistake in key, unless one is already known.
func (d *document) failf(key, format string, args ...any) {
	if d.err == nil {
		d.err = d.errorAt(d.place(key), key+" "+fmt.Sprintf(format, args...))
	}
}

func (d *document) get(key string) (any, bool) {
	d.asked = append(d.asked, key)
	value, ok := d.values[key]
	return value, ok
}

func (d *document) has(key string) bool {
	_, ok := d.values[key]
	return ok
}

func (d *document) require(keys ...string) {
	for _, key := range keys {
		if !d.has(key) {
			d.failf(key, "is missing")
		}
	}
}

// finish reports the first mistake. An unknown key comes before all others,
// because a misspelt key is also a missing one.
func (d *document) finish() error {
	keys := slices.Sorted(maps.Keys(d.values))
	slices.SortStableFunc(keys, func(a, b string) int { return d.place(a) - d.place(b) })
	for _, key := range keys {
		if !slices.Contains(d.asked, key) {
			return d.errorAt(d.place(key), fmt.Sprintf("unknown key %s; %s", key, d.known(key)))
		}
	}
	if d.err != nil {
		return d.err
	}
	return nil
}

// known lists the keys beside an unknown one or, if there are none, the tables.
func (d *document) known(unknown string) string {
	tableOf := func(key string) string { return key[:strings.IndexByte(key, '.')+1] }
	var siblings, tables []string
	for _, key := range d.asked {
		table := tableOf(key)
		if table == tableOf(unknown) {
			siblings = append(siblings, key[len(table):])
		}
		if heading := "[" + strings.TrimSuffix(table, ".") + "]"; table != "" && !slices.Contains(tables, heading) {
			tables = append(tables, heading)
		}
	}
	if siblings == nil {
		return "the tables are " + strings.Join(tables, ", ")
	}
	return "the keys here are " + strings.Join(siblings, ", ")
}
