//go:build !js

package wasm

import (
	"context"
	"fmt"
	"math"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// MaxMemory is the most bytes that a runtime takes: what 32 bits can address, or an int if that is less.
const MaxMemory = min(1<<32-pageBytes, math.MaxInt)

// Base is the address at which modules find the first byte of a runtime's memory.
func Base([]byte) uint32 { return 0 }

// Runtime loads modules that all have the same bytes as their memory.
type Runtime struct {
	wazero wazero.Runtime
	memory borrowed
}

// NewRuntime takes a memory of a whole number of 64 KB pages. Where wazero
// has no compiler, which is off amd64 and arm64, it interprets.
func NewRuntime(memory []byte) *Runtime {
	return &Runtime{wazero.NewRuntime(context.Background()), memory}
}

// Close frees the runtime and its functions, but not the memory.
func (r *Runtime) Close() {
	_ = r.wazero.Close(context.Background()) // Only open files could make it fail.
}

// borrowed is a memory that wazero uses but does not own. Each module declares
// it as its own, since an imported memory costs one more load on every access.
type borrowed []byte

func (b borrowed) Allocate(_, _ uint64) experimental.LinearMemory { return b }
func (b borrowed) Reallocate(size uint64) []byte                  { return b[:size] }
func (borrowed) Free()                                            {}

// Function is a module's function, as machine code.
type Function struct {
	module api.Module
	entry  api.Function
	stack  [1]uint64
}

// Load compiles a module.
func (r *Runtime) Load(m *Module) (*Function, error) {
	ctx := experimental.WithMemoryAllocator(context.Background(), r.memory)
	module, err := r.wazero.InstantiateWithConfig(ctx, m.encode(len(r.memory)), wazero.NewModuleConfig().WithName(""))
	if err != nil {
		return nil, fmt.Errorf("compiling the design to machine code: %w", err)
	}
	return &Function{module: module, entry: module.ExportedFunction(entryName)}, nil
}

// Call runs the function. A trap can only be a bug in the compiler, and panics.
func (f *Function) Call(arg uint32) uint32 {
	f.stack[0] = uint64(arg)
	if err := f.entry.CallWithStack(context.Background(), f.stack[:]); err != nil {
		panic(fmt.Sprintf("engine: compiled code failed: %v", err))
	}
	return uint32(f.stack[0])
}

// Close frees the machine code.
func (f *Function) Close() { _ = f.module.Close(context.Background()) }
