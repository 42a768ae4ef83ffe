package outside

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

func importable(pkg *types.Package) bool {
	return pkg.Name() != "main" && !slices.Contains(strings.Split(pkg.Path(), "/"), "internal")
}

// walker follows everything that an outside program can reach from exported names.
type walker struct {
	aliased map[*types.TypeName]bool
	seen    map[types.Type]bool
	unnamed []string
}

// unnameable lists the types that pkgs expose but give no name to, each with a way to reach it.
func unnameable(pkgs []*types.Package) []string {
	w := &walker{aliased: map[*types.TypeName]bool{}, seen: map[types.Type]bool{}}
	exported := map[string]types.Object{}
	for _, pkg := range pkgs {
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			if !importable(pkg) || !object.Exported() {
				continue
			}
			exported[pkg.Path()+"."+name] = object
			if alias, ok := object.(*types.TypeName); ok {
				if named, ok := types.Unalias(alias.Type()).(*types.Named); ok {
					w.aliased[named.Obj()] = true
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(exported)) {
		w.walk(exported[name].Type(), name)
	}
	return w.unnamed
}

func (w *walker) walk(t types.Type, via string) {
	if t = types.Unalias(t); w.seen[t] {
		return
	}
	w.seen[t] = true
	switch t := t.(type) {
	case *types.Named:
		w.named(t, via)
	case *types.Map:
		w.walk(t.Key(), via)
		w.walk(t.Elem(), via)
	case interface{ Elem() types.Type }: // A pointer, slice, array or channel.
		w.walk(t.Elem(), via)
	case *types.Signature:
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			w.walk(v.Type(), via)
		}
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() {
				w.walk(field.Type(), via+"."+field.Name())
			} else if field.Embedded() { // It has no name, but its fields do.
				w.walk(pointee(field.Type()).Underlying(), via)
			}
		}
	case *types.Interface:
		w.methods(t, via)
	}
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func (w *walker) named(t *types.Named, via string) {
	for argument := range t.TypeArgs().Types() {
		w.walk(argument, via)
	}
	name := t.Obj()
	if name.Pkg() == nil || !strings.HasPrefix(name.Pkg().Path(), "bfcpu") {
		return
	}
	if !w.aliased[name] {
		w.unnamed = append(w.unnamed, fmt.Sprintf("%s needs %v", via, t))
	}
	w.walk(t.Underlying(), via)
	w.methods(types.NewPointer(t), via)
}

func (w *walker) methods(t types.Type, via string) {
	for method := range types.NewMethodSet(t).Methods() {
		if method.Obj().Exported() {
			w.walk(method.Type(), via+"."+method.Obj().Name())
		}
	}
}

func TestEveryExportedSignatureCanBeNamed(t *testing.T) {
	exportFiles := map[string]string{}
	for line := range strings.Lines(goTool(t, testenv.Root(t), "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./...")) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exportFiles[path]) })
	var pkgs []*types.Package
	for path, file := range exportFiles {
		if file != "" { // A package of tests alone has none.
			pkg, err := loader.Import(path)
			require.NoError(t, err)
			pkgs = append(pkgs, pkg)
		}
	}
	require.Greater(t, len(pkgs), 20)
	require.Empty(t, strings.Join(unnameable(pkgs), "\n"), "keep these out of the API, or export an alias beside their user")
}

func TestTheWalkFindsWhatIsHidden(t *testing.T) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", `package p
		type (a int; b int; c int; d int; e int; f int; g int; unused int)
		type Aliased = a
		func (a) Method() []*b
		func Func(map[c]func() chan d)
		type List[T any] struct{}
		var Var List[e]
		type embedded struct{ Field f }
		func (*embedded) Promoted(interface{ Get() g })
		type Struct struct{ embedded; hidden unused }`, 0)
	require.NoError(t, err)
	pkg, err := (&types.Config{IgnoreFuncBodies: true}).Check("bfcpu/p", files, []*ast.File{file}, nil)
	require.NoError(t, err)
	require.Equal(t, []string{
		"bfcpu/p.Aliased.Method needs bfcpu/p.b",
		"bfcpu/p.Func needs bfcpu/p.c",
		"bfcpu/p.Func needs bfcpu/p.d",
		"bfcpu/p.Struct.Field needs bfcpu/p.f",
		"bfcpu/p.Struct.Promoted.Get needs bfcpu/p.g",
		"bfcpu/p.Var needs bfcpu/p.e",
	}, unnameable([]*types.Package{pkg}))
}
