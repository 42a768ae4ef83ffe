//go:build unix

package compat

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/apidiff"
)

const module = "bfcpu/"

func checkAPI(t *testing.T, old, now *tree) (breaks []string) {
	for _, change := range apidiff.Changes(flatAPI(t, old), flatAPI(t, now)).Changes {
		if !change.Compatible {
			breaks = append(breaks, strings.ReplaceAll(change.Message, exportedMark, ""))
		}
	}
	return breaks
}

// packages loads the module's libraries. Another module can import the public ones.
func packages(t *testing.T, tr *tree) (public, internal []*types.Package) {
	var paths []string
	exports := map[string]string{}
	listing := goCommand(t, tr.root, "list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}", "./...")
	for line := range strings.Lines(listing) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		path, name, file := fields[0], fields[1], fields[2]
		exports[path] = file
		if strings.HasPrefix(path, module) && name != "main" && file != "" {
			paths = append(paths, path)
		}
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range paths {
		p, err := compiled.Import(path)
		require.NoError(t, err)
		if slices.Contains(strings.Split(path, "/"), "internal") {
			internal = append(internal, p)
		} else {
			public = append(public, p)
		}
	}
	require.NotEmpty(t, public)
	return public, internal
}

// flatAPI copies all that an outsider can reach into one package.
//
// Within a package, apidiff matches types by where they are used, and compares
// their fields and methods. Across packages it compares only their names. So it
// would miss a change to an internal type, whose fields an outsider can set, and
// would report a type that has moved and left an alias behind.
func flatAPI(t *testing.T, tr *tree) *types.Package {
	public, internal := packages(t, tr)
	f := &flattener{flat: types.NewPackage("api", "api"), copies: map[*types.Named]*types.Named{}}
	for _, p := range public {
		// Even a package that exports nothing can be imported.
		f.flat.Scope().Insert(types.NewVar(token.NoPos, f.flat, exportedMark+"package "+p.Path(), types.Typ[types.Bool]))
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				f.declare(p.Scope().Lookup(name))
			}
		}
	}
	// An outsider who cannot name a constant writes its value, as in EOF: 1.
	for _, p := range internal {
		for _, name := range p.Scope().Names() {
			c, isConstant := p.Scope().Lookup(name).(*types.Const)
			if !isConstant || !c.Exported() {
				continue
			}
			if n, isNamed := c.Type().(*types.Named); isNamed && f.copies[n] != nil {
				f.declare(c)
			}
		}
	}
	return f.flat
}

// exportedMark makes a name such as hw.Config one that apidiff takes for exported.
const exportedMark = "Exported "

type flattener struct {
	flat   *types.Package
	copies map[*types.Named]*types.Named
}

// qualified names an internal package by its last element alone, since it may move.
func qualified(o types.Object) string {
	if strings.Contains(o.Pkg().Path(), "/internal/") {
		return o.Pkg().Name() + "." + o.Name()
	}
	return strings.TrimPrefix(o.Pkg().Path(), module) + "." + o.Name()
}

func (f *flattener) declare(o types.Object) {
	name, typ := exportedMark+qualified(o), f.copy(o.Type())
	switch o := o.(type) {
	case *types.Const:
		f.flat.Scope().Insert(types.NewConst(token.NoPos, f.flat, name, typ, o.Val()))
	case *types.Var:
		f.flat.Scope().Insert(types.NewVar(token.NoPos, f.flat, name, typ))
	case *types.Func:
		f.flat.Scope().Insert(types.NewFunc(token.NoPos, f.flat, name, typ.(*types.Signature)))
	case *types.TypeName:
		f.flat.Scope().Insert(types.NewTypeName(token.NoPos, f.flat, name, typ))
	}
}

func (f *flattener) copy(typ types.Type) types.Type {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		return f.named(typ)
	case *types.Pointer:
		return types.NewPointer(f.copy(typ.Elem()))
	case *types.Slice:
		return types.NewSlice(f.copy(typ.Elem()))
	case *types.Array:
		return types.NewArray(f.copy(typ.Elem()), typ.Len())
	case *types.Map:
		return types.NewMap(f.copy(typ.Key()), f.copy(typ.Elem()))
	case *types.Chan:
		return types.NewChan(typ.Dir(), f.copy(typ.Elem()))
	case *types.Signature:
		if typ.TypeParams().Len() > 0 {
			return typ
		}
		return f.method(nil, typ)
	case *types.Struct:
		return f.structure(typ)
	case *types.Interface:
		var methods []*types.Func
		for m := range typ.Methods() {
			methods = append(methods, types.NewFunc(token.NoPos, f.flat, m.Name(), f.method(nil, m.Signature())))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	default:
		return typ
	}
}

// named leaves other modules' types, and generic ones, to be compared by name.
func (f *flattener) named(n *types.Named) types.Type {
	p := n.Obj().Pkg()
	if p == nil || !strings.HasPrefix(p.Path(), module) || n.TypeParams().Len() > 0 {
		return n
	}
	if f.copies[n] != nil {
		return f.copies[n]
	}
	c := types.NewNamed(types.NewTypeName(token.NoPos, f.flat, qualified(n.Obj()), nil), nil, nil)
	f.copies[n] = c
	c.SetUnderlying(f.copy(n.Underlying()))
	for m := range n.Methods() {
		var receiver types.Type = c
		if _, isPointer := m.Signature().Recv().Type().(*types.Pointer); isPointer {
			receiver = types.NewPointer(c)
		}
		if m.Exported() {
			c.AddMethod(types.NewFunc(token.NoPos, f.flat, m.Name(), f.method(types.NewParam(token.NoPos, f.flat, "", receiver), m.Signature())))
		}
	}
	return c
}

func (f *flattener) method(receiver *types.Var, s *types.Signature) *types.Signature {
	tuple := func(from *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range from.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, f.flat, "", f.copy(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(receiver, nil, nil, tuple(s.Params()), tuple(s.Results()), s.Variadic())
}

// structure keeps, of a hidden field, only whether it stops the struct from being compared.
func (f *flattener) structure(s *types.Struct) *types.Struct {
	var fields []*types.Var
	for v := range s.Fields() {
		if v.Exported() || v.Embedded() {
			fields = append(fields, types.NewField(token.NoPos, f.flat, v.Name(), f.copy(v.Type()), v.Embedded()))
		} else if !types.Comparable(v.Type()) {
			fields = append(fields, types.NewField(token.NoPos, f.flat, v.Name(), types.NewSlice(types.Typ[types.Int]), false))
		}
	}
	return types.NewStruct(fields, nil)
}
