package lab

import (
	"cmp"
	"encoding"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// news is what the long calls report while they run.
var news = map[string]any{"dump": uint64(0), "measure": measurement{}, "onBoard": boardNews{}}

// TestThePagesTypesAreTheLabs writes the TypeScript for every call from its Go types.
func TestThePagesTypesAreTheLabs(t *testing.T) {
	ts := typeScript{t, map[string]reflect.Type{}, map[string]string{}}
	text := "// Code generated from web/internal/lab by make bless. DO NOT EDIT.\n" +
		"// The Go types say what each field means. Bytes are base64.\n\nexport interface Calls {\n"
	methods := new(Lab).methods(nil)
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		f := reflect.TypeOf(methods[name])
		text += fmt.Sprintf("  %s: { args: %s; result: %s", name, ts.spell(f.In(0)), ts.spell(f.Out(0)))
		if n, has := news[name]; has {
			text += "; news: " + ts.spell(reflect.TypeOf(n))
		}
		text += " };\n"
	}
	text += "}\n"
	for _, name := range slices.Sorted(maps.Keys(ts.bodies)) {
		text += fmt.Sprintf("\nexport interface %s {\n%s}\n", name, ts.bodies[name])
	}
	testenv.Golden(t, "web/src/api.ts", text)
}

// typeScript collects an interface for each struct that it meets.
type typeScript struct {
	t       *testing.T
	structs map[string]reflect.Type
	bodies  map[string]string
}

// spell is the type of the JSON that a Go type becomes.
func (ts typeScript) spell(t reflect.Type) string {
	switch kind := t.Kind(); {
	case kind == reflect.String || t == reflect.TypeFor[[]byte]() || t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return "string"
	case kind == reflect.Bool:
		return "boolean"
	case kind >= reflect.Int && kind <= reflect.Float64:
		return "number"
	case kind == reflect.Interface:
		return "null"
	case kind == reflect.Pointer:
		return ts.spell(t.Elem())
	case kind == reflect.Map:
		return "Partial<Record<string, " + ts.spell(t.Elem()) + ">>"
	case kind == reflect.Slice:
		return ts.spell(t.Elem()) + "[]"
	}
	require.Equal(ts.t, reflect.Struct, t.Kind(), "%v has no TypeScript form", t)
	name := strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
	if ts.structs[name] == nil {
		ts.structs[name] = t
		ts.bodies[name] = ts.fields(t)
	}
	require.Equal(ts.t, ts.structs[name], t, "two types are called %s", name)
	return name
}

// fields makes one that may be omitted optional. A oneof tag lists the values of a string.
func (ts typeScript) fields(t reflect.Type) (body string) {
	for _, f := range reflect.VisibleFields(t) {
		name, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		if !f.IsExported() || f.Anonymous || name == "-" {
			continue
		}
		name, spelt := cmp.Or(name, f.Name), ts.spell(f.Type)
		if values := f.Tag.Get("oneof"); values != "" {
			spelt = `"` + strings.ReplaceAll(values, " ", `" | "`) + `"`
		}
		if strings.Contains(options, "omit") {
			name += "?"
		} else if f.Type.Kind() == reflect.Pointer {
			spelt += " | null"
		}
		body += fmt.Sprintf("  %s: %s;\n", name, spelt)
	}
	return body
}
