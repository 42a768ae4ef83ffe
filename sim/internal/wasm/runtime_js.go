package wasm

import (
	"errors"
	"fmt"
	"syscall/js"
	"unsafe"
)

// MaxMemory is the most bytes that a runtime takes. It comes out of Go's heap,
// where a debugger holds two at once and running out is fatal.
const MaxMemory = 1 << 29

// Base is the address at which modules find the first byte of a runtime's
// memory. They share all of Go's, whose collector moves nothing.
func Base(memory []byte) uint32 { return uint32(uintptr(unsafe.Pointer(unsafe.SliceData(memory)))) }

// Runtime has the host compile modules, which then work on Go's own memory.
//
// A stray access would not trap here. The compiler makes none: each address is
// as wide as the memory that it indexes, and under wazero the same code is checked.
type Runtime struct {
	memory []byte // Kept from the collector while any function may run.
}

// NewRuntime takes the memory that its modules were written for.
func NewRuntime(memory []byte) *Runtime { return &Runtime{memory} }

// Close lets go of the memory. The host collects each function once Go has.
func (r *Runtime) Close() { r.memory = nil }

// goMemory finds this program's WebAssembly.Memory. The js package has no name
// for it, but its seventh fixed value is the Go object of wasm_exec.js, which
// holds the instance. Asking that spares every host a script of ours.
func goMemory() (js.Value, error) {
	host := js.Global()
	*(*uint64)(unsafe.Pointer(&host))++ // The global object is the sixth.
	for _, property := range []string{"_inst", "exports", "mem"} {
		if host = host.Get(property); !host.Truthy() {
			return host, errors.New("this wasm_exec.js does not show Go's memory")
		}
	}
	return host, nil
}

// Function is a module's function, as machine code.
type Function struct {
	entry   js.Value
	runtime *Runtime
}

// Load compiles a module.
func (r *Runtime) Load(m *Module) (f *Function, err error) {
	defer func() { // The js package turns the host's exceptions into panics.
		if thrown := recover(); thrown != nil {
			err = fmt.Errorf("compiling the design to machine code: %v", thrown)
		}
	}()
	memory, err := goMemory()
	if err != nil {
		return nil, err
	}
	code, host := m.encode(0), js.Global().Get("WebAssembly")
	array := js.Global().Get("Uint8Array").New(len(code))
	js.CopyBytesToJS(array, code)
	imports := map[string]any{hostName: map[string]any{memoryName: memory}}
	instance := host.Get("Instance").New(host.Get("Module").New(array), imports)
	return &Function{instance.Get("exports").Get(entryName), r}, nil
}

// Call runs the function.
func (f *Function) Call(arg uint32) uint32 { return uint32(f.entry.Invoke(arg).Int()) }

// Close lets the host free the machine code.
func (f *Function) Close() { *f = Function{} }
